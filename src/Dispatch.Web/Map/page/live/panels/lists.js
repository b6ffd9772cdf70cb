// The lists around the map. Each panel function sets one up, and returns the function that updates it from a model.
import { getElement, setText } from '../../common/dom.js';
import { joined } from '../../common/wording.js';
import { byName } from '../build.js';
import { directionOf } from '../map/direction.js';
import { currentTraffic, strandedOf } from '../map/plan-layer.js';
import { activity, labelOf, describeStranded, nextStop, severity, streetOf, workload } from '../words.js';
import { RowList } from './rows.js';

/** @import { LiveState } from '../state.js' */
/** @typedef {(state: LiveState) => (model: Model) => void} Panel */

const MOST_VEHICLES = 2000;
/** An empty vehicle that has left the fleet is listed for this long. */
const REMOVED_SECONDS = 24 * 3600;
export const MOST_LISTED = 50;

/** @param {Model} model */
export const vehiclesByName = model => [...model.vehicles.values()].sort((a, b) => byName(a.id, b.id));

/**
 * Those with work, by name, and then the idle ones.
 * @param {Model} model
 */
export const busyFirst = model =>
  vehiclesByName(model).sort((a, b) => Number(a.routes.length === 0) - Number(b.routes.length === 0));

/** @type {Panel} */
export function vehiclesPanel(state) {
  const list = new RowList(getElement('vehicles'), state);
  return model => {
    const { isTour } = model.scene;
    const { chosenVehicle, chosenOrder } = state;
    getElement('board').classList.toggle('tour', isTour);
    setText(getElement('vehicles-name'), isTour ? 'Tour' : 'Vehicles');
    setText(getElement('vehicles-count'), `${isTour ? model.tour.length : model.vehicles.size}`);
    if (isTour) {
      list.show([...model.tour.entries()], ([at, { order: id = '' }]) => ({
        key: `city ${id}`,
        name: id,
        aside: `${at + 1}`,
        mark: 'planned',
        colour: 'route-0',
        choice: { kind: 'order', id },
        isMarked: id === chosenOrder?.id,
      }));
      return;
    }
    const ownAlerts = (model.plan.alerts ?? []).filter(alert => alert.order === null);
    const troubles = new Map(ownAlerts.map(alert => [alert.vehicle, labelOf(alert.kind)]));
    list.show(
      [...strandedOf(model), ...busyFirst(model), ...latelyRemoved(model, state.clock.now)],
      vehicle => {
        if ('goods' in vehicle) return removedRow(vehicle, state);
        const { id, colour } = vehicle;
        const late = vehicle.stops.filter(stop => stop.late > 0).length;
        const trouble = troubles.get(id) ?? (late > 0 ? `${late} late` : undefined);
        const isMarked = vehicle === chosenVehicle;
        return {
          key: `vehicle ${id}`,
          name: id,
          aside: trouble ?? activity(vehicle),
          note: [nextStop(vehicle, model), workload(vehicle, model)].filter(Boolean).join('\n'),
          colour,
          isAlarming: trouble !== undefined,
          choice: { kind: 'vehicle', id },
          isMarked,
        };
      },
      MOST_VEHICLES,
    );
  };
}

/**
 * @param {Model} model
 * @param {number} now
 */
const latelyRemoved = ({ removed }, now) =>
  [...removed.values()].filter(({ goods, facts }) => goods.length === 0 && facts.since > now - REMOVED_SECONDS);

/**
 * @param {RemovedVehicle} vehicle
 * @param {LiveState} state
 * @returns {import('./rows.js').Row}
 */
export function removedRow(vehicle, state) {
  const { id, goods } = vehicle;
  return {
    key: `removed ${id}`,
    name: id,
    aside: 'Out of service',
    note: describeStranded(vehicle),
    mark: goods.length > 0 ? 'stranded' : 'held',
    isAlarming: goods.length > 0,
    choice: { kind: 'removed', id },
    isMarked: state.isChosen('removed', id),
  };
}

/** @type {Panel} */
export function trafficPanel(state) {
  const list = new RowList(getElement('traffic'), state);
  return model => {
    const { units } = model;
    const current = currentTraffic(state);
    getElement('traffic-section').hidden = current.length === 0;
    list.show(
      current,
      traffic => {
        const { key } = traffic;
        const until = units.end(traffic.until);
        const aside = severity(traffic) + (until ? ` until ${until}` : '');
        return {
          key,
          name: key,
          aside,
          note: joined(streetOf(traffic, model), directionOf(traffic, model)),
          mark: 'jam',
          choice: { kind: 'traffic', id: key },
          isMarked: state.isChosen('traffic', key),
        };
      },
      MOST_LISTED,
    );
  };
}

/** @type {Panel} */
export function changesPanel(state) {
  const list = new RowList(getElement('changes'), state);
  return ({ units, vehicles }) =>
    list.show(state.changes, ({ serial, time, text, choice, vehicle = '' }) => ({
      key: `${serial}`,
      name: text,
      aside: units.time(time),
      colour: vehicles.get(vehicle)?.colour,
      choice,
    }));
}
