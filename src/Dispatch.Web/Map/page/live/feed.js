// Keeps the state fed. Plans come from the fleet's stream; what a plan leaves out is fetched after it, no faster than
// the worker answers with ease.
import { get, inWords, messageOf, Refusal } from '../common/api.js';
import { sleep } from '../common/dom.js';
import { readStream } from './stream.js';

/** @import { LiveState } from './state.js' */

const FIRST_RETRY = 300;
const LONGEST_RETRY = 3000;
const SHORTEST_REST = 100;
const TRAIL_REST = 250;
const REST_FOR_EACH_MS = 4;
const HISTORY_SECONDS = 12 * 3600;

/**
 * @param {LiveState} state
 * @param {(trouble: string | undefined) => void} onConnection
 */
export async function follow(state, onConnection) {
  let needsHistory = true;
  const refreshScene = paced(SHORTEST_REST, async () => {
    const scene = /** @type {Scene | undefined} */ (await get(`${state.path}/scene`).catch(unlessGone));
    state.takeScene(scene);
    if (!scene || !needsHistory) return;
    state.catchUp();
    state.takeClosed(
      await get(`${state.path}/history?from=${Math.max(0, Math.floor(state.clock.latest - HISTORY_SECONDS))}`),
    );
    needsHistory = false;
  });

  /**
   * @param {string} type
   * @param {string} data
   */
  function hear(type, data) {
    if (type === 'order.closed') state.takeClosed([JSON.parse(data)]);
    if (type === 'event.rejected') state.note(`Refused: ${inWords(JSON.parse(data).errors)}`);
    if (type === 'plan.updated') state.takePlan(JSON.parse(data));
    if (type === 'plan.changed') state.takePlanChange(JSON.parse(data));
    if (type.startsWith('plan.')) refreshScene();
  }

  for (let delay = FIRST_RETRY; ; delay = Math.min(2 * delay, LONGEST_RETRY)) {
    const ending = await readStream(
      `${state.path}/stream?changes=true`,
      () => {
        delay = FIRST_RETRY;
        needsHistory = true;
        onConnection(undefined);
      },
      hear,
    ).catch(error => error);
    onConnection(ending instanceof Refusal && ending.status >= 400 && ending.status < 500 ? messageOf(ending) : '');
    await sleep(delay);
  }
}

/**
 * Trails change with no new plan, so they are fetched over and over while they are shown.
 * @param {LiveState} state
 */
export function trailWatcher(state) {
  const refresh = paced(TRAIL_REST, async () => {
    if (!state.trails) return;
    if (!document.hidden && state.model) state.takeTrails(await get(`${state.path}/trails`));
    refresh();
  });
  return refresh;
}

/** @param {unknown} error */
function unlessGone(error) {
  if (!(error instanceof Refusal && error.status === 404)) throw error;
}

/**
 * Gives a function that asks for the job to be run. Runs never overlap, the last wish is always met, and a refused run
 * is tried again.
 * @param {number} shortestRest
 * @param {() => Promise<void>} job
 */
function paced(shortestRest, job) {
  let isWanted = false;
  let isRunning = false;
  async function run() {
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      const began = performance.now();
      try {
        await job();
      } catch {
        await sleep(FIRST_RETRY);
        isWanted = true;
      }
      await sleep(Math.max(shortestRest, Math.min(LONGEST_RETRY, REST_FOR_EACH_MS * (performance.now() - began))));
    }
    isRunning = false;
  }
  return () => {
    isWanted = true;
    if (!isRunning) void run();
  };
}
