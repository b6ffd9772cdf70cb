// Draws what the fleet has learnt: the speeds of streets, the jams that its vehicles meet, and unusual addresses.
import { font } from '../../common/canvas.js';
import { colour } from '../../common/theme.js';
import { trace } from './lines.js';

/** @import { Camera } from './camera.js' */

/** Shares of the map's speed, and the ink of the streets that reach them. */
export const SPEED_BANDS = [
  { least: 0.8, ink: 'good', label: '80% or more' },
  { least: 0.5, ink: 'slow', label: '50 to 80%' },
  { least: 0, ink: 'alert', label: 'Under 50%' },
];

const RING_PIXELS = 9;

/** Decoding thousands of lines is too slow for every frame. @type {WeakMap<LearntLines, Point[][]>} */
const decoded = new WeakMap();

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Model} model
 * @param {Learnt} learnt
 */
export function drawLearnt(context, camera, { projection }, { streets, jams, addresses }) {
  /**
   * @param {LearntLines} alike
   * @param {string} ink
   */
  function stroke(alike, ink) {
    if (!decoded.has(alike))
      decoded.set(
        alike,
        alike.lines.map(line => projection.road(line) ?? []),
      );
    context.beginPath();
    for (const points of decoded.get(alike) ?? []) trace(context, camera, points);
    context.strokeStyle = colour(ink);
    context.stroke();
  }

  context.save();
  Object.assign(context, { lineWidth: 2.5, lineCap: 'round', lineJoin: 'round' });
  for (const alike of streets) stroke(alike, SPEED_BANDS.find(({ least }) => alike.factor >= least)?.ink ?? 'alert');
  Object.assign(context, { lineWidth: 9, globalAlpha: 0.55 });
  for (const alike of jams) stroke(alike, 'alert');

  Object.assign(context, { lineWidth: 1.5, globalAlpha: 1, font: font(11, 600), textBaseline: 'middle' });
  for (const { place, factor } of addresses) {
    const point = projection.point(place);
    context.strokeStyle = colour(factor > 1 ? 'alert' : 'good');
    context.fillStyle = context.strokeStyle;
    context.beginPath();
    context.arc(camera.x(point), camera.y(point), RING_PIXELS, 0, 2 * Math.PI);
    context.stroke();
    context.fillText(`×${factor}`, camera.x(point) + RING_PIXELS + 3, camera.y(point));
  }
  context.restore();
}
