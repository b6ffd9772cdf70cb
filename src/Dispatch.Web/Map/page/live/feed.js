// Keeps the state up to date. Plans and their changes come from the fleet's stream. The scene, which has what a plan
// leaves out, is fetched after each, at a rate that follows how fast the worker answers.
import { get, messageOf, ApiError } from '../common/api.js';
import { sleep } from '../common/dom.js';
import { readStream } from './stream.js';
import { DAY } from './units.js';

/** @import { LiveState } from './state.js' */

const FIRST_RETRY = 300;
const LONGEST_RETRY = 3000;
const SHORTEST_PAUSE = 100;
const TRAIL_PAUSE = 250;
const PAST_PAUSE = 1000;
const LEARNT_INTERVAL = 10_000;
/** A request is followed by a pause this many times as long as it took. */
const PAUSE_FACTOR = 4;

/**
 * @param {LiveState} state
 * @param {(trouble: string | undefined) => void} onConnection
 */
export async function follow(state, onConnection) {
  let needsHistory = true;
  const refreshScene = throttled(SHORTEST_PAUSE, async () => {
    const scene = /** @type {Scene | undefined} */ (await get(`${state.path}/scene`).catch(ignoreNotFound));
    state.takeScene(scene);
    if (!scene || !needsHistory) return;
    state.catchUp();
    state.takeClosed(await get(`${state.path}/history?from=${Math.max(0, Math.floor(state.clock.latest - DAY))}`));
    needsHistory = false;
  });

  /**
   * @param {string} type
   * @param {string} data
   */
  function onMessage(type, data) {
    if (type === 'order.closed') state.takeClosed([JSON.parse(data)]);
    if (type === 'event.rejected') state.takeRefusal(JSON.parse(data));
    if (type === 'plan.updated') state.takePlan(JSON.parse(data));
    if (type === 'plan.changed') state.takePlanChange(JSON.parse(data));
    if (type.startsWith('plan.')) refreshScene();
  }

  for (let delay = FIRST_RETRY; ; delay = Math.min(2 * delay, LONGEST_RETRY)) {
    const failure = await readStream(
      `${state.path}/stream?changes=true&edits=true`,
      () => {
        delay = FIRST_RETRY;
        needsHistory = true;
        state.connections++;
        onConnection(undefined);
      },
      onMessage,
    ).catch(error => error);
    onConnection(
      failure instanceof ApiError && failure.status >= 400 && failure.status < 500 ? messageOf(failure) : '',
    );
    await sleep(delay);
  }
}

/**
 * Trails change with no new plan, so they are fetched over and over while they are shown.
 * @param {LiveState} state
 */
export function trailWatcher(state) {
  const refresh = throttled(TRAIL_PAUSE, async () => {
    if (!state.trails) return;
    if (!document.hidden && state.model) state.takeTrails(await get(`${state.path}/trails`));
    refresh();
  });
  return refresh;
}

/**
 * What is learnt changes slowly and is large, so it is fetched now and then while it is shown.
 * @param {LiveState} state
 * @param {() => string} hour Empty for now.
 */
export function learntWatcher(state, hour) {
  const refresh = throttled(SHORTEST_PAUSE, async () => {
    if (!state.learnt || document.hidden || !state.model) return;
    state.takeLearnt(await get(`${state.path}/learnt${hour() && `?hour=${hour()}`}`));
  });
  setInterval(refresh, LEARNT_INTERVAL);
  return refresh;
}

/**
 * Gives a function that asks what a vehicle has done. Only an open card needs that, so the scene leaves it out.
 * @param {LiveState} state
 * @param {string} vehicle
 * @param {(past: PastStep[]) => void} take
 */
export const pastWatcher = (state, vehicle, take) =>
  throttled(PAST_PAUSE, async () => {
    if (!state.isChosen('vehicle', vehicle)) return;
    take(await get(`${state.path}/past?vehicle=${encodeURIComponent(vehicle)}`));
    state.revision++;
  });

/** @param {unknown} error */
function ignoreNotFound(error) {
  if (!(error instanceof ApiError && error.status === 404)) throw error;
}

/**
 * Gives a function that asks for the job to be run. Runs never overlap, a call during a run leads to one more, and a
 * run that fails is tried again.
 * @param {number} shortestPause
 * @param {() => Promise<void>} job
 */
function throttled(shortestPause, job) {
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
      await sleep(Math.max(shortestPause, Math.min(LONGEST_RETRY, PAUSE_FACTOR * (performance.now() - began))));
    }
    isRunning = false;
  }
  return () => {
    isWanted = true;
    if (!isRunning) void run();
  };
}
