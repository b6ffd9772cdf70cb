import { byId, make, getElement, setText } from '../../common/dom.js';
import { findMatches } from './matches.js';
import { rowParts } from './rows.js';

/**
 * The search box. Its matches follow the plan for as long as they are shown.
 * @type {import('./lists.js').Panel}
 */
export function searchPanel(state) {
  const box = byId('search-box', HTMLInputElement);
  const list = getElement('search-results');
  /** @type {Choice[]} */
  let matches = [];
  let active = 0;

  /** @param {boolean} isOpen */
  function open(isOpen) {
    list.hidden = !isOpen;
    box.ariaExpanded = `${isOpen}`;
    if (!isOpen) box.removeAttribute('aria-activedescendant');
  }

  /** @param {number} at */
  function activate(at) {
    if (matches.length === 0) return;
    active = (at + matches.length) % matches.length;
    for (const [position, option] of [...list.children].entries()) option.ariaSelected = `${position === active}`;
    box.setAttribute('aria-activedescendant', `match-${active}`);
  }

  /** @param {number} at */
  function take(at) {
    if (!matches[at]) return;
    state.choose(matches[at], true);
    box.value = '';
    matches = [];
    open(false);
  }

  /** @param {number} at */
  function newOption(at) {
    return make('li', { id: `match-${at}`, className: 'row', role: 'option', onclick: () => take(at) }, ...rowParts());
  }

  /** The options keep their elements, so that a new plan does not swallow a click. */
  function refresh() {
    if (list.hidden || !state.model) return;
    const former = matches.at(active);
    const found = findMatches(box.value.trim(), state.model);
    matches = found.map(match => match.choice);
    if (list.children.length !== found.length) list.replaceChildren(...found.map((_, at) => newOption(at)));
    for (const [at, { choice, note, colour = 'faint' }] of found.entries()) {
      const option = getElement(`match-${at}`);
      setText(option.children[1], choice.id);
      setText(option.children[3], note);
      option.style.setProperty('--colour', `var(--${colour})`);
    }
    const formerAt = matches.findIndex(({ kind, id }) => kind === former?.kind && id === former.id);
    activate(Math.max(0, formerAt));
  }

  function search() {
    matches = [];
    open(box.value.trim() !== '');
    refresh();
  }

  box.oninput = search;
  box.onfocus = search;
  box.onblur = () => open(false);
  // A press would take the focus, and close the list before the click.
  list.onmousedown = event => event.preventDefault();
  box.onkeydown = event => {
    const action = {
      ArrowDown: () => activate(active + 1),
      ArrowUp: () => activate(active - 1),
      Enter: () => take(active),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  };
  addEventListener('keydown', event => {
    if (event.key !== '/' || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    box.focus();
  });
  return refresh;
}
