// Applies a `plan.changed` message to the plan that it is based on.

/**
 * @param {Plan} plan
 * @param {PlanChanged} change
 * @returns {Plan}
 */
export function applyChange(plan, change) {
  const { version, time, estimates, nextWave } = change;
  const keepsTour = !change.routes && !change.tour;
  const { tour, shapes } = keepsTour ? plan : change;
  const routes =
    change.routes &&
    mergeList(plan.routes ?? [], change.routes, change.removedRoutes.map(keyOfRoute), change.routeSequence, keyOfRoute);
  const unassigned = mergeList(
    plan.unassigned,
    change.unassigned,
    change.removedUnassigned,
    change.unassignedSequence,
    entry => entry.order,
  );
  return { version, time, routes, tour, shapes, estimates, nextWave, unassigned, totals: change.totals ?? plan.totals };
}

/** @param {RouteKey} route */
function keyOfRoute({ vehicle, shift }) {
  return `${shift} ${vehicle}`;
}

/**
 * @template T
 * @param {T[]} before
 * @param {T[]} changed These replace the entries that have their keys.
 * @param {string[]} removedKeys
 * @param {Slice[] | undefined} sequence The new order, as slices of the untouched entries followed by the changed ones.
 * @param {(entry: T) => string} keyOf
 */
function mergeList(before, changed, removedKeys, sequence, keyOf) {
  const touched = new Set([...removedKeys, ...changed.map(keyOf)]);
  const merged = [...before.filter(entry => !touched.has(keyOf(entry))), ...changed];
  return sequence?.flatMap(({ from, count }) => merged.slice(from, from + count)) ?? merged;
}
