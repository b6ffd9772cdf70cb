import { describeErrors } from '../common/api.js';
import { buildModel } from './build.js';
import { findDrivenRoads } from './driven-roads.js';
import { changesBetween, newChange } from './changes.js';
import { FleetClock } from './clock.js';
import { OrderHistory } from './history.js';
import { applyChange } from './plan-change.js';
import { StreetTiles } from './street-tiles.js';
import { toSeconds } from './units.js';

/** @typedef {'choice' | 'draft' | 'tool' | 'pointedStreet' | 'trails' | 'learnt' | 'wantsReveal'} UserField */

const MOST_CHANGES = 30;
const MOST_COSTS = 240;
const MOST_REFUSALS = 100;
const FLATNESS_DECAY = 0.65;

/** @param {Trail} trail A shipment has two with one id. */
const keyOfTrail = ({ id, place }) => JSON.stringify([id, place]);

/** All that the live view knows. The feed and the user change it at any rate, and the views catch up frame by frame. */
export class LiveState {
  /** @type {Model | undefined} */
  model;
  /** @type {Choice | undefined} */
  choice;
  /** @type {Draft | undefined} */
  draft;
  /** @type {Tool} */
  tool = 'select';
  /** The one that a click would close. @type {Street | undefined} */
  pointedStreet;
  streets = new StreetTiles();
  /** Undefined while they are switched off. @type {Trail[] | undefined} */
  trails;
  /** Undefined while it is switched off. @type {Learnt | undefined} */
  learnt;
  /** Newest first. @type {Change[]} */
  changes = [];
  /** @type {[version: number, cost: number][]} */
  costs = [];
  clock = new FleetClock();
  history = new OrderHistory();
  /** Rises with every change. */
  revision = 0;
  /** Rises with every change that the user made, which is shown at once. */
  actions = 0;
  /** Asks the map to bring the choice into view. */
  wantsReveal = false;
  /** How often the stream has been opened. */
  connections = 0;
  /** Of the latest events that the fleet refused, by id. @type {Map<string, InputError[]>} */
  refusals = new Map();

  /** @type {Plan | undefined} */
  #plan;
  /** @type {Scene | undefined} */
  #scene;
  /** @type {Map<string, string>} */
  #colours = new Map();
  #isStale = false;
  /** @type {string | undefined} */
  #awaited;

  /** @param {string} fleet */
  constructor(fleet) {
    this.fleet = fleet;
    this.path = `v1/fleets/${encodeURIComponent(fleet)}`;
  }

  /** The vehicle that is chosen, or that serves the chosen order. */
  get chosenVehicle() {
    const { choice, model } = this;
    return choice?.kind === 'vehicle' ? model?.vehicles.get(choice.id) : this.chosenOrder?.stops[0]?.vehicle;
  }

  get chosenOrder() {
    return this.choice?.kind === 'order' ? this.model?.orders.get(this.choice.id) : undefined;
  }

  /**
   * @param {Choice['kind']} kind
   * @param {string} id
   */
  isChosen(kind, id) {
    return this.choice?.kind === kind && this.choice.id === id;
  }

  /**
   * @param {Choice | undefined} choice
   * @param {boolean} reveal
   */
  choose(choice, reveal = false) {
    this.act({ choice, draft: undefined, tool: 'select', pointedStreet: undefined, wantsReveal: reveal });
    this.#awaited = undefined;
  }

  /** @param {string} order The answer to its event may come before its plan does. */
  chooseWhenKnown(order) {
    this.choose(undefined);
    this.#awaited = order;
    this.#isStale = true;
  }

  /** @param {Partial<Pick<LiveState, UserField>>} change */
  act(change) {
    Object.assign(this, change);
    this.revision++;
    this.actions++;
  }

  /** @param {Draft} draft It moves one whose form is open, so that what was typed there stays. */
  placeDraft(draft) {
    const open = this.draft?.kind === draft.kind && !this.draft.isUnfinished ? this.draft : undefined;
    this.act({ choice: undefined, draft: open ? Object.assign(open, draft, { isUnfinished: false }) : draft });
  }

  /** @param {Plan} plan */
  takePlan(plan) {
    this.#plan = plan;
    this.#isStale = true;
  }

  /** @param {PlanChanged} change The stream sends only those whose base it has sent. */
  takePlanChange(change) {
    if (this.#plan) this.takePlan(applyChange(this.#plan, change));
  }

  /** @param {Scene | undefined} scene None if there is no such fleet. */
  takeScene(scene) {
    this.#scene = scene;
    this.#isStale = true;
    if (scene) this.clock.setWall(scene.wallClock);
    else this.history = new OrderHistory();
  }

  /** @param {OrderClosed[]} records */
  takeClosed(records) {
    this.history.add(records, this.clock.latest);
    this.#isStale = true;
  }

  /** @param {Trail[]} trails */
  takeTrails(trails) {
    // A reset trail regains its strength within moments, so its flatness is made to decay slowly enough to be seen.
    const before = new Map(this.trails?.map(trail => [keyOfTrail(trail), trail.flatness]));
    for (const trail of trails)
      trail.flatness = Math.max(trail.flatness, FLATNESS_DECAY * (before.get(keyOfTrail(trail)) ?? 0));
    this.trails &&= trails;
    this.revision++;
  }

  /** @param {Learnt} learnt */
  takeLearnt(learnt) {
    this.learnt &&= learnt;
    this.revision++;
  }

  /** @param {{ id: string, errors: InputError[] }} refusal */
  takeRefusal({ id, errors }) {
    this.refusals = new Map([...this.refusals].slice(1 - MOST_REFUSALS)).set(id, errors);
    this.#log([newChange(this.clock.latest, { text: `Refused: ${describeErrors(errors)}` })]);
  }

  /** Brings the model up to date. True if there was anything to do. */
  catchUp() {
    if (!this.#isStale) return false;
    if (this.#plan && this.#plan !== this.model?.plan) this.#recordProgress(this.#plan);
    const before = this.model;
    this.model = this.#plan && this.#scene && buildModel(this.#plan, this.#scene, this.history.recent, this.#colours);
    if (this.model) findDrivenRoads(this.model, before);
    this.#isStale = false;
    this.#log(before && this.model ? changesBetween(before, this.model) : []);
    if (this.#awaited !== undefined && this.model?.orders.get(this.#awaited)?.facts)
      this.choose({ kind: 'order', id: this.#awaited });
    return true;
  }

  /**
   * Moves the clock and the chart of costs on to a plan.
   * @param {Plan} plan
   */
  #recordProgress(plan) {
    // The empty plans before a fleet's first orders would flatten the rest of the chart.
    const earlier = this.costs
      .filter(([version, cost], at) => version < plan.version && (at > 0 || cost > 0))
      .slice(1 - MOST_COSTS);
    this.costs = [...earlier, [plan.version, plan.totals.cost]];
    this.clock.advanceTo(toSeconds(plan.time));
  }

  /** @param {Change[]} changes */
  #log(changes) {
    this.changes = [...changes, ...this.changes].slice(0, MOST_CHANGES);
    this.revision++;
  }
}
