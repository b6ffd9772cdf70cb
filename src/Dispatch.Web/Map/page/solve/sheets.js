// A table's result for people: the orders that are left out and why, and a sheet for each driver.
import { getElement, make } from '../common/dom.js';
import { counted, formatExact } from '../common/numbers.js';
import { capitalised, joined } from '../common/wording.js';
import { fieldsOf } from '../live/meta.js';
import { whyUnassigned } from '../live/reasons.js';
import { toSeconds } from '../live/units.js';
import { loadsOf } from './form.js';
import { swatchOf } from './route-map.js';
import { unitsOf } from './routes.js';
import { labelOf, nameOf } from './words.js';

/** @typedef {{ units: Model['units'], model: Model | undefined, loads: Load[] }} Context */
/** @typedef {{ name: string, unit?: string }} Load */

const coordinateFormat = new Intl.NumberFormat('en', { maximumFractionDigits: 6, useGrouping: false });
const HEADINGS = ['No.', 'Time', 'Stop', 'Window', 'Load', 'Signed'];

/**
 * @param {Job} job
 * @param {Model | undefined} model Without it, the sheets have no windows or loads.
 */
export function showSheets({ solve, reading }, model) {
  const table = reading?.table;
  const plan = table && solve?.report.result?.plan;
  const routes = plan?.routes ?? [];
  const unassigned = plan?.unassigned ?? [];
  getElement('solve-unassigned').hidden = unassigned.length === 0;
  getElement('solve-sheets').replaceChildren();
  if (!solve || !table || !plan) return;

  const loads = loadsOf(table);
  /** @param {string} time */
  const contextAt = time => ({ units: unitsOf(solve, table, toSeconds(time)), model, loads });
  const isDated = solve.options.table?.timeZone !== undefined;

  const reasons = { units: contextAt(plan.time).units, dimensions: loads.length, loads: loads.map(inSentence) };
  getElement('solve-unassigned-count').textContent = `${unassigned.length}`;
  getElement('solve-reasons').replaceChildren(
    ...unassigned.map(left =>
      make('li', {}, make('b', {}, left.order), reasonOf(left, reasons), ...detailsOf(left.meta)),
    ),
  );
  getElement('solve-sheets').append(...routes.map(route => sheetOf(route, contextAt(route.departure), isDated)));
}

/** @param {Load} load */
const inSentence = ({ name, unit }) => ({
  name: name === 'pallets' ? 'number of pallets' : labelOf(name).toLowerCase(),
  unit,
});

/**
 * @param {{ detail?: string, cause?: Cause }} left
 * @param {import('../live/reasons.js').Terms} terms
 */
function reasonOf({ detail, cause }, terms) {
  const named = cause?.vehicle ? { ...cause, vehicle: nameOf(cause.vehicle) } : cause;
  return capitalised(whyUnassigned({ detail, cause: named }, terms));
}

/** @param {HTMLElement} [only] Without one, all are printed. */
export function printSheets(only) {
  const sheets = [...getElement('solve-sheets').children];
  for (const sheet of sheets) sheet.classList.toggle('unprinted', only !== undefined && sheet !== only);
  addEventListener('afterprint', () => sheets.forEach(sheet => sheet.classList.remove('unprinted')), { once: true });
  print();
}

/**
 * @param {PlannedRoute} route
 * @param {Context} context
 * @param {boolean} isDated
 */
function sheetOf(route, context, isDated) {
  const { units, model } = context;
  const departure = toSeconds(route.departure);
  const visits = route.stops.filter(stop => stop.kind === 'delivery' || stop.kind === 'pickup');
  const summary = [
    isDated && `${units.date(departure)} (${units.zone})`,
    `leaves ${units.time(departure)}`,
    `ends ${units.time(toSeconds(route.end))}`,
    counted(visits.length, 'stop'),
    units.distance(route.distance),
    ...fieldsOf(route.meta).map(([name, value]) => `${name}: ${value}`),
  ];
  const name = nameOf(route.vehicle);
  const colour = model?.vehicles.get(route.vehicle)?.colour ?? 'faint';
  const button = make('button', { type: 'button', ariaLabel: `Print the sheet of ${name}` }, 'Print');
  const rows = route.stops.map(stop => rowOf(stop, visits.indexOf(stop) + 1, context));
  const sheet = make(
    'article',
    { className: 'panel sheet' },
    make('header', {}, make('h2', {}, swatchOf(colour), name), button),
    make('p', { className: 'muted' }, joined(...summary)),
    make(
      'table',
      {},
      make('thead', {}, make('tr', {}, ...HEADINGS.map(heading => make('th', {}, heading)))),
      make('tbody', {}, ...rows),
    ),
  );
  button.onclick = () => printSheets(sheet);
  return sheet;
}

/**
 * @param {PlannedStop} stop
 * @param {number} number 0 for a break or a reload.
 * @param {Context} context
 */
function rowOf(stop, number, { units, model, loads }) {
  const order = model?.orders.get(stop.order ?? '')?.facts;
  const windows = (stop.kind === 'pickup' ? order?.pickup : order?.delivery)?.windows ?? [];
  const title =
    stop.kind === 'delivery' ? `${stop.order}` : [capitalised(stop.kind), stop.order].filter(Boolean).join(' ');
  const { lat, lon, x, y } = stop.place;
  const place = make(
    'div',
    { className: 'muted' },
    [lat ?? x ?? 0, lon ?? y ?? 0].map(coordinateFormat.format).join(', '),
  );
  const amounts = (order?.load ?? []).flatMap((amount, at) => (amount > 0 ? [describeLoad(amount, loads[at])] : []));
  const cells = [
    [number > 0 ? `${number}` : ''],
    [units.time(toSeconds(stop.start)), ...linesOf(stop.late > 0 ? [`${units.duration(stop.late)} late`] : [])],
    [make('b', {}, title), ...detailsOf(stop.meta), place],
    linesOf(windows.map(span => units.spans([span]))),
    linesOf(amounts),
    [],
  ];
  return make('tr', {}, ...cells.map(content => make('td', {}, ...content)));
}

/**
 * @param {number} amount
 * @param {Load} load
 */
const describeLoad = (amount, { name, unit }) =>
  unit ? `${formatExact(amount)} ${unit}` : `${labelOf(name)} ${formatExact(amount)}`;

/** @param {string[]} texts */
const linesOf = texts => texts.map(text => make('div', {}, text));

/** @param {Meta | undefined} meta The order's own columns. */
const detailsOf = meta =>
  fieldsOf(meta).map(([name, value]) => make('div', {}, make('span', { className: 'muted' }, `${name}: `), value));
