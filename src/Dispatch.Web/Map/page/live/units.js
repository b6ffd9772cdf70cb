import { formatAmount, formatExact } from '../common/numbers.js';

export const DAY = 86_400;
/** A time that is more days away than this is shown with its date. */
const MOST_DAYS_COUNTED = 6;
const YEAR = 365 * DAY;
export const END_OF_TIME = 1e11;
/** A window that ends later than this from now has, in effect, no end. */
const FAR_AHEAD = 10 * YEAR;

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
  #hasOwnZone;

  /**
   * @param {Pick<Scene, 'space' | 'timeZone'>} scene
   * @param {number} now
   */
  constructor(scene, now) {
    this.#isMetric = scene.space === 'globe';
    this.isUnitless = now < YEAR && !this.#isMetric;
    const zone = scene.timeZone ?? (now < YEAR ? 'UTC' : undefined);
    this.#clock = Units.#clocks.get(zone) ?? clockOf(zone);
    Units.#clocks.set(zone, this.#clock);
    this.#hasOwnZone = zone !== undefined;
    this.#today = this.midnight(now);
  }

  get zone() {
    return this.isUnitless ? 'The fleet’s own time' : this.#clock.resolvedOptions().timeZone;
  }

  /** @param {number} seconds A time on another day than the fleet's says how many days away it is, or its date. */
  time(seconds) {
    if (this.isUnitless) return formatAmount(seconds);
    const days = Math.floor((Math.round(seconds) - this.#today) / DAY);
    const clock = this.#clock.format(Math.round(seconds) * 1000);
    if (Math.abs(days) > MOST_DAYS_COUNTED) return `${this.date(seconds)} ${clock}`;
    return days === 0 ? clock : `${clock} ${days > 0 ? '+' : '−'}${Math.abs(days)}d`;
  }

  /** @param {number | undefined} seconds Undefined for an end that is open, or so far off as to be. */
  end(seconds = END_OF_TIME) {
    return seconds < (this.isUnitless ? END_OF_TIME : this.#today + FAR_AHEAD) ? this.time(seconds) : undefined;
  }

  /** @param {string} text A message from the worker, whose times are in UTC. */
  localise(text) {
    return text.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, time => this.time(toSeconds(time) || 0));
  }

  /** @param {Moment} moment A fleet with no zone keeps times of day in UTC, while the page shows the browser's. */
  given(moment) {
    if (typeof moment === 'number') return this.time(moment);
    const minute = moment.slice(0, 'hh:mm'.length);
    return this.#hasOwnZone || this.zone === 'UTC' ? minute : `${minute} UTC`;
  }

  /** @param {[from: Moment, to: Moment][]} spans */
  spans(spans) {
    return spans.map(span => this.#span(span)).join(', ');
  }

  /** @param {[from: Moment, to: Moment]} span */
  #span([from, to]) {
    if (typeof from === 'string' || typeof to === 'string') return `${this.given(from)}–${this.given(to)}`;
    const hasStart = this.isUnitless || from > this.#today - FAR_AHEAD;
    const end = this.end(to);
    if (hasStart) return end ? `${this.time(from)}–${end}` : `from ${this.time(from)}`;
    return end ? `until ${end}` : 'any time';
  }

  /** @param {number} seconds Gives its local date, as 2027-03-01. */
  date(seconds) {
    return new Date((seconds + this.#offsetAt(seconds)) * 1000).toISOString().slice(0, 10);
  }

  /**
   * The moment at which the local clock shows this.
   * @param {string} date As 2027-03-01.
   * @param {string} time As 14:05.
   */
  moment(date, time) {
    const shown = toSeconds(date) + secondsOfDay(time);
    // The first guess may lie on the other side of a clock change.
    return Number.isNaN(shown) ? END_OF_TIME : shown - this.#offsetAt(shown - this.#offsetAt(shown));
  }

  /** @param {number} seconds Gives the seconds by which the local clock is ahead of UTC. */
  #offsetAt(seconds) {
    const { timeZone } = this.#clock.resolvedOptions();
    const text = new Date(seconds * 1000).toLocaleString('en', { timeZone, timeZoneName: 'longOffset' });
    const [, sign, offset = '00:00'] = /GMT([+-])(\d\d:\d\d)/.exec(text) ?? [];
    return (sign === '-' ? -1 : 1) * secondsOfDay(offset);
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
    if (minutes < 60) return `${minutes} min`;
    return minutes % 60 === 0 ? `${minutes / 60} h` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  }

  /** @param {number} length */
  distance(length) {
    if (!this.#isMetric) return formatAmount(length);
    return length < 1000 ? `${formatAmount(length)} m` : `${formatAmount(length / 1000)} km`;
  }
}

/** @param {number[]} load */
export const describeLoad = load => load.map(formatExact).join(' / ');

/** @param {string} time */
export const toSeconds = time => Date.parse(time) / 1000;

/**
 * @param {TextSpan[]} spans
 * @returns {Span[]}
 */
export const toSpans = (spans = []) => spans.map(([from, to]) => [toSeconds(from), toSeconds(to)]);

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
