// The table reader speaks of flags and fields. The page names its own controls instead.
import { capitalised } from '../common/wording.js';

/** By the flag, or the request's field, that each stands for. @type {Record<string, string>} */
const CONTROLS = {
  balance: 'Share the work',
  capacity: 'Each van holds',
  column: 'Columns',
  date: 'Date',
  'date-order': 'Dates such as 03/04',
  'decimal-mark': 'Numbers such as 1,234',
  defaults: 'Minutes at a stop',
  depot: 'Depot',
  index: 'Sheet',
  shift: 'Shift',
  time: 'Seconds to search',
  'time-zone': 'Time zone',
  travel: 'Travel',
  vehicles: 'Vans',
};

/** @type {[advice: RegExp, replacement: string][]} */
const ADVICE = [
  [/give --(depot|date)( LAT,LON| X,Y)?$/, 'fill in --$1'],
  [/give --(date-order|decimal-mark) .*$/, 'choose --$1 under “More settings”'],
  [/--index 2 reads the next sheet of orders$/, 'choose another under --index'],
  [/(choose one, as in .*)?rename or remove one$/, 'choose one under --column'],
  [/(addresses are not looked up)\. The columns are .*/, '$1. Say which they are under --column'],
  [/^(no sheet has a heading for orders|not an instance).*/, 'no heading is known; say under --column what each holds'],
  [/(with|give) --column ('(vehicle\.)?none=[^']*'|(vehicle\.)?none=[^\s,]+)/g, 'under --column'],
  [/give --column (?:'(?:vehicle\.)?(\w+)=[^']*'|(?:vehicle\.)?(\w+)=[^\s,]+)/g, 'choose “$1$2” under --column'],
];

/** @type {Record<string, string>} */
const WORDS = {
  id: 'name or number',
  lat: 'latitude',
  lon: 'longitude',
  lat_lon: 'latitude and longitude',
  from: 'earliest time',
  to: 'latest time',
  window: 'time window',
  service: 'time at the stop',
  kind: 'delivery or pickup',
  prize: 'price of leaving it out',
  load2: 'load 2',
  load3: 'load 3',
  2: 'second',
};

/** @param {Job} job Gives its file's name without the ending. */
export const stemOf = job => job.name.replace(/\.\w+$/, '');

/** @param {string} vehicle A bare number does not read as a van. */
export const nameOf = vehicle => (/^\d+$/.test(vehicle) ? `Van ${vehicle}` : vehicle);

/** @param {string} field Such as `pickup_lat`. */
export function labelOf(field) {
  const words = field.split(/_(?!lon$)|(?<!lat)_/).map(word => WORDS[word] ?? word);
  return capitalised(words.join(' '));
}

/** @param {string} message About a table. */
export function inFormWords(message) {
  const advised = ADVICE.reduce((text, [advice, replacement]) => text.replace(advice, replacement), message);
  // What the reader quotes is the user's own text.
  return advised.replace(/'[^']*'(?!\w)|--([a-z-]+)/g, (text, flag) => (CONTROLS[flag] ? `“${CONTROLS[flag]}”` : text));
}

/** @param {InputError} error About a table. */
export function describeTableError({ path, message }) {
  const place = CONTROLS[path] ?? path.replace(/^instance[:, ]*/, '');
  return capitalised(place ? `${place}: ${inFormWords(message)}` : inFormWords(message));
}
