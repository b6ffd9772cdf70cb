const wholeFormat = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const threeDigitFormat = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

/**
 * Rounds to three significant digits, or from 100 up to a whole number.
 * @param {number} value
 */
export const formatAmount = value => (Math.abs(value) >= 100 ? wholeFormat : threeDigitFormat).format(value);

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${wholeFormat.format(count)} ${noun}${count === 1 ? '' : 's'}`;

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export const clamp = (value, least, most) => Math.min(most, Math.max(least, value));
