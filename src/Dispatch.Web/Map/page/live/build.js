// Joins the plan, the scene and the closed orders into the model. The scene may be a moment behind the plan, or ahead
// of it.
import { ROUTE_COLOURS } from '../common/theme.js';
import { Projection } from './projection.js';
import { toSeconds, toSpans, Units } from './units.js';

export const byName = new Intl.Collator('en', { numeric: true }).compare;

/** A shorter wait is not worth a word. */
export const LEAST_WAIT = 60;

/**
 * @param {Plan} plan
 * @param {Scene} scene
 * @param {Map<string, OrderClosed>} closed
 * @param {Map<string, string>} colours By vehicle. It is added to, so that each keeps its colour from plan to plan.
 * @returns {Model}
 */
export function buildModel(plan, scene, closed, colours) {
  const projection = new Projection(scene);
  const units = new Units(scene, scene.wallClock ?? toSeconds(plan.time));
  const loads = [...scene.vehicles.map(vehicle => vehicle.capacity), ...scene.orders.map(order => order.load ?? [])];
  /** @type {Model} */
  const model = {
    plan,
    scene,
    projection,
    units,
    dimensions: loads.reduce((most, load) => Math.max(most, load.length), 1),
    vehicles: new Map(),
    removed: new Map(),
    orders: new Map(),
    stops: [],
    tour: [],
  };
  giveColours(plan.routes?.map(route => route.vehicle) ?? [], colours);
  for (const facts of scene.vehicles) {
    model.vehicles.set(facts.id, { id: facts.id, colour: 'faint', facts, routes: [], stops: [], done: [] });
  }
  const open = new Map(scene.orders.map(order => [order.id, order]));
  for (const route of plan.routes ?? []) addRoute(model, route, open, colours);
  for (const [at, id] of plan.tour?.entries() ?? []) {
    const [stop] = addUntimed(model, { id, stops: [], facts: open.get(id), meta: plan.meta?.[id] }, 'planned');
    if (stop) model.tour.push(Object.assign(stop, { road: projection.road(plan.shapes?.at(at - 1)) }));
  }
  for (const unassigned of plan.unassigned) {
    const { order: id, reason, meta } = unassigned;
    const order = { id, stops: [], facts: open.get(id), unassigned, meta };
    // The goods of a failed delivery wait for a decision, and its stop is the one at which it failed.
    if (unassigned.cause?.kind === 'delivery-failed' && closed.get(id)?.outcome === 'failed')
      model.orders.set(id, order);
    else addUntimed(model, order, reason === 'held' ? 'held' : 'unassigned');
  }
  const done = [...closed.values()].flatMap(record => addClosed(model, record));
  model.stops = [...done, ...model.stops];
  for (const facts of scene.removed) addRemoved(model, facts);
  return model;
}

/**
 * @param {Model} model
 * @param {SceneRemoved} facts
 */
function addRemoved({ plan, orders, removed, projection }, facts) {
  const { id } = facts.spec;
  const goods = plan.unassigned
    .filter(({ reason, cause }) => reason === 'stranded' && cause?.vehicle === id)
    .flatMap(({ order }) => orders.get(order) ?? []);
  removed.set(id, { id, facts, point: projection.point(facts.place), goods });
}

/**
 * A vehicle gets the least used colour with its first work, so that idle ones use none up.
 * @param {string[]} working The vehicles with routes.
 * @param {Map<string, string>} colours
 */
function giveColours(working, colours) {
  for (const id of working) {
    if (colours.has(id)) continue;
    const uses = ROUTE_COLOURS.map(colour => working.filter(other => colours.get(other) === colour).length);
    colours.set(id, ROUTE_COLOURS[uses.indexOf(Math.min(...uses))]);
  }
}

/**
 * @param {Model} model
 * @param {PlannedRoute} route
 * @param {Map<string, SceneOrder>} open
 * @param {Map<string, string>} colours
 */
function addRoute(model, route, open, colours) {
  const vehicle = model.vehicles.get(route.vehicle);
  if (!vehicle) return;
  vehicle.colour = colours.get(vehicle.id) ?? vehicle.colour;
  const stops = route.stops.map((planned, at) => {
    const { order: id, kind, place, arrival, start, departure, late, load, fixed, meta } = planned;
    const facts = id === undefined ? undefined : open.get(id);
    /** @type {Stop} */
    const stop = {
      order: id,
      kind,
      state: plannedState(late, fixed),
      point: model.projection.point(place),
      road: model.projection.road(route.shapes?.[at]),
      vehicle,
      arrival: toSeconds(arrival),
      start: toSeconds(start),
      departure: toSeconds(departure),
      late,
      load,
      break: planned.break,
      windows: (kind === 'pickup' ? facts?.pickup : facts?.delivery)?.windows ?? [],
    };
    if (kind === 'reposition') vehicle.spot = stop;
    if (id === undefined) return stop;
    const order = model.orders.get(id) ?? { id, stops: [], facts, meta };
    model.orders.set(id, order);
    for (const list of [order.stops, vehicle.stops, model.stops]) list.push(stop);
    return stop;
  });
  markWaitOnTheSpot(route, stops);
  const roadHome = model.projection.road(route.shapes?.[stops.length]);
  vehicle.routes.push({
    departure: toSeconds(route.departure),
    end: toSeconds(route.end),
    distance: route.distance,
    stops,
    roadHome,
  });
}

/**
 * After its fixed stop, a vehicle waits there and not at the next. A plan tells of that only by the time between its
 * stops that is not driving.
 * @param {PlannedRoute} route
 * @param {Stop[]} stops
 */
function markWaitOnTheSpot({ departure, end, driving, stops: planned }, stops) {
  const firstFree = planned.findIndex(stop => !stop.fixed);
  if (firstFree < 1) return;
  const atStops = stops.reduce((sum, stop) => sum + stop.departure - stop.arrival, 0);
  const wait = toSeconds(end) - toSeconds(departure) - atStops - driving;
  const setOut = stops[firstFree - 1].departure + wait;
  if (wait >= LEAST_WAIT && setOut <= stops[firstFree].arrival) stops[firstFree].setOut = setOut;
}

/**
 * @param {Model} model
 * @param {Order} order
 * @param {StopState} state
 */
function addUntimed(model, order, state) {
  model.orders.set(order.id, order);
  for (const kind of /** @type {const} */ (['pickup', 'delivery'])) {
    const visit = order.facts?.[kind];
    if (!visit) continue;
    const point = model.projection.point(visit.place);
    const windows = visit.windows ?? [];
    order.stops.push({
      order: order.id,
      kind,
      state,
      point,
      arrival: NaN,
      start: NaN,
      departure: NaN,
      late: 0,
      windows,
    });
  }
  model.stops.push(...order.stops);
  return order.stops;
}

/**
 * @param {Model} model
 * @param {OrderClosed} closed
 */
function addClosed(model, closed) {
  const order = model.orders.get(closed.order) ?? { id: closed.order, stops: [] };
  if (closed.outcome === 'failed' && order.facts?.takesBack !== closed.time) order.failure = closed;
  // It is planned again, or its id is in use again.
  if (order.stops.length > 0) return [];
  model.orders.set(order.id, Object.assign(order, { closed, meta: closed.meta }));
  if (!closed.place || closed.outcome === 'cancelled') return [];
  const start = toSeconds(closed.start ?? closed.time);
  const departure = toSeconds(closed.end ?? closed.time);
  const vehicle = closed.vehicle === null ? undefined : model.vehicles.get(closed.vehicle);
  const point = model.projection.point(closed.place);
  const state = closed.outcome === 'failed' ? 'failed' : 'done';
  order.stops.push({
    order: order.id,
    kind: closed.kind ?? 'delivery',
    state,
    point,
    vehicle,
    arrival: start,
    start,
    departure,
    late: closed.late,
    windows: toSpans(closed.windows),
  });
  vehicle?.done.push(...order.stops);
  return order.stops;
}

/**
 * @param {number} late
 * @param {boolean | undefined} isFixed
 * @returns {Stop['state']}
 */
function plannedState(late, isFixed) {
  if (late > 0) return 'late';
  return isFixed ? 'fixed' : 'planned';
}
