// Draws jams and closures: as circles, as lines, and by colouring the streets that they are on.
import { font } from '../../common/canvas.js';
import { colour } from '../../common/theme.js';
import { severity } from '../words.js';
import { drawArrow, isOneWay } from './direction.js';
import { middleOf, trace } from './lines.js';
import { tintStreets } from './street-layer.js';

/** @import { LiveState } from '../state.js' */
/** @import { Camera } from './camera.js' */

/** Below this share of the usual speed, a street is coloured as jammed, and not just as slow. */
const JAMMED_FACTOR = 0.4;

/** @param {number | undefined} factor */
const inkOf = factor => ((factor ?? 0) < JAMMED_FACTOR ? 'alert' : 'slow');

/** @param {Traffic} traffic */
const isClosure = ({ factor, speedKmh }) => (factor ?? speedKmh) === 0;

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Point} centre
 * @param {number} radius In the projection's units.
 * @param {string} label
 */
export function drawArea(context, camera, centre, radius, label, { weight = 1.2, shade = 0.12 } = {}) {
  const x = camera.x(centre);
  const y = camera.y(centre);
  const pixels = radius * camera.scale;
  context.save();
  Object.assign(context, {
    fillStyle: colour('alert'),
    strokeStyle: colour('alert'),
    lineWidth: weight,
    textAlign: 'center',
    font: font(11, 600),
  });
  if (pixels > 30) context.fillText(label, x, y - pixels - 8);
  context.beginPath();
  context.arc(x, y, pixels, 0, 2 * Math.PI);
  context.setLineDash(pixels < 2000 ? [5, 4] : []);
  context.stroke();
  context.globalAlpha = shade;
  context.fill();
  context.restore();
}

/**
 * The lines that some traffic lies along. On streets, they are those that it was matched to.
 * @param {Traffic} traffic
 * @param {Model} model
 * @returns {{ points: Point[], factor?: number }[]}
 */
export function linesOf({ key, link, road, segments = [], factor }, { scene, projection }) {
  const matched = scene.streets?.jams.filter(jam => jam.key === key) ?? [];
  const given = [
    { line: link && [link.from, link.to], factor },
    ...(scene.streets ? [] : [{ line: road?.line, factor }, ...segments]),
  ];
  return [
    ...matched.flatMap(jam => jam.lines.map(line => ({ points: projection.road(line) ?? [], factor: jam.factor }))),
    ...given.flatMap(({ line, factor: own }) =>
      line ? { points: line.map(place => projection.point(place)), factor: own } : [],
    ),
  ];
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {LiveState} state
 * @param {Model} model
 * @param {Traffic} traffic
 */
export function drawTraffic(context, camera, state, model, traffic) {
  const { key, area, factor, from = 0 } = traffic;
  const isChosen = state.isChosen('traffic', key);
  const isAhead = from > state.clock.latest;
  if (area) {
    const centre = model.projection.point(area.center);
    const radius = area.radius / model.projection.metresPerUnit(centre);
    const label = severity(traffic) + (isAhead ? ` from ${model.units.time(from)}` : '');
    const shade = (isClosure(traffic) ? 0.28 : 0.12) * (model.scene.streets ? 0.4 : 1);
    drawArea(context, camera, centre, radius, label, { weight: isChosen ? 3 : 1.2, shade: isAhead ? 0.03 : shade });

    context.save();
    context.beginPath();
    context.arc(camera.x(centre), camera.y(centre), radius * camera.scale, 0, 2 * Math.PI);
    context.clip();
    context.globalAlpha = 0.6;
    if (!isAhead) tintStreets(context, camera, model, state.streets.inView(camera, model), inkOf(factor));
    context.restore();
  }

  context.save();
  Object.assign(context, { lineWidth: isChosen ? 8 : 5, lineCap: 'round', globalAlpha: isAhead ? 0.2 : 0.55 });
  for (const [ink, lines] of Map.groupBy(linesOf(traffic, model), line => inkOf(line.factor))) {
    context.beginPath();
    for (const { points } of lines) trace(context, camera, points);
    context.strokeStyle = colour(ink);
    context.stroke();
  }
  context.restore();
}

/**
 * A no-entry sign on a closed link or road, and an arrow if the traffic is one way. They lie above the routes.
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {LiveState} state
 * @param {Model} model
 * @param {Traffic} traffic
 */
export function drawSigns(context, camera, { clock }, model, traffic) {
  const lines = isClosure(traffic) || isOneWay(traffic) ? linesOf(traffic, model) : [];
  if (lines.length === 0) return;

  const middle = middleOf(camera, lines[Math.floor(lines.length / 2)].points);
  const ink = (traffic.from ?? 0) > clock.latest ? 'faint' : inkOf(traffic.factor);
  if (isOneWay(traffic)) drawArrow(context, middle, ink);
  if (!isClosure(traffic)) return;

  const { x, y } = middle;
  context.fillStyle = colour(ink);
  context.beginPath();
  context.arc(x, y, 7, 0, 2 * Math.PI);
  context.fill();
  context.fillStyle = colour('panel');
  context.fillRect(x - 4.5, y - 1.25, 9, 2.5);
}
