// The worker's own street map, fetched a square at a time. A square of a higher zoom has smaller streets too.
import { get } from '../common/api.js';
import { distanceToLine } from './projection.js';

/** @import { Camera } from './map/camera.js' */

/** A tile's paths are in these units, since a canvas keeps only single precision. */
const TILE_UNITS = 4096;

/** Each level of tiles, with the zoom of the view from which it is used. */
const LEVELS = [
  { level: 14, fromZoom: 15 },
  { level: 12, fromZoom: 11.6 },
  { level: 10, fromZoom: 10 },
  { level: 8, fromZoom: 0 },
];
const MOST_TILES = 150;
const RETRY_PAUSE = 5000;

/**
 * As street tiles count it: at 0, the world is 256 pixels wide.
 * @param {Camera} camera
 */
export const zoomOf = camera => Math.log2(camera.scale / 256);

export class StreetTiles {
  /** Rises whenever a tile arrives. */
  revision = 0;
  /** Oldest first. One that is on its way is undefined. @type {Map<string, StreetTile | undefined>} */
  #tiles = new Map();
  #onTile;

  /** @param {() => void} [onTile] */
  constructor(onTile) {
    this.#onTile = onTile;
  }

  /**
   * The tiles to draw. Those that are missing are asked for, and coarser ones stand in for them.
   * @param {Camera} camera
   * @param {Model} model
   * @returns {StreetTile[]}
   */
  inView(camera, model) {
    const { projection, scene } = model;
    if (!scene.streets) return [];
    const { south, west, north, east } = scene.streets.bounds;
    const mapFirst = projection.point({ lat: north, lon: west });
    const mapLast = projection.point({ lat: south, lon: east });
    const viewFirst = camera.pointAt({ x: 0, y: 0 });
    const viewLast = camera.pointAt({ x: camera.width, y: camera.height });
    const [{ level }, ...coarser] = LEVELS.filter(({ fromZoom }) => zoomOf(camera) >= fromZoom).concat(
      LEVELS.slice(-1),
    );

    /** @param {'x' | 'y'} axis */
    function indices(axis) {
      const first = Math.floor(Math.max(0, mapFirst[axis], viewFirst[axis]) * 2 ** level);
      const last = Math.floor(Math.min(1, mapLast[axis], viewLast[axis]) * 2 ** level);
      return Array.from({ length: Math.max(0, last - first + 1) }, (_, at) => first + at);
    }
    const squares = indices('y').flatMap(y => indices('x').map(x => ({ x, y })));
    const tiles = squares.slice(0, MOST_TILES).flatMap(({ x, y }) => {
      const around = coarser.map(({ level: above }) => `${above}/${x >> (level - above)}/${y >> (level - above)}`);
      return this.#tile(level, x, y, model) ?? around.map(key => this.#tiles.get(key)).find(Boolean) ?? [];
    });
    return [...new Set(tiles)];
  }

  /**
   * The street in view that is nearest to a pixel, if one is within reach.
   * @param {Camera} camera
   * @param {Model} model
   * @param {Point} pixel
   * @param {number} hitRadius In pixels.
   */
  nearest(camera, model, pixel, hitRadius) {
    const point = camera.pointAt(pixel);
    let least = hitRadius / camera.scale;
    /** @type {Street | undefined} */
    let found;
    for (const street of this.inView(camera, model).flatMap(tile => tile.streets)) {
      const distance = distanceToLine(point, street.points);
      if (distance >= least || street.kind === 'water') continue;
      least = distance;
      found = street;
    }
    return found;
  }

  /**
   * @param {number} level
   * @param {number} x
   * @param {number} y
   * @param {Model} model
   */
  #tile(level, x, y, { projection }) {
    const key = `${level}/${x}/${y}`;
    const tile = this.#tiles.get(key);
    if (!this.#tiles.delete(key)) {
      /** @type {Promise<DrawnStreet[]>} */
      const answer = get(`v1/streets/${key}`);
      answer.then(
        streets => this.#settle(key, buildTile(streets, { x: x / 2 ** level, y: y / 2 ** level }, level, projection)),
        () => setTimeout(() => this.#settle(key, undefined), RETRY_PAUSE),
      );
    }
    this.#tiles.set(key, tile);
    if (this.#tiles.size > MOST_TILES) this.#tiles.delete(this.#tiles.keys().next().value ?? '');
    return tile;
  }

  /**
   * @param {string} key
   * @param {StreetTile | undefined} tile None if it failed, so that it is asked for again.
   */
  #settle(key, tile) {
    if (tile) this.#tiles.set(key, tile);
    else this.#tiles.delete(key);
    this.revision++;
    this.#onTile?.();
  }
}

/**
 * @param {DrawnStreet[]} drawn
 * @param {Point} origin
 * @param {number} level
 * @param {Model['projection']} projection
 * @returns {StreetTile}
 */
function buildTile(drawn, origin, level, projection) {
  const units = TILE_UNITS * 2 ** level;
  const streets = drawn.map(street => ({ ...street, points: projection.road(street.line) ?? [] }));
  /** @type {StreetTile['paths']} */
  const paths = new Map();
  for (const { kind, points } of streets) {
    const path = paths.get(kind) ?? new Path2D();
    paths.set(kind, path);
    points.forEach(({ x, y }, at) =>
      path[at === 0 ? 'moveTo' : 'lineTo']((x - origin.x) * units, (y - origin.y) * units),
    );
  }
  return { origin, units, streets, paths };
}
