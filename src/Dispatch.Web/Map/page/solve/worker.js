// What the solve view asks of the worker.
import { ApiError, get, post, request } from '../common/api.js';
import { sleep } from '../common/dom.js';
import { isDark } from '../common/theme.js';

/** In base64, this fits a worker's usual limit on a message. */
const LARGEST_FILE = 12_000_000;
const RETRY_INTERVAL = 1000;
const NOT_FOUND = 404;

/** @param {Solve} solve */
const pathOf = solve => `v1/solves/${solve.id}`;

/** @param {Solve} solve */
export const isRunning = ({ report }) => report.status === 'queued' || report.status === 'running';

/** @param {unknown} error Whether the same request may succeed later. */
export const isOutage = error => !(error instanceof ApiError) || error.status === 0 || error.status > 500;

/**
 * The worker gets the bytes, so that it reads them as `dispatch solve` does.
 * @param {File} file
 * @returns {Promise<string>}
 */
export function toBase64(file) {
  return new Promise((resolve, reject) => {
    if (file.size > LARGEST_FILE) throw new Error(`${file.name} is too large to send. Use dispatch solve for it.`);
    if (file.size === 0) throw new Error(`${file.name} is empty.`);
    const reader = new FileReader();
    reader.onload = () => resolve(`${reader.result}`.replace(/^.*;base64,/, ''));
    reader.onerror = () => reject(new Error(`${file.name} could not be opened.`));
    reader.readAsDataURL(file);
  });
}

/**
 * @param {Job} job
 * @param {SolveOptions} options
 */
function bodyOf({ file, name }, options) {
  if (file === undefined) throw new Error(`${name} was too large to keep over a reload. Choose it again.`);
  return { ...options, base64: true, instance: file };
}

/**
 * @param {Job} job
 * @param {SolveOptions} options
 * @returns {Promise<Reading>}
 */
export const read = async (job, options) => post('v1/solves/reading', bodyOf(job, options));

/**
 * The page names the solve, and so can ask for it even if the answer to this is lost.
 * @param {Job} job
 * @param {Solve} solve
 */
export const submit = async (job, { id, options }) => post('v1/solves', { ...bodyOf(job, options), id });

/** @param {Solve} solve */
export const cancel = solve => request(pathOf(solve), { method: 'DELETE' });

/**
 * How it stands. Unless the worker has no such solve, it asks again after any failure, while that is still wanted.
 * @param {Solve} solve
 * @param {() => boolean} onOutage Gives whether to go on.
 * @returns {Promise<SolveReport>}
 */
export async function poll(solve, onOutage) {
  for (;;) {
    try {
      return await get(pathOf(solve));
    } catch (error) {
      if (error instanceof ApiError && error.status === NOT_FOUND)
        throw new Error('The worker does not have this solve. Start it again.');
      if (!onOutage()) throw error;
    }
    await sleep(RETRY_INTERVAL);
  }
}

/** @param {Solve} solve */
export const plotOf = async solve =>
  (await request(`${pathOf(solve)}/plot?theme=${isDark() ? 'dark' : 'light'}`)).blob();

/**
 * @param {Solve} solve
 * @returns {Promise<Scene>}
 */
export const sceneOf = solve => get(`${pathOf(solve)}/scene`);

/**
 * @param {Solve} solve
 * @returns {Promise<FleetEvent[]>}
 */
export const eventsOf = solve => get(`${pathOf(solve)}/events`);
