// What a vehicle has done, as rows. Its closed orders are in the history, and the rest is asked for by its card.
import { counted } from '../../common/numbers.js';
import { describeClosing, describeWork, labelOf } from '../words.js';

/** @import { Row } from '../panels/rows.js' */

const DEPOT_CALLS = { leave: 'Left', return: 'Returned' };

/**
 * @param {Vehicle} vehicle
 * @param {PastStep[]} past
 */
export function summaryOf({ done }, past) {
  const failed = done.filter(stop => stop.state === 'failed').length;
  const pauses = past.filter(step => step.kind === 'break' || step.kind === 'reload');
  const counts = [...Map.groupBy(pauses, step => step.kind)].map(([kind, alike]) => counted(alike.length, kind));
  const parts = [`${done.length - failed} served`, failed > 0 && `${failed} failed`, ...counts];
  return `So far: ${parts.filter(Boolean).join(', ')}`;
}

/**
 * @param {Vehicle} vehicle
 * @param {PastStep[]} past
 * @param {Model} model
 * @returns {Row[]}
 */
export function pastRows(vehicle, past, model) {
  /** @param {PastStep} step */
  const isClosing = step => step.order !== undefined && !step.isOfShipment;
  const closings = new Map(past.filter(isClosing).map(step => [step.order, step]));
  const timed = [
    ...past.filter(step => !isClosing(step)).map(step => ({ time: step.start, row: stepRow(step, vehicle, model) })),
    ...vehicle.done.map(stop => ({ time: stop.departure, row: closedRow(stop, closings.get(stop.order), model) })),
  ];
  // Of two things at one moment, a pause or a return follows the other.
  /** @param {{ row: Row }} entry */
  const rankOf = ({ row }) => Number(row.mark === 'pause' || row.name === DEPOT_CALLS.return);
  return timed.sort((a, b) => a.time - b.time || rankOf(a) - rankOf(b)).map(({ row }) => row);
}

/**
 * @param {PastStep} step
 * @param {Vehicle} vehicle
 * @param {Model} model
 * @returns {Row}
 */
function stepRow(step, { facts }, model) {
  const { kind, start, end, order } = step;
  const { units } = model;
  const shared = { key: `${kind} ${start} ${order ?? step.break}`, aside: units.time(start) };
  if (order !== undefined)
    return {
      ...shared,
      name: order,
      note: describeStep(step, model),
      mark: 'done',
      choice: { kind: 'order', id: order },
    };
  if (kind === 'leave' || kind === 'return') return { ...shared, name: DEPOT_CALLS[kind], mark: 'terminus' };

  const windows = facts.breaks?.find(({ id }) => id === step.break)?.windows ?? [];
  const parts = [
    end !== undefined && `${units.duration(end - start)} at the depot`,
    windows.length > 0 && `Window ${units.spans(windows)}`,
  ];
  return { ...shared, name: labelOf(kind), note: parts.filter(Boolean).join(' · '), mark: 'pause' };
}

/**
 * @param {Stop} stop
 * @param {PastStep | undefined} step The fleet keeps only its latest orders' windows and loads.
 * @param {Model} model
 * @returns {Row}
 */
function closedRow({ order: id = '', state, start, departure, late }, step, model) {
  const { units } = model;
  const closed = model.orders.get(id)?.closed;
  const outcome = [closed && describeClosing(closed, model), late > 0 && `${units.duration(late)} late`];
  const lines = [outcome.filter(Boolean).join(' · '), step && describeStep(step, model)];
  return {
    key: `done ${id}`,
    name: id,
    // A window is for the start of work.
    aside: units.time(state === 'failed' ? departure : start),
    note: lines.filter(Boolean).join('\n'),
    mark: state,
    isAlarming: state === 'failed',
    choice: { kind: 'order', id },
  };
}

/**
 * @param {PastStep} step
 * @param {Model} model
 */
const describeStep = ({ kind, load = [], windows = [] }, { units }) =>
  describeWork(kind, load) + (windows.length > 0 ? ` · Window ${units.spans(windows)}` : '');
