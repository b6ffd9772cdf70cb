import { font, roundStep, shorten } from '../../common/canvas.js';
import { clamp } from '../../common/numbers.js';
import { colour } from '../../common/theme.js';
import { DAY } from '../units.js';

/** @import { Surface } from '../../common/canvas.js' */
/** @import { LiveState } from '../state.js' */
/** @typedef {{ vehicle: Vehicle, stop?: Stop, top: number, height: number }} Lane */

export const AXIS_HEIGHT = 22;
export const NAMES_WIDTH = 136;
const RIGHT_MARGIN = 20;
const TICK_PIXELS = 64;
/** A time on another day has a longer label. */
const OTHER_DAY_TICK_PIXELS = 84;
/** A tick that is this many pixels from now would lie under its label. */
const NOW_CLEARANCE = 42;
const USUAL_SPAN = 5 * 3600;
const CLOCK_STEPS = [1, 5, 10, 15, 30, 60, 120, 180, 360, 720].map(minutes => minutes * 60);

/**
 * From a little before now to the end of the last route, in whole ticks, so that the axis holds still between plans.
 */
export class TimeScale {
  /**
   * @param {Model} model
   * @param {number} now
   * @param {number} width
   */
  constructor({ vehicles, units }, now, width) {
    const routes = [...vehicles.values()].flatMap(vehicle => vehicle.routes);
    const first = Math.min(...routes.map(route => route.departure));
    const last = Math.max(...routes.map(route => route.end));
    // A plan that is wholly in the future or the past would otherwise be squeezed to nothing.
    const start = routes.length > 0 && (now > last || first - now > last - first) ? first : now;
    const length = Math.max(last - start, units.isUnitless ? 1 : 600);
    // Finished stops get more of the width as less of the day is left.
    const worked = [...vehicles.values()]
      .flatMap(vehicle => vehicle.done)
      .reduce((longest, stop) => Math.max(longest, start - stop.start), 0);
    const past = Math.min(
      worked,
      routes.length === 0 ? Infinity : Math.max(length / 5, units.isUnitless ? 0 : USUAL_SPAN - length),
    );
    this.pixels = Math.max(1, width - NAMES_WIDTH - RIGHT_MARGIN);
    const origin = units.midnight(now);
    const reachesTomorrow = !units.isUnitless && start + length > origin + DAY;
    const least = ((length + past) * (reachesTomorrow ? OTHER_DAY_TICK_PIXELS : TICK_PIXELS)) / this.pixels;
    this.step = units.isUnitless
      ? roundStep(least)
      : (CLOCK_STEPS.find(step => step >= least) ?? DAY * Math.ceil(least / DAY));
    this.from = origin + Math.floor((start - past - origin) / this.step) * this.step;
    this.to = origin + Math.ceil((start + length - origin) / this.step) * this.step;
  }

  /** @param {number} time */
  x(time) {
    return NAMES_WIDTH + this.pixels * clamp((time - this.from) / (this.to - this.from), 0, 1);
  }
}

/**
 * @param {Surface} surface
 * @param {LiveState} state
 * @param {Model} model
 * @param {TimeScale} scale
 * @param {Lane[]} lanes
 */
export function drawTimeline(surface, { clock, chosenVehicle, chosenOrder }, { units }, scale, lanes) {
  const context = surface.begin();
  const { width, height } = surface;
  const ticks = Array.from(
    { length: Math.round((scale.to - scale.from) / scale.step) + 1 },
    (_, at) => scale.from + at * scale.step,
  );
  /**
   * @param {string} ink
   * @param {[x: number, y: number, width: number, height: number]} box
   */
  const fill = (ink, ...box) => Object.assign(context, { fillStyle: colour(ink) }).fillRect(...box);

  for (const { vehicle, stop, top, height: thickness } of lanes) {
    if (vehicle === chosenVehicle)
      fill(!stop || stop.order === chosenOrder?.id ? 'tint' : 'land', 0, top, width, thickness);
  }
  for (const tick of ticks) fill('grid', Math.round(scale.x(tick)), 0, 1, height);
  for (const lane of lanes) drawLane(context, scale, lane, chosenOrder?.id);

  fill('panel', 0, 0, width, AXIS_HEIGHT);
  fill('line', 0, AXIS_HEIGHT - 1, width, 1);
  const now = scale.x(clock.now);
  const showsNow = clock.now >= scale.from && clock.now <= scale.to;
  Object.assign(context, { textAlign: 'center', font: font(11), fillStyle: colour('muted') });
  for (const tick of ticks) {
    if (showsNow && Math.abs(scale.x(tick) - now) <= NOW_CLEARANCE) continue;
    const label = units.time(tick);
    const rightmost = width - context.measureText(label).width / 2 - 2;
    context.fillText(label, Math.min(scale.x(tick), rightmost), AXIS_HEIGHT / 2);
  }
  if (!showsNow) return;
  fill('ink', now - 0.5, AXIS_HEIGHT - 4, 1, height);
  context.beginPath();
  context.roundRect(now - 22, 2, 44, AXIS_HEIGHT - 5, 5);
  context.fill();
  Object.assign(context, { font: font(11, 600), fillStyle: colour('panel') }).fillText(
    units.time(clock.now),
    now,
    AXIS_HEIGHT / 2,
    40,
  );
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {TimeScale} scale
 * @param {Lane} lane
 * @param {string | undefined} chosen An order.
 */
function drawLane(context, scale, { vehicle, stop: laneStop, top, height }, chosen) {
  const middle = Math.round(top + height / 2);
  const ink = colour(vehicle.colour);
  /**
   * @param {number} from
   * @param {number} to
   * @param {number} thickness
   * @returns {[x: number, y: number, width: number, height: number]}
   */
  const bar = (from, to, thickness, least = 0) => [
    scale.x(from),
    middle - thickness / 2,
    Math.max(least, scale.x(to) - scale.x(from)),
    thickness,
  ];

  /**
   * @param {number} from
   * @param {number} to
   */
  function drawWait(from, to) {
    context.fillStyle = colour('muted');
    for (let x = scale.x(from) + 1; x < scale.x(to) - 2; x += 4) context.fillRect(Math.round(x), middle - 1, 2, 2);
  }

  /** @param {Stop} stop */
  function drawStop({ order, state, arrival, start, departure }) {
    if (departure < scale.from) return;
    drawWait(arrival, start);
    const box = bar(start, departure, order === undefined ? 10 : 12, 2.5);
    context.fillStyle = order === undefined ? colour('raised') : stopColour(state, ink);
    context.fillRect(...box);
    Object.assign(context, {
      strokeStyle: colour(order === undefined ? 'muted' : 'ink'),
      lineWidth: order === undefined ? 1 : 1.5,
    });
    if (order === undefined) context.strokeRect(...box);
    else if (order === chosen) context.strokeRect(box[0] - 2, box[1] - 2, box[2] + 4, box[3] + 4);
    if (state !== 'late') return;
    const x = box[0] + box[2] / 2;
    context.fill(new Path2D(`M${x} ${middle - 11}l6 9h-12z`));
  }

  Object.assign(context, {
    textAlign: 'left',
    font: laneStop ? font(11) : font(12, 600),
    fillStyle: colour(laneStop ? 'muted' : 'ink'),
  });
  context.fillText(shorten(laneStop?.order ?? vehicle.id, 16), laneStop ? 24 : 12, middle, NAMES_WIDTH - 44);
  if (laneStop) {
    Object.assign(context, { fillStyle: colour('accent'), globalAlpha: 0.22 });
    for (const [from, to] of laneStop.windows) context.fillRect(...bar(from, to, 10));
    context.globalAlpha = 1;
    drawStop(laneStop);
    return;
  }

  for (const route of vehicle.routes) {
    let time = route.departure;
    const end = { setOut: undefined, arrival: route.end, departure: route.end };
    for (const { setOut, arrival, departure } of [...route.stops, end]) {
      if (setOut !== undefined) drawWait(time, setOut);
      context.fillStyle = ink;
      context.fillRect(...bar(setOut ?? time, arrival, 3));
      time = departure;
    }
  }
  for (const stop of [...vehicle.done, ...vehicle.routes.flatMap(route => route.stops)]) drawStop(stop);
}

/**
 * @param {Stop['state']} state
 * @param {string} vehicleColour
 */
function stopColour(state, vehicleColour) {
  if (state === 'done') return colour('faint');
  return state === 'late' || state === 'failed' ? colour('alert') : vehicleColour;
}
