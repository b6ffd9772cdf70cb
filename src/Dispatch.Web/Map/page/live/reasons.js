// Why an order is in no route, and what an alert is about, in a dispatcher's words. They are made from fields.
import { formatExact } from '../common/numbers.js';
import { inPageWords } from '../common/wording.js';
import { describeLoad, toSeconds } from './units.js';

/** @typedef {Pick<Model, 'units' | 'dimensions'> & { loads?: { name: string, unit?: string }[] }} Terms */

/**
 * A reason with no cause is short and has no seconds in it, so the worker's own words serve.
 * @param {{ detail?: string, cause?: Cause }} reason
 * @param {Terms} model
 */
export function whyUnassigned({ detail = '', cause }, model) {
  return (cause && describeCause(cause, model)) ?? model.units.localise(inPageWords(detail));
}

/**
 * Undefined for a kind that is newer than this page.
 * @param {Cause} cause
 * @param {Terms} model
 * @returns {string | undefined}
 */
function describeCause({ kind, vehicle, needed = 0, allowed = 0, dimension = 0, time }, model) {
  const { units, dimensions, loads } = model;
  const alone = `even with nothing else to do, ${vehicle} would`;
  const duration = units.duration(needed);
  const allowance = allowed > 0 ? `, and the limit is ${units.duration(allowed)}` : '';
  const when = time && units.time(toSeconds(time));
  const load = loads?.[dimension]?.name ?? (dimensions > 1 ? `load ${dimension + 1}` : 'load');
  /** @param {number} value */
  const amount = value => [formatExact(value), loads?.[dimension]?.unit].filter(Boolean).join(' ');
  return {
    load: `its ${load} is ${amount(needed)}, and the largest vehicle holds ${amount(allowed)}`,
    late: `${alone} be ${duration} late${allowance}`,
    overtime: `${alone} end ${duration} after its shift${allowance}`,
    'last-pickup': `${alone} collect it ${duration} after its time for a last pickup`,
    'max-ride': `${alone} have it on board for ${duration}${allowance}`,
    'max-duration': `${alone} be on duty for ${duration}${allowance}`,
    'max-distance': `${alone} drive ${units.distance(needed)}, and the limit is ${units.distance(allowed)}`,
    'max-stops': `${vehicle} would make ${needed} stops, and the limit is ${allowed}`,
    'day-over': `its day is over, as its window ended at ${when}`,
    'later-day': `it is due from ${when}${vehicle === undefined ? '' : `, after the shift of ${vehicle}`}`,
    'vehicle-removed': `its goods are on ${vehicle}, which is out of service`,
    'delivery-failed': `its goods are still on ${vehicle}`,
  }[kind];
}

/**
 * @param {Alert} alert
 * @param {Model} model
 */
export function describeAlert({ kind, vehicle: id, order, since, detail }, model) {
  const { units } = model;
  const vehicle = model.vehicles.get(id ?? '');
  const ends = vehicle?.routes.at(0)?.end;
  const words = {
    silent: `${id} has sent nothing since ${units.time(toSeconds(since))}`,
    overtime:
      ends === undefined ? undefined : `${id} is not done by the end of its shift, and ends ${units.time(ends)}`,
    overloaded: vehicle && `${whyOverloaded(vehicle, model.orders.get(order ?? ''))}; use “Move goods” on the order`,
    skipped: `${id} has gone on to a later stop; ask the driver whether this one was served`,
    late: id === null ? `its window ended at ${units.time(toSeconds(since))}, and it is in no route` : undefined,
  }[kind];
  return words ?? units.localise(detail);
}

/**
 * @param {Vehicle} vehicle
 * @param {Order | undefined} order None if no one order is to blame.
 */
function whyOverloaded({ id, facts: { capacity, skills } }, order) {
  const holds = `${id} holds ${describeLoad(capacity)}`;
  if (!order?.facts) return `${holds}, and has more on board`;
  const lacking = order.facts.skills?.find(skill => !skills.includes(skill));
  if (lacking !== undefined) return `${id} has its goods, and lacks the skill “${lacking}”`;
  return `${holds}, and has its load of ${describeLoad(order.facts.load ?? [])} on board`;
}
