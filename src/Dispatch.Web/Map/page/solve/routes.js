// A table's result, in the model that the live view has of a fleet.
import { buildModel } from '../live/build.js';
import { toSeconds, Units } from '../live/units.js';
import { isOnPlane } from './form.js';

/**
 * @param {Solve} solve
 * @param {TableSurvey} table
 * @param {number} now
 */
export const unitsOf = ({ options }, table, now) =>
  new Units({ space: isOnPlane(table) ? 'plane' : 'globe', timeZone: options.table?.timeZone }, now);

/**
 * The best routes so far. Undefined until there are some, and for a file that is no table.
 * @param {Job} job
 * @returns {Model | undefined}
 */
export function modelOf({ solve, reading }) {
  const plan = (solve?.report.result ?? solve?.report.best)?.plan;
  if (!solve?.scene || !plan || !reading?.table) return undefined;
  const units = unitsOf(solve, reading.table, toSeconds(plan.time));
  return { ...buildModel(plan, solve.scene, new Map(), new Map()), units };
}
