// Requests to the worker. Paths are relative, so the page also works under a proxy's prefix.
import { byId, part, setText } from './dom.js';

const KEY = 'dispatch.key';
/** @type {Promise<void> | undefined} */
let asking;

/** The worker's refusal, in words. A status of 0 means that it did not answer. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {InputError[]} errors */
export const inWords = errors =>
  errors
    .slice(0, 5)
    .map(({ path, message }) => (path ? `${path}: ${message}` : message))
    .join('\n');

/** @param {unknown} error */
export const messageOf = error => (error instanceof Error ? error.message : String(error));

export const hasKey = () => sessionStorage.getItem(KEY) !== null;

/** Resolves when the dialog closes. Requests that are refused meanwhile all wait for the one answer. */
export function askForKey(complaint = '') {
  asking ??= new Promise(resolve => {
    const dialog = byId('key-dialog', HTMLDialogElement);
    const input = byId('key', HTMLInputElement);
    setText(part('key-error'), complaint);
    dialog.onsubmit = () => sessionStorage.setItem(KEY, input.value.trim());
    dialog.onclose = () => {
      input.value = '';
      asking = undefined;
      resolve();
    };
    dialog.showModal();
  });
  return asking;
}

/**
 * Gives a good response, and throws a {@link Refusal} for any other.
 * @param {string} path
 * @param {RequestInit} [init]
 * @returns {Promise<Response>}
 */
export async function request(path, init) {
  const key = sessionStorage.getItem(KEY);
  const headers = {
    ...(init?.body && { 'Content-Type': 'application/json' }),
    ...(key && { Authorization: `Bearer ${key}` }),
  };
  const response = await fetch(path, { ...init, headers, cache: 'no-store' }).catch(() => {
    throw new Refusal(0, 'The worker is not answering.');
  });
  if (response.ok) return response;
  if (response.status === 401) {
    if (key === sessionStorage.getItem(KEY)) await askForKey(key ? 'The worker did not accept that key.' : '');
    return request(path, init);
  }
  /** @type {{ detail?: string, errors?: InputError[] }} */
  const problem = await response.json().catch(() => ({}));
  throw new Refusal(
    response.status,
    problem.errors?.length
      ? inWords(problem.errors)
      : (problem.detail ?? `The worker answered with status ${response.status}.`),
  );
}

/**
 * @template T
 * @param {string} path
 * @returns {Promise<T>}
 */
export const get = async path => (await request(path)).json();

/**
 * @template T
 * @param {string} path
 * @param {unknown} body
 * @returns {Promise<T>}
 */
export const post = async (path, body) => (await request(path, { method: 'POST', body: JSON.stringify(body) })).json();
