// What a vehicle has left to do, as rows: each route from leaving to ending.
import { joined } from '../../common/wording.js';
import { LEAST_WAIT } from '../build.js';
import { describeWindows, describeWork, labelOf, onBoard, windowsOf } from '../words.js';
import { ownLoad } from './cargo.js';

/** @import { Row } from '../panels/rows.js' */

/**
 * @param {Vehicle} vehicle
 * @param {Model} model
 * @returns {Row[]}
 */
export function plannedRows(vehicle, model) {
  const { units } = model;
  const { phase, end } = vehicle.facts;
  return vehicle.routes.flatMap((route, at) => {
    const ending = { key: `end ${at}`, name: end ? 'Return' : 'End', aside: units.time(route.end), mark: 'terminus' };
    return [
      ...(at > 0 || phase === 'at-depot' ? [leavingRow(route, at, model)] : []),
      ...route.stops.map((stop, position) => plannedRow(stop, `${at} ${position}`, vehicle, model)),
      ending,
    ];
  });
}

/**
 * A plan gives the load after each stop, so the first stop's own is taken back out of that.
 * @param {Route} route
 * @param {number} position
 * @param {Model} model
 * @returns {Row}
 */
function leavingRow({ departure, stops: [first] }, position, model) {
  const sign = first?.kind === 'pickup' ? -1 : 1;
  const own = first ? ownLoad(first, model) : [];
  const load = first?.kind === 'reload' ? [] : (first?.load ?? []).map((after, at) => after + sign * (own[at] ?? 0));
  return {
    key: `leave ${position}`,
    name: 'Leave',
    aside: model.units.time(departure),
    note: onBoard(load),
    mark: 'terminus',
  };
}

/**
 * Orders' stops have the numbers that they have on the map.
 * @param {Stop} stop
 * @param {string} position
 * @param {Vehicle} vehicle
 * @param {Model} model
 * @returns {Row}
 */
function plannedRow(stop, position, vehicle, model) {
  const { units } = model;
  const { order, kind, state, setOut, arrival, start, departure, late, load = [] } = stop;
  const timing = [
    describeWindows(windowsOf(stop, vehicle), model),
    late > 0 && `${units.duration(late)} late`,
    setOut !== undefined && `sets out at ${units.time(setOut)}`,
    start - arrival >= LEAST_WAIT && `${units.duration(start - arrival)} wait`,
  ];
  const work = [
    order === undefined
      ? departure > start && units.duration(departure - start)
      : describeWork(kind, ownLoad(stop, model)),
    load.length > 0 && `then ${onBoard(load)}`,
  ];
  const lines = [joined(...work), joined(...timing)];
  const shared = { aside: units.time(start), note: lines.filter(Boolean).join('\n'), colour: vehicle.colour };
  if (order === undefined) return { ...shared, key: `pause ${position}`, name: labelOf(kind), mark: 'pause' };
  return {
    ...shared,
    key: `${kind} ${order}`,
    name: `${vehicle.stops.indexOf(stop) + 1}. ${order}`,
    mark: state,
    isAlarming: state === 'late',
    choice: { kind: 'order', id: order },
  };
}
