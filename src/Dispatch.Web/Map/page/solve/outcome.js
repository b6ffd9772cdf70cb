// Shows how a job stands: its status, errors and notes, the figures, the picture and the files to save.
import { describeErrors } from '../common/api.js';
import { byId, getElement, make, setText } from '../common/dom.js';
import { formatAmount } from '../common/numbers.js';
import { capitalised } from '../common/wording.js';
import { toSeconds } from '../live/units.js';
import { optionsOf } from './form.js';
import { unitsOf } from './routes.js';
import { describeTableError, inFormWords, stemOf } from './words.js';
import { isRunning } from './worker.js';

const MOST_ERRORS = 8;
/** An image may still be loading from an old address. */
const ADDRESS_LIFE = 5000;
const STATUS = {
  queued: 'Waiting for a core…',
  running: 'Searching…',
  completed: 'Done.',
  cancelled: 'Stopped. This is the best that it found.',
  failed: '',
};
const costFormat = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });

/** @param {string} text */
export const showStatus = text => setText(getElement('solve-status'), text);

/** @param {string} text */
export const showError = text => setText(getElement('solve-error'), text);

/** @param {Job} job */
export function showOutcome(job) {
  const { solve, reading } = job;
  const table = reading?.table;
  const report = solve?.report;
  const shown = report?.result ?? report?.best;
  const isSearching = solve !== undefined && isRunning(solve);

  getElement('solve-view').dataset.kind = table ? 'table' : 'instance';
  setText(getElement('drop-name'), job.name);
  setText(getElement('solve-start'), table ? 'Plan routes' : 'Solve again');
  byId('solve-start', HTMLButtonElement).disabled = false;
  byId('solve-stop', HTMLButtonElement).disabled = !isSearching;
  showStatus(statusOf(job));
  showProgress(isSearching ? solve : undefined);
  showError(errorsOf(job));
  showNotes(table ? [...adviceOn(solve, table), ...notesOn(reading)] : (report?.notes ?? []));
  showFacts(solve && shown ? factsOf(solve, shown, table) : []);

  getElement('solve-blank').hidden = table !== undefined || shown !== undefined;
  if (!shown) getElement('solve-picture').hidden = true;
  showDownloads(job);
}

/**
 * @param {Job} job
 * @param {Blob} picture
 */
export function showPlot(job, picture) {
  const address = setDownload('download-plot', picture, `${stemOf(job)}.svg`);
  // A table has its map.
  if (job.reading?.table) return;
  byId('solve-plot', HTMLImageElement).src = address;
  getElement('solve-picture').hidden = false;
}

/** @param {Job} job */
function statusOf(job) {
  const { solve, reading } = job;
  if (!solve) return reading?.table && reading.errors.length === 0 ? 'Check the columns, and describe the vans.' : '';
  const isStale = reading?.table && JSON.stringify(solve.options) !== JSON.stringify(optionsOf(job));
  return isStale && solve.report.result ? 'These routes are from before your changes.' : STATUS[solve.report.status];
}

/** @param {Solve | undefined} solve With no time given, the bar only shows that it goes on. */
function showProgress(solve) {
  const bar = byId('solve-progress', HTMLProgressElement);
  bar.hidden = !solve;
  if (solve?.options.time) bar.value = (solve.report.seconds ?? 0) / solve.options.time;
  else bar.removeAttribute('value');
}

/** @param {Job} job */
function errorsOf({ name, reading, solve }) {
  const errors = reading?.errors.length ? reading.errors : (solve?.report.errors ?? []);
  if (errors.length === 0) return solve?.report.result?.violations.slice(0, MOST_ERRORS).join('\n') ?? '';
  if (!reading?.table) {
    return describeErrors(errors.map(error => (error.path === 'instance' ? { ...error, path: name } : error)));
  }
  const more = errors.length > MOST_ERRORS ? ['There are more after these.'] : [];
  return [...errors.slice(0, MOST_ERRORS).map(describeTableError), ...more].join('\n');
}

/**
 * What in the form would mend a result that looks odd.
 * @param {Solve | undefined} solve
 * @param {TableSurvey} table
 */
function adviceOn(solve, table) {
  const plan = solve?.report.result?.plan;
  if (!solve || !plan) return [];
  const { shift, travel } = solve.options.table ?? {};
  const start = toSeconds(plan.time);
  const leavesAtMidnight = plan.routes?.length && unitsOf(solve, table, start).time(start) === '00:00';
  const isOffMap = travel && plan.unassigned.some(({ reason }) => reason === 'unreachable');
  return [
    ...(leavesAtMidnight && !shift ? ['A van leaves at midnight. A shift would change that.'] : []),
    ...(isOffMap ? ['Some places cannot be reached by road. “Travel” can estimate the legs instead.'] : []),
  ];
}

/** @param {Reading} reading How each column is read has a panel of its own. */
const notesOn = ({ notes }) => notes.filter(note => !/^columns are read as/i.test(note)).map(inFormWords);

/** @param {string[]} notes */
function showNotes(notes) {
  getElement('solve-notes').hidden = notes.length === 0;
  getElement('solve-note-list').replaceChildren(...notes.map(note => make('li', {}, capitalised(note))));
}

/** @param {[name: string, value: string | undefined][]} facts Those with no value are left out. */
function showFacts(facts) {
  const tiles = facts.flatMap(([name, value]) =>
    value ? [make('div', {}, make('dt', {}, name), make('dd', {}, value))] : [],
  );
  getElement('solve-facts').replaceChildren(...tiles);
  getElement('solve-summary').hidden = tiles.length === 0;
}

/**
 * @param {Solve} solve
 * @param {SolveResult} shown
 * @param {TableSurvey | undefined} table
 * @returns {[name: string, value: string | undefined][]}
 */
function factsOf(solve, { problem, cost, feasible, routes, unassigned, plan }, table) {
  const { iterations, seconds = 0 } = solve.report;
  const leftOut = unassigned?.length ? formatAmount(unassigned.length) : undefined;
  if (table && plan) {
    const units = unitsOf(solve, table, toSeconds(plan.time));
    return [
      ['Routes', routes?.length.toString()],
      ['In no route', leftOut],
      ['Distance', units.distance(plan.totals.distance)],
      ['Driving', units.duration(plan.totals.driving)],
    ];
  }
  return [
    ['Problem', problem],
    ['Cost', costFormat.format(cost)],
    ['Feasible', feasible ? 'Yes' : 'No'],
    ['Routes', routes?.length.toString()],
    ['Unassigned', leftOut],
    ['Iterations', iterations ? formatAmount(iterations) : undefined],
    ['Seconds', seconds.toFixed(1)],
  ];
}

/** @param {Job} job */
function showDownloads(job) {
  const { result, text } = job.solve?.report ?? {};
  getElement('solve-downloads').hidden = !result;
  for (const id of ['solve-print', 'download-stops', 'solve-go-live']) getElement(id).hidden = text === undefined;
  if (!result) return;
  const json = new Blob([JSON.stringify(result)], { type: 'application/json' });
  setDownload('download-result', json, `${stemOf(job)}-result.json`);
  if (text) setDownload('download-stops', new Blob([text], { type: 'text/csv' }), `${stemOf(job)}-stops.csv`);
}

/**
 * @param {string} id Of a link.
 * @param {Blob} content
 * @param {string} name
 */
function setDownload(id, content, name) {
  const link = byId(id, HTMLAnchorElement);
  const old = link.href;
  setTimeout(() => URL.revokeObjectURL(old), ADDRESS_LIFE);
  return Object.assign(link, { href: URL.createObjectURL(content), download: name }).href;
}
