// The map's mouse, fingers and keys.
import { part } from '../../common/dom.js';
import { showTip } from '../../common/notices.js';
import { isDragging, SLOP, vehicleFinders, watchDrag } from '../drag.js';
import { gap } from '../projection.js';
import { pick } from './picking.js';

/** @import { LiveState } from '../state.js' */
/** @import { Camera } from './camera.js' */

const MOUSE_REACH = 10;
const FINGER_REACH = 22;
const ZOOM_STEP = 1.6;
const KEY_STEP = 40;
const USUAL_JAM_PIXELS = 50;

/**
 * @param {LiveState} state
 * @param {Camera} camera
 * @param {() => void} showAll
 */
export function listenToMap(state, camera, showAll) {
  const map = part('map');
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  /** @type {{ pixel: Point, job: 'pan' | 'pin' | 'jam', hasMoved: boolean } | undefined} */
  let press;

  /** @param {MouseEvent} event */
  function pixelOf({ clientX, clientY }) {
    const { left, top } = map.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  /** @param {PointerEvent} event */
  const reachOf = event => (event.pointerType === 'touch' ? FINGER_REACH : MOUSE_REACH);

  /**
   * @param {Point} pixel
   * @param {number} reach
   */
  function useTool(pixel, reach, radius = USUAL_JAM_PIXELS) {
    if (state.tool === 'select') state.choose(pick(state, camera, pixel, reach)?.choice);
    else
      state.act({
        choice: undefined,
        draft: { kind: state.tool, point: camera.pointAt(pixel), radius: radius / camera.scale },
      });
  }

  map.onpointerdown = event => {
    if (event.button !== 0) return;
    const pixel = pixelOf(event);
    pointers.set(event.pointerId, pixel);
    const id =
      state.tool === 'select' && pointers.size === 1
        ? pick(state, camera, pixel, reachOf(event))?.stop?.order
        : undefined;
    const order = id === undefined ? undefined : state.model?.orders.get(id);
    // A finger lands on some stop almost anywhere, so it drags only the one that is chosen.
    const isPin =
      order &&
      !order.closed &&
      !state.model?.scene.isTour &&
      (event.pointerType !== 'touch' || order === state.chosenOrder);
    const toolJob = state.tool === 'jam' && pointers.size === 1 ? 'jam' : 'pan';
    press = {
      pixel,
      job: isPin ? 'pin' : toolJob,
      hasMoved: pointers.size > 1,
    };
    if (isPin) watchDrag(state, order.id, event);
    else map.setPointerCapture(event.pointerId);
  };

  map.onpointermove = event => {
    const pixel = pixelOf(event);
    const last = pointers.get(event.pointerId);
    if (!press || !last) {
      if (isDragging()) return;
      const found = state.tool === 'select' ? pick(state, camera, pixel, MOUSE_REACH) : undefined;
      map.classList.toggle('pointing', found !== undefined);
      showTip(found?.about(), event);
      return;
    }
    press.hasMoved ||= gap(pixel, press.pixel) >= SLOP;
    if (!press.hasMoved || press.job === 'pin') return;
    pointers.set(event.pointerId, pixel);
    showTip(undefined, event);
    if (press.job === 'jam') {
      const radius = gap(pixel, press.pixel) / camera.scale;
      state.act({
        choice: undefined,
        draft: { kind: 'jam', point: camera.pointAt(press.pixel), radius, isUnfinished: true },
      });
      return;
    }
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other)
      camera.zoom(gap(pixel, other) / (gap(last, other) || 1), {
        x: (pixel.x + other.x) / 2,
        y: (pixel.y + other.y) / 2,
      });
    camera.pan((last.x - pixel.x) / pointers.size, (last.y - pixel.y) / pointers.size);
  };

  /** @param {PointerEvent} event */
  function release(event) {
    if (!pointers.delete(event.pointerId) || pointers.size > 0 || !press) return;
    const { pixel, job, hasMoved } = press;
    press = undefined;
    if (event.type !== 'pointerup' || isDragging()) return;
    if (!hasMoved) useTool(pixel, reachOf(event));
    else if (job === 'jam') useTool(pixel, 0, Math.max(SLOP, gap(pixelOf(event), pixel)));
  }
  addEventListener('pointerup', release);
  addEventListener('pointercancel', release);
  map.onpointerleave = event => showTip(undefined, event);

  map.addEventListener(
    'wheel',
    event => {
      event.preventDefault();
      camera.zoom(
        ZOOM_STEP ** (-event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 160 : 4)),
        pixelOf(event),
      );
    },
    { passive: false },
  );

  const zoomIn = () => camera.zoom(ZOOM_STEP);
  const zoomOut = () => camera.zoom(1 / ZOOM_STEP);
  part('zoom-in').onclick = zoomIn;
  part('zoom-out').onclick = zoomOut;
  part('zoom-fit').onclick = showAll;
  map.onkeydown = event => {
    const step = event.shiftKey ? KEY_STEP / 8 : KEY_STEP;
    const action = {
      ArrowLeft: () => camera.pan(-step, 0),
      ArrowRight: () => camera.pan(step, 0),
      ArrowUp: () => camera.pan(0, -step),
      ArrowDown: () => camera.pan(0, step),
      Enter: () => useTool({ x: camera.width / 2, y: camera.height / 2 }, FINGER_REACH),
      '+': zoomIn,
      '=': zoomIn,
      '-': zoomOut,
      0: showAll,
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  };

  vehicleFinders.set(map, pointer => {
    const found = pick(state, camera, pixelOf(pointer), FINGER_REACH);
    return found?.choice.kind === 'vehicle' ? found.choice.id : found?.stop?.vehicle?.id;
  });
}
