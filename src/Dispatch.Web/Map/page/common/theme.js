// Light or dark: the system's choice until the user makes one. Canvases take their colours from the style sheet.
import { make, getElement } from './dom.js';

export const ROUTE_COLOURS = Array.from({ length: 8 }, (_, at) => `route-${at}`);
const system = matchMedia('(prefers-color-scheme: dark)');
const probe = document.body.appendChild(make('i', { hidden: true }));
/** @type {Map<string, string>} */
const resolved = new Map();
/** @type {(() => void)[]} */
const listeners = [];

export const isDark = () => (document.documentElement.dataset.theme ?? (system.matches ? 'dark' : 'light')) === 'dark';

/** @param {() => void} listener */
export const onThemeChange = listener => listeners.push(listener);

/** @param {string} name A custom property of the style sheet, without its dashes. */
export function colour(name) {
  let value = resolved.get(name);
  if (!value) {
    probe.style.color = `var(--${name})`;
    value = getComputedStyle(probe).color;
    resolved.set(name, value);
  }
  return value;
}

export function startTheme() {
  const changed = () => {
    resolved.clear();
    for (const listener of listeners) listener();
  };
  const saved = localStorage.getItem('dispatch.theme');
  if (saved) document.documentElement.dataset.theme = saved;
  system.addEventListener('change', changed);
  getElement('theme').onclick = () => {
    const theme = isDark() ? 'light' : 'dark';
    document.documentElement.dataset.theme = theme;
    localStorage.setItem('dispatch.theme', theme);
    changed();
  };
}
