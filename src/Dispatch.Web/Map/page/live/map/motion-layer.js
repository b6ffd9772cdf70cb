// Draws what changes from frame to frame: vehicles on their legs, the chosen order, and what the user is adding.
import { font, shorten } from '../../common/canvas.js';
import { clamp } from '../../common/numbers.js';
import { colour } from '../../common/theme.js';
import { gap } from '../projection.js';
import { drawArea, trace } from './plan-layer.js';

/** @import { LiveState } from '../state.js' */
/** @import { Camera } from './camera.js' */

const MOST_LABELS = 30;

/**
 * Where the vehicle is, followed by the rest of the leg that it is on. Between reports, it is taken to drive evenly.
 * @param {Vehicle} vehicle
 * @param {Model} model
 * @param {number} now
 */
export function wayAhead({ facts: { place, leg }, routes }, { projection }, now) {
  const from = projection.point(place);
  if (!leg) return [from];
  const to = projection.point(leg.to);
  const route = routes.at(0);
  const next = route?.stops.at(0);
  const road = (next ? gap(next.point, to) === 0 && next.road : route?.roadHome) || [];
  const way = [from, ...road, to];
  const lengths = way.slice(1).map((point, at) => gap(way[at], point));
  let left =
    lengths.reduce((sum, length) => sum + length) * clamp((now - leg.since) / (leg.arrival - leg.since || 1), 0, 1);
  for (const [at, length] of lengths.entries()) {
    if (left < length) {
      const a = way[at];
      const b = way[at + 1];
      const share = left / length;
      return [{ x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share }, ...way.slice(at + 1)];
    }
    left -= length;
  }
  return [to];
}

/**
 * Those at a depot would only hide it and each other.
 * @param {LiveState} state
 * @param {Model} model
 */
export function vehiclesOnMap({ chosenVehicle, clock }, model) {
  const out = [...model.vehicles.values()].filter(
    vehicle => vehicle !== chosenVehicle && vehicle.facts.phase !== 'at-depot',
  );
  return [...out, ...(chosenVehicle ? [chosenVehicle] : [])].map(vehicle => ({
    vehicle,
    way: wayAhead(vehicle, model, clock.now),
  }));
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Camera} camera
 * @param {LiveState} state
 * @param {Model} model
 */
export function drawMotion(pen, camera, state, model) {
  const vehicles = vehiclesOnMap(state, model);
  const chosen = state.chosenVehicle;
  const { draft } = state;
  const inView = vehicles.filter(({ way }) => camera.shows(way[0], -10));
  const isCrowded = inView.length > MOST_LABELS;
  const lineWidth = isCrowded ? 1 : 1.8;
  for (const { vehicle, way } of vehicles) {
    const isFaded = vehicle !== chosen && (chosen || state.trails);
    Object.assign(pen, {
      strokeStyle: colour(vehicle.colour),
      lineWidth: vehicle === chosen ? 3 : lineWidth,
      globalAlpha: isFaded ? 0.22 : 0.85,
    });
    pen.beginPath();
    trace(pen, camera, way);
    pen.stroke();
  }
  for (const { vehicle, way } of inView) {
    pen.globalAlpha = chosen && vehicle !== chosen ? 0.45 : 1;
    drawVehicle(pen, camera, vehicle, way, isCrowded && vehicle !== chosen ? 7 : 9);
  }
  pen.globalAlpha = 1;

  const taken =
    chosen || isCrowded
      ? []
      : inView.map(({ way: [here] }) => new DOMRect(camera.x(here) - 8, camera.y(here) - 8, 16, 16));
  for (const { order = '', point } of state.chosenOrder?.stops ?? []) {
    drawRing(pen, camera, point);
    drawLabel(pen, camera, point, order, 18, taken);
  }
  for (const { vehicle, way } of inView.toReversed())
    if (chosen ? vehicle === chosen : !isCrowded) drawLabel(pen, camera, way[0], vehicle.id, 12, taken);
  if (draft?.kind === 'jam')
    drawArea(
      pen,
      camera,
      draft.point,
      draft.radius,
      model.units.distance(draft.radius * model.projection.stretch(draft.point)),
      { weight: 2 },
    );
  if (draft?.kind === 'order') drawRing(pen, camera, draft.point, '+');
}

/**
 * A disc with an arrow while it drives, and with a square while it stands.
 * @param {CanvasRenderingContext2D} pen
 * @param {Camera} camera
 * @param {Vehicle} vehicle
 * @param {Point[]} way
 * @param {number} radius
 */
function drawVehicle(pen, camera, vehicle, [here, next], radius) {
  pen.save();
  pen.translate(camera.x(here), camera.y(here));
  pen.scale(radius / 9, radius / 9);
  Object.assign(pen, { fillStyle: colour(vehicle.colour), strokeStyle: colour('panel'), lineWidth: 2 });
  pen.beginPath();
  pen.arc(0, 0, 9, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
  pen.fillStyle = colour('panel');
  pen.beginPath();
  if (next) {
    pen.rotate(Math.atan2(next.y - here.y, next.x - here.x));
    for (const [x, y] of [
      [5.5, 0],
      [-4, 4.2],
      [-2, 0],
      [-4, -4.2],
    ])
      pen.lineTo(x, y);
  } else {
    pen.rect(-2.75, -2.75, 5.5, 5.5);
  }
  pen.fill();
  pen.restore();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Camera} camera
 * @param {Point} point
 */
function drawRing(pen, camera, point, sign = '') {
  Object.assign(pen, {
    strokeStyle: colour('accent'),
    fillStyle: colour('accent'),
    lineWidth: 2.5,
    textAlign: 'center',
    font: font(18, 600),
  });
  pen.beginPath();
  pen.arc(camera.x(point), camera.y(point), 14, 0, 2 * Math.PI);
  pen.stroke();
  pen.fillText(sign, camera.x(point), camera.y(point));
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Camera} camera
 * @param {Point} point
 * @param {string} name
 * @param {number} offset
 * @param {DOMRect[]} taken It goes right or else left, and is left out if it would cover one of these either way.
 */
function drawLabel(pen, camera, point, name, offset, taken) {
  Object.assign(pen, {
    font: font(10.5, 600),
    textAlign: 'left',
    fillStyle: colour('panel'),
    strokeStyle: colour('line'),
    lineWidth: 1,
  });
  const text = shorten(name, 22);
  const width = pen.measureText(text).width + 10;
  const box = [offset, -offset - width]
    .map(right => new DOMRect(camera.x(point) + right, camera.y(point) - 8.5, width, 17))
    .find(
      side =>
        !taken.some(
          other =>
            other.left < side.right && side.left < other.right && other.top < side.bottom && side.top < other.bottom,
        ),
    );
  if (!box) return;
  taken.push(box);
  pen.beginPath();
  pen.roundRect(box.x, box.y, box.width, box.height, 5);
  pen.fill();
  pen.stroke();
  pen.fillStyle = colour('ink');
  pen.fillText(text, box.x + 5, box.y + 9);
}
