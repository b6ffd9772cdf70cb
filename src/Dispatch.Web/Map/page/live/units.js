import { formatAmount } from '../common/numbers.js';

const DAY = 86_400;
const YEAR = 365 * DAY;

/**
 * Formats a fleet's times and distances. A fleet that is not on the globe and whose clock starts near 0, as in a
 * benchmark, is unitless: its times are shown as bare numbers.
 */
export class Units {
  /** @type {Map<string | undefined, Intl.DateTimeFormat>} */
  static #clocks = new Map();
  #clock;
  #isMetric;
  #today;

  /**
   * @param {Scene} scene
   * @param {number} now
   */
  constructor(scene, now) {
    this.#isMetric = scene.space === 'globe';
    this.isUnitless = now < YEAR && !this.#isMetric;
    const zone = scene.timeZone ?? (now < YEAR ? 'UTC' : undefined);
    this.#clock = Units.#clocks.get(zone) ?? clockOf(zone);
    Units.#clocks.set(zone, this.#clock);
    this.#today = this.midnight(now);
  }

  get zone() {
    return this.isUnitless ? 'The fleet’s own time' : this.#clock.resolvedOptions().timeZone;
  }

  /** @param {number} seconds A time on another day than the fleet's says how many days away it is. */
  time(seconds) {
    if (this.isUnitless) return formatAmount(seconds);
    const days = Math.floor((Math.round(seconds) - this.#today) / DAY);
    return (
      this.#clock.format(Math.round(seconds) * 1000) + (days === 0 ? '' : ` ${days > 0 ? '+' : '−'}${Math.abs(days)}d`)
    );
  }

  /** @param {string} text A message from the worker, whose times are in UTC. */
  localise(text) {
    return text.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, time => this.time(toSeconds(time) || 0));
  }

  /** @param {Span[]} spans */
  spans(spans) {
    return spans.map(([from, to]) => `${this.time(from)}–${this.time(to)}`).join(', ');
  }

  /**
   * The moment that a typed time means: on the day of `now`, or in a unitless fleet the number itself.
   * @param {string} text
   * @param {number} now
   */
  read(text, now) {
    return this.isUnitless ? Number(text) : this.midnight(now) + secondsOfDay(text);
  }

  /** @param {number} now */
  midnight(now) {
    return this.isUnitless ? 0 : now - (now % 60) - secondsOfDay(this.#clock.format(now * 1000));
  }

  /** @param {number} seconds */
  duration(seconds) {
    if (this.isUnitless) return formatAmount(seconds);
    if (seconds < 59.5) return `${Math.round(seconds)} s`;
    const minutes = Math.round(seconds / 60);
    return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  }

  /** @param {number} length */
  distance(length) {
    if (!this.#isMetric) return formatAmount(length);
    return length < 1000 ? `${formatAmount(length)} m` : `${formatAmount(length / 1000)} km`;
  }
}

/** @param {string} time */
export const toSeconds = time => Date.parse(time) / 1000;

/** @param {string} text As 14:05. */
function secondsOfDay(text) {
  const [hours, minutes] = text.split(':').map(Number);
  return hours * 3600 + minutes * 60;
}

/**
 * @param {string | undefined} timeZone
 * @returns {Intl.DateTimeFormat}
 */
function clockOf(timeZone) {
  try {
    return new Intl.DateTimeFormat('en-GB', { hour: '2-digit', minute: '2-digit', hourCycle: 'h23', timeZone });
  } catch {
    // The worker's system may know zones that the browser does not.
    return clockOf(undefined);
  }
}
