// What a dispatcher should look at, the orders that failed, and the orders that only wait for their day.
import { getElement, setText } from '../../common/dom.js';
import { joined } from '../../common/wording.js';
import { strandedOf } from '../map/plan-layer.js';
import { describeAlert, whyUnassigned } from '../reasons.js';
import { toSeconds } from '../units.js';
import { labelOf, describeOrder, whyLate } from '../words.js';
import { MOST_LISTED, removedRow } from './lists.js';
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
    // One row stands for all the goods of a vehicle that is out of service.
    const breakdowns = strandedOf(model);
    const stranded = new Set(breakdowns.flatMap(vehicle => vehicle.goods));
    const orders = [...model.orders.values()].filter(
      order => lateStopOf(order) || (order.unassigned && !waitsForItsDay(order.unassigned) && !stranded.has(order)),
    );
    const alerted = new Set(model.plan.alerts?.map(alert => alert.order));
    orders.sort((a, b) => rankOf(a, alerted) - rankOf(b, alerted));

    // An order's own row says more than its alert for being late.
    const listed = new Set(orders.map(order => order.id));
    const alerts = (model.plan.alerts ?? []).filter(alert => alert.kind !== 'late' || !listed.has(alert.order ?? ''));
    alerts.sort((a, b) => Number(a.order !== null) - Number(b.order !== null));

    const items = [...alerts, ...breakdowns, ...orders];
    setText(getElement('attention-count'), `${items.length}`);
    list.show(
      items,
      item => {
        if ('goods' in item) return removedRow(item, state);
        return 'kind' in item ? alertRow(item, model, state) : orderRow(item, model, state);
      },
      MOST_LISTED,
    );
  };
}

/**
 * Orders with alerts come first, and then goods that wait for a decision. Held orders only wait for their wave.
 * @param {Order} order
 * @param {Set<string | null>} alerted
 */
function rankOf({ id, unassigned }, alerted) {
  if (!unassigned) return 0;
  return [alerted.has(id), unassigned.reason === 'stranded', unassigned.reason !== 'held', true].indexOf(true) + 1;
}

/** @type {Panel} */
export function failedPanel(state) {
  const list = new RowList(getElement('failed'), state);
  return model => {
    const failures = [...model.orders.values()].flatMap(order => order.failure ?? []);
    failures.sort((a, b) => toSeconds(b.time) - toSeconds(a.time));
    getElement('failed-section').hidden = failures.length === 0;
    setText(getElement('failed-count'), `${failures.length}`);
    list.show(
      failures,
      ({ order: id, vehicle, time, end, reason }) => ({
        key: id,
        name: id,
        aside: model.units.time(toSeconds(end ?? time)),
        note: joined(vehicle, reason, !model.orders.get(id)?.closed && 'open again'),
        mark: 'failed',
        choice: { kind: 'order', id },
        isMarked: id === state.chosenOrder?.id,
      }),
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
function alertRow(alert, model, state) {
  const { kind, vehicle, order } = alert;
  /** @type {Choice} */
  const choice = order === null ? { kind: 'vehicle', id: vehicle ?? '' } : { kind: 'order', id: order };
  const chosen = order === null ? state.chosenVehicle : state.chosenOrder;
  return {
    key: JSON.stringify([kind, vehicle, order]),
    name: order ?? vehicle ?? '',
    aside: labelOf(kind),
    note: describeAlert(alert, model),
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
  const { id, unassigned, stops, closed } = order;
  const late = lateStopOf(order);
  const problem = late
    ? { aside: `${model.units.duration(late.late)} late`, note: whyLate(late, model), mark: 'late' }
    : {
        aside: labelOf(closed?.outcome ?? unassigned?.reason ?? ''),
        note: closed ? describeOrder(order, model) : whyUnassigned(unassigned ?? {}, model),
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
