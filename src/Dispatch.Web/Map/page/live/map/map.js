import { Surface } from '../../common/canvas.js';
import { byId, getElement, setText } from '../../common/dom.js';
import { colour } from '../../common/theme.js';
import { Backdrop } from './backdrop.js';
import { Camera } from './camera.js';
import { listenToMap } from './gestures.js';
import { drawMotion, vehiclesOnMap, pathAhead } from './motion-layer.js';
import { currentTraffic, drawPlan, strandedOf } from './plan-layer.js';
import { depotsOf } from './route-layer.js';
import { linesOf } from './traffic-layer.js';

/** @import { LiveState } from '../state.js' */

const MOTION_INTERVAL = 30;
const MARGIN = 48;

/** Three canvases, one above the other. Each is drawn again only when what it shows has changed. */
export class FleetMap {
  #camera = new Camera();
  #drawn = { backdrop: '', plan: '', motion: '' };
  #needsFit = true;
  #hasNewCover = false;
  #nextMotion = 0;
  /** @type {Scene | undefined} */
  #fitted;
  #state;
  #backdrop;
  #layers;

  /**
   * @param {LiveState} state
   * @param {Settings} settings
   */
  constructor(state, settings) {
    const camera = this.#camera;
    this.#state = state;
    this.#backdrop = new Backdrop(settings, () => {
      this.#drawn.backdrop = '';
    });
    this.#layers = ['backdrop', 'plan', 'motion'].map(
      name =>
        new Surface(byId(`map-${name}`, HTMLCanvasElement), () => {
          camera.width = this.#layers[0].width;
          camera.height = this.#layers[0].height;
          this.#needsFit ||= camera.isAutomatic;
          camera.revision++;
        }),
    );
    this.#watchCover('top', getElement('map-tools'));
    this.#watchCover('bottom', getElement('map-legend'));
    listenToMap(state, camera, () => this.#showAll());
  }

  /**
   * The tools and the legend wrap on a narrow map, and would then hide the stops at its edge.
   * @param {'top' | 'bottom'} edge
   * @param {HTMLElement} element
   */
  #watchCover(edge, element) {
    const { cover } = this.#camera;
    const least = cover[edge];
    new ResizeObserver(() => {
      cover[edge] = Math.max(least, element.offsetHeight);
      this.#hasNewCover = true;
    }).observe(element);
  }

  /** Fits the next frame to the whole fleet, and lets the camera follow it again. */
  #showAll() {
    this.#camera.isAutomatic = true;
    this.#needsFit = true;
  }

  /**
   * True if it drew the plan, which is the slow part.
   * @param {Model} model
   */
  draw(model) {
    const state = this.#state;
    const camera = this.#camera;
    const [backdrop, plan, motion] = this.#layers;
    if (camera.width === 0) return false;
    this.#positionCamera(model);
    const { streets } = model.scene;
    const view = [camera.revision, colour('land'), devicePixelRatio, streets?.credit, state.streets.revision].join(' ');
    if (this.#isNew('backdrop', view)) {
      this.#backdrop.draw(backdrop.begin(), camera, model, state.streets.inView(camera, model));
      setText(getElement('map-credit'), this.#backdrop.creditFor(model));
    }
    const content = `${view} ${state.revision} ${currentTraffic(state).length}`;
    const isNewPlan = this.#isNew('plan', content);
    if (isNewPlan) drawPlan(plan.begin(), camera, state, model, this.#backdrop.names);
    if (!isNewPlan && performance.now() < this.#nextMotion) return false;
    this.#nextMotion = performance.now() + MOTION_INTERVAL;
    // At real speed, a vehicle takes seconds to cross a pixel.
    const halfPixels = vehiclesOnMap(state, model).flatMap(({ path: [here] }) => [
      Math.round(2 * camera.x(here)),
      Math.round(2 * camera.y(here)),
    ]);
    if (this.#isNew('motion', `${content} ${halfPixels}`)) drawMotion(motion.begin(), camera, state, model);
    return isNewPlan;
  }

  /**
   * @param {'backdrop' | 'plan' | 'motion'} layer
   * @param {string} content
   */
  #isNew(layer, content) {
    const isNew = this.#drawn[layer] !== content;
    this.#drawn[layer] = content;
    return isNew;
  }

  /** @param {Model} model */
  #positionCamera(model) {
    const state = this.#state;
    const camera = this.#camera;
    const isGlobe = model.projection.space === 'globe';
    if (this.#fitted?.space !== model.scene.space) this.#showAll();
    // The map holds still under a tool, and otherwise moves by itself only to take in something new.
    const hasNews = this.#fitted !== model.scene || this.#hasNewCover;
    if (this.#needsFit || (camera.isAutomatic && state.tool === 'select' && hasNews)) {
      const couriers = model.scene.vehicles.filter(({ isCourier }) => isCourier);
      const starts = couriers.map(({ start }) => model.projection.point(start));
      const points = [...model.stops, ...strandedOf(model)].map(({ point }) => point);
      camera.fit([...points, ...depotsOf(model), ...starts], isGlobe, this.#needsFit);
      this.#needsFit = false;
      this.#hasNewCover = false;
      this.#fitted = model.scene;
    }
    if (!state.wantsReveal) return;
    state.wantsReveal = false;
    const point = chosenPoint(state, model);
    if (point && !camera.shows(point, MARGIN)) camera.moveTo(point);
  }
}

/**
 * Where the chosen order, vehicle or traffic is. A stranded order is where its goods are.
 * @param {LiveState} state
 * @param {Model} model
 */
function chosenPoint({ chosenOrder, chosenVehicle, choice, clock }, model) {
  if (choice?.kind === 'removed') return model.removed.get(choice.id)?.point;
  if (chosenOrder) return (model.removed.get(chosenOrder.facts?.aboard ?? '') ?? chosenOrder.stops.at(0))?.point;
  if (chosenVehicle) return pathAhead(chosenVehicle, model, clock.now)[0];

  const traffic = model.scene.traffic.find(({ key }) => choice?.kind === 'traffic' && key === choice.id);
  if (traffic?.area) return model.projection.point(traffic.area.center);
  return traffic && linesOf(traffic, model).at(0)?.points[0];
}
