// Draws the worker's own streets, with their names and one-way arrows.
import { font, shorten } from '../../common/canvas.js';
import { colour } from '../../common/theme.js';
import { distanceBetween } from '../projection.js';
import { zoomOf } from '../street-tiles.js';
import { middleOf } from './lines.js';

/** @import { Camera } from './camera.js' */
/** @typedef {Point & { angle: number, text: string }} StreetName Where a name goes, in pixels. */

/**
 * From the bottom up. A street is as wide as its metres, but no thinner than its pixels. It is named from some zoom on.
 * @type {{ kind: StreetClass, ink: string, metres: number, pixels: number, namedFrom: number }[]}
 */
const STYLES = [
  { kind: 'water', ink: 'water', metres: 70, pixels: 3, namedFrom: 14 },
  { kind: 'ferry', ink: 'street', metres: 0, pixels: 1, namedFrom: 14 },
  { kind: 'path', ink: 'street', metres: 1.5, pixels: 0.7, namedFrom: 17 },
  { kind: 'service', ink: 'street', metres: 3, pixels: 0.8, namedFrom: 17 },
  { kind: 'residential', ink: 'street', metres: 7, pixels: 1, namedFrom: 15 },
  { kind: 'tertiary', ink: 'avenue', metres: 10, pixels: 1.3, namedFrom: 14 },
  { kind: 'secondary', ink: 'avenue', metres: 12, pixels: 1.8, namedFrom: 13.5 },
  { kind: 'primary', ink: 'avenue', metres: 15, pixels: 2.6, namedFrom: 12 },
  { kind: 'motorway', ink: 'avenue', metres: 15, pixels: 2.6, namedFrom: 12 },
];
const ARROWS_FROM_ZOOM = 15;
const ARROW_ROOM = 24;
const SAME_NAME_GAP = 320;
const LONGEST_NAME = 32;
const NAME_PIXELS = 10;
/** A name lies beside its street, so that it hides no route along it. */
const NAME_LIFT = 8;
/** Names keep clear of each other on a grid of this many pixels. */
const NAME_CELL = 16;

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Model} model
 * @param {StreetTile[]} tiles
 */
export function drawStreets(context, camera, model, tiles) {
  for (const style of STYLES) strokeStreets(context, camera, model, tiles, style);
  if (zoomOf(camera) >= ARROWS_FROM_ZOOM) drawArrows(context, camera, tiles);
}

/**
 * Draws the streets, but no water, in one colour. The caller clips them to a jam.
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Model} model
 * @param {StreetTile[]} tiles
 * @param {string} ink
 */
export function tintStreets(context, camera, model, tiles, ink) {
  for (const style of STYLES)
    if (style.kind !== 'water') strokeStreets(context, camera, model, tiles, { ...style, ink });
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Model} model
 * @param {StreetTile[]} tiles
 * @param {(typeof STYLES)[number]} style
 */
function strokeStreets(context, camera, { projection }, tiles, { kind, ink, metres, pixels }) {
  const wide = (metres * camera.scale) / projection.metresPerUnit(camera.centre);
  // A canvas draws lines of one device pixel much faster, which matters with a whole city's streets.
  const width = Math.max(wide, pixels) > 1.2 ? Math.max(wide, pixels) : 1 / devicePixelRatio;
  for (const { origin, units, paths } of tiles) {
    const path = paths.get(kind);
    if (!path) continue;
    const scale = camera.scale / units;
    context.save();
    context.transform(scale, 0, 0, scale, camera.x(origin), camera.y(origin));
    Object.assign(context, {
      strokeStyle: colour(ink),
      lineWidth: width / scale,
      lineCap: width > 3 ? 'round' : 'butt',
      lineJoin: width > 3 ? 'round' : 'bevel',
    });
    context.stroke(path);
    context.restore();
  }
}

/** @param {Street} street */
const spanOf = ({ points }) => distanceBetween(points[0], points[points.length - 1]);

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {StreetTile[]} tiles
 */
function drawArrows(context, camera, tiles) {
  context.beginPath();
  for (const street of tiles.flatMap(tile => tile.streets)) {
    if (!street.isOneWay || spanOf(street) * camera.scale < ARROW_ROOM) continue;
    const { x, y, angle } = middleOf(camera, street.points);
    context.moveTo(x - 4 * Math.cos(angle - 0.6), y - 4 * Math.sin(angle - 0.6));
    context.lineTo(x, y);
    context.lineTo(x - 4 * Math.cos(angle + 0.6), y - 4 * Math.sin(angle + 0.6));
  }
  Object.assign(context, { strokeStyle: colour('faint'), lineWidth: 1.2 });
  context.stroke();
}

/**
 * Larger and longer streets choose first. A name that would touch another, or outgrow its street, is left out.
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {StreetTile[]} tiles
 */
export function placeNames(context, camera, tiles) {
  const kinds = STYLES.filter(({ namedFrom }) => zoomOf(camera) >= namedFrom).map(({ kind }) => kind);
  const named = tiles
    .flatMap(tile => tile.streets)
    .filter(({ name, kind, points }) => name && kinds.includes(kind) && camera.shows(points[0], 0))
    .sort((a, b) => kinds.indexOf(b.kind) - kinds.indexOf(a.kind) || spanOf(b) - spanOf(a));
  /** In pixels, of all the streets of each name. @type {Map<string, number>} */
  const lengths = new Map();
  for (const street of named) lengths.set(street.name, (lengths.get(street.name) ?? 0) + spanOf(street) * camera.scale);
  /** @type {Map<string, Point[]>} */
  const written = new Map();
  /** @type {Set<string>} */
  const taken = new Set();

  /** @type {StreetName[]} */
  const placed = [];

  context.save();
  context.font = font(NAME_PIXELS);
  for (const { name, points } of named) {
    const middle = middleOf(camera, points);
    const others = written.get(name) ?? [];
    if (others.some(other => distanceBetween(other, middle) < SAME_NAME_GAP)) continue;
    const text = shorten(name, LONGEST_NAME);
    const { width } = context.measureText(text);
    if (width > (lengths.get(name) ?? 0)) continue;
    const cells = cellsUnder(middle, width);
    if (cells.some(cell => taken.has(cell))) continue;

    for (const cell of cells) taken.add(cell);
    written.set(name, [...others, middle]);
    placed.push({ ...middle, text });
  }
  context.restore();
  return placed;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {StreetName[]} names
 */
export function drawNames(context, names) {
  context.save();
  Object.assign(context, {
    font: font(NAME_PIXELS),
    textAlign: 'center',
    fillStyle: colour('muted'),
    strokeStyle: colour('land'),
    lineWidth: 3,
    lineJoin: 'round',
  });
  for (const { x, y, angle, text } of names) {
    context.save();
    context.translate(x, y);
    // The arc tangent of the slope keeps the text upright.
    context.rotate(Math.atan(Math.tan(angle)));
    context.strokeText(text, 0, -NAME_LIFT);
    context.fillText(text, 0, -NAME_LIFT);
    context.restore();
  }
  context.restore();
}

/**
 * @param {Point & { angle: number }} middle
 * @param {number} width
 */
function cellsUnder({ x, y, angle }, width) {
  const cells = [];
  for (let along = -width / 2; along <= width / 2; along += NAME_CELL / 2) {
    const column = Math.floor((x + along * Math.cos(angle)) / NAME_CELL - 0.5);
    const row = Math.floor((y + along * Math.sin(angle)) / NAME_CELL - 0.5);
    cells.push(`${column} ${row}`, `${column + 1} ${row}`, `${column} ${row + 1}`, `${column + 1} ${row + 1}`);
  }
  return cells;
}
