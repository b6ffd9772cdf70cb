// The solve view: has the worker read a dropped file, solves it, and follows the solve to its end.
import { messageOf, newId } from '../common/api.js';
import { byId, getElement, sleep } from '../common/dom.js';
import { isDark, onThemeChange } from '../common/theme.js';
import { showColumns, withChoice } from './columns.js';
import { offerFleet } from './fleet.js';
import { form, keptForNextFile, optionsOf, showForm, startForm } from './form.js';
import { showError, showOutcome, showPlot, showStatus } from './outcome.js';
import { RouteMap } from './route-map.js';
import { modelOf } from './routes.js';
import { printSheets, showSheets } from './sheets.js';
import { loadJob, saveJob } from './storage.js';
import * as worker from './worker.js';

const POLL_INTERVAL = 300;
/** Drawing a large instance takes time from its search, so a pause this many times as long follows. */
const PAUSE_FACTOR = 3;
const TABLE_NAME = /\.(csv|tsv|xlsx?)$/i;

const columnsPanel = byId('solve-columns', HTMLDetailsElement);

/** What is shown. Answers about any other job come too late. @type {Job} */
let current = { name: '', values: {}, choices: [] };
/** Of several readings, only the last counts. @type {Promise<unknown> | undefined} */
let lastReading;
/** @type {RouteMap} */
let map;

/** @param {Settings} settings */
export function startSolve(settings) {
  map = new RouteMap(settings);
  startForm(settings.problems);
  takeFiles(file => attempt(open(file)));
  form.addEventListener('input', takeValue);
  form.addEventListener('change', takeValue);
  form.onsubmit = event => {
    event.preventDefault();
    const job = current;
    attempt(read(job).then(() => start(job)));
  };
  getElement('solve-stop').onclick = () => current.solve && attempt(worker.cancel(current.solve));
  getElement('solve-print').onclick = () => printSheets();
  getElement('solve-go-live').onclick = () => current.solve && offerFleet(current, current.solve);
  onThemeChange(() => void drawPlot(current));

  const saved = loadJob();
  if (!saved) return;
  current = saved;
  columnsPanel.open = !saved.solve;
  show(saved);
  if (saved.solve) void follow(saved, saved.solve);
}

/** @param {(file: File) => void} take */
function takeFiles(take) {
  const picker = byId('instance', HTMLInputElement);
  picker.onchange = () => {
    if (picker.files?.[0]) take(picker.files[0]);
    // Choosing the same file again should count too.
    picker.value = '';
  };

  // Dropped anywhere else, a file would replace the page.
  document.ondragover = showDropTarget;
  document.ondragleave = showDropTarget;
  document.ondrop = event => {
    showDropTarget(event);
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    location.hash = 'solve';
    take(file);
  };
}

/** @param {DragEvent} event */
function showDropTarget(event) {
  event.preventDefault();
  getElement('drop').classList.toggle('over', event.type === 'dragover');
}

/** @param {Promise<unknown>} work */
const attempt = work => void work.catch(error => showError(messageOf(error)));

/** @param {Job} job Keeps it, and shows all of it. */
function show(job) {
  if (job !== current) return;
  saveJob(job);
  showForm(job);
  showColumns(job, choose);
  showOutcome(job);
  const model = modelOf(job);
  map.show(model);
  showSheets(job, model);
}

/** @param {File} file A table waits for its vans. Anything else is solved at once. */
async function open(file) {
  const job = {
    name: file.name,
    file: await worker.toBase64(file),
    values: keptForNextFile(current.values),
    choices: [],
  };
  abandon(current.solve);
  current = job;
  columnsPanel.open = true;
  show(job);
  showStatus('Reading…');
  await read(job);
  if (!current.reading?.table) await start(job);
}

/** @param {Event} event Each key is kept, but only a finished value has the table read again. */
function takeValue({ type, target }) {
  const { name, value } = /** @type {HTMLInputElement} */ (target);
  if (!name) return;
  current.values[name] = value.trim();
  if (name === 'sheet') current.choices = [];
  if (type === 'change' && current.reading?.table) attempt(read(current));
}

/** @param {ColumnChoice} choice */
function choose(choice) {
  current.choices = withChoice(current.choices, choice);
  attempt(read(current));
}

/** @param {Job} job What the form asks follows from the reading, so that goes on until the two agree. */
async function read(job) {
  const options = optionsOf(job);
  const asked = worker.read(job, options);
  lastReading = asked;
  const reading = await asked;
  if (asked !== lastReading) return;

  // Any text with commas has columns of a sort.
  const isTable = TABLE_NAME.test(job.name) || reading.table?.orders.columns.some(({ field }) => field);
  job.reading = { ...reading, table: isTable ? (reading.table ?? job.reading?.table) : undefined };
  if (JSON.stringify(options) === JSON.stringify(optionsOf(job))) show(job);
  else await read(job);
}

/** @param {Job} job */
async function start(job) {
  if (job !== current || !job.reading) return;
  if (job.reading.errors.length > 0) {
    getElement('solve-error').scrollIntoView({ block: 'nearest' });
    return;
  }

  const id = newId();
  /** @type {Solve} */
  const solve = { id, options: optionsOf(job), report: { id, status: 'queued' } };
  abandon(job.solve);
  job.solve = solve;
  columnsPanel.open = false;
  show(job);
  await worker.submit(job, solve).catch(error => worker.isOutage(error) || fail(solve, error));
  if (current.solve === solve) await follow(job, solve);
  else abandon(solve);
}

/** @param {Solve | undefined} solve */
function abandon(solve) {
  // If this is lost, the solve ends when its time is up.
  if (solve && worker.isRunning(solve)) worker.cancel(solve).catch(() => {});
}

/**
 * @param {Solve} solve
 * @param {unknown} error
 */
function fail(solve, error) {
  solve.report = { id: solve.id, status: 'failed', errors: [{ path: '', message: messageOf(error) }] };
}

/**
 * @param {Job} job
 * @param {Solve} solve
 */
async function follow(job, solve) {
  const isShown = () => current.solve === solve;
  const onOutage = () => {
    if (isShown()) showStatus('The worker is not answering. The solve is not lost, and the page keeps asking.');
    return isShown();
  };

  for (let pause = 0; isShown() && worker.isRunning(solve);) {
    await sleep(Math.max(POLL_INTERVAL, pause));
    try {
      solve.report = await worker.poll(solve, onOutage);
    } catch (error) {
      fail(solve, error);
    }
    if (!isShown() || !worker.isRunning(solve)) break;
    showOutcome(job);
    const began = performance.now();
    await (job.reading?.table ? drawRoutes(job, solve) : drawPlot(job));
    pause = PAUSE_FACTOR * (performance.now() - began);
  }

  if (!isShown()) return;
  if (solve.report.text) {
    solve.scene ??= await worker.sceneOf(solve).catch(() => undefined);
    solve.events ??= await worker.eventsOf(solve).catch(() => undefined);
  }
  show(job);
  getElement('solve-summary').scrollIntoView({ block: 'nearest' });
  if (solve.report.text && !solve.scene) showError('The map, windows and loads are missing. Reload the page for them.');
  await drawPlot(job);
}

/**
 * @param {Job} job
 * @param {Solve} solve
 */
async function drawRoutes(job, solve) {
  if (solve.report.best) solve.scene ??= await worker.sceneOf(solve).catch(() => undefined);
  if (current.solve === solve) map.show(modelOf(job));
}

/** @param {Job} job The routes do not depend on the picture, so it may fail. */
async function drawPlot(job) {
  const { solve } = job;
  if (!solve || !(solve.report.result ?? solve.report.best)) return;
  const wasDark = isDark();
  const picture = await worker.plotOf(solve).catch(() => undefined);
  if (picture && current.solve === solve && wasDark === isDark()) showPlot(job, picture);
}
