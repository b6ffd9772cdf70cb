// Moving about a map by mouse, touch and keyboard.
import { byId } from '../../common/dom.js';
import { showTip } from '../../common/notices.js';
import { distanceBetween } from '../projection.js';

/** @import { Camera } from './camera.js' */
/** @typedef {{ move?: (pixel: Point) => void, end?: (pixel: Point) => void }} Drag */
/**
 * @typedef {object} MapActions
 * @property {() => void} showAll
 * @property {(pixel: Point, event: PointerEvent) => void} hover
 * @property {(pixel: Point, hitRadius: number) => void} click
 * @property {(pixel: Point, event: PointerEvent) => Drag | undefined} [grab] Makes a press something other than a pan.
 * @property {boolean} [isInScrollingPage] The wheel then scrolls the page, until the map has the focus.
 */

export const MOUSE_HIT_RADIUS = 10;
export const TOUCH_HIT_RADIUS = 22;
/** A pointer that moves less than this many pixels is making a click. */
export const DRAG_THRESHOLD = 5;
/** A finger rolls as it taps. */
const TOUCH_DRAG_THRESHOLD = 12;
const ZOOM_STEP = 1.6;
const KEY_STEP = 40;
/** How far a wheel turns for one step of zoom. */
const WHEEL_STEP = { pixels: 160, lines: 4 };

/** @param {PointerEvent} event */
export const hitRadiusOf = event => (event.pointerType === 'touch' ? TOUCH_HIT_RADIUS : MOUSE_HIT_RADIUS);

/** @param {PointerEvent} event */
const dragThresholdOf = event => (event.pointerType === 'touch' ? TOUCH_DRAG_THRESHOLD : DRAG_THRESHOLD);

/**
 * @param {HTMLElement} map
 * @param {MouseEvent} event
 */
export function pixelOf(map, { clientX, clientY }) {
  const { left, top } = map.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

/**
 * @param {HTMLElement} map It gets zoom buttons beside it.
 * @param {Camera} camera
 * @param {MapActions} actions
 */
export function navigate(map, camera, actions) {
  map.after(byId('zoom-buttons', HTMLTemplateElement).content.cloneNode(true));
  listenToPointers(map, camera, actions);
  listenToKeys(map, camera, actions);
  map.onwheel = event => {
    // A touchpad's pinch comes as a wheel with Ctrl.
    if (actions.isInScrollingPage && document.activeElement !== map && !event.ctrlKey) return;
    event.preventDefault();
    const step = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? WHEEL_STEP.pixels : WHEEL_STEP.lines;
    camera.zoom(ZOOM_STEP ** (-event.deltaY / step), pixelOf(map, event));
  };
}

/**
 * @param {HTMLElement} map
 * @param {Camera} camera
 * @param {MapActions} actions
 */
function listenToPointers(map, camera, { hover, click, grab }) {
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  /** @type {{ pixel: Point, drag?: Drag, hasMoved: boolean } | undefined} */
  let press;

  map.onpointerdown = event => {
    if (event.button !== 0) return;
    const pixel = pixelOf(map, event);
    pointers.set(event.pointerId, pixel);
    const isPinch = pointers.size > 1;
    press = { pixel, drag: isPinch ? undefined : grab?.(pixel, event), hasMoved: isPinch };
    if (!press.drag) map.setPointerCapture(event.pointerId);
  };

  map.onpointermove = event => {
    const pixel = pixelOf(map, event);
    const last = pointers.get(event.pointerId);
    if (!press || !last) {
      hover(pixel, event);
      return;
    }
    press.hasMoved ||= distanceBetween(pixel, press.pixel) >= dragThresholdOf(event);
    if (!press.hasMoved) return;
    pointers.set(event.pointerId, pixel);
    showTip(undefined, event);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (press.drag) press.drag.move?.(pixel);
    else followPointer(camera, last, pixel, other);
  };

  /** @param {PointerEvent} event */
  function release(event) {
    if (!pointers.delete(event.pointerId) || pointers.size > 0 || !press) return;
    const { pixel, drag, hasMoved } = press;
    const last = pixelOf(map, event);
    press = undefined;
    if (event.type !== 'pointerup') return;
    if (hasMoved || distanceBetween(last, pixel) >= dragThresholdOf(event)) drag?.end?.(last);
    else click(pixel, hitRadiusOf(event));
  }
  addEventListener('pointerup', release);
  addEventListener('pointercancel', release);
  addEventListener('keydown', ({ key }) => {
    if (key === 'Escape') press = undefined;
  });
  map.onpointerleave = event => showTip(undefined, event);
}

/**
 * @param {Camera} camera
 * @param {Point} from
 * @param {Point} to
 * @param {Point | undefined} other The second finger of a pinch.
 */
function followPointer(camera, from, to, other) {
  if (other) {
    const between = { x: (to.x + other.x) / 2, y: (to.y + other.y) / 2 };
    camera.zoom(distanceBetween(to, other) / (distanceBetween(from, other) || 1), between);
  }
  const share = other ? 1 / 2 : 1;
  camera.pan((from.x - to.x) * share, (from.y - to.y) * share);
}

/**
 * Each zoom button stands for the key that it names.
 * @param {HTMLElement} map
 * @param {Camera} camera
 * @param {MapActions} actions
 */
function listenToKeys(map, camera, { showAll, click }) {
  /** @type {Record<string, ((step: number) => void) | undefined>} */
  const keys = {
    ArrowLeft: step => camera.pan(-step, 0),
    ArrowRight: step => camera.pan(step, 0),
    ArrowUp: step => camera.pan(0, -step),
    ArrowDown: step => camera.pan(0, step),
    Enter: () => click({ x: camera.width / 2, y: camera.height / 2 }, TOUCH_HIT_RADIUS),
    '+': () => camera.zoom(ZOOM_STEP),
    '=': () => camera.zoom(ZOOM_STEP),
    '-': () => camera.zoom(1 / ZOOM_STEP),
    0: showAll,
  };
  map.onkeydown = event => {
    const action = keys[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action(event.shiftKey ? KEY_STEP / 8 : KEY_STEP);
  };
  for (const button of map.parentElement?.querySelectorAll('[data-key]') ?? [])
    button.addEventListener('click', () => keys[button.getAttribute('data-key') ?? '']?.(KEY_STEP));
}
