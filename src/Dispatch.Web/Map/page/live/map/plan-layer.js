// Draws what changes with the plan: traffic, trails, routes and stops.
import { colour } from '../../common/theme.js';
import { drawLearnt } from './learnt-layer.js';
import { trace } from './lines.js';
import { spritePainter } from './markers.js';
import { depotsOf, drawNumbers, drawRoutes, FADED_OPACITY } from './route-layer.js';
import { drawNames } from './street-layer.js';
import { drawSigns, drawTraffic } from './traffic-layer.js';

/** @import { LiveState } from '../state.js' */
/** @import { Camera } from './camera.js' */
/** @import { StreetName } from './street-layer.js' */

const TRAIL_SHADES = 6;
const CROWDED_STOPS = 600;
const LEAST_GLOW = 0.02;

/**
 * Traffic that has not lapsed. The fleet keeps a lapsed jam while a vehicle that met it is still on its leg.
 * @param {LiveState} state
 */
export const currentTraffic = state =>
  state.model?.scene.traffic.filter(({ until = Infinity }) => until > state.clock.now) ?? [];

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {LiveState} state
 * @param {Model} model
 * @param {StreetName[]} names They lie over the routes, and under the stops.
 */
export function drawPlan(context, camera, state, model, names) {
  const chosen = state.chosenVehicle;
  const isCrowded = model.stops.filter(stop => camera.shows(stop.point, 0)).length > CROWDED_STOPS;
  const paintSprite = spritePainter(context, isCrowded ? 2.5 : 3.5);
  /** @param {Stop} stop */
  const mark = ({ state: marker, vehicle, point }) =>
    camera.shows(point, -12) && paintSprite(marker, vehicle?.colour ?? 'route-0', camera.x(point), camera.y(point));

  const learnt = model.scene.learn?.length ? state.learnt : undefined;
  if (learnt) drawLearnt(context, camera, model, learnt);
  for (const traffic of currentTraffic(state)) drawTraffic(context, camera, state, model, traffic);
  if (state.trails) drawTrails(context, camera, model, state.trails);

  // A canvas draws lines of one device pixel much faster, which matters with many stops.
  context.lineWidth = isCrowded || state.trails ? 1 / devicePixelRatio : 1.8;
  const opacity = isCrowded ? 0.7 : 0.85;
  context.globalAlpha = chosen || state.trails || learnt ? FADED_OPACITY : opacity;
  context.lineJoin = 'bevel';
  for (const vehicle of model.vehicles.values()) if (vehicle !== chosen) drawRoutes(context, camera, model, vehicle);
  context.beginPath();
  trace(
    context,
    camera,
    [...model.tour, ...model.tour.slice(0, 1)].flatMap(({ road = [], point }, at) =>
      at > 0 ? [...road, point] : point,
    ),
  );
  context.strokeStyle = colour('route-0');
  context.stroke();

  context.globalAlpha = 1;
  drawNames(context, names);

  context.globalAlpha = chosen ? 2 * FADED_OPACITY : 1;
  for (const { spot, colour: ink } of model.vehicles.values())
    if (spot) paintSprite('reposition', ink, camera.x(spot.point), camera.y(spot.point));
  for (const stop of model.stops) if (!isUrgent(stop)) mark(stop);
  context.globalAlpha = 1;
  if (chosen) {
    Object.assign(context, { lineWidth: 3, lineJoin: 'round' });
    drawRoutes(context, camera, model, chosen);
    drawNumbers(context, camera, [chosen.stops], mark);
  }
  for (const traffic of currentTraffic(state)) drawSigns(context, camera, state, model, traffic);
  for (const stop of model.stops) if (isUrgent(stop) && !(chosen && stop.vehicle === chosen)) mark(stop);
  for (const depot of depotsOf(model)) spritePainter(context, 5)('depot', 'ink', camera.x(depot), camera.y(depot));
  for (const { point } of strandedOf(model))
    spritePainter(context, 5)('stranded', 'alert', camera.x(point), camera.y(point));
}

/** @param {Model} model Gives the removed vehicles that still have goods. */
export const strandedOf = model => [...model.removed.values()].filter(({ goods }) => goods.length > 0);

/** @param {Stop} stop */
const isUrgent = ({ state }) => state === 'late' || state === 'unassigned' || state === 'failed';

/**
 * Strong trails are lines. A stop glows where its trails are all alike, because they were reset or are new.
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Model} model
 * @param {Trail[]} trails
 */
function drawTrails(context, camera, { projection }, trails) {
  const points = trails.map(({ place }) => projection.point(place));
  const isCrowded = trails.length > CROWDED_STOPS;
  context.strokeStyle = colour('trail');
  context.fillStyle = colour('good');
  trails.forEach(({ flatness }, at) => {
    if (flatness < LEAST_GLOW) return;
    // Even a large reset leaves the flatness small, so the cube root is what makes it visible.
    const glow = Math.cbrt(flatness);
    context.globalAlpha = 0.32 * glow;
    context.beginPath();
    context.arc(camera.x(points[at]), camera.y(points[at]), (isCrowded ? 7 : 16) * glow, 0, 2 * Math.PI);
    context.fill();
  });
  const lines = trails.flatMap(({ strong }, at) =>
    strong.map(({ to, strength }) => ({ ends: [points[at], points[to]], strength })),
  );
  for (const [shade, alike] of Map.groupBy(
    lines,
    ({ strength }) => Math.ceil(strength * TRAIL_SHADES) / TRAIL_SHADES,
  )) {
    Object.assign(context, {
      globalAlpha: 0.05 + 0.8 * shade,
      lineWidth: isCrowded ? 1 / devicePixelRatio : 0.5 + 3 * shade,
    });
    context.beginPath();
    for (const { ends } of alike) trace(context, camera, ends);
    context.stroke();
  }
}
