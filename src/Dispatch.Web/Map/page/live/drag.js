// Dragging an order to a vehicle, from any view to any other.
import { showTip } from '../common/notices.js';
import { giveTo } from './events.js';

/** @import { LiveState } from './state.js' */

/** A pointer that moves less than this many pixels is making a click. */
export const DRAG_THRESHOLD = 5;

/**
 * Canvases say which vehicle is under a pointer. Other elements carry `data-vehicle`.
 * @type {Map<Element, (pointer: MouseEvent) => string | undefined>}
 */
export const vehicleFinders = new Map();

/** @param {MouseEvent} pointer */
function vehicleUnder(pointer) {
  const element = document.elementFromPoint(pointer.clientX, pointer.clientY);
  for (const [area, find] of vehicleFinders) if (area.contains(element)) return find(pointer);
  return element?.closest('[data-vehicle]')?.getAttribute('data-vehicle') ?? undefined;
}

export const isDragging = () => document.body.classList.contains('dragging');

/**
 * Follows a press on an order, which becomes a drag once the pointer has moved.
 * @param {LiveState} state
 * @param {string} order
 * @param {PointerEvent} press
 */
export function watchDrag(state, order, press) {
  const watching = new AbortController();
  /** @param {PointerEvent} pointer */
  const end = pointer => {
    const vehicle = isDragging() && pointer.type === 'pointerup' ? vehicleUnder(pointer) : undefined;
    watching.abort();
    document.body.classList.remove('dragging');
    showTip(undefined, pointer);
    if (vehicle === undefined) return;
    state.choose({ kind: 'order', id: order });
    void giveTo(state, order, vehicle);
  };
  addEventListener(
    'pointermove',
    pointer => {
      if (
        !isDragging() &&
        Math.hypot(pointer.clientX - press.clientX, pointer.clientY - press.clientY) < DRAG_THRESHOLD
      )
        return;
      document.body.classList.add('dragging');
      const vehicle = vehicleUnder(pointer);
      showTip(`${order}\n${vehicle === undefined ? 'Drop it on a vehicle' : `Give it to ${vehicle}`}`, pointer);
    },
    { signal: watching.signal },
  );
  addEventListener('pointerup', end, { signal: watching.signal });
  addEventListener('pointercancel', end, { signal: watching.signal });
}
