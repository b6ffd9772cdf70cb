// Builds and updates elements. Text only ever becomes text nodes, so no name can turn into markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`The page has no ${type.name} with the id ${id}.`);
}

/** @param {string} id */
export const getElement = id => byId(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties).append(...children);
  return element;
}

/**
 * Leaves unchanged text alone, which spares a layout and keeps the user's selection.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @param {HTMLElement} list
 * @param {[name: string, value: string | undefined][]} facts Those with no value are left out.
 */
export function setFacts(list, facts) {
  const texts = facts.flatMap(([name, value]) => (value ? [name, value] : []));
  if (list.children.length !== texts.length) list.replaceChildren(...texts.map((_, at) => make(at % 2 ? 'dd' : 'dt')));
  texts.forEach((text, at) => setText(list.children[at], text));
}

/**
 * Keeps the chosen option, and does not disturb a list that is already right.
 * @param {HTMLSelectElement} select
 * @param {string[]} values
 */
export function setOptions(select, values) {
  if (select.length === values.length && values.every((value, at) => select.options[at].value === value)) return;
  const chosen = select.value;
  select.replaceChildren(...values.map(value => new Option(value, value, false, value === chosen)));
}

/** @param {number} milliseconds */
export const sleep = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));
