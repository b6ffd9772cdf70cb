import { Surface } from '../../common/canvas.js';
import { byId, getElement } from '../../common/dom.js';
import { showTip } from '../../common/notices.js';
import { clamp } from '../../common/numbers.js';
import { isDragging, vehicleFinders, watchDrag } from '../drag.js';
import { describeStop } from '../words.js';
import { busyFirst } from './lists.js';
import { AXIS_HEIGHT, drawTimeline, NAMES_WIDTH, TimeScale } from './timeline-drawing.js';

/** @import { LiveState } from '../state.js' */
/** @import { Lane } from './timeline-drawing.js' */

const VEHICLE_LANE = 22;
const STOP_LANE = 18;
const HIT_RADIUS = 5;

/**
 * A lane for each vehicle. The chosen one opens into a lane for each stop, with its window. Only the lanes in view are
 * drawn.
 */
export class Timeline {
  /** @type {Lane[]} */
  #lanes = [];
  /** @type {TimeScale | undefined} */
  #scale;
  #revealed = '';
  #frame = getElement('timeline');
  #surface = new Surface(byId('timeline-canvas', HTMLCanvasElement), () => this.draw());
  #state;

  /** @param {LiveState} state */
  constructor(state) {
    const frame = this.#frame;
    this.#state = state;
    new ResizeObserver(([{ contentRect }]) =>
      requestAnimationFrame(() => {
        this.#surface.canvas.style.height = `${contentRect.height}px`;
      }),
    ).observe(frame);
    frame.onscroll = () => this.draw();
    frame.onkeydown = event => this.#step(event);
    frame.onpointerleave = event => showTip(undefined, event);
    frame.onpointermove = event => {
      const { stop } = this.#hitTest(event);
      if (!isDragging()) showTip(stop && state.model && describeStop(stop, state.model), event);
    };
    this.#surface.canvas.onpointerdown = event => {
      const { stop } = this.#hitTest(event);
      if (stop?.order !== undefined) watchDrag(state, stop.order, event);
      this.#surface.canvas.onclick = ({ clientY }) =>
        Math.abs(clientY - event.clientY) < HIT_RADIUS && this.#choose(this.#hitTest(event));
    };
    vehicleFinders.set(frame, pointer => this.#hitTest(pointer).vehicle?.id);
  }

  draw() {
    const state = this.#state;
    const { model, chosenVehicle } = this.#state;
    if (!model || this.#surface.width === 0) return;
    let top = AXIS_HEIGHT;
    this.#lanes = busyFirst(model).flatMap(vehicle =>
      [undefined, ...(vehicle === chosenVehicle ? vehicle.stops : [])].map(stop => {
        const height = stop ? STOP_LANE : VEHICLE_LANE;
        const lane = { vehicle, stop, height, top };
        top += height;
        return lane;
      }),
    );
    getElement('timeline-extent').style.height = `${top + 4}px`;
    this.#reveal();
    this.#scale = new TimeScale(model, state.clock.now, this.#surface.width);
    const scroll = this.#frame.scrollTop;
    const inView = this.#lanes.filter(
      lane => lane.top + lane.height > scroll && lane.top < scroll + this.#surface.height,
    );
    drawTimeline(
      this.#surface,
      state,
      model,
      this.#scale,
      inView.map(lane => ({ ...lane, top: lane.top - scroll })),
    );
  }

  #reveal() {
    const { chosenVehicle, chosenOrder } = this.#state;
    const chosen = JSON.stringify([chosenVehicle?.id, chosenOrder?.id]);
    if (this.#revealed === chosen) return;
    this.#revealed = chosen;
    const own = this.#lanes.filter(lane => lane.vehicle === chosenVehicle);
    const lane = own.find(({ stop }) => stop && stop.order === chosenOrder?.id) ?? own.at(0);
    if (lane)
      this.#frame.scrollTop = Math.max(own[0].top - AXIS_HEIGHT, lane.top + 2 * lane.height - this.#surface.height);
  }

  /**
   * @param {MouseEvent} pointer
   * @returns {{ vehicle?: Vehicle, stop?: Stop }}
   */
  #hitTest({ clientX, clientY }) {
    const box = this.#frame.getBoundingClientRect();
    const scale = this.#scale;
    const x = clientX - box.left;
    const y = clientY - box.top + this.#frame.scrollTop;
    const lane =
      clientY - box.top < AXIS_HEIGHT ? undefined : this.#lanes.find(({ top, height }) => y >= top && y < top + height);
    if (!lane || !scale || lane.stop || x < NAMES_WIDTH) return lane ?? {};
    /** @param {Stop} stop */
    const pixelsFrom = stop => Math.abs(x - clamp(x, scale.x(stop.start), scale.x(stop.departure)));
    const near = [...lane.vehicle.done, ...lane.vehicle.routes.flatMap(route => route.stops)].filter(
      stop => pixelsFrom(stop) < HIT_RADIUS,
    );
    return { vehicle: lane.vehicle, stop: near.sort((a, b) => pixelsFrom(a) - pixelsFrom(b))[0] };
  }

  /** @param {{ vehicle?: Vehicle, stop?: Stop }} found */
  #choose({ vehicle, stop }) {
    this.#state.choose(
      stop?.order !== undefined ? { kind: 'order', id: stop.order } : vehicle && { kind: 'vehicle', id: vehicle.id },
      true,
    );
  }

  /** @param {KeyboardEvent} event */
  #step(event) {
    const { model, chosenVehicle, chosenOrder } = this.#state;
    const [down, right] =
      { ArrowDown: [1, 0], ArrowUp: [-1, 0], ArrowRight: [0, 1], ArrowLeft: [0, -1] }[event.key] ?? [];
    if (!model || down === undefined) return;
    event.preventDefault();
    const vehicles = busyFirst(model);
    const vehicle = chosenVehicle
      ? vehicles[clamp(vehicles.indexOf(chosenVehicle) + down, 0, vehicles.length - 1)]
      : vehicles.at(0);
    // The arrow keys visit each order once, though a shipment has two stops.
    const firsts = vehicle?.stops.filter(stop => model.orders.get(stop.order ?? '')?.stops[0] === stop) ?? [];
    const at = Math.min(firsts.length - 1, firsts.findIndex(stop => stop.order === chosenOrder?.id) + right);
    this.#choose({ vehicle, stop: right ? firsts[at] : undefined });
  }
}
