// The cards of things that the user is adding: an order (or a tour's city), and a jam.
import { messageOf, post } from '../../common/api.js';
import { make, setFacts, setText } from '../../common/dom.js';
import { formatAmount } from '../../common/numbers.js';
import { freshId, send } from '../events.js';
import { distanceBetween } from '../projection.js';
import { toSeconds } from '../units.js';
import { capitalise, severity } from '../words.js';

/** @import { LiveState } from '../state.js' */
/** @typedef {(state: LiveState, model: Model, draft: Draft) => Card} CardOf */

const DAY = 86_400;
const END_OF_TIME = 1e11;
const TYPING_PAUSE = 250;
const MOST_OPTIONS = 3;

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
const field = (label, control) => make('label', { className: 'field' }, label, control);

/** @param {HTMLElement[]} fields */
const pair = (...fields) => make('div', { className: 'pair' }, ...fields);

/** @param {string} value */
const number = value => make('input', { type: 'number', min: '0', step: 'any', value });

/**
 * @param {HTMLElement[]} fields
 * @param {string} label
 * @param {() => Promise<void>} submit
 */
function form(fields, label, submit) {
  const button = make('button', { className: 'primary' }, label);
  const element = make('form', {}, ...fields, button);
  element.onsubmit = event => {
    event.preventDefault();
    if (!element.ariaBusy) {
      void submit().finally(() => {
        element.ariaBusy = null;
      });
    }
    element.ariaBusy = 'true';
  };
  return element;
}

/**
 * A matrix knows only its rows, so there a click means the nearest one on the map.
 * @param {Model} model
 * @param {Point} point
 */
function placeAt({ scene, projection }, point) {
  if (!scene.isMatrix) return projection.place(point);
  /** @type {Place[]} */
  const known = scene.rows?.map((_, index) => ({ index })) ?? [
    ...scene.vehicles.map(vehicle => vehicle.start),
    ...scene.orders.flatMap(({ pickup, delivery }) => (pickup ?? delivery)?.place ?? []),
  ];
  return known.reduce(
    (best, place) =>
      distanceBetween(projection.point(place), point) < distanceBetween(projection.point(best), point) ? place : best,
    known[0] ?? { index: 0 },
  );
}

/** @type {CardOf} */
export function newOrderCard(state, model, draft) {
  const { units, scene } = model;
  const place = placeAt(model, draft.point);
  state.act({ draft: Object.assign(draft, { point: model.projection.point(place) }) });
  const id = make('input', { value: freshId(scene.isTour ? 'city' : 'order'), required: true, maxLength: 128 });
  /** @param {{ type: string } & Record<string, unknown>} event */
  async function add(event) {
    const added = id.value;
    if (await send(state, event, `${added} is added`)) state.chooseWhenKnown(added);
  }
  if (scene.isTour) {
    return {
      title: 'New city',
      body: [form([field('Id', id)], 'Add city', () => add({ type: 'city.added', city: { id: id.value, place } }))],
      refresh: () => true,
    };
  }

  const kind = make('select', {}, new Option('Delivery', 'delivery'), new Option('Pickup', 'pickup'));
  const load = make('input', { value: '1', pattern: '[\\d\\s.,]*', title: 'A number, or several with commas between' });
  const service = number(units.isUnitless ? '0' : '5');
  const [from, until] = [0, 1].map(() => (units.isUnitless ? number('') : make('input', { type: 'time' })));
  function order() {
    const now = state.clock.latest;
    const opens = from.value ? units.read(from.value, now) : now;
    let closes = until.value ? units.read(until.value, now) : END_OF_TIME;
    // A window from 22:00 until 02:00 runs past midnight.
    if (closes < opens && from.value && !units.isUnitless) closes += DAY;
    const windows = from.value || until.value ? [[from.value ? opens : Math.min(now, closes), closes]] : undefined;
    const visit = { place, service: Number(service.value) * (units.isUnitless ? 1 : 60), windows };
    return {
      id: id.value,
      load: load.value
        .split(',')
        .filter(cell => cell.trim())
        .map(Number),
      [kind.value]: visit,
    };
  }

  const quoteSummary = make('p', {}, 'Asking for a quote…');
  const options = make('dl', { className: 'facts' });
  const box = make('div', { id: 'quote', className: 'quote', role: 'status' }, quoteSummary, options);
  let latestRequest = 0;
  let typingTimer = 0;
  async function quote() {
    const thisRequest = ++latestRequest;
    /** @type {Promise<Quote>} */
    const answer = post(`${state.path}/quote`, { order: { ...order(), id: undefined } });
    const {
      options: found,
      reason,
      detail = '',
    } = await answer.catch(error => /** @type {Quote} */ ({ options: [], detail: messageOf(error) }));
    if (thisRequest !== latestRequest) return;
    box.className = found.length > 0 ? 'quote' : 'refusal';
    if (found.length > 0) setText(quoteSummary, 'Quote, best first');
    else if (reason) setText(quoteSummary, `It would be unassigned. ${capitalise(reason)}: ${units.localise(detail)}`);
    else setText(quoteSummary, detail);
    setFacts(
      options,
      found
        .slice(0, MOST_OPTIONS)
        .map(({ vehicle, start, addedCost }) => [
          vehicle,
          `${units.time(toSeconds(start))} · adds ${formatAmount(addedCost)}`,
        ]),
    );
  }

  const body = form(
    [
      pair(field('Id', id), field('Kind', kind)),
      pair(field('Load', load), field(units.isUnitless ? 'Service' : 'Service (min)', service)),
      pair(field('From', from), field('Until', until)),
      box,
    ],
    'Add order',
    () => add({ type: 'order.placed', order: order() }),
  );
  body.oninput = ({ target }) => {
    if (target === id) return;
    clearTimeout(typingTimer);
    typingTimer = setTimeout(quote, TYPING_PAUSE);
  };
  void quote();
  return { title: 'New order', body: [body], refresh: () => true };
}

/** @type {CardOf} */
export function newJamCard(state, { projection, units }, draft) {
  const metresPerUnit = projection.metresPerUnit(draft.point);
  const radius = Object.assign(number(`${Number((draft.radius * metresPerUnit).toPrecision(3))}`), { required: true });
  radius.oninput = () =>
    state.act({ draft: Object.assign(draft, { radius: Math.max(0, Number(radius.value)) / metresPerUnit }) });
  const speed = make(
    'select',
    {},
    ...[0.75, 0.5, 0.25, 0.1, 0].map(
      factor => new Option(severity({ key: '', factor }), `${factor}`, false, factor === 0.25),
    ),
  );
  const lasts = Object.assign(number(''), { placeholder: 'Until it is cleared' });

  const body = form(
    [
      pair(field('Traffic', speed), field(projection.space === 'globe' ? 'Radius (m)' : 'Radius', radius)),
      field(units.isUnitless ? 'Lasts' : 'Lasts (min)', lasts),
    ],
    'Add jam',
    async () => {
      const key = freshId('jam');
      const area = { center: projection.place(draft.point), radius: Number(radius.value) };
      const until = lasts.value ? state.clock.latest + Number(lasts.value) * (units.isUnitless ? 1 : 60) : undefined;
      if (
        await send(state, { type: 'traffic.changed', key, factor: Number(speed.value), area, until }, `${key} is added`)
      )
        state.choose(undefined);
    },
  );
  return { title: 'New jam', body: [body], refresh: () => true };
}
