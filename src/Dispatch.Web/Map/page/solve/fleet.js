// The dialog that starts a live fleet from a result.
import { describeErrors, get, messageOf, newId, post } from '../common/api.js';
import { byId, getElement, setText } from '../common/dom.js';
import { counted } from '../common/numbers.js';
import { toSeconds } from '../live/units.js';
import { stemOf } from './words.js';
import { eventsOf } from './worker.js';

const LONGEST_NAME = 64;

const dialog = byId('fleet-dialog', HTMLDialogElement);
const name = byId('fleet-name', HTMLInputElement);
const keep = byId('fleet-keep', HTMLSelectElement);
const start = byId('fleet-start', HTMLButtonElement);

/** The ids of an attempt, by solve and fleet. A second try repeats them, and so adds nothing twice. */
const attempts = new Map();

/**
 * @param {Job} job
 * @param {Solve} solve
 */
export function offerFleet(job, solve) {
  const stem = stemOf(job).normalize('NFD');
  const plain = stem.replace(/\p{Mark}/gu, '').replace(/[^\w-]+/g, '-');
  name.value = plain.replace(/^-|-$/g, '').slice(0, LONGEST_NAME) || 'vans';
  const leaves = toSeconds(solve.report.result?.plan?.time ?? '');
  getElement('fleet-past').hidden = !solve.options.table?.timeZone || leaves > Date.now() / 1000;
  setText(getElement('fleet-error'), '');
  getElement('fleet-back').onclick = () => dialog.close();
  dialog.onsubmit = event => {
    event.preventDefault();
    void startAndOpen(job, solve, name.value);
  };
  dialog.showModal();
}

/**
 * @param {Job} job
 * @param {Solve} solve
 * @param {string} fleet
 */
async function startAndOpen(job, solve, fleet) {
  start.disabled = true;
  try {
    await send(job, solve, fleet);
    dialog.close();
    location.assign(`?fleet=${fleet}#live`);
  } catch (error) {
    setText(getElement('fleet-error'), messageOf(error));
  } finally {
    start.disabled = false;
  }
}

/**
 * @param {Job} job
 * @param {Solve} solve
 * @param {string} fleet
 */
async function send(job, solve, fleet) {
  const attempt = `${solve.id} ${fleet}`;
  if (!attempts.has(attempt)) {
    const known = /** @type {{ fleet: string }[]} */ (await get('v1/fleets'));
    if (known.some(other => other.fleet === fleet)) throw new Error(`There is a fleet ${fleet}. Choose another name.`);
    attempts.set(attempt, newId());
  }

  const given = solve.events ?? (await eventsOf(solve));
  const hasOwnNames = job.reading?.table?.vehicles && !solve.options.vehicles;
  const all = hasOwnNames ? given : given.map(withVanNamed);
  const events = all.map((event, at) => ({ ...event, fleet, id: `${attempts.get(attempt)}-${at}` })).flatMap(asKept);
  /** @type {{ outcomes: { errors?: InputError[] }[] }} */
  const { outcomes } = await post('v1/events?wait=true', events);
  const refused = outcomes.filter(({ errors }) => errors);
  if (refused.length === 0) return;
  const reasons = describeErrors(refused.flatMap(({ errors = [] }) => errors));
  throw new Error(
    `The fleet refused ${counted(refused.length, 'event')}. “Start the fleet” opens it anyway.\n${reasons}`,
  );
}

/**
 * The worker only numbers vans that the user did not name, and "1 is out of service" would mean nothing.
 * @param {FleetEvent} event
 * @returns {FleetEvent}
 */
function withVanNamed(event) {
  if (event.type === 'order.pinned') return { ...event, vehicle: `van-${event.vehicle}` };
  if (event.type !== 'vehicle.added') return event;
  const vehicle = /** @type {{ id: string }} */ (event.vehicle);
  return { ...event, vehicle: { ...vehicle, id: `van-${vehicle.id}` } };
}

/**
 * The worker pins each order to its place in its route. The user may want less of that.
 * @param {FleetEvent} event
 * @returns {FleetEvent[]}
 */
function asKept(event) {
  if (event.type !== 'order.pinned' || keep.value === 'routes') return [event];
  return keep.value === 'vans' ? [{ ...event, position: undefined }] : [];
}
