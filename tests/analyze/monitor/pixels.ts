// Reads what a page has drawn, and nothing of how it got there.

/** Runs in the page. Gives the place and the colour of each pixel that is not clear, in base 64, which crosses fastest. */
function readCanvas(selector) {
  const canvas = document.querySelector(selector);
  const all = new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer);
  const lit = [];
  for (let at = 0; at < all.length; at++)
    if (all[at]) lit.push((at % canvas.width) | ((at / canvas.width) << 16), all[at]);
  const bytes = new Uint8Array(Uint32Array.from(lit).buffer);
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode.apply(null, bytes.subarray(at, at + 8192));
  return btoa(text);
}

/** The pixels of one layer of a display that are not clear, as { x, y, rgba }. */
export async function pixels(page, screen, layer) {
  const bytes = Buffer.from(await page.evaluate(readCanvas, `${screen} canvas.${layer}`), 'base64');
  const lit = [];
  for (let at = 0; at < bytes.length; at += 8) {
    const rgba = [bytes[at + 4], bytes[at + 5], bytes[at + 6], bytes[at + 7]];
    lit.push({ x: bytes.readUInt16LE(at), y: bytes.readUInt16LE(at + 2), rgba });
  }
  return lit;
}

export function ofColour(lit, colour) {
  const wanted = Buffer.from(colour.slice(1), 'hex');
  return lit.filter(({ rgba }) => rgba[3] > 90 && wanted.every((part, at) => Math.abs(rgba[at] - part) <= 3));
}

/** Where the beam dwells, the phosphor is at its brightest. */
export function bright(lit) {
  return lit.filter(({ rgba }) => rgba[3] >= 245);
}

export function bounds(lit) {
  if (lit.length === 0) throw new Error('nothing is drawn there');
  const extreme = (pick, axis) => lit.reduce((most, pixel) => pick(most, pixel[axis]), lit[0][axis]);
  const [left, right] = [Math.min, Math.max].map((pick) => extreme(pick, 'x'));
  const [top, bottom] = [Math.min, Math.max].map((pick) => extreme(pick, 'y'));
  return { left, right, top, bottom, x: (left + right) / 2, y: (top + bottom) / 2 };
}

export function inside(lit, { left, right, top, bottom }, margin = 0) {
  return lit.filter(({ x, y }) => x > left - margin && x < right + margin && y > top - margin && y < bottom + margin);
}

/** The middle of some pixels, weighted by their brightness. */
export function centroid(lit) {
  const total = lit.reduce((sum, { rgba }) => sum + rgba[3], 0);
  const mean = (axis) => lit.reduce((sum, pixel) => sum + pixel[axis] * pixel.rgba[3], 0) / total;
  return { x: mean('x'), y: mean('y') };
}

export function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** The rows that a level graticule line of this colour fills, from the top. */
export function levelLines(lit, colour) {
  const counts = new Map();
  for (const { y } of ofColour(lit, colour)) counts.set(y, (counts.get(y) ?? 0) + 1);
  const longest = Math.max(...counts.values());
  return [...counts.keys()].filter((y) => counts.get(y) > 0.8 * longest);
}
