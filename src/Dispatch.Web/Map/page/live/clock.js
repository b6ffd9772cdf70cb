const LONGEST_GLIDE = 1000;

/**
 * The fleet's time. The wall's runs on; the events' glides to each new plan's time and waits there, so vehicles move
 * and do not jump.
 */
export class FleetClock {
  /** @type {number | undefined} */
  #wallOffset;
  #glide = { from: 0, to: 0, began: -Infinity, length: 1 };

  get now() {
    if (this.#wallOffset !== undefined) return Date.now() / 1000 + this.#wallOffset;
    const { from, to, began, length } = this.#glide;
    return from + (to - from) * Math.min(1, (performance.now() - began) / length);
  }

  /** The time at which the fleet would take an event now. */
  get latest() {
    return this.#wallOffset === undefined ? this.#glide.to : this.now;
  }

  /** @param {number | undefined} seconds The worker's time, if the fleet keeps to it. */
  setWall(seconds) {
    this.#wallOffset = seconds === undefined ? undefined : seconds - Date.now() / 1000;
  }

  /** @param {number} to */
  reach(to) {
    if (to === this.#glide.to) return;
    const began = performance.now();
    const isJump = this.#glide.began === -Infinity || to < this.now;
    this.#glide = {
      from: isJump ? to : this.now,
      to,
      began,
      length: Math.min(LONGEST_GLIDE, Math.max(1, began - this.#glide.began)),
    };
  }
}
