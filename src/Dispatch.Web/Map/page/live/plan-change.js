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
  const changedRoutes = change.editedRoutes?.map(edit => applyEdit(plan, edit)) ?? change.routes;
  const routes =
    changedRoutes &&
    mergeList(plan.routes ?? [], changedRoutes, change.removedRoutes.map(keyOfRoute), change.routeSequence, keyOfRoute);
  const unassigned = mergeList(
    plan.unassigned,
    change.unassigned,
    change.removedUnassigned,
    change.unassignedSequence,
    entry => entry.order,
  );
  const alerts = change.alertSequence
    ? joinSlices(change.alertSequence, [...(plan.alerts ?? []), ...(change.addedAlerts ?? [])])
    : (change.alerts ?? plan.alerts);
  const totals = change.totals ?? plan.totals;
  return { version, time, routes, tour, shapes, estimates, nextWave, unassigned, alerts, totals };
}

/**
 * @param {Plan} plan
 * @param {RouteEdit} edit
 * @returns {PlannedRoute}
 */
function applyEdit(plan, { route, stopSequence, delays }) {
  const before = plan.routes?.find(other => keyOfRoute(other) === keyOfRoute(route));
  const formerStops = before?.stops ?? [];
  const stops = joinSlices(stopSequence, [...formerStops, ...route.stops]).map((stop, at) => delayed(stop, delays[at]));
  if (!route.shapes) return { ...route, stops };

  const toFormerStops = formerStops.map((_, at) => before?.shapes?.[at] ?? null);
  const toStops = joinSlices(stopSequence, [...toFormerStops, ...route.shapes]);
  return { ...route, stops, shapes: [...toStops, ...route.shapes.slice(route.stops.length)] };
}

/**
 * @param {PlannedStop} stop
 * @param {number} milliseconds
 */
function delayed(stop, milliseconds = 0) {
  const later = (/** @type {string} */ time) => new Date(Date.parse(time) + milliseconds).toISOString();
  return { ...stop, arrival: later(stop.arrival), start: later(stop.start), departure: later(stop.departure) };
}

/**
 * @template T
 * @param {Slice[]} slices
 * @param {T[]} list
 */
function joinSlices(slices, list) {
  return slices.flatMap(({ from, count }) => list.slice(from, from + count));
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
  return sequence ? joinSlices(sequence, merged) : merged;
}
