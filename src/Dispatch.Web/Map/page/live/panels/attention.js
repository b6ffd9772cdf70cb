// What a dispatcher should look at, and the orders that only wait for their day.
import { getElement, setText } from '../../common/dom.js';
import { capitalise, whyLate } from '../words.js';
import { MOST_LISTED } from './lists.js';
import { RowList } from './rows.js';

/** @import { Panel } from './lists.js' */
/** @import { Row } from './rows.js' */
/** @import { LiveState } from '../state.js' */

/** @param {Unassigned | undefined} unassigned */
export const waitsForItsDay = unassigned => unassigned?.reason === 'held' && !unassigned.lastWave;

/** @param {Order} order */
const lateStopOf = order => order.stops.find(stop => stop.state === 'late');

/** @type {Panel} */
export function attentionPanel(state) {
  const list = new RowList(getElement('attention'), state);
  return model => {
    const orders = [...model.orders.values()].filter(
      order => lateStopOf(order) || (order.unassigned && !waitsForItsDay(order.unassigned)),
    );
    // Held orders only wait for their wave, so they come last.
    orders.sort((a, b) => Number(a.unassigned?.reason === 'held') - Number(b.unassigned?.reason === 'held'));

    // An order's own row says more than its alert for being late.
    const listed = new Set(orders.map(order => order.id));
    const alerts = (model.plan.alerts ?? []).filter(alert => alert.kind !== 'late' || !listed.has(alert.order ?? ''));
    alerts.sort((a, b) => Number(a.order !== null) - Number(b.order !== null));

    setText(getElement('attention-count'), `${alerts.length + orders.length}`);
    list.show(
      [...alerts, ...orders],
      item => ('kind' in item ? alertRow(item, model, state) : orderRow(item, model, state)),
      MOST_LISTED,
    );
  };
}

/** @type {Panel} */
export function laterPanel(state) {
  const list = new RowList(getElement('later'), state);
  return model => {
    const orders = [...model.orders.values()].filter(order => waitsForItsDay(order.unassigned));
    getElement('later-section').hidden = orders.length === 0;
    setText(getElement('later-count'), `${orders.length}`);
    list.show(orders, order => orderRow(order, model, state), MOST_LISTED);
  };
}

/**
 * @param {Alert} alert
 * @param {Model} model
 * @param {LiveState} state
 * @returns {Row}
 */
function alertRow({ kind, vehicle, order, detail }, { units }, state) {
  /** @type {Choice} */
  const choice = order === null ? { kind: 'vehicle', id: vehicle ?? '' } : { kind: 'order', id: order };
  const chosen = order === null ? state.chosenVehicle : state.chosenOrder;
  return {
    key: JSON.stringify([kind, vehicle, order]),
    name: order ?? vehicle ?? '',
    aside: capitalise(kind),
    note: units.localise(detail),
    mark: 'late',
    isAlarming: true,
    choice,
    isMarked: chosen?.id === (order ?? vehicle),
  };
}

/**
 * @param {Order} order
 * @param {Model} model
 * @param {LiveState} state
 * @returns {Row}
 */
function orderRow(order, model, state) {
  const { id, unassigned, stops } = order;
  const late = lateStopOf(order);
  const problem = late
    ? { aside: `${model.units.duration(late.late)} late`, note: whyLate(late, model), mark: 'late' }
    : {
        aside: capitalise(unassigned?.reason ?? ''),
        note: model.units.localise(unassigned?.detail ?? ''),
        mark: stops[0]?.state,
      };
  return {
    key: JSON.stringify(id),
    name: id,
    ...problem,
    isAlarming: unassigned?.reason !== 'held',
    choice: { kind: 'order', id },
    isMarked: id === state.chosenOrder?.id,
  };
}
