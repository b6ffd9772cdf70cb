import { roundStep } from '../../common/canvas.js';
import { clamp } from '../../common/numbers.js';
import { colour, isDark } from '../../common/theme.js';
import { joined } from '../../common/wording.js';
import { drawStreets, placeNames } from './street-layer.js';

/** @import { Camera } from './camera.js' */
/** @import { StreetName } from './street-layer.js' */

const TILE = 256;
const DEEPEST_ZOOM = 19;
const MOST_TILES = 400;
const GRID_PIXELS = 44;

/** What lies under the plan, with a scale bar: a tile server's pictures, the fleet's own streets, or a grid. */
export class Backdrop {
  /** Of the streets that it last drew, for the plan to write over its routes. @type {StreetName[]} */
  names = [];
  /** Oldest first. @type {Map<string, HTMLImageElement>} */
  #tiles = new Map();
  #template;
  #credit;
  #onTile;

  /**
   * @param {Settings} settings
   * @param {() => void} onTile
   */
  constructor({ tiles, tilesCredit }, onTile) {
    this.#template = tiles;
    this.#credit = tilesCredit;
    this.#onTile = onTile;
  }

  /** @param {Model} model */
  creditFor({ scene }) {
    const credits = [scene.space === 'globe' && this.#credit, scene.streets?.credit];
    return joined(...new Set(credits));
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Camera} camera
   * @param {Model} model
   * @param {StreetTile[]} streets
   */
  draw(context, camera, model, streets) {
    const { projection, units } = model;
    const pixelsForEach = camera.scale / projection.metresPerUnit(camera.centre);
    const length = roundStep(GRID_PIXELS / pixelsForEach);
    const pixels = length * pixelsForEach;
    const hasTiles = this.#template !== undefined && projection.space === 'globe';
    this.names = !hasTiles && model.scene.streets ? placeNames(context, camera, streets) : [];
    if (hasTiles) this.#drawTiles(context, camera);
    else if (model.scene.streets) drawStreets(context, camera, model, streets);
    else drawGrid(context, camera, projection.space === 'globe' ? globeGridStep(camera) : pixels);

    context.fillStyle = colour('muted');
    context.textAlign = 'right';
    if (projection.space !== 'rows') context.fillRect(camera.width - 14 - pixels, camera.height - 20, pixels, 1.5);
    context.fillText(
      projection.space === 'rows' ? 'Laid out by travel time' : units.distance(length),
      camera.width - 14,
      camera.height - 29,
    );
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Camera} camera
   */
  #drawTiles(context, camera) {
    const zoom = clamp(Math.round(Math.log2(camera.scale / TILE)), 0, DEEPEST_ZOOM);
    const count = 2 ** zoom;
    const first = camera.pointAt({ x: 0, y: 0 });
    const last = camera.pointAt({ x: camera.width, y: camera.height });
    for (let row = Math.max(0, Math.floor(first.y * count)); row < Math.min(count, last.y * count); row++) {
      for (let column = Math.floor(first.x * count); column < last.x * count; column++) {
        const tile = this.#tile(zoom, ((column % count) + count) % count, row);
        if (tile.naturalWidth === 0) continue;
        // Whole pixels leave no seams.
        const from = { x: column / count, y: row / count };
        const to = { x: (column + 1) / count, y: (row + 1) / count };
        const x = Math.round(camera.x(from));
        const y = Math.round(camera.y(from));
        context.drawImage(tile, x, y, Math.round(camera.x(to)) - x, Math.round(camera.y(to)) - y);
      }
    }
    // A translucent layer fades the streets, so that the plan stands out.
    context.globalAlpha = isDark() ? 0.78 : 0.45;
    context.fillStyle = colour('land');
    context.fillRect(0, 0, camera.width, camera.height);
    context.globalAlpha = 1;
  }

  /**
   * @param {number} z
   * @param {number} x
   * @param {number} y
   */
  #tile(z, x, y) {
    const address = (this.#template ?? '')
      .replaceAll('{z}', `${z}`)
      .replaceAll('{x}', `${x}`)
      .replaceAll('{y}', `${y}`);
    const tile = this.#tiles.get(address) ?? Object.assign(new Image(), { onload: this.#onTile, src: address });
    this.#tiles.delete(address);
    this.#tiles.set(address, tile);
    if (this.#tiles.size > MOST_TILES) this.#tiles.delete(this.#tiles.keys().next().value ?? '');
    return tile;
  }
}

/** @param {Camera} camera A step in metres would change with the latitude, and make the grid creep in a pan. */
const globeGridStep = ({ scale }) => 2 ** Math.ceil(Math.log2(GRID_PIXELS / scale)) * scale;

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {number} step In pixels.
 */
function drawGrid(context, camera, step) {
  const origin = { x: 0, y: 0 };
  context.fillStyle = colour('grid');
  for (let x = camera.x(origin) % step; x < camera.width; x += step)
    context.fillRect(Math.round(x), 0, 1, camera.height);
  for (let y = camera.y(origin) % step; y < camera.height; y += step)
    context.fillRect(0, Math.round(y), camera.width, 1);
}
