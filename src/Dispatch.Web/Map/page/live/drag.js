// Dragging an order to a vehicle, from any view to any other.
import { showTip } from '../common/notices.js';
import { giveTo, isOpen } from './goods.js';

/** @import { LiveState } from './state.js' */

/** An order must be dragged this many pixels, so that a slip of the hand gives it to nobody. */
const ORDER_DRAG_THRESHOLD = 24;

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
 * Follows a press on an order, which becomes a drag once the pointer has moved. False if no vehicle can be given it.
 * @param {LiveState} state
 * @param {string} order
 * @param {PointerEvent} press
 */
export function watchDrag(state, order, press) {
  const own = state.model?.orders.get(order);
  if (!own || !isOpen(own) || state.model?.scene.isTour) return false;
  const ownVehicle = own.unassigned ? undefined : own.stops[0]?.vehicle?.id;
  const watching = new AbortController();
  const { signal } = watching;

  /** @param {PointerEvent} pointer */
  const isClearOfPress = pointer =>
    Math.hypot(pointer.clientX - press.clientX, pointer.clientY - press.clientY) >= ORDER_DRAG_THRESHOLD;

  /** @param {PointerEvent} pointer Dropping an order where it was, or on its own vehicle, changes nothing. */
  function targetOf(pointer) {
    const vehicle = isClearOfPress(pointer) ? vehicleUnder(pointer) : undefined;
    return vehicle === ownVehicle ? undefined : vehicle;
  }

  function stop() {
    watching.abort();
    document.body.classList.remove('dragging');
    showTip(undefined, press);
  }

  /** @param {PointerEvent} pointer */
  function move(pointer) {
    if (!isDragging() && !isClearOfPress(pointer)) return;
    document.body.classList.add('dragging');
    const vehicle = targetOf(pointer);
    const wayOut = pointer.pointerType === 'touch' ? 'Anywhere else cancels' : 'Esc cancels';
    const hint = vehicle === undefined ? `Drop it on another vehicle. ${wayOut}` : `Give it to ${vehicle}`;
    showTip(`${order}\n${hint}`, pointer);
  }

  /** @param {PointerEvent} pointer */
  function drop(pointer) {
    const vehicle = isDragging() ? targetOf(pointer) : undefined;
    stop();
    if (vehicle === undefined) return;
    state.choose({ kind: 'order', id: order });
    void giveTo(state, order, vehicle);
  }

  /** @param {KeyboardEvent} event */
  function cancel(event) {
    if (event.key !== 'Escape') return;
    // The card stays open.
    event.stopPropagation();
    stop();
  }

  addEventListener('pointermove', move, { signal });
  addEventListener('pointerup', drop, { signal });
  addEventListener('pointercancel', stop, { signal });
  // A second finger makes it a pinch.
  addEventListener('pointerdown', stop, { signal, capture: true });
  addEventListener('keydown', cancel, { signal, capture: true });
  return true;
}
