// The cards of things that exist: an order, a vehicle, and traffic.
import { make, setFacts, setOptions, setText } from '../../common/dom.js';
import { confirmed } from '../../common/notices.js';
import { giveTo, send } from '../events.js';
import { vehiclesByName } from '../panels/lists.js';
import { RowList } from '../panels/rows.js';
import { activity, capital, severity, standing, whyLate, workload } from '../words.js';

/** @typedef {(state: import('../state.js').LiveState, id: string) => Card} CardOf */

/** @type {CardOf} */
export function orderCard(state, id) {
  const [facts, trouble] = [make('dl', { className: 'facts' }), make('p', { className: 'refusal' })];
  const vehicles = make('select', { ariaLabel: 'Vehicle' });
  const pin = make('button', { onclick: () => giveTo(state, id, vehicles.value) });
  const unpin = make(
    'button',
    { onclick: () => send(state, { type: 'order.unpinned', order: id }, `${id} is free to move`) },
    'Unpin',
  );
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
    const [order, { units }] = [model.orders.get(id), model];
    if (!order) return false;
    const { stops, closed, unassigned, facts: known } = order,
      vehicle = stops[0]?.vehicle,
      late = stops.find(stop => stop.state === 'late');
    const planned = known?.pinnedTo
      ? 'Pinned'
      : stops[0]?.state === 'fixed'
        ? 'The driver’s next stop'
        : known?.aboard
          ? 'On board'
          : 'Planned';
    setFacts(facts, [
      ['Status', unassigned ? 'Unassigned' : closed || !vehicle ? standing(order, model) : planned],
      ['Vehicle', vehicle?.id],
      ...(closed
        ? []
        : stops.flatMap(
            ({ kind, start, windows, vehicle: by }) =>
              /** @type {[string, string | undefined][]} */ ([
                [capital(kind), by && units.time(start)],
                [stops.length > 1 ? `${capital(kind)} window` : 'Window', units.spans(windows)],
              ]),
          )),
      ['Late by', (late ?? closed)?.late ? units.duration((late ?? closed)?.late ?? 0) : undefined],
      ['Load', known?.load?.join(', ')],
    ]);
    setText(trouble, unassigned ? standing(order, model) : late ? whyLate(late, model) : '');

    const isFirst = vehicles.length === 0,
      isOpen = !closed || unassigned !== undefined;
    setOptions(
      vehicles,
      vehiclesByName(model).map(each => each.id),
    );
    if (isFirst && vehicle) vehicles.value = vehicle.id;
    setText(pin, unassigned?.reason === 'stranded' ? 'Move goods' : 'Pin to vehicle');
    setText(cancel, known?.isCity ? 'Remove city' : 'Cancel order');
    [pinning.hidden, unpin.hidden, cancel.hidden] = [!isOpen || vehicles.length === 0, !known?.pinnedTo, !isOpen];
    return true;
  }
  return { title: id, body: [facts, trouble, pinning, make('div', { className: 'buttons' }, unpin, cancel)], refresh };
}

/** @type {CardOf} */
export function vehicleCard(state, id) {
  const [facts, stops] = [make('dl', { className: 'facts' }), make('ul', { className: 'rows', ariaLabel: 'Stops' })];
  const list = new RowList(stops, state),
    breakDown = make('button', { className: 'danger' }, 'Report a breakdown');
  breakDown.onclick = async () => {
    if (
      await confirmed(
        `Has ${id} broken down?`,
        'It leaves the fleet. Its orders go to others, and goods on board are stranded until you move them.',
        'Remove it',
      )
    ) {
      await send(state, { type: 'vehicle.removed', vehicle: id }, `${id} has left the fleet`);
    }
  };

  /** @param {Model} model */
  function refresh(model) {
    const [vehicle, { units }] = [model.vehicles.get(id), model];
    if (!vehicle) return false;
    setFacts(facts, [
      ['Status', activity(vehicle)],
      ['Plan', workload(vehicle, model)],
      ['Distance left', units.distance(vehicle.routes.reduce((sum, route) => sum + route.distance, 0))],
      ['Shift', units.spans(vehicle.facts.shifts)],
      ['Capacity', vehicle.facts.capacity.join(', ')],
      ['Skills', vehicle.facts.skills.join(', ')],
    ]);
    list.show([...vehicle.stops.entries()], ([at, { order = '', kind, state: mark, start }]) => ({
      key: `${kind} ${order}`,
      name: `${at + 1}. ${order}`,
      aside: `${capital(kind)} ${units.time(start)}`,
      mark,
      colour: vehicle.colour,
      isAlarming: mark === 'late',
      choice: { kind: 'order', id: order },
    }));
    return true;
  }
  return { title: id, body: [facts, stops, breakDown], refresh };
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
  function refresh({ scene, units }) {
    const traffic = scene.traffic.find(each => each.key === key);
    if (!traffic) return false;
    const { area, link, segments, from, until } = traffic;
    setFacts(facts, [
      ['Traffic', severity(traffic)],
      [
        'Covers',
        area
          ? `${units.distance(area.radius)} around`
          : link
            ? 'One leg, one way'
            : segments
              ? 'Measured roads'
              : 'Everywhere',
      ],
      ['From', from === undefined ? undefined : units.time(from)],
      ['Until', until === undefined ? 'It is cleared' : units.time(until)],
    ]);
    return true;
  }
  return { title: key, body: [facts, clear], refresh };
}
