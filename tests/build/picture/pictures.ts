// Pictures that the tests make for themselves, and what the standard says that they should become.
// The benchmarks use them too, so this file is type-checked.
import sharp from 'sharp';

type Size = { width: number; height: number };
type Planes = Size & Record<'y' | 'cb' | 'cr', ArrayLike<number>>;
type Sampler = (x: number, y: number) => number;

/** `colour(x, y)` gives each pixel's 8-bit values. */
export function paint(width: number, height: number, colour: (x: number, y: number) => number[]) {
  const channels = colour(0, 0).length as 1 | 2 | 3 | 4;
  const values = new Uint8ClampedArray(width * height * channels);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) values.set(colour(x, y), channels * (y * width + x));
  }
  return { width, height, values, image: () => sharp(values, { raw: { width, height, channels } }) };
}

/** A repeatable value from 0 to 1 for each point. */
function hash(x: number, y: number, seed: number) {
  let h = Math.imul(x, 0x27d4eb2d) ^ Math.imul(y, 0x165667b1) ^ Math.imul(seed + 1, 0x9e3779b1);
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return ((h ^ (h >>> 16)) >>> 0) / 2 ** 32;
}

/** Patches of every size from one pixel up, with sharp edges: about as hard to code as a busy photograph. */
export function busyScene(width: number, height: number) {
  const patches = (x: number, y: number, seed: number, octaves: number[]) =>
    octaves.reduce(
      (sum, shift) => sum + hash((x + 5 * shift) >> shift, (y + 3 * shift) >> shift, seed + shift) - 0.5,
      0,
    );
  return paint(width, height, (x, y) => {
    const grey = 128 + 50 * patches(x, y, 0, [0, 1, 2, 4, 6]);
    return [10, 20, 30].map((seed) => grey + 45 * patches(x, y, seed, [2, 3, 5, 7]));
  });
}

/** Grey grain of high contrast over slow changes of colour, like sharpened foliage. */
export function fineTexture(width: number, height: number) {
  return paint(width, height, (x, y) => {
    const grey = 128 + 110 * (hash(x, y, 1) + hash(x, y, 2) - 1);
    return [grey + 18 * Math.sin(x / 50), grey, grey + 18 * Math.sin(y / 40)];
  });
}

export function noise(width: number, height: number) {
  return paint(width, height, (x, y) => [1, 2, 3].map((seed) => 255 * hash(x, y, seed)));
}

const HALF_BAND = [1294, -405, 214, -125, 73, -41, 22, -8];

/** The weights of red and blue, and the codes from black to white. */
const LEVELS = { gost: [0.2126, 0.0722, 896], sd: [0.299, 0.114, 876], hd: [0.2126, 0.0722, 876] };

/** A picture as 4:2:2. */
export function sourceOf(
  { width, height, values }: Size & { values: ArrayLike<number> },
  family: keyof typeof LEVELS = 'gost',
) {
  const [kr, kb, range] = LEVELS[family];
  const channel = (x: number, y: number, index: number) =>
    values[3 * (y * width + Math.min(width - 1, Math.max(0, x))) + index] / 255;
  const luma: Sampler = (x, y) => kr * channel(x, y, 0) + (1 - kr - kb) * channel(x, y, 1) + kb * channel(x, y, 2);
  const plane = (value: Sampler) =>
    Float32Array.from({ length: width * height }, (_, at) => value(at % width, Math.floor(at / width)));
  const filtered = (index: number, weight: number) => {
    const full = plane((x, y) => (channel(x, y, index) - luma(x, y)) / (2 - 2 * weight));
    return plane((x, y) => {
      const at = (offset: number) => full[y * width + Math.min(width - 1, Math.max(0, x + offset))];
      const sum = HALF_BAND.reduce((total, tap, n) => total + tap * (at(-2 * n - 1) + at(2 * n + 1)), 2048 * at(0));
      return 512 + (896 * sum) / 4096;
    });
  };
  return {
    width,
    height,
    range,
    y: plane((x, y) => 64 + range * luma(x, y)),
    cb: filtered(2, kb),
    cr: filtered(0, kr),
  };
}

/** A received picture against a source whose corner should be at `left` and `top`. */
export function compare(received: Planes, source: Planes & { range: number }, left = 0, top = 0) {
  const sums = { luma: 0, chroma: 0, chromaCount: 0 };
  const result = { worstLumaError: 0, strayBorderSamples: 0 };
  const error = (code: number, wanted: number) => (code - Math.round(wanted)) ** 2;
  for (let row = 0, at = 0; row < received.height; row++) {
    for (let x = 0; x < received.width; x++, at++) {
      const [y, cb, cr] = [received.y[at], received.cb[at >> 1], received.cr[at >> 1]];
      const hasChroma = x % 2 === 0;
      if (x < left || x >= left + source.width || row < top || row >= top + source.height) {
        if (y !== 64 || (hasChroma && (cb !== 512 || cr !== 512))) result.strayBorderSamples++;
        continue;
      }
      const from = (row - top) * source.width + x - left;
      result.worstLumaError = Math.max(result.worstLumaError, Math.abs(y - source.y[from]));
      sums.luma += error(y, source.y[from]);
      if (!hasChroma) continue;
      sums.chroma += error(cb, source.cb[from]) + error(cr, source.cr[from]);
      sums.chromaCount += 2;
    }
  }
  const lumaDb = 10 * Math.log10((source.range ** 2 * source.y.length) / sums.luma);
  return { ...result, lumaDb, chromaDb: 10 * Math.log10((896 ** 2 * sums.chromaCount) / sums.chroma) };
}
