// What a vehicle had on board in the past. No report gives that, so it is worked out from the stops of each trip.

/**
 * @typedef {object} Handling Goods that come or go at a stop, be it over or planned.
 * @property {string} order
 * @property {number[]} load
 * @property {'pickup' | 'delivery' | 'failed-delivery'} action
 */

/** @typedef {{ beginsTrip?: boolean, handling?: Handling }} CargoStep */

/**
 * @param {Stop} stop
 * @param {Model} model
 */
export const ownLoad = ({ order }, { orders }) => (order === undefined ? [] : (orders.get(order)?.facts?.load ?? []));

/**
 * @param {Vehicle} vehicle
 * @param {Model} model
 * @returns {CargoStep[]} What is planned before it is next at a depot.
 */
export function restOfTrip({ facts, routes }, model) {
  const stops = facts.phase === 'at-depot' ? [] : (routes[0]?.stops ?? []);
  const reload = stops.findIndex(stop => stop.kind === 'reload');
  return (reload < 0 ? stops : stops.slice(0, reload)).flatMap(stop => {
    if (stop.order === undefined) return [];
    const action = stop.kind === 'pickup' ? 'pickup' : 'delivery';
    return { handling: { order: stop.order, load: ownLoad(stop, model), action } };
  });
}

/**
 * @param {CargoStep[]} steps In order of time, up to the end of the trip that the vehicle is on.
 * @returns {number[][]} The load after each.
 */
export function loadsAfter(steps) {
  const dimensions = Math.max(0, ...steps.map(({ handling }) => handling?.load.length ?? 0));
  /** @type {Handling[]} */
  let aboard = [];
  return steps.map(({ beginsTrip, handling }, at) => {
    if (beginsTrip) aboard = goodsAtDeparture(aboard, steps.slice(at + 1));
    if (handling?.action === 'pickup') aboard.push(handling);
    if (handling?.action === 'delivery') aboard = aboard.filter(goods => goods.order !== handling.order);
    return totalOf(aboard, dimensions);
  });
}

/**
 * The depot takes all but the shipments that are yet to be delivered, and gives what the trip does not pick up.
 * @param {Handling[]} broughtBack
 * @param {CargoStep[]} ahead
 */
function goodsAtDeparture(broughtBack, ahead) {
  const ordersAhead = new Set(handlingsOf(ahead).map(({ order }) => order));
  const shipments = broughtBack.filter(({ order, action }) => action === 'pickup' && ordersAhead.has(order));

  const next = ahead.findIndex(step => step.beginsTrip);
  const trip = handlingsOf(next < 0 ? ahead : ahead.slice(0, next));
  const byOrder = Map.groupBy([...shipments, ...trip], ({ order }) => order);
  const fromDepot = [...byOrder.values()].map(([first]) => first).filter(({ action }) => action !== 'pickup');
  return [...shipments, ...fromDepot];
}

/** @param {CargoStep[]} steps */
const handlingsOf = steps => steps.flatMap(({ handling }) => handling ?? []);

/**
 * @param {Handling[]} goods
 * @param {number} dimensions
 */
const totalOf = (goods, dimensions) =>
  Array.from({ length: dimensions }, (_, at) => goods.reduce((sum, { load }) => sum + (load[at] ?? 0), 0));
