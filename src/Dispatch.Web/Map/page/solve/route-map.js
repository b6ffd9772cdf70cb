// A table's routes on the live view's kind of map, with the numbers that their stops have on the sheets.
import { Surface } from '../common/canvas.js';
import { byId, getElement, make, setText } from '../common/dom.js';
import { showTip } from '../common/notices.js';
import { counted } from '../common/numbers.js';
import { onThemeChange } from '../common/theme.js';
import { Backdrop } from '../live/map/backdrop.js';
import { Camera } from '../live/map/camera.js';
import { spritePainter } from '../live/map/markers.js';
import { MOUSE_HIT_RADIUS, navigate } from '../live/map/navigation.js';
import { depotsOf, drawNumbers, drawRoutes, FADED_OPACITY } from '../live/map/route-layer.js';
import { drawNames } from '../live/map/street-layer.js';
import { distanceBetween } from '../live/projection.js';
import { StreetTiles } from '../live/street-tiles.js';
import { nameOf } from './words.js';

/** With more stops in view, only those of the chosen van have numbers. */
const MOST_NUMBERED = 80;
/** The zoom buttons and the scale bar lie over the bottom of the map. */
const COVER = { top: 0, bottom: 44 };

export class RouteMap {
  #camera = Object.assign(new Camera(), { cover: COVER });
  #streets = new StreetTiles(() => this.#redraw());
  #ground = new Surface(byId('solve-backdrop', HTMLCanvasElement), () => this.#redraw());
  #plan = new Surface(byId('solve-plan', HTMLCanvasElement), () => this.#redraw());
  #backdrop;
  #isFrameDue = false;
  /** @type {Model | undefined} */
  #model;
  /** The van's id. @type {string | undefined} */
  #chosen;

  /** @param {Settings} settings */
  constructor(settings) {
    const map = getElement('solve-map');
    this.#backdrop = new Backdrop(settings, () => this.#redraw());
    this.#camera.onMove = () => this.#redraw();
    onThemeChange(() => this.#redraw());
    navigate(map, this.#camera, {
      isInScrollingPage: true,
      showAll: () => this.#showAll(),
      hover: (pixel, event) => {
        const stop = this.#stopAt(pixel, MOUSE_HIT_RADIUS);
        map.classList.toggle('pointing', stop !== undefined);
        showTip(stop && this.#describe(stop).join('\n'), event);
      },
      click: (pixel, hitRadius) => {
        const stop = this.#stopAt(pixel, hitRadius);
        this.#choose(stop?.vehicle?.id, stop);
      },
    });
  }

  /** @param {Model | undefined} model */
  show(model) {
    const isOtherSolve = model?.scene !== this.#model?.scene;
    this.#model = model;
    getElement('solve-routes').hidden = !model;
    if (!model) return;

    const vans = workingOf(model);
    const buttons = vans.map(van => this.#buttonOf(van, model));
    getElement('solve-vans').replaceChildren(...buttons.map(button => make('li', {}, button)));
    setText(getElement('solve-credit'), this.#backdrop.creditFor(model));
    this.#choose(isOtherSolve ? undefined : vans.find(van => van.id === this.#chosen)?.id);
    if (isOtherSolve) this.#showAll();
  }

  /**
   * @param {Vehicle} van
   * @param {Model} model
   */
  #buttonOf({ id, colour, stops, routes }, { units }) {
    const distance = routes.reduce((sum, route) => sum + route.distance, 0);
    const work = make('span', { className: 'muted' }, `${counted(stops.length, 'stop')} · ${units.distance(distance)}`);
    const onclick = () => this.#choose(id === this.#chosen ? undefined : id);
    return make('button', { value: id, onclick }, swatchOf(colour), make('b', {}, nameOf(id)), work);
  }

  /**
   * @param {string | undefined} van
   * @param {Stop} [stop] A finger gets no tip, so the caption tells of the stop that it touched.
   */
  #choose(van, stop) {
    this.#chosen = van;
    for (const button of getElement('solve-vans').querySelectorAll('button'))
      button.ariaPressed = `${button.value === van}`;
    const key = [
      'Stops have their numbers on the sheets, and the house is the depot.',
      this.#model?.plan.unassigned.length ? 'A diamond is in no route.' : '',
      'Choose a van to follow it, or a stop to see its time.',
    ];
    setText(getElement('solve-caption'), stop ? this.#describe(stop).join(' · ') : key.filter(Boolean).join(' '));
    this.#redraw();
  }

  /** @param {Stop} stop */
  #describe(stop) {
    const { order = '', kind, vehicle, start, windows } = stop;
    const units = this.#model?.units;
    const sheet = vehicle && sheetsOf(vehicle).find(stops => stops.includes(stop));
    const number = sheet && `${nameOf(vehicle.id)}, stop ${sheet.indexOf(stop) + 1}`;
    return [
      order,
      number ? `${number}: ${kind} at ${units?.time(start)}` : 'In no route',
      ...(windows.length > 0 ? [`Window ${units?.spans(windows)}`] : []),
    ];
  }

  /**
   * @param {Point} pixel
   * @param {number} hitRadius
   */
  #stopAt(pixel, hitRadius) {
    const point = this.#camera.pointAt(pixel);
    /** @param {Stop} stop */
    const pixelsTo = stop => distanceBetween(stop.point, point) * this.#camera.scale;
    const near = this.#model?.stops.filter(stop => pixelsTo(stop) <= hitRadius);
    return near?.sort((a, b) => pixelsTo(a) - pixelsTo(b)).at(0);
  }

  #showAll() {
    this.#camera.isAutomatic = true;
    this.#redraw();
  }

  #redraw() {
    if (this.#isFrameDue) return;
    this.#isFrameDue = true;
    requestAnimationFrame(() => {
      this.#isFrameDue = false;
      if (this.#model && this.#plan.width > 0) this.#draw(this.#model);
    });
  }

  /** @param {Model} model */
  #draw(model) {
    const camera = Object.assign(this.#camera, { width: this.#plan.width, height: this.#plan.height });
    if (camera.isAutomatic) camera.fit(pointsOf(model), model.scene.space === 'globe', true);
    this.#backdrop.draw(this.#ground.begin(), camera, model, this.#streets.inView(camera, model));

    const context = this.#plan.begin();
    const paint = spritePainter(context, 3.5);
    /** @param {Stop} stop */
    const mark = ({ state, vehicle, point }) =>
      paint(state, vehicle?.colour ?? 'ink', camera.x(point), camera.y(point));
    const vans = workingOf(model);
    const chosen = vans.filter(van => van.id === this.#chosen);
    const isCrowded = model.stops.filter(stop => camera.shows(stop.point, 0)).length > MOST_NUMBERED;
    const inFront = chosen.length > 0 || isCrowded ? chosen : vans;
    const behind = vans.filter(van => !inFront.includes(van));

    Object.assign(context, { lineJoin: 'round', lineWidth: 1.8, globalAlpha: chosen.length > 0 ? FADED_OPACITY : 1 });
    for (const van of behind) drawRoutes(context, camera, model, van);
    for (const van of behind) van.stops.forEach(mark);
    Object.assign(context, { lineWidth: 2.5, globalAlpha: 1 });
    for (const van of inFront) drawRoutes(context, camera, model, van);
    drawNames(context, this.#backdrop.names);
    const paintLarge = spritePainter(context, 5);
    for (const depot of depotsOf(model)) paintLarge('depot', 'ink', camera.x(depot), camera.y(depot));
    drawNumbers(context, camera, inFront.flatMap(sheetsOf), mark);
    for (const { state, point } of model.stops.filter(stop => !stop.vehicle))
      paintLarge(state, 'alert', camera.x(point), camera.y(point));
  }
}

/** @param {string} colour */
export function swatchOf(colour) {
  const swatch = make('span', { className: 'mark' });
  swatch.style.setProperty('--colour', `var(--${colour})`);
  return swatch;
}

/** @param {Vehicle} van Gives the stops that have numbers, for each of its shifts. */
const sheetsOf = ({ routes }) => routes.map(({ stops }) => stops.filter(stop => stop.order !== undefined));

/** @param {Model} model */
const workingOf = model => [...model.vehicles.values()].filter(({ routes }) => routes.length > 0);

/** @param {Model} model Gives all that the map should show, with the detours of the roads. */
function pointsOf(model) {
  const legs = workingOf(model).flatMap(({ routes }) =>
    routes.flatMap(({ stops, roadHome }) => [...stops.flatMap(stop => stop.road ?? []), ...(roadHome ?? [])]),
  );
  return [...model.stops.map(stop => stop.point), ...depotsOf(model), ...legs];
}
