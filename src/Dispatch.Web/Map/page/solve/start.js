// The solve view: sends a dropped file to the worker, and shows the best solution while it improves.
import { get, describeErrors, messageOf, post, request } from '../common/api.js';
import { byId, getElement, setFacts, setText, sleep } from '../common/dom.js';
import { formatAmount } from '../common/numbers.js';
import { isDark, onThemeChange } from '../common/theme.js';

/** @typedef {{ file: File, path?: string, hasPlot?: boolean }} Solve */

const POLL_INTERVAL = 300;
const PAUSE_FACTOR = 3;
const LARGEST_FILE = 15_000_000;
const STATUS = {
  queued: 'Waiting for a core…',
  running: 'Searching…',
  completed: 'Done.',
  cancelled: 'Stopped. This is the best that it found.',
  failed: '',
};
const costFormat = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });

const [picker, seconds, index] = ['instance', 'solve-seconds', 'solve-index'].map(id => byId(id, HTMLInputElement));
const problem = byId('solve-problem', HTMLSelectElement);
const progress = byId('solve-progress', HTMLProgressElement);
const startButton = byId('solve-start', HTMLButtonElement);
const stop = byId('solve-stop', HTMLButtonElement);

/** The latest solve. One that has been replaced shows nothing more. @type {Solve | undefined} */
let current;

/** @param {Settings} settings */
export function startSolve({ problems }) {
  problem.append(...problems.map(name => new Option(name)));
  picker.onchange = () => {
    void solve(picker.files?.[0]);
    // Choosing the same file again should count too.
    picker.value = '';
  };
  getElement('solve-form').onsubmit = event => {
    event.preventDefault();
    void solve(current?.file);
  };
  stop.onclick = stopCurrent;
  onThemeChange(() => current?.hasPlot && showPlot(current).catch(showError));

  // Dropped anywhere else, a file would replace the page.
  document.ondragover = showDropTarget;
  document.ondragleave = showDropTarget;
  document.ondrop = event => {
    event.preventDefault();
    getElement('drop').classList.remove('over');
    if (event.dataTransfer?.files[0]) location.hash = 'solve';
    void solve(event.dataTransfer?.files[0]);
  };
}

/** @param {unknown} error */
const showError = error => setText(getElement('solve-error'), messageOf(error));

async function stopCurrent() {
  if (current?.path && !stop.disabled) await request(current.path, { method: 'DELETE' }).catch(showError);
}

/** @param {File | undefined} file */
async function solve(file) {
  if (!file || !seconds.reportValidity()) return;
  void stopCurrent();
  /** @type {Solve} */
  const run = { file };
  current = run;
  setText(getElement('drop-name'), file.name);
  startButton.disabled = false;
  progress.hidden = false;
  progress.max = Number(seconds.value);
  show({ id: '', status: 'queued' }, file);
  try {
    const options = {
      time: Number(seconds.value),
      problem: problem.value || undefined,
      index: Number(index.value) || undefined,
    };
    /** @type {SolveReport} */
    let report = await post('v1/solves', { instance: await textOf(file), ...options });
    run.path = `v1/solves/${encodeURIComponent(report.id)}`;
    for (let pause = POLL_INTERVAL; current === run && (report.status === 'queued' || report.status === 'running');) {
      stop.disabled = false;
      await sleep(pause);
      report = await get(run.path);
      const began = performance.now();
      if (report.result ?? report.best) await showPlot(run);
      // Drawing a large instance takes time from its search.
      pause = Math.max(POLL_INTERVAL, PAUSE_FACTOR * (performance.now() - began));
      if (current === run) show(report, file);
    }
    if (current !== run && !report.result) await request(run.path, { method: 'DELETE' });
  } catch (error) {
    if (current === run) show({ id: '', status: 'failed', errors: [{ path: '', message: messageOf(error) }] }, file);
  }
  if (current === run) {
    stop.disabled = true;
    progress.hidden = true;
  }
}

/**
 * Reads it as `dispatch solve` would: UTF-16 by its mark, else UTF-8, else as Windows saves it.
 * @param {File} file
 */
async function textOf(file) {
  if (file.size > LARGEST_FILE) throw new Error(`${file.name} is too large to send. Use dispatch solve for it.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (/\.(xlsx?|ods)$/i.test(file.name))
    throw new Error('Save the sheet as CSV first. The command dispatch solve also reads XLSX as it is.');
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/**
 * @param {SolveReport} report
 * @param {File} file
 */
function show({ status, seconds: used = 0, iterations, best, result, errors = [] }, file) {
  const shown = result ?? best;
  progress.value = used;
  setText(getElement('solve-status'), STATUS[status]);
  setText(getElement('solve-error'), describeErrors(errors) || (result?.violations.slice(0, 3).join('\n') ?? ''));
  setFacts(
    getElement('solve-facts'),
    !shown
      ? []
      : [
          ['Problem', shown.problem],
          ['Cost', costFormat.format(shown.cost)],
          ['Feasible', shown.feasible ? 'Yes' : 'No'],
          ['Routes', shown.routes?.length.toString()],
          ['Unassigned', shown.unassigned?.length ? formatAmount(shown.unassigned.length) : undefined],
          ['Iterations', iterations ? formatAmount(iterations) : undefined],
          ['Seconds', used.toFixed(1)],
        ],
  );
  getElement('solve-blank').hidden = shown !== undefined;
  getElement('solve-plot').hidden = !shown;
  getElement('solve-downloads').hidden = !result;
  if (result)
    setDownload(
      'download-result',
      new Blob([JSON.stringify(result)], { type: 'application/json' }),
      `${file.name}.json`,
    );
}

/** @param {Solve} run */
async function showPlot(run) {
  const picture = await (await request(`${run.path}/plot?theme=${isDark() ? 'dark' : 'light'}`)).blob();
  if (current !== run) return;
  run.hasPlot = true;
  byId('solve-plot', HTMLImageElement).src = setDownload('download-plot', picture, `${run.file.name}.svg`);
}

/**
 * @param {string} id Of a link.
 * @param {Blob} content
 * @param {string} name
 */
function setDownload(id, content, name) {
  const link = byId(id, HTMLAnchorElement);
  const old = link.href;
  // An image may still be loading from the old address.
  setTimeout(() => URL.revokeObjectURL(old), 5000);
  return Object.assign(link, { href: URL.createObjectURL(content), download: name }).href;
}

/**
 * By the byte order mark, if there is one.
 * @param {Uint8Array} bytes
 */
function encodingOf([first, second]) {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8';
}

/** @param {DragEvent} event */
function showDropTarget(event) {
  event.preventDefault();
  getElement('drop').classList.toggle('over', event.type === 'dragover');
}
