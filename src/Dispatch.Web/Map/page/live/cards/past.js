// What a vehicle has done, as rows. Its closed orders are in the history, and the rest is asked for by its card.
import { counted } from '../../common/numbers.js';
import { joined } from '../../common/wording.js';
import { RECENT_SECONDS } from '../history.js';
import { DAY, toSeconds, toSpans } from '../units.js';
import { describeClosing, describeWindows, describeWork, labelOf, onBoard, windowsOf } from '../words.js';
import { loadsAfter, restOfTrip } from './cargo.js';

/** @import { Row } from '../panels/rows.js' */
/** @import { CargoStep } from './cargo.js' */
/** @typedef {CargoStep & { kind: PastStep['kind'] | OrderClosed['outcome'], time: number, row: Row }} Entry */

const DEPOT_CALLS = { leave: 'Left', return: 'Returned' };

/** @param {Entry[]} day */
export function summaryOf(day) {
  /** @param {Entry['kind']} kind */
  const count = kind => day.filter(entry => entry.kind === kind).length;
  const parts = [
    `${count('served')} served`,
    count('failed') > 0 && `${count('failed')} failed`,
    count('break') > 0 && counted(count('break'), 'break'),
    count('reload') > 0 && counted(count('reload'), 'reload'),
  ];
  return `So far: ${parts.filter(Boolean).join(', ')}`;
}

/**
 * @param {Vehicle} vehicle
 * @param {PastStep[]} past
 * @param {import('../state.js').LiveState} state
 * @param {Model} model
 * @returns {Entry[]} In order of time.
 */
export function daySoFar(vehicle, past, { history, clock }, model) {
  const closings = history.of(vehicle.id, model);
  const steps = [...past, ...closings.flatMap(closed => pickupOf(closed, vehicle))];
  const stops = closings.filter(closed => closed.vehicle === vehicle.id && closed.outcome !== 'cancelled');
  const entries = [
    ...steps.map(step => stepEntry(step, vehicle, model)),
    ...stops.map(closed => closedEntry(closed, model)),
  ];

  // For a moment after a shipment has closed, its pickup comes from both sides.
  const distinct = new Map(entries.map(entry => [entry.row.key, entry]));
  const day = [...distinct.values()].sort(byTime);

  const loads = loadsAfter([...day, ...restOfTrip(vehicle, model)]);
  const from = startOfDay(past, clock.latest);
  return day.map((entry, at) => withCargo(entry, loads[at])).filter(entry => entry.time >= from);
}

/**
 * @param {PastStep} step
 * @param {Vehicle} vehicle
 * @param {Model} model
 * @returns {Entry}
 */
function stepEntry(step, vehicle, model) {
  const { kind, start, order, load = [] } = step;
  const entry = { kind, time: start, row: stepRow(step, vehicle, model) };
  if (order !== undefined) return { ...entry, handling: { order, load, action: 'pickup' } };
  return { ...entry, beginsTrip: kind === 'leave' || kind === 'reload' };
}

/**
 * @param {OrderClosed} closed
 * @param {Model} model
 * @returns {Entry}
 */
function closedEntry(closed, model) {
  const { outcome, order, kind, load = [] } = closed;
  const entry = { kind: outcome, time: endOf(closed), row: closedRow(closed, model) };
  if (outcome === 'served' && kind) return { ...entry, handling: { order, load, action: kind } };
  return kind === 'delivery' ? { ...entry, handling: { order, load, action: 'failed-delivery' } } : entry;
}

/**
 * A departure, break or reload has no load of its own, so it gives what was on board.
 * @param {Entry} entry
 * @param {number[]} load
 * @returns {Entry}
 */
function withCargo(entry, load) {
  if (!entry.beginsTrip && entry.kind !== 'break') return entry;
  return { ...entry, row: { ...entry.row, note: joined(entry.row.note, onBoard(load)) } };
}

/**
 * The card goes back as far as the map does, or further to the start of a working day that this would cut in two.
 * @param {PastStep[]} past
 * @param {number} now
 */
function startOfDay(past, now) {
  const cut = now - RECENT_SECONDS;
  const call = past.findLast(({ kind, start }) => kind in DEPOT_CALLS && start <= cut);
  return call?.kind === 'leave' ? Math.max(call.start, now - DAY) : cut;
}

/**
 * Of two things at one moment, a pause or a return follows the other.
 * @param {Entry} a
 * @param {Entry} b
 */
function byTime(a, b) {
  /** @param {Entry} entry */
  const rankOf = ({ kind }) => Number(['break', 'reload', 'return'].includes(kind));
  return a.time - b.time || rankOf(a) - rankOf(b);
}

/** @param {OrderClosed} closed */
const endOf = ({ end, time }) => toSeconds(end ?? time);

/**
 * @param {OrderClosed} closed
 * @param {Vehicle} vehicle
 * @returns {PastStep[]} A shipment's pickup, if this vehicle made it.
 */
function pickupOf({ order, vehicle: last, pickedUp, pickedUpBy, pickupWindows, load }, vehicle) {
  if (!pickedUp || (pickedUpBy ?? last) !== vehicle.id) return [];
  return [{ kind: 'pickup', start: toSeconds(pickedUp), order, load, windows: toSpans(pickupWindows) }];
}

/**
 * @param {PastStep} step
 * @param {Vehicle} vehicle
 * @param {Model} model
 * @returns {Row}
 */
function stepRow(step, vehicle, model) {
  const { kind, start, end, order, load = [] } = step;
  const { units } = model;
  const windows = describeWindows(windowsOf(step, vehicle), model);
  const shared = { key: `${kind} ${Math.floor(start)} ${order ?? step.break}`, aside: units.time(start) };
  if (kind === 'leave' || kind === 'return') return { ...shared, name: DEPOT_CALLS[kind], mark: 'terminus' };
  if (order !== undefined) {
    const note = joined(describeWork(kind, load), windows);
    return { ...shared, name: order, note, mark: 'done', choice: choiceOf(order, model) };
  }

  const length = end !== undefined && `${units.duration(end - start)}, until ${units.time(end)}`;
  return { ...shared, name: labelOf(kind), note: joined(length, windows), mark: 'pause' };
}

/**
 * @param {OrderClosed} closed
 * @param {Model} model
 * @returns {Row}
 */
function closedRow(closed, model) {
  const { order, time, kind, start = time, late, load = [] } = closed;
  const { units } = model;
  const hasFailed = closed.outcome === 'failed';
  const lines = [
    joined(describeClosing(closed, model), late > 0 && `${units.duration(late)} late`),
    joined(kind && describeWork(kind, load), describeWindows(toSpans(closed.windows), model)),
  ];
  return {
    key: `closed ${time} ${order}`,
    name: order,
    // A window is for the start of work.
    aside: units.time(hasFailed ? endOf(closed) : toSeconds(start)),
    note: lines.filter(Boolean).join('\n'),
    mark: hasFailed ? 'failed' : 'done',
    isAlarming: hasFailed,
    choice: choiceOf(order, model),
  };
}

/**
 * @param {string} id
 * @param {Model} model
 * @returns {Choice | undefined} An order that closed long ago has no card.
 */
const choiceOf = (id, { orders }) => (orders.has(id) ? { kind: 'order', id } : undefined);
