// Ways of telling the user something: toasts, the tip beside the pointer, and a dialog that asks for confirmation.
import { byId, make, getElement, setText } from './dom.js';

const MOST_TOASTS = 3;
const SHORT_STAY = 3500;
const LONG_STAY = 12_000;
/** A hand hides what lies below its finger, so a tip stands this many pixels above. */
const FINGER_CLEARANCE = 36;

/**
 * @param {string} text
 * @param {'status' | 'alert'} role
 * @param {() => unknown} [undo] A toast that offers this stays for longer, as an alert does.
 */
export function toast(text, role = 'status', undo) {
  const toasts = getElement('toasts');
  const earlier = toasts.querySelectorAll('p:not(.pending)');
  if (earlier.length >= MOST_TOASTS) earlier[0].remove();
  const note = toasts.appendChild(make('p', { role }, text));
  setTimeout(() => note.remove(), role === 'alert' || undo ? LONG_STAY : SHORT_STAY);
  if (!undo) return;
  // Only the latest action can be undone, since an earlier one's undo might overturn it.
  toasts.querySelector('button')?.remove();
  note.appendChild(make('button', {}, 'Undo')).onclick = () => {
    note.remove();
    undo();
  };
}

/** @param {string} text It stays until its element is removed. */
export const pendingNotice = text =>
  getElement('toasts').appendChild(make('p', { role: 'status', className: 'pending' }, text));

/**
 * @param {string | undefined} text None hides it.
 * @param {PointerEvent} pointer
 */
export function showTip(text, { clientX, clientY, pointerType }) {
  const tip = getElement('tip');
  tip.hidden = !text;
  if (!text) return;
  setText(tip, text);
  const isTouch = pointerType === 'touch';
  const above = clientY - tip.offsetHeight - (isTouch ? FINGER_CLEARANCE : 10);
  const top = isTouch || clientY + 18 + tip.offsetHeight > innerHeight ? above : clientY + 18;
  tip.style.translate = `${Math.min(clientX + 12, innerWidth - tip.offsetWidth - 8)}px ${top}px`;
}

/**
 * @param {string} question
 * @param {string} consequence
 * @param {string} yes The label of the button that confirms.
 * @returns {Promise<boolean>}
 */
export function confirmed(question, consequence, yes, warning = '') {
  const dialog = byId('confirm-dialog', HTMLDialogElement);
  setText(getElement('confirm-title'), question);
  setText(getElement('confirm-text'), consequence);
  setText(getElement('confirm-warning'), warning);
  setText(getElement('confirm-yes'), yes);
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise(resolve =>
    dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes'), { once: true }),
  );
}
