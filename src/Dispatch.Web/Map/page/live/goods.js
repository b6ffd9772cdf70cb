// Giving orders to vehicles, and what can be done for goods that are stranded.
import { confirmed, toast } from '../common/notices.js';
import { counted } from '../common/numbers.js';
import { send } from './events.js';
import { distanceBetween } from './projection.js';
import { describeLoad } from './units.js';

/** @import { LiveState } from './state.js' */

/** @param {Order} order A failed delivery counts for as long as its goods await a decision. */
export const isOpen = ({ closed, unassigned }) => !closed || unassigned !== undefined;

/**
 * Goods that are stranded, or on another vehicle, cannot be pinned and must be moved.
 * @param {Order | undefined} order
 * @param {string} vehicle
 */
export const needsMoving = (order, vehicle) =>
  order?.unassigned?.reason === 'stranded' || (order?.facts?.aboard ?? vehicle) !== vehicle;

/**
 * @param {LiveState} state
 * @param {string} id
 * @param {string} vehicle
 */
export async function giveTo(state, id, vehicle) {
  const order = state.model?.orders.get(id);
  if (!order || !state.model) return;
  if (needsMoving(order, vehicle)) {
    await moveGoods(state, state.model, order, vehicle);
    return;
  }
  const former = order.facts?.pinnedTo;
  await pin(state, id, vehicle, () => (former === undefined ? unpin(state, id) : pin(state, id, former)));
}

/**
 * @param {LiveState} state
 * @param {string} order
 * @param {string} vehicle
 * @param {() => unknown} [undo]
 */
const pin = (state, order, vehicle, undo) =>
  send(state, { type: 'order.pinned', order, vehicle }, `${order} is pinned to ${vehicle}`, undo);

/**
 * @param {LiveState} state
 * @param {string} order
 */
export const unpin = (state, order) => send(state, { type: 'order.unpinned', order }, `${order} is free to move`);

/**
 * @param {LiveState} state
 * @param {Model} model
 * @param {Order} order
 * @param {string} vehicle
 */
async function moveGoods(state, model, order, vehicle) {
  const { id } = order;
  const holder = order.facts?.aboard;
  if (holder === vehicle) {
    if (await confirmed(`Try to deliver ${id} again?`, `Its goods stay on ${vehicle}.`, 'Plan it again'))
      await send(state, unloading(order, vehicle), `${id} is planned again`);
    return;
  }
  const warnings = warningsFor(order, vehicle, model);
  const reopening = order.closed ? ' The order is open again, even if you undo the move.' : '';
  const effect = `This says that they have been put on ${vehicle}. No trip is planned to fetch them.${reopening}`;
  const yes = warnings.length > 0 ? 'Move them anyway' : 'Move them';
  if (!(await confirmed(`Move the goods of ${id} to ${vehicle}?`, effect, yes, warnings.join('\n')))) return;
  const undo = holder === undefined ? undefined : () => moveBack(state, order, holder);
  await send(state, unloading(order, vehicle), `The goods of ${id} are now on ${vehicle}`, undo);
}

/**
 * @param {LiveState} state
 * @param {Order} order
 * @param {string} holder
 */
async function moveBack(state, order, holder) {
  const { model } = state;
  const removed = model?.removed.get(holder);
  const success = `The goods of ${order.id} are back on ${holder}`;
  if (model?.vehicles.has(holder)) await send(state, unloading(order, holder), success);
  // Goods are stranded only by a removal, so their vehicle joins for just long enough to take them.
  else if (removed)
    await send(state, [...rejoining(removed, [order]), { type: 'vehicle.removed', vehicle: holder }], success);
  else toast(`Not done: the fleet no longer knows ${holder}.`, 'alert');
}

/**
 * Why a vehicle should not take these goods. The fleet would accept them all the same, since a report is a fact.
 * @param {Order} order
 * @param {string} id
 * @param {Model} model
 */
function warningsFor({ id: own, facts }, id, { vehicles, scene }) {
  const { capacity = [], skills = [] } = vehicles.get(id)?.facts ?? {};
  const load = facts?.load ?? [];
  const others = scene.orders.filter(other => other.aboard === id && other.id !== own);
  const total = capacity.map((_, at) => others.reduce((sum, other) => sum + (other.load?.[at] ?? 0), load[at] ?? 0));
  const overload = `${id} would carry ${describeLoad(total)}, and holds ${describeLoad(capacity)}.`;
  return [
    ...(total.some((amount, at) => amount > capacity[at]) ? [overload] : []),
    ...(facts?.skills ?? []).filter(skill => !skills.includes(skill)).map(skill => `${id} lacks the skill “${skill}”.`),
  ];
}

/**
 * The goods become pickups where their vehicle stands, which any other vehicle can make.
 * @param {LiveState} state
 * @param {RemovedVehicle} removed
 * @param {Order[]} orders
 */
export async function fetchGoods(state, { id, facts: { place } }, orders) {
  const what = orders.length === 1 ? orders[0].id : counted(orders.length, 'order');
  const effect = `A pickup is planned where ${id} was last known to be. This cannot be undone.`;
  if (!(await confirmed(`Fetch the goods of ${what}?`, effect, 'Plan the trip'))) return;
  const events = orders.map(order => ({ type: 'order.unloaded', order: order.id, place }));
  await send(state, events, `The goods of ${what} are to be fetched from ${id}`);
}

/**
 * @param {LiveState} state
 * @param {RemovedVehicle} removed
 */
export async function bringBack(state, removed) {
  const { id } = removed;
  const goods = removed.goods.filter(order => !order.closed);
  const effect =
    goods.length > 0
      ? `It goes on from where it stands, with the goods of ${counted(goods.length, 'order')}.`
      : 'It starts again from its depot, empty.';
  if (!(await confirmed(`Is ${id} back in service?`, effect, 'Bring it back'))) return;
  if (await send(state, rejoining(removed, goods), `${id} is back in service`)) state.choose(undefined);
}

/**
 * The events that add a vehicle as it was. With goods, it sets out from where it stands for the nearest of their stops.
 * @param {RemovedVehicle} removed
 * @param {Order[]} goods
 * @returns {FleetEvent[]}
 */
function rejoining({ id: vehicle, facts: { spec, place }, point }, goods) {
  const added = { type: 'vehicle.added', vehicle: spec };
  if (goods.length === 0) return [added];

  /** @param {Order} order */
  const distanceTo = order => distanceBetween(point, order.stops[0].point);
  const [nearest] = goods.filter(order => order.facts?.delivery).sort((a, b) => distanceTo(a) - distanceTo(b));
  return [
    added,
    ...goods.map(order => unloading(order, vehicle)),
    { type: 'vehicle.departed', vehicle, order: nearest?.id, loaded: [] },
    { type: 'vehicle.located', vehicle, place },
  ];
}

/**
 * @param {Order} order
 * @param {string} vehicle
 */
const unloading = ({ id }, vehicle) => ({ type: 'order.unloaded', order: id, vehicle });
