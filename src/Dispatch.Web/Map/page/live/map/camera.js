import { clamp } from '../../common/numbers.js';

const SIDE_MARGIN = 66;
/** A narrow map cannot spare more of its width for each side. */
const MOST_SIDE_SHARE = 0.14;
/** Beyond the height of what lies over the top and the bottom of the map. */
const COVER_MARGIN = 26;
/** A view is fitted again once the fleet could be shown this many times as large. */
const LOOSEST_FIT = 2.5;

// What an empty map shows.
const WORLD_BOUNDS = { left: 0.1, right: 0.9, top: 0.2, bottom: 0.7 };
const PLANE_BOUNDS = { left: 0, right: 100, top: -100, bottom: 0 };

/** What part of the map is in view. `scale` is pixels for one unit of the projection. */
export class Camera {
  centre = { x: 0, y: 0 };
  scale = 1;
  width = 0;
  height = 0;
  /** The heights of the tools and of the legend, which lie over the map. Each begins as one row. */
  cover = { top: 38, bottom: 26 };
  /** Until the user moves it, it keeps the whole fleet in view. */
  isAutomatic = true;
  revision = 0;
  /** Called when the user has moved it. */
  onMove = () => {};
  #limits = [0, Infinity];

  /** @param {Point} point */
  x(point) {
    return (point.x - this.centre.x) * this.scale + this.width / 2;
  }

  /** @param {Point} point */
  y(point) {
    return (point.y - this.centre.y) * this.scale + this.height / 2;
  }

  /**
   * @param {Point} pixel
   * @returns {Point}
   */
  pointAt({ x, y }) {
    return {
      x: this.centre.x + (x - this.width / 2) / this.scale,
      y: this.centre.y + (y - this.height / 2) / this.scale,
    };
  }

  /**
   * @param {Point} point
   * @param {number} margin Pixels inside the edge, or if negative, outside it.
   */
  shows(point, margin) {
    const x = this.x(point);
    const y = this.y(point);
    return x >= margin && x <= this.width - margin && y >= margin && y <= this.height - margin;
  }

  /** @param {Point} centre */
  moveTo(centre) {
    this.centre = centre;
    this.isAutomatic = false;
    this.revision++;
    this.onMove();
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.moveTo({ x: this.centre.x + right / this.scale, y: this.centre.y + down / this.scale });
  }

  /**
   * @param {number} factor
   * @param {Point} pixel Stays where it is.
   */
  zoom(factor, pixel = { x: this.width / 2, y: this.height / 2 }) {
    const anchor = this.pointAt(pixel);
    this.scale = clamp(this.scale * factor, this.#limits[0], this.#limits[1]);
    this.pan(this.x(anchor) - pixel.x, this.y(anchor) - pixel.y);
  }

  /**
   * @param {Point[]} points
   * @param {boolean} isGlobe
   * @param {boolean} isForced If not, a view that is good enough is left alone.
   */
  fit(points, isGlobe, isForced) {
    const { left, right, top, bottom } = boundsOf(points, isGlobe);
    const topMargin = this.cover.top + COVER_MARGIN;
    const bottomMargin = this.cover.bottom + COVER_MARGIN;
    const sideMargin = Math.min(SIDE_MARGIN, MOST_SIDE_SHARE * this.width);
    const width = Math.max(1, this.width - 2 * sideMargin);
    const height = Math.max(1, this.height - topMargin - bottomMargin);
    const tightScale = Math.min(width / (right - left), height / (bottom - top));
    // A single place has no extent, so the view gets about the size of a town.
    const scale = Number.isFinite(tightScale) ? tightScale : height / (isGlobe ? 4e-4 : 100);
    /** @param {number} y */
    const isUncovered = y => y > topMargin - 8 && y < this.height - bottomMargin + 8;
    const isClear = points.every(point => this.shows(point, sideMargin / 2) && isUncovered(this.y(point)));
    if (!isForced && isClear && scale < LOOSEST_FIT * this.scale) return;
    this.#limits = isGlobe ? [256, 2 ** 28] : [scale / 100, scale * 10_000];
    this.scale = clamp(scale, this.#limits[0], this.#limits[1]);
    this.centre = { x: (left + right) / 2, y: (top + bottom) / 2 - (topMargin - bottomMargin) / 2 / this.scale };
    this.revision++;
  }
}

/**
 * @param {Point[]} points
 * @param {boolean} isGlobe
 */
function boundsOf(points, isGlobe) {
  if (points.length === 0) return isGlobe ? WORLD_BOUNDS : PLANE_BOUNDS;

  const bounds = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (const { x, y } of points) {
    bounds.left = Math.min(bounds.left, x);
    bounds.right = Math.max(bounds.right, x);
    bounds.top = Math.min(bounds.top, y);
    bounds.bottom = Math.max(bounds.bottom, y);
  }
  return bounds;
}
