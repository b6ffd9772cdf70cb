/**
 * The worker's messages advise programs and the command line. Here they name what the page has.
 * @type {[advice: RegExp, replacement: string][]}
 */
const ADVICE = [
  [/; order\.unloaded moves goods that are on board$/, '; “Move goods” moves it once it is on board'],
  [/; send (order\.changed|city\.moved) to replace it$/, '; choose another id'],
  [/; send vehicle\.changed to replace it$/, ''],
  [/; order\.unloaded plans it again$/, '; “Move goods” plans it again'],
];

/** @param {string} text */
export const capitalised = text => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {(string | false | null | undefined)[]} parts Those that are there make one line. */
export const joined = (...parts) => parts.filter(Boolean).join(' · ');

/** @param {string} message */
export const inPageWords = message =>
  ADVICE.reduce((text, [advice, replacement]) => text.replace(advice, replacement), message);
