import { messageOf, post } from '../../common/api.js';
import { make, setFacts, setText } from '../../common/dom.js';
import { formatAmount } from '../../common/numbers.js';
import { whyUnassigned } from '../reasons.js';
import { toSeconds } from '../units.js';
import { labelOf } from '../words.js';

const TYPING_PAUSE = 250;
/** The least time between quotes that only a new plan calls for. */
const RENEWAL_PAUSE = 2000;
/** Its times pass even if the plan stays as it is. */
const LONGEST_LIFE = 30_000;
const MOST_OPTIONS = 3;

/** What serving a new order would cost. It is asked for again whenever the order or the plan has changed. */
export class QuoteBox {
  #summary = make('p', {}, 'Asking for a quote…');
  #options = make('dl', { className: 'facts' });
  element = make('div', { id: 'quote', className: 'quote', role: 'status' }, this.#summary, this.#options);
  #asked = { order: '', version: 0, at: 0 };
  #latestRequest = 0;
  #timer = 0;
  #path;

  /** @param {string} fleetPath */
  constructor(fleetPath) {
    this.#path = `${fleetPath}/quote`;
  }

  /**
   * @param {object} order
   * @param {Model} model
   */
  follow(order, model) {
    const asking = { order: JSON.stringify(order), version: model.plan.version, at: performance.now() };
    const isNewOrder = asking.order !== this.#asked.order;
    const life = asking.version === this.#asked.version ? LONGEST_LIFE : RENEWAL_PAUSE;
    const isStale = asking.at > this.#asked.at + life;
    if (!isNewOrder && (!isStale || this.element.ariaBusy)) return;
    this.#asked = asking;
    this.element.ariaBusy = 'true';
    const request = this.#dropRequest();
    this.#timer = setTimeout(() => this.#ask(order, model, request), TYPING_PAUSE);
  }

  /** @param {string} fault Why there is no order to ask about. */
  refuse(fault) {
    this.#dropRequest();
    this.#asked.order = '';
    this.#show(fault, []);
  }

  /** Gives the number of the next request. */
  #dropRequest() {
    clearTimeout(this.#timer);
    return ++this.#latestRequest;
  }

  /**
   * @param {object} order
   * @param {Model} model
   * @param {number} request
   */
  async #ask(order, model, request) {
    /** @type {Quote} */
    const quote = await post(this.#path, { order }).catch(error => ({ options: [], detail: messageOf(error) }));
    if (request !== this.#latestRequest) return;
    const { units, scene } = model;
    /** @param {number} cost */
    const inUnits = cost =>
      scene.isCostTime ? `${units.duration(Math.max(0, cost))} driving` : `${formatAmount(cost)} cost`;
    const verdict = quote.reason ? `It would be unassigned. ${labelOf(quote.reason)}: ` : '';
    this.#show(
      quote.options.length > 0 ? 'Quote, best first' : verdict + whyUnassigned(quote, model),
      quote.options
        .slice(0, MOST_OPTIONS)
        .map(({ vehicle, start, addedCost }) => [vehicle, `${units.time(toSeconds(start))} · +${inUnits(addedCost)}`]),
    );
  }

  /**
   * @param {string} summary
   * @param {[vehicle: string, offer: string][]} options
   */
  #show(summary, options) {
    this.element.className = options.length > 0 ? 'quote' : 'refusal';
    this.element.ariaBusy = null;
    setText(this.#summary, summary);
    setFacts(this.#options, options);
  }
}
