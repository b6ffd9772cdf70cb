// Draws what changes with the plan: traffic, trails, routes and stops.
import { font } from '../../common/canvas.js';
import { colour } from '../../common/theme.js';
import { gap } from '../projection.js';
import { severity } from '../words.js';
import { stamper } from './markers.js';

/** @import { LiveState } from '../state.js' */
/** @import { Camera } from './camera.js' */

const FADED = 0.22;
const TRAIL_SHADES = 6;
const CROWD = 600;
const LEAST_GLOW = 0.02;
const NUMBER_PIXELS = 17;

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Camera} camera
 * @param {Point[]} points
 */
export function trace(pen, camera, points) {
  points.forEach((point, at) => pen[at === 0 ? 'moveTo' : 'lineTo'](camera.x(point), camera.y(point)));
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Camera} camera
 * @param {Point} centre
 * @param {number} radius In the projection's units.
 * @param {string} label
 */
export function drawArea(pen, camera, centre, radius, label, { weight = 1.2, shade = 0.12 } = {}) {
  const x = camera.x(centre);
  const y = camera.y(centre);
  const pixels = radius * camera.scale;
  pen.save();
  Object.assign(pen, {
    fillStyle: colour('alert'),
    strokeStyle: colour('alert'),
    lineWidth: weight,
    textAlign: 'center',
    font: font(11, 600),
  });
  if (pixels > 30) pen.fillText(label, x, y - pixels - 8);
  pen.beginPath();
  pen.arc(x, y, pixels, 0, 2 * Math.PI);
  pen.setLineDash(pixels < 2000 ? [5, 4] : []);
  pen.stroke();
  pen.globalAlpha = shade;
  pen.fill();
  pen.restore();
}

/**
 * Traffic that has not lapsed. The fleet keeps a lapsed jam while a vehicle that met it is still on its leg.
 * @param {LiveState} state
 */
export const currentTraffic = state =>
  state.model?.scene.traffic.filter(({ until = Infinity }) => until > state.clock.now) ?? [];

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Camera} camera
 * @param {LiveState} state
 * @param {Model} model
 */
export function drawPlan(pen, camera, state, model) {
  const chosen = state.chosenVehicle;
  const isCrowded = model.stops.filter(stop => camera.shows(stop.point, 0)).length > CROWD;
  const stamp = stamper(pen, isCrowded ? 2.5 : 3.5);
  /** @param {Stop} stop */
  const mark = ({ state: marker, vehicle, point }) =>
    camera.shows(point, -12) && stamp(marker, vehicle?.colour ?? 'route-0', camera.x(point), camera.y(point));

  for (const traffic of currentTraffic(state)) drawTraffic(pen, camera, state, model, traffic);
  if (state.trails) drawTrails(pen, camera, model, state.trails);

  // Lines of one pixel take the canvas's fast path, which a crowd needs.
  pen.lineWidth = isCrowded || state.trails ? 1 / devicePixelRatio : 1.8;
  const opacity = isCrowded ? 0.7 : 0.85;
  pen.globalAlpha = chosen || state.trails ? FADED : opacity;
  pen.lineJoin = 'bevel';
  for (const vehicle of model.vehicles.values()) if (vehicle !== chosen) drawRoutes(pen, camera, model, vehicle);
  pen.beginPath();
  trace(
    pen,
    camera,
    [...model.tour, ...model.tour.slice(0, 1)].flatMap(({ road = [], point }, at) =>
      at > 0 ? [...road, point] : point,
    ),
  );
  pen.strokeStyle = colour('route-0');
  pen.stroke();

  pen.globalAlpha = chosen ? 2 * FADED : 1;
  for (const stop of model.stops) if (!isUrgent(stop)) mark(stop);
  pen.globalAlpha = 1;
  if (chosen) {
    Object.assign(pen, { lineWidth: 3, lineJoin: 'round' });
    drawRoutes(pen, camera, model, chosen);
    /** @type {Stop[]} */
    const numbered = [];
    for (const stop of chosen.stops) {
      if (numbered.some(other => gap(other.point, stop.point) * camera.scale < NUMBER_PIXELS)) mark(stop);
      else numbered.push(stop);
    }
    for (const stop of numbered) drawNumber(pen, camera, stop, chosen.stops.indexOf(stop) + 1);
  }
  for (const stop of model.stops) if (isUrgent(stop) && !(chosen && stop.vehicle === chosen)) mark(stop);
  for (const depot of depotsOf(model)) stamper(pen, 5)('depot', 'ink', camera.x(depot), camera.y(depot));
}

/** @param {Stop} stop */
const isUrgent = ({ state }) => state === 'late' || state === 'unassigned';

/** @param {Model} model */
export function depotsOf({ scene, projection }) {
  const points = scene.vehicles
    .flatMap(({ start, end }) => [start, end ?? start])
    .map(place => projection.point(place));
  return [...new Map(points.map(point => [`${point.x} ${point.y}`, point])).values()];
}

/**
 * A leg that is being driven shrinks with every frame, so the motion layer draws that one.
 * @param {CanvasRenderingContext2D} pen
 * @param {Camera} camera
 * @param {Model} model
 * @param {Vehicle} vehicle
 */
function drawRoutes(pen, camera, { projection }, { facts, routes, colour: ink }) {
  pen.beginPath();
  routes.forEach(({ stops, roadHome }, at) => {
    const from = projection.point(at > 0 ? facts.start : (facts.leg?.to ?? facts.place));
    const ahead = stops.flatMap(({ road, point }, position) =>
      road && (at > 0 || position > 0 || !facts.leg) ? [...road, point] : point,
    );
    const isLastLeg = at === 0 && facts.leg && stops.length === 0;
    trace(pen, camera, [
      from,
      ...ahead,
      ...(facts.end ? [...(isLastLeg ? [] : (roadHome ?? [])), projection.point(facts.end)] : []),
    ]);
  });
  pen.strokeStyle = colour(ink);
  pen.stroke();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Camera} camera
 * @param {Stop} stop
 * @param {number} number
 */
function drawNumber(pen, camera, { point, state, vehicle }, number) {
  const x = camera.x(point);
  const y = camera.y(point);
  const ink = colour(state === 'late' ? 'alert' : (vehicle?.colour ?? 'ink'));
  pen.beginPath();
  if (state === 'late')
    for (const [right, down] of [
      [0, -14],
      [13, 8],
      [-13, 8],
    ])
      pen.lineTo(x + right, y + down);
  else pen.arc(x, y, 8, 0, 2 * Math.PI);
  pen.closePath();
  Object.assign(pen, {
    fillStyle: state === 'planned' ? colour('panel') : ink,
    strokeStyle: ink,
    lineWidth: 2,
    textAlign: 'center',
    font: font(9.5, 700),
  });
  pen.fill();
  pen.stroke();
  pen.fillStyle = colour(state === 'planned' ? 'ink' : 'panel');
  pen.fillText(`${number}`, x, y + 0.5);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Camera} camera
 * @param {LiveState} state
 * @param {Model} model
 * @param {Traffic} traffic
 */
function drawTraffic(pen, camera, { choice, clock }, { projection, units }, traffic) {
  const { key, area, link, segments = [], factor = 1, from = 0 } = traffic;
  const isChosen = choice?.kind === 'traffic' && choice.id === key;
  const isAhead = from > clock.latest;
  if (area) {
    const centre = projection.point(area.center);
    const label = severity(traffic) + (isAhead ? ` from ${units.time(from)}` : '');
    const shade = factor === 0 ? 0.28 : 0.12;
    drawArea(pen, camera, centre, area.radius / projection.stretch(centre), label, {
      weight: isChosen ? 3 : 1.2,
      shade: isAhead ? 0.03 : shade,
    });
  }
  pen.save();
  Object.assign(pen, { strokeStyle: colour('alert'), lineWidth: isChosen ? 8 : 5, lineCap: 'round', globalAlpha: 0.4 });
  const ends = link ? [projection.point(link.from), projection.point(link.to)] : [];
  pen.beginPath();
  for (const line of [ends, ...segments.map(segment => segment.line.map(place => projection.point(place)))])
    trace(pen, camera, line);
  pen.stroke();
  pen.restore();
  if (!link || factor > 0) return;

  // A no-entry sign.
  const x = (camera.x(ends[0]) + camera.x(ends[1])) / 2;
  const y = (camera.y(ends[0]) + camera.y(ends[1])) / 2;
  pen.fillStyle = colour('alert');
  pen.beginPath();
  pen.arc(x, y, 7, 0, 2 * Math.PI);
  pen.fill();
  pen.fillStyle = colour('panel');
  pen.fillRect(x - 4.5, y - 1.25, 9, 2.5);
}

/**
 * Strong trails are lines. Where they are flat the colony has forgotten, or never knew, and the stop glows.
 * @param {CanvasRenderingContext2D} pen
 * @param {Camera} camera
 * @param {Model} model
 * @param {Trail[]} trails
 */
function drawTrails(pen, camera, { projection }, trails) {
  const points = trails.map(({ place }) => projection.point(place));
  const isCrowded = trails.length > CROWD;
  pen.strokeStyle = colour('trail');
  pen.fillStyle = colour('good');
  trails.forEach(({ flatness }, at) => {
    if (flatness < LEAST_GLOW) return;
    // Strong trails are so far above the rest that even a good deal of forgetting leaves them far from flat.
    const glow = Math.cbrt(flatness);
    pen.globalAlpha = 0.32 * glow;
    pen.beginPath();
    pen.arc(camera.x(points[at]), camera.y(points[at]), (isCrowded ? 7 : 16) * glow, 0, 2 * Math.PI);
    pen.fill();
  });
  const lines = trails.flatMap(({ strong }, at) =>
    strong.map(({ to, strength }) => ({ ends: [points[at], points[to]], strength })),
  );
  for (const [shade, alike] of Map.groupBy(
    lines,
    ({ strength }) => Math.ceil(strength * TRAIL_SHADES) / TRAIL_SHADES,
  )) {
    Object.assign(pen, {
      globalAlpha: 0.05 + 0.8 * shade,
      lineWidth: isCrowded ? 1 / devicePixelRatio : 0.5 + 3 * shade,
    });
    pen.beginPath();
    for (const { ends } of alike) trace(pen, camera, ends);
    pen.stroke();
  }
}
