const LONGEST_TRANSITION = 1000;

/**
 * The fleet's time. On the wall clock it runs on by itself. On the events' clock it moves smoothly to each new plan's
 * time and waits there, so that vehicles do not jump.
 */
export class FleetClock {
  /** @type {number | undefined} */
  #wallOffset;
  #transition = { from: 0, to: 0, began: -Infinity, length: 1 };

  get now() {
    if (this.#wallOffset !== undefined) return Date.now() / 1000 + this.#wallOffset;
    const { from, to, began, length } = this.#transition;
    return from + (to - from) * Math.min(1, (performance.now() - began) / length);
  }

  /** The time at which the fleet would take an event now. */
  get latest() {
    return this.#wallOffset === undefined ? this.#transition.to : this.now;
  }

  /** @param {number | undefined} seconds The worker's time, if the fleet keeps to it. */
  setWall(seconds) {
    this.#wallOffset = seconds === undefined ? undefined : seconds - Date.now() / 1000;
  }

  /** @param {number} to */
  advanceTo(to) {
    if (to === this.#transition.to) return;
    const began = performance.now();
    const isJump = this.#transition.began === -Infinity || to < this.now;
    this.#transition = {
      from: isJump ? to : this.now,
      to,
      began,
      length: Math.min(LONGEST_TRANSITION, Math.max(1, began - this.#transition.began)),
    };
  }
}
