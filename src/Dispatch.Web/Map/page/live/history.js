import { DAY, toSeconds } from './units.js';

/** The map and the lists show the orders that closed in this many seconds. */
export const RECENT_SECONDS = 12 * 3600;
const MOST_RECENT = 5000;

/**
 * @param {string} order
 * @param {string} time
 */
const keyOf = (order, time) => `${time} ${order}`;

/** The fleet's closed orders. The views draw only the recent ones, while a vehicle's card lists all of its own. */
export class OrderHistory {
  /** Each order's latest closing, by its id. @type {Map<string, OrderClosed>} */
  recent = new Map();
  /** An order that is tried again has several. @type {Map<string, OrderClosed>} */
  #ofLastDay = new Map();

  /**
   * @param {OrderClosed[]} records
   * @param {number} now
   */
  add(records, now) {
    for (const record of records) {
      const { order, time, replaces } = record;
      if (replaces) this.#ofLastDay.delete(keyOf(order, replaces));
      this.#ofLastDay.set(keyOf(order, time), record);
      if (toSeconds(time) >= now - RECENT_SECONDS || this.recent.has(order)) this.recent.set(order, record);
    }
    for (const id of this.recent.keys()) {
      if (this.recent.size <= MOST_RECENT) break;
      this.recent.delete(id);
    }
    for (const [key, { time }] of this.#ofLastDay) {
      if (toSeconds(time) >= now - DAY) break;
      this.#ofLastDay.delete(key);
    }
  }

  /**
   * The closings of orders that a vehicle had or collected, but for those that have been taken back.
   * @param {string} vehicle
   * @param {Model} model
   */
  of(vehicle, { orders }) {
    /** @param {OrderClosed} record */
    const isTakenBack = ({ order, time }) => orders.get(order)?.facts?.takesBack === time;
    const own = [...this.#ofLastDay.values()].filter(each => each.vehicle === vehicle || each.pickedUpBy === vehicle);
    return own.filter(record => !isTakenBack(record));
  }
}
