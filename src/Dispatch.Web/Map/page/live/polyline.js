/**
 * Google's encoded polyline, at five decimals: steps north and east in turn, each in groups of five bits with its sign
 * in the lowest.
 * @param {string} text
 */
export function decodePolyline(text) {
  /** @type {Place[]} */
  const places = [];
  const sums = [0, 0];
  for (let at = 0, bits = 0, shift = 0, axis = 0; at < text.length; at++) {
    const group = text.charCodeAt(at) - 63;
    bits |= (group & 0x1f) << shift;
    shift += 5;
    if (group >= 0x20) continue;
    sums[axis] += bits & 1 ? ~(bits >> 1) : bits >> 1;
    if (axis === 1) places.push({ lat: sums[0] / 1e5, lon: sums[1] / 1e5 });
    bits = 0;
    shift = 0;
    axis = 1 - axis;
  }
  return places;
}
