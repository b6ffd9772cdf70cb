// What pointing, clicking and dragging on the live map do under each tool.
import { getElement } from '../../common/dom.js';
import { showTip } from '../../common/notices.js';
import { isDragging, vehicleFinders, watchDrag } from '../drag.js';
import { closeStreet } from '../events.js';
import { distanceBetween } from '../projection.js';
import { DRAG_THRESHOLD, hitRadiusOf, MOUSE_HIT_RADIUS, navigate, pixelOf, TOUCH_HIT_RADIUS } from './navigation.js';
import { pick } from './picking.js';

/** @import { LiveState } from '../state.js' */
/** @import { Camera } from './camera.js' */
/** @import { Drag } from './navigation.js' */

const USUAL_JAM_PIXELS = 50;

/**
 * @param {LiveState} state
 * @param {Camera} camera
 * @param {() => void} showAll
 */
export function listenToMap(state, camera, showAll) {
  const map = getElement('map');

  /**
   * @param {Point} pixel
   * @param {number} hitRadius
   */
  const streetAt = (pixel, hitRadius) => state.model && state.streets.nearest(camera, state.model, pixel, hitRadius);

  /**
   * @param {Point} pixel
   * @param {PointerEvent} event
   */
  function hover(pixel, event) {
    if (isDragging()) return;
    const found = state.tool === 'select' ? pick(state, camera, pixel, MOUSE_HIT_RADIUS) : undefined;
    const street = state.tool === 'close' ? streetAt(pixel, MOUSE_HIT_RADIUS) : undefined;
    if (street !== state.pointedStreet) state.act({ pointedStreet: street });
    map.classList.toggle('pointing', found !== undefined);
    showTip(found?.about() ?? street?.name, event);
  }

  /**
   * @param {Point} pixel
   * @param {number} hitRadius
   */
  function click(pixel, hitRadius) {
    if (state.tool === 'select') state.choose(pick(state, camera, pixel, hitRadius)?.choice);
    else if (state.tool === 'close') void closeStreet(state, streetAt(pixel, hitRadius));
    else {
      const radius = state.draft?.radius ?? USUAL_JAM_PIXELS / camera.scale;
      state.placeDraft({ kind: state.tool, point: camera.pointAt(pixel), radius });
    }
  }

  /**
   * @param {Point} pixel
   * @param {PointerEvent} event
   * @returns {Drag | undefined}
   */
  function grab(pixel, event) {
    if (state.tool === 'jam') {
      map.setPointerCapture(event.pointerId);
      return { move: edge => drawJam(pixel, edge, true), end: edge => drawJam(pixel, edge, false) };
    }
    // A press nearly always hits some stop, so it drags only the chosen order, and otherwise pans.
    const order = state.tool === 'select' ? pick(state, camera, pixel, hitRadiusOf(event))?.stop?.order : undefined;
    const isDragged = order !== undefined && state.isChosen('order', order) && watchDrag(state, order, event);
    return isDragged ? {} : undefined;
  }

  /**
   * @param {Point} centre
   * @param {Point} edge
   * @param {boolean} isUnfinished
   */
  function drawJam(centre, edge, isUnfinished) {
    const radius = Math.max(DRAG_THRESHOLD, distanceBetween(centre, edge)) / camera.scale;
    state.placeDraft({ kind: 'jam', point: camera.pointAt(centre), radius, isUnfinished });
  }

  navigate(map, camera, { showAll, hover, click, grab });
  vehicleFinders.set(map, pointer => {
    const found = pick(state, camera, pixelOf(map, pointer), TOUCH_HIT_RADIUS);
    return found?.choice.kind === 'vehicle' ? found.choice.id : found?.stop?.vehicle?.id;
  });
}
