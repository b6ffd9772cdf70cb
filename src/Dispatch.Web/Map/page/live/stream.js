import { request } from '../common/api.js';

/** The worker sends a comment every few seconds, so this long a silence is a dead connection. */
const LONGEST_SILENCE = 30_000;

/**
 * Reads server-sent events until the connection ends. It uses fetch, because EventSource cannot send a key in a header.
 * @param {string} path
 * @param {() => void} onOpen
 * @param {(type: string, data: string) => void} onMessage
 */
export async function readStream(path, onOpen, onMessage) {
  const silence = new AbortController();
  const { body } = await request(path, { signal: silence.signal });
  if (!body) return;
  onOpen();
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  for (let line = '', type = ''; ;) {
    const silenceTimer = setTimeout(() => silence.abort(), LONGEST_SILENCE);
    const { value, done } = await reader.read().finally(() => clearTimeout(silenceTimer));
    if (done) return;
    // Only the new piece is searched, since a plan's line is megabytes long.
    const [rest, ...starts] = value.split('\n');
    line += rest;
    for (const start of starts) {
      if (line.startsWith('event: ')) type = line.slice('event: '.length);
      else if (line.startsWith('data: ')) onMessage(type, line.slice('data: '.length));
      line = start;
    }
  }
}
