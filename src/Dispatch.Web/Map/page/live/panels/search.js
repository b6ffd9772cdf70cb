import { byId, make, getElement } from '../../common/dom.js';
import { byName } from '../build.js';
import { activity, describeOrder } from '../words.js';

const MOST_MATCHES = 8;

/**
 * The search box: orders and vehicles whose ids hold the text, the closest first.
 * @param {import('../state.js').LiveState} state
 */
export function startSearch(state) {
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

  function search() {
    const { model } = state;
    const wanted = box.value.trim().toLowerCase();
    open(wanted !== '');
    matches = [];
    if (!model || !wanted) return;
    const found = [...model.orders.values(), ...model.vehicles.values()]
      .filter(({ id }) => id.toLowerCase().includes(wanted))
      .sort((a, b) => a.id.length - b.id.length || byName(a.id, b.id))
      .slice(0, MOST_MATCHES);
    matches = found.map(item => ({ kind: 'routes' in item ? 'vehicle' : 'order', id: item.id }));
    list.replaceChildren(
      ...found.map((item, at) => {
        const isVehicle = 'routes' in item;
        const note = isVehicle ? activity(item) : describeOrder(item, model);
        const colour = isVehicle ? item.colour : item.stops[0]?.vehicle?.colour;
        const texts = Object.entries({ mark: '', name: item.id, aside: '', note }).map(([className, text]) =>
          make('span', { className }, text),
        );
        const option = make(
          'li',
          { id: `match-${at}`, className: 'row', role: 'option', onclick: () => take(at) },
          ...texts,
        );
        option.style.setProperty('--colour', `var(--${colour ?? 'faint'})`);
        return option;
      }),
    );
    if (found.length === 0) list.append(make('li', { className: 'more' }, 'Nothing has that in its id.'));
    activate(0);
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
}
