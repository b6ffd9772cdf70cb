// The lists around the map. Each function starts one, and gives what shows a model in it.
import { part, setText } from '../../common/dom.js';
import { byName } from '../build.js';
import { currentTraffic } from '../map/plan-layer.js';
import { activity, capital, severity, whyLate, workload } from '../words.js';
import { RowList } from './rows.js';

/** @import { LiveState } from '../state.js' */
/** @typedef {(state: LiveState) => (model: Model) => void} Panel */

const MOST_VEHICLES = 2000;
const MOST_TROUBLES = 50;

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
  const list = new RowList(part('vehicles'), state);
  return model => {
    const { isTour } = model.scene;
    const { chosenVehicle, chosenOrder } = state;
    part('board').classList.toggle('tour', isTour);
    setText(part('vehicles-name'), isTour ? 'Tour' : 'Vehicles');
    setText(part('vehicles-count'), `${isTour ? model.tour.length : model.vehicles.size}`);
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
    list.show(
      busyFirst(model),
      vehicle => {
        const { id, colour } = vehicle;
        const late = vehicle.stops.filter(stop => stop.late > 0).length;
        const aside = late > 0 ? `${late} late` : activity(vehicle);
        const isMarked = vehicle === chosenVehicle;
        return {
          key: `vehicle ${id}`,
          name: id,
          aside,
          note: workload(vehicle, model),
          colour,
          isAlarming: late > 0,
          choice: { kind: 'vehicle', id },
          isMarked,
        };
      },
      MOST_VEHICLES,
    );
  };
}

/** @type {Panel} */
export function attentionPanel(state) {
  const list = new RowList(part('attention'), state);
  return model => {
    const troubled = [...model.orders.values()].filter(
      order => order.unassigned || order.stops.some(stop => stop.state === 'late'),
    );
    // Held orders only wait for their wave, so they come last.
    troubled.sort((a, b) => Number(a.unassigned?.reason === 'held') - Number(b.unassigned?.reason === 'held'));
    setText(part('attention-count'), `${troubled.length}`);
    list.show(
      troubled,
      ({ id, unassigned, stops }) => {
        const late = stops.find(stop => stop.state === 'late');
        const trouble = late
          ? { aside: `${model.units.duration(late.late)} late`, note: whyLate(late, model), mark: 'late' }
          : {
              aside: capital(unassigned?.reason ?? ''),
              note: model.units.localise(unassigned?.detail ?? ''),
              mark: stops[0]?.state,
            };
        return {
          key: id,
          name: id,
          ...trouble,
          isAlarming: unassigned?.reason !== 'held',
          choice: { kind: 'order', id },
          isMarked: id === state.chosenOrder?.id,
        };
      },
      MOST_TROUBLES,
    );
  };
}

/** @type {Panel} */
export function trafficPanel(state) {
  const list = new RowList(part('traffic'), state);
  return ({ units }) => {
    const current = currentTraffic(state);
    const { choice } = state;
    part('traffic-section').hidden = current.length === 0;
    list.show(
      current,
      traffic => {
        const { key, until } = traffic;
        const aside = severity(traffic) + (until === undefined ? '' : ` until ${units.time(until)}`);
        return {
          key,
          name: key,
          aside,
          mark: 'jam',
          choice: { kind: 'traffic', id: key },
          isMarked: choice?.kind === 'traffic' && choice.id === key,
        };
      },
      MOST_TROUBLES,
    );
  };
}

/** @type {Panel} */
export function changesPanel(state) {
  const list = new RowList(part('changes'), state);
  return ({ units, vehicles }) =>
    list.show(state.changes, ({ serial, time, text, choice, vehicle = '' }) => ({
      key: `${serial}`,
      name: text,
      aside: units.time(time),
      colour: vehicles.get(vehicle)?.colour,
      choice,
    }));
}
