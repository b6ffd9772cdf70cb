// Ways of telling the user something: toasts, the tip beside the pointer, and a dialog that asks for confirmation.
import { byId, make, getElement, setText } from './dom.js';

const MOST_TOASTS = 3;

/**
 * @param {string} text
 * @param {'status' | 'alert'} role An alert stays for longer.
 */
export function toast(text, role = 'status') {
  const toasts = getElement('toasts');
  if (toasts.children.length >= MOST_TOASTS) toasts.firstElementChild?.remove();
  const note = toasts.appendChild(make('p', { role }, text));
  setTimeout(() => note.remove(), role === 'alert' ? 10_000 : 3500);
}

/**
 * @param {string | undefined} text None hides it.
 * @param {MouseEvent} pointer
 */
export function showTip(text, { clientX, clientY }) {
  const tip = getElement('tip');
  tip.hidden = !text;
  if (!text) return;
  setText(tip, text);
  const top = clientY + 18 + tip.offsetHeight > innerHeight ? clientY - tip.offsetHeight - 10 : clientY + 18;
  tip.style.translate = `${Math.min(clientX + 12, innerWidth - tip.offsetWidth - 8)}px ${top}px`;
}

/**
 * @param {string} question
 * @param {string} consequence
 * @param {string} yes The label of the button that confirms.
 * @returns {Promise<boolean>}
 */
export function confirmed(question, consequence, yes) {
  const dialog = byId('confirm-dialog', HTMLDialogElement);
  setText(getElement('confirm-title'), question);
  setText(getElement('confirm-text'), consequence);
  setText(getElement('confirm-yes'), yes);
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise(resolve =>
    dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes'), { once: true }),
  );
}
