const FAMILY = getComputedStyle(document.body).fontFamily;

/** A canvas that is drawn on in CSS pixels, and stays sharp at any size and screen density. */
export class Surface {
  width = 0;
  height = 0;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {() => void} onResize
   */
  constructor(canvas, onResize) {
    this.canvas = canvas;
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    new ResizeObserver(([{ contentRect }]) => {
      ({ width: this.width, height: this.height } = contentRect);
      if (this.width > 0) onResize();
    }).observe(canvas);
  }

  /** Clears the canvas, and gives its context with the default font and scale. */
  begin() {
    const { canvas, context } = this;
    const width = Math.round(this.width * devicePixelRatio);
    const height = Math.round(this.height * devicePixelRatio);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.reset();
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = font(11);
    context.textBaseline = 'middle';
    return context;
  }
}

/** @param {number} size */
export const font = (size, weight = 400) => `${weight} ${size}px ${FAMILY}`;

/**
 * Cuts in the middle, since names often differ only at the end.
 * @param {string} text
 * @param {number} most Characters.
 */
export function shorten(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 5).join('')}…${letters.slice(-4).join('')}` : text;
}

/**
 * The least of 1, 2 or 5 times a power of ten that is at least this large.
 * @param {number} least
 */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find(step => step * power >= least) ?? 10);
}
