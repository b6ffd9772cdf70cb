import { make, getElement } from '../../common/dom.js';
import { orderCard, trafficCard } from './details.js';
import { newJamCard, newOrderCard } from './drafts.js';
import { removedCard, vehicleCard } from './vehicles.js';

const CARDS = { order: orderCard, vehicle: vehicleCard, removed: removedCard, traffic: trafficCard };

/**
 * The card at the top of the side panel. It is built once for its subject and then refreshed, so what the user types in
 * it stays.
 * @type {import('../panels/lists.js').Panel}
 */
export function cardPanel(state) {
  const panel = getElement('card');
  /** @type {Choice | Draft | undefined} */
  let subject;
  /** @type {Card | undefined} */
  let card;

  return model => {
    const { choice } = state;
    const draft = state.draft?.isUnfinished ? undefined : state.draft;
    const isNew = subject !== (draft ?? choice);
    if (isNew) {
      subject = draft ?? choice;
      const hadFocus = panel.contains(document.activeElement);
      card = draft
        ? { order: newOrderCard, jam: newJamCard }[draft.kind](state, model, draft)
        : choice && CARDS[choice.kind](state, choice.id);
      const title = make('h2', { id: 'card-title', tabIndex: -1 }, card?.title ?? '');
      const close = make(
        'button',
        { className: 'quiet', ariaLabel: 'Close', onclick: () => state.choose(undefined) },
        '✕',
      );
      panel.replaceChildren(...(card ? [make('header', {}, title, close), ...card.body] : []));
      panel.hidden = !card;
      if (draft || hadFocus) (card ? title : getElement('map')).focus();
    }
    if (card?.refresh(model) === false) state.choose(undefined);
    else if (card && isNew) reveal();
  };
}

/** It follows the card's first refresh, which would push the title out of sight again. */
function reveal() {
  getElement('side').scrollTop = 0;
  // On a phone the card lies below the map, or above the list that it was chosen from.
  getElement('card-title').scrollIntoView({ block: 'nearest' });
}
