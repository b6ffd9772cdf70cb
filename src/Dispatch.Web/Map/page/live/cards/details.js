// The cards of things that exist: an order, and traffic.
import { make, setFacts, setOptions, setText } from '../../common/dom.js';
import { confirmed } from '../../common/notices.js';
import { send } from '../events.js';
import { fetchGoods, giveTo, isOpen, needsMoving, unpin } from '../goods.js';
import { fieldsOf } from '../meta.js';
import { directionOf } from '../map/direction.js';
import { vehiclesByName } from '../panels/lists.js';
import { whyUnassigned } from '../reasons.js';
import { describeLoad, toSeconds } from '../units.js';
import { labelOf, describeClosing, describeOrder, severity, streetOf, whyLate } from '../words.js';

/** @typedef {(state: import('../state.js').LiveState, id: string) => Card} CardOf */

/** @type {CardOf} */
export function orderCard(state, id) {
  const facts = make('dl', { className: 'facts' });
  const warning = make('p', { className: 'refusal' });
  const vehicles = make('select', { ariaLabel: 'Vehicle', onchange: () => state.act({}) });
  const pin = make('button', { onclick: () => giveTo(state, id, vehicles.value) });
  const release = make('button', { onclick: () => unpin(state, id) }, 'Unpin');
  const fetchTrip = make('button', {}, 'Fetch goods');
  const cancel = make('button', { className: 'danger' });
  const pinning = make('div', { className: 'pair' }, vehicles, pin);
  cancel.onclick = async () => {
    if (state.chosenOrder?.facts?.isCity) await send(state, { type: 'city.removed', city: id }, `${id} is removed`);
    else if (
      await confirmed(`Cancel ${id}?`, 'It leaves the plan. Goods on board ride back to the depot.', 'Cancel the order')
    ) {
      await send(state, { type: 'order.cancelled', order: id }, `${id} is cancelled`);
    }
  };

  /** @param {Model} model */
  function refresh(model) {
    const order = model.orders.get(id);
    const { units } = model;
    if (!order) return false;
    const { stops, closed, unassigned, facts: known } = order;
    const vehicle = stops[0]?.vehicle;
    const late = stops.find(stop => stop.state === 'late');
    const lateBy = (late ?? closed)?.late;
    setFacts(facts, [
      ['Status', statusOf(order, model)],
      ['Vehicle', vehicle?.id],
      ['Earlier', order.failure && !closed ? describeClosing(order.failure, model) : undefined],
      ['Picked up', closed?.pickedUp && units.time(toSeconds(closed.pickedUp))],
      ...timesOf(order, units),
      ['Late by', lateBy ? units.duration(lateBy) : undefined],
      ['Load', describeLoad(known?.load ?? closed?.load ?? [])],
      ...fieldsOf(order.meta),
    ]);
    if (unassigned) setText(warning, `${labelOf(unassigned.reason)}: ${whyUnassigned(unassigned, model)}`);
    else setText(warning, late ? whyLate(late, model) : '');

    const isFirst = vehicles.length === 0;
    setOptions(
      vehicles,
      vehiclesByName(model).map(each => each.id),
    );
    if (isFirst && vehicle) vehicles.value = vehicle.id;
    const moving = known?.aboard === vehicles.value ? 'Try again' : 'Move goods';
    setText(pin, needsMoving(order, vehicles.value) ? moving : 'Pin to vehicle');
    setText(cancel, known?.isCity ? 'Remove city' : 'Cancel order');
    pinning.hidden = !isOpen(order) || vehicles.length === 0;
    const strandedOn = model.removed.get(unassigned?.cause?.vehicle ?? '');
    fetchTrip.hidden = !strandedOn?.goods.includes(order);
    fetchTrip.onclick = () => strandedOn && fetchGoods(state, strandedOn, [order]);
    release.hidden = !known?.pinnedTo;
    cancel.hidden = !isOpen(order);
    return true;
  }
  return {
    title: id,
    body: [facts, warning, pinning, make('div', { className: 'buttons' }, fetchTrip, release, cancel)],
    refresh,
  };
}

/** @type {CardOf} */
export function trafficCard(state, key) {
  const facts = make('dl', { className: 'facts' });
  const clear = make(
    'button',
    { onclick: () => send(state, { type: 'traffic.cleared', key }, `${key} is cleared`) },
    'Clear it',
  );

  /** @param {Model} model */
  function refresh(model) {
    const { scene, units } = model;
    const traffic = scene.traffic.find(each => each.key === key);
    if (!traffic) return false;
    const { from, until } = traffic;
    setFacts(facts, [
      ['Traffic', severity(traffic)],
      ['Covers', extentOf(traffic, model)],
      ['Direction', directionOf(traffic, model)],
      ['From', from === undefined ? undefined : units.time(from)],
      ['Until', units.end(until) ?? 'It is cleared'],
    ]);
    return true;
  }
  return { title: key, body: [facts, clear], refresh };
}

/**
 * @param {Order} order
 * @param {Model} model
 */
function statusOf(order, model) {
  const next = order.stops.at(0);
  if (order.unassigned && !order.closed) return order.unassigned.reason === 'held' ? 'Held' : 'Unassigned';
  if (order.closed) return describeClosing(order.closed, model);
  if (!next?.vehicle) return describeOrder(order, model);
  if (order.facts?.pinnedTo) return 'Pinned';
  if (next.state === 'fixed') return 'The driver’s next stop';
  return order.facts?.aboard ? 'On board' : 'Planned';
}

/**
 * Each stop's planned time and its window.
 * @param {Order} order
 * @param {Model['units']} units
 * @returns {[name: string, value: string | undefined][]}
 */
function timesOf({ stops, closed }, units) {
  return stops.flatMap(({ kind, start, windows, vehicle }) => [
    [labelOf(kind), vehicle && !closed ? units.time(start) : undefined],
    [stops.length > 1 ? `${labelOf(kind)} window` : 'Window', units.spans(windows)],
  ]);
}

/**
 * @param {Traffic} traffic
 * @param {Model} model
 */
function extentOf(traffic, model) {
  const { area, link, road, segments } = traffic;
  if (area) return `${model.units.distance(area.radius)} around`;
  if (link) return 'One leg';
  if (road) return streetOf(traffic, model) || 'One road';
  return segments ? 'Measured roads' : 'Everywhere';
}
