// How the fleet's things are described, wherever they are shown.
import { counted } from '../common/numbers.js';
import { capitalised } from '../common/wording.js';
import { whyUnassigned } from './reasons.js';
import { describeLoad, toSeconds } from './units.js';

/** @param {string} name Of a kind or a reason, such as `no-room`. */
export const labelOf = name => capitalised(name.replaceAll('-', ' '));

/** @param {Vehicle} vehicle */
export function activity({ facts, routes, spot }) {
  if (facts.onBreak) return 'On a break';
  if (spot?.state === 'fixed') return 'Repositioning';
  const atStart = facts.isCourier ? 'Waiting' : 'At the depot';
  const idle = routes.length > 0 ? atStart : 'Idle';
  return { 'at-depot': idle, driving: 'Driving', serving: 'At a stop', standing: 'Waiting', homebound: 'Returning' }[
    facts.phase
  ];
}

/**
 * @param {Vehicle} vehicle
 * @param {Model} model
 */
export function workload({ routes, stops, spot }, { units }) {
  const [first] = routes;
  if (!first) return 'Nothing planned';
  if (spot && stops.length === 0) return `Nearer to likely orders by ${units.time(spot.arrival)}`;
  const later = stops.filter(stop => stop.start > first.end).length;
  const summary = `${counted(stops.length - later, 'stop')} · ends ${units.time(first.end)}`;
  return later > 0 ? `${summary} · ${later} later` : summary;
}

/**
 * @param {Vehicle} vehicle
 * @param {Model} model
 */
export function nextStop(vehicle, { units }) {
  const next = vehicle.routes.at(0)?.stops.at(presentStop(vehicle) ? 1 : 0);
  if (!next || next.kind === 'reposition') return undefined;
  return `Next: ${units.time(next.start)} ${next.order ?? next.kind}`;
}

/** @param {Vehicle} vehicle Gives the stop or the break that it is in the middle of. */
function presentStop({ facts, routes }) {
  const first = routes.at(0)?.stops.at(0);
  const isThere = first?.kind === 'break' ? facts.onBreak : facts.phase === 'serving' && !facts.onBreak;
  return isThere ? first : undefined;
}

/**
 * @param {string} kind
 * @param {number[]} load The order's own.
 */
export const describeWork = (kind, load) => labelOf(kind) + (load.length > 0 ? ` of ${describeLoad(load)}` : '');

/**
 * @param {[from: Moment, to: Moment][] | undefined} windows
 * @param {Model} model
 */
export const describeWindows = (windows, { units }) => (windows?.length ? `Window ${units.spans(windows)}` : undefined);

/**
 * A break's windows are those of its rule, which the vehicle holds.
 * @param {Stop | PastStep} step
 * @param {Vehicle} vehicle
 */
export const windowsOf = (step, { facts }) =>
  facts.breaks?.find(({ id }) => id === step.break)?.windows ?? step.windows;

/** @param {number[]} load */
export const onBoard = load => (load.length > 0 ? `${describeLoad(load)} on board` : '');

/**
 * @param {OrderClosed} closed
 * @param {Model} model
 */
export function describeClosing({ outcome, time, end, reason }, { units }) {
  return `${labelOf(outcome)} at ${units.time(toSeconds(end ?? time))}${reason ? `: ${reason}` : ''}`;
}

/**
 * @param {Order} order
 * @param {Model} model
 */
export function describeOrder({ stops, closed, unassigned }, model) {
  const { units, tour } = model;
  if (closed) {
    const pickup = closed.pickedUp && `picked up at ${units.time(toSeconds(closed.pickedUp))}`;
    return [describeClosing(closed, model), pickup, unassigned && whyUnassigned(unassigned, model)]
      .filter(Boolean)
      .join('; ');
  }
  if (unassigned) return `${labelOf(unassigned.reason)}: ${whyUnassigned(unassigned, model)}`;
  const [next] = stops;
  if (!next?.vehicle) return `Stop ${tour.indexOf(next) + 1} of the tour`;
  return `${next.vehicle.id}: ${stops.map(({ kind, start }) => `${kind} ${units.time(start)}`).join(', ')}`;
}

/** @param {RemovedVehicle} removed */
export const describeStranded = ({ goods }) =>
  goods.length > 0 ? `${counted(goods.length, 'order')} stranded on it` : 'Nothing on board';

/**
 * Only a commitment, or a window with `maxLate`, lets a plan be late.
 * @param {Stop} stop
 * @param {Model} model
 */
export function whyLate({ order, vehicle, start, late }, { orders, units }) {
  const facts = orders.get(order ?? '')?.facts;
  const windowEnd = units.time(start - late);
  const lateness = `${vehicle?.id} gets there at ${units.time(start)}, after its window ends at ${windowEnd}`;
  if (facts?.pinnedTo) return `${lateness}, and it is pinned there`;
  return facts?.aboard ? `${lateness}, and has the goods on board` : lateness;
}

/**
 * @param {Stop} stop
 * @param {Model} model
 */
export function describeStop(stop, model) {
  const order = model.orders.get(stop.order ?? '');
  const { units } = model;
  if (stop.kind === 'reposition') return `Reposition\n${stop.vehicle?.id} waits here from ${units.time(stop.arrival)}`;
  if (!order) return `${labelOf(stop.kind)}\n${units.spans([[stop.start, stop.departure]])}`;
  const lines = [
    order.id,
    stop.vehicle && !order.closed
      ? `${labelOf(stop.kind)} by ${stop.vehicle.id} at ${units.time(stop.start)}`
      : describeOrder(order, model),
    describeWindows(stop.windows, model),
    stop.late > 0 && `${units.duration(stop.late)} late`,
  ];
  return lines.filter(Boolean).join('\n');
}

/** @param {Traffic} traffic */
export function severity({ factor, speedKmh, segments }) {
  if (speedKmh !== undefined) return speedKmh === 0 ? 'Closed' : `${Math.round(speedKmh)} km/h`;
  if (factor === undefined) return counted(segments?.length ?? 0, 'slow road');
  return factor === 0 ? 'Closed' : `${Math.round(factor * 100)}% speed`;
}

/**
 * @param {Traffic} traffic
 * @param {Model} model
 */
export const streetOf = ({ key, road }, { scene }) => road && scene.streets?.jams.find(jam => jam.key === key)?.name;
