import { byId, getElement, make, setText } from '../../common/dom.js';
import { confirmed } from '../../common/notices.js';
import { joined } from '../../common/wording.js';
import { send } from '../events.js';
import { learntWatcher } from '../feed.js';
import { SPEED_BANDS } from './learnt-layer.js';

/** @import { LiveState } from '../state.js' */

const NOTHING = { streets: [], jams: [], addresses: [], streetCount: 0, addressCount: 0, doubted: [] };
const MOST_NAMED = 3;

/**
 * The switch for what the fleet has learnt, with its hour, its key and the button that resets it.
 * @param {LiveState} state
 * @returns {(model: Model) => void}
 */
export function learntTools(state) {
  const toggle = byId('learnt', HTMLInputElement);
  const hour = byId('learnt-hour', HTMLSelectElement);
  const reset = byId('learnt-reset', HTMLButtonElement);
  const refresh = learntWatcher(state, () => hour.value);

  for (let at = 0; at < 24; at++) hour.add(new Option(`${`${at}`.padStart(2, '0')}:00`, `${at}`));
  for (const { ink, label } of SPEED_BANDS) {
    const band = make('span', {}, label);
    band.style.borderColor = `var(--${ink})`;
    getElement('learnt-bands').append(band);
  }

  toggle.checked = false;
  toggle.onchange = () => {
    state.act({ learnt: toggle.checked ? NOTHING : undefined });
    refresh();
  };
  hour.onchange = refresh;
  reset.onclick = async () => {
    const effect = 'Its speeds and service times are learnt afresh. This cannot be undone.';
    if (!(await confirmed('Forget all that this fleet has learnt?', effect, 'Forget it'))) return;
    await send(state, { type: 'learning.reset' }, 'The fleet has forgotten what it had learnt');
    refresh();
  };

  return ({ scene: { learn = [] } }) => {
    const learnt = learn.length > 0 ? state.learnt : undefined;
    getElement('learnt-tools').hidden = learn.length === 0;
    getElement('learnt-key').hidden = !learnt;
    reset.hidden = !learnt;
    hour.hidden = !learnt || !learn.includes('speeds');
    getElement('learnt-bands').hidden = hour.hidden;
    if (learnt) setText(getElement('learnt-summary'), summary(learnt, learn));
  };
}

/**
 * @param {Learnt} learnt
 * @param {string[]} subjects
 */
function summary({ streetCount, addressCount, doubted }, subjects) {
  const more = doubted.length > MOST_NAMED ? ` and ${doubted.length - MOST_NAMED} more` : '';
  return joined(
    subjects.includes('speeds') && `Streets: ${streetCount.toLocaleString()}`,
    subjects.includes('service') && `Addresses: ${addressCount.toLocaleString()}`,
    doubted.length > 0 && `Phones in doubt: ${doubted.slice(0, MOST_NAMED).join(', ')}${more}`,
  );
}
