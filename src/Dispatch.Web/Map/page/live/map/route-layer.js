// Draws routes, and their stops with numbers.
import { font } from '../../common/canvas.js';
import { colour } from '../../common/theme.js';
import { distanceBetween } from '../projection.js';
import { trace } from './lines.js';

/** @import { Camera } from './camera.js' */

/** Of the routes beside the chosen one. */
export const FADED_OPACITY = 0.22;
const NUMBER_PIXELS = 17;
const PROPOSAL_DASHES = [5, 4];
const LATE_TRIANGLE = new Path2D('M0 -14L13 8H-13z');
const STOP_DISC = new Path2D('M8 0A8 8 0 0 0 -8 0A8 8 0 0 0 8 0');

/** @param {Model} model */
export function depotsOf({ scene, projection }) {
  const points = scene.vehicles
    .filter(({ isCourier }) => !isCourier)
    .flatMap(({ start, end }) => [start, end ?? start])
    .map(place => projection.point(place));
  return [...new Map(points.map(point => [`${point.x} ${point.y}`, point])).values()];
}

/**
 * A leg that is being driven shrinks with every frame, so the motion layer draws that one.
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Model} model
 * @param {Vehicle} vehicle
 */
export function drawRoutes(context, camera, { projection }, { facts, routes, spot, road: driven, colour: ink }) {
  context.setLineDash(spot?.state === 'planned' ? PROPOSAL_DASHES : []);
  context.beginPath();
  routes.forEach(({ stops, roadHome }, at) => {
    const legs = [...stops, ...(facts.end ? [{ road: roadHome, point: projection.point(facts.end) }] : [])];
    let from = projection.point(at > 0 ? facts.start : (facts.leg?.to ?? facts.place));
    for (const [position, { road, point }] of legs.entries()) {
      // The scene may have the vehicle a stop behind or ahead of the plan, so a first road is not joined to it.
      const start = road && at === 0 && position === 0 ? [] : [from];
      if (!road || road !== driven) trace(context, camera, [...start, ...(road ?? []), point]);
      from = point;
    }
  });
  context.strokeStyle = colour(ink);
  context.stroke();
  context.setLineDash([]);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Stop[][]} lists Each is numbered from 1.
 * @param {(stop: Stop) => unknown} mark Draws a stop whose number would cover another's.
 */
export function drawNumbers(context, camera, lists, mark) {
  /** @type {{ stop: Stop, number: number }[]} */
  const numbered = [];
  /** @param {Stop} stop */
  const isCovered = ({ point }) =>
    numbered.some(({ stop }) => distanceBetween(stop.point, point) * camera.scale < NUMBER_PIXELS);
  for (const [at, stop] of lists.flatMap(stops => [...stops.entries()])) {
    if (!camera.shows(stop.point, -NUMBER_PIXELS)) continue;
    if (isCovered(stop)) mark(stop);
    else numbered.push({ stop, number: at + 1 });
  }
  for (const { stop, number } of numbered) drawNumber(context, camera, stop, number);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Stop} stop
 * @param {number} number
 */
function drawNumber(context, camera, { point, state, vehicle }, number) {
  const ink = colour(state === 'late' ? 'alert' : (vehicle?.colour ?? 'ink'));
  const shape = state === 'late' ? LATE_TRIANGLE : STOP_DISC;
  context.save();
  context.translate(camera.x(point), camera.y(point));
  Object.assign(context, {
    fillStyle: state === 'planned' ? colour('panel') : ink,
    strokeStyle: ink,
    lineWidth: 2,
    textAlign: 'center',
    font: font(9.5, 700),
  });
  context.fill(shape);
  context.stroke(shape);
  context.fillStyle = colour(state === 'planned' ? 'ink' : 'panel');
  context.fillText(`${number}`, 0, 0.5);
  context.restore();
}
