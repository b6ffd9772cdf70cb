import { Surface } from './canvas.js';
import { byId } from './dom.js';
import { colour, onThemeChange } from './theme.js';

/** A small chart with no axes: steps for a cost, or bars from zero for times. */
export class SmallChart {
  /** @type {[x: number, y: number][]} */
  #points = [];
  #surface;
  #kind;

  /**
   * @param {string} id
   * @param {'steps' | 'bars'} kind
   */
  constructor(id, kind) {
    this.#kind = kind;
    this.#surface = new Surface(byId(id, HTMLCanvasElement), () => this.#draw());
    onThemeChange(() => this.#draw());
  }

  /** @param {[x: number, y: number][]} points In order of x, a whole number. */
  show(points) {
    this.#points = points;
    this.#draw();
  }

  #draw() {
    const context = this.#surface.begin();
    const { width, height } = this.#surface;
    const points = this.#points;
    context.fillStyle = colour('line');
    context.fillRect(0, height - 1, width, 1);
    if (points.length === 0) return;
    context.fillStyle = colour('accent');
    context.strokeStyle = colour('accent');
    const values = points.map(([, y]) => y);
    const low = Math.min(...values);
    const high = Math.max(...values);
    if (this.#kind === 'bars') {
      const step = Math.min(6, width / values.length);
      values.forEach((value, at) =>
        context.fillRect(
          width - (values.length - at) * step,
          height,
          step * 0.7,
          -Math.max(2, ((height - 3) * value) / (high || 1)),
        ),
      );
      return;
    }

    const first = points[0][0];
    const span = points[points.length - 1][0] - points[0][0] + 1;
    /** @param {number} value */
    const yOf = value => (high > low ? 3 + ((height - 11) * (high - value)) / (high - low) : height / 2);
    let level = yOf(values[0]);
    for (const [x, value] of points) {
      context.lineTo((width * (x - first)) / span, level);
      level = yOf(value);
      context.lineTo((width * (x - first)) / span, level);
    }
    context.lineTo(width, level);
    context.lineWidth = 1.5;
    context.lineJoin = 'round';
    context.stroke();
    context.lineTo(width, height);
    context.lineTo(0, height);
    context.globalAlpha = 0.12;
    context.fill();
  }
}
