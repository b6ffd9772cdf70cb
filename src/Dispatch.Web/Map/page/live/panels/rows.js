import { make, setText } from '../../common/dom.js';
import { watchDrag } from '../drag.js';

/** @import { LiveState } from '../state.js' */
/**
 * @typedef {object} Row
 * @property {string} key
 * @property {string} name
 * @property {string} [aside]
 * @property {string} [note]
 * @property {string} [mark] The class that gives its symbol a shape.
 * @property {string} [colour]
 * @property {boolean} [isAlarming]
 * @property {boolean} [isMarked]
 * @property {Choice} [choice] What a click chooses.
 */

export const rowParts = () => ['mark', 'name', 'aside', 'note'].map(className => make('span', { className }));

/**
 * A list whose rows keep their elements from plan to plan, and so keep the focus and the scroll. It is one tab stop,
 * with arrow keys inside.
 */
export class RowList {
  /** @type {Map<string, { item: HTMLElement, button: HTMLElement, row: Row }>} */
  #shown = new Map();
  #more = make('li', { className: 'more' });
  /** @type {string | undefined} */
  #marked;
  #list;
  #state;

  /**
   * @param {HTMLElement} list
   * @param {LiveState} state
   */
  constructor(list, state) {
    this.#list = list;
    this.#state = state;
    list.onkeydown = event => {
      const item = document.activeElement?.parentElement;
      const next = {
        ArrowDown: item?.nextElementSibling,
        ArrowUp: item?.previousElementSibling,
        Home: list.firstElementChild,
      }[event.key];
      if (!next) return;
      event.preventDefault();
      next.querySelector('button')?.focus();
    };
  }

  /**
   * @template T
   * @param {T[]} items
   * @param {(item: T) => Row} describe
   */
  show(items, describe, most = 300) {
    const list = this.#list;
    const rows = items.slice(0, most).map(describe);
    const keys = new Set(rows.map(row => row.key));
    for (const [key, { item }] of this.#shown) if (!keys.has(key) && this.#shown.delete(key)) item.remove();

    const marked = rows.find(row => row.isMarked);
    let next = list.firstElementChild;
    for (const row of rows) {
      const entry = this.#shown.get(row.key) ?? this.#create(row);
      entry.row = row;
      fill(entry.button, row, row === (marked ?? rows[0]));
      if (entry.item === next) next = next.nextElementSibling;
      else list.insertBefore(entry.item, next);
    }
    setText(this.#more, `and ${items.length - most} more, which the search box finds`);
    if (items.length > most) list.append(this.#more);
    else this.#more.remove();

    if (marked && marked.key !== this.#marked) scrollWithin(list, this.#shown.get(marked.key)?.item ?? list);
    this.#marked = marked?.key;
  }

  /** @param {Row} row */
  #create(row) {
    const button = make('button', { className: 'row', type: 'button' }, ...rowParts());
    const entry = { item: make('li', {}, button), button, row };
    button.onclick = () => entry.row.choice && this.#state.choose(entry.row.choice, true);
    if (row.choice?.kind === 'vehicle') button.dataset.vehicle = row.choice.id;
    if (row.choice?.kind === 'order')
      button.onpointerdown = press => void watchDrag(this.#state, row.choice?.id ?? '', press);
    this.#shown.set(row.key, entry);
    return entry;
  }
}

/**
 * @param {HTMLElement} button
 * @param {Row} row
 * @param {boolean} isTabStop
 */
function fill(
  button,
  { name, aside = '', note = '', mark = '', colour = 'faint', isAlarming = false, isMarked = false },
  isTabStop,
) {
  const look = `${mark} ${colour} ${isAlarming} ${isMarked} ${isTabStop}`;
  [name, aside, note].forEach((text, at) => setText(button.children[at + 1], text));
  if (button.title !== name) button.title = name;
  if (button.dataset.look === look) return;
  Object.assign(button, { ariaPressed: `${isMarked}`, tabIndex: isTabStop ? 0 : -1 });
  button.dataset.look = look;
  button.children[0].className = `mark ${mark}`;
  button.classList.toggle('alarming', isAlarming);
  button.style.setProperty('--colour', `var(--${colour})`);
}

/**
 * Unlike scrollIntoView, it leaves the panel around the list where it is.
 * @param {HTMLElement} list
 * @param {HTMLElement} item
 */
function scrollWithin(list, item) {
  const outer = list.getBoundingClientRect();
  const inner = item.getBoundingClientRect();
  list.scrollTop += Math.min(0, inner.top - outer.top) + Math.max(0, inner.bottom - outer.bottom);
}
