// R'G'B' to 10-bit 4:2:2: GOST R 53540-2009 Tables 2 and 5 (the BT.709 matrix), or BT.601 on the 720-sample rasters.
import type { Format } from '../../../board/signal/formats.ts';
import type { Pixels } from './load.ts';
import type { Area } from './raster.ts';

const BLACK = 64;
const NEUTRAL = 512;
const CHROMA_RANGE = 896;
const LOWEST_CODE = 4;
const HIGHEST_CODE = 1019;

const BT_709 = { red: 0.2126, blue: 0.0722 };
const BT_601 = { red: 0.299, blue: 0.114 };

/**
 * A 31-tap half-band filter, in 4096ths: the taps 1, 3, ... 15 samples either side of a centre tap of one half.
 * It meets both the BT.709 chroma template and that of BT.601 for going from 4:4:4 to 4:2:2.
 */
export const HALF_BAND_TAPS = [1294, -405, 214, -125, 73, -41, 22, -8].map((tap) => tap / 4096);

/** The rows of a raster that the picture touches, at full width. In chroma, Cb and Cr alternate. */
export interface Plane {
  width: number;
  codes: Int16Array;
  /** 1 for luma, 2 for chroma. */
  components: number;
  /** The span of codes from one nominal limit to the other. */
  range: number;
  /** Samples from `left` up to, but without, `right` belong to the picture. The others hold `border`. */
  left: number;
  right: number;
  border: number;
}

export interface Planes {
  luma: Plane;
  chroma: Plane;
}

/** The filter's output at `x`. Beyond its ends a row repeats its end values, so the border does not tint it. */
function lowPass(row: Float64Array, x: number): number {
  let sum = row[x] / 2;
  for (let tap = 0; tap < HALF_BAND_TAPS.length; tap++) {
    const reach = 2 * tap + 1;
    sum += HALF_BAND_TAPS[tap] * (row[Math.max(0, x - reach)] + row[Math.min(row.length - 1, x + reach)]);
  }
  return sum;
}

function chromaCode(difference: number): number {
  return Math.min(HIGHEST_CODE, Math.max(LOWEST_CODE, Math.round(NEUTRAL + CHROMA_RANGE * difference)));
}

export function toPlanes({ values, full }: Pixels, area: Area, format: Format, white: number): Planes {
  const { width } = format;
  const plane = (shape: Omit<Plane, 'width' | 'codes'>): Plane => {
    return { ...shape, width, codes: new Int16Array(width * area.height).fill(shape.border) };
  };
  const { left } = area;
  const right = left + area.width;
  const luma = plane({ components: 1, range: white - BLACK, left, right, border: BLACK });
  // Cb and Cr are sited on the even luma samples.
  const chroma = plane({
    components: 2,
    range: CHROMA_RANGE,
    left: (left + 1) & ~1,
    right: (right + 1) & ~1,
    border: NEUTRAL,
  });

  const weights = format.matrix === 'bt601' ? BT_601 : BT_709;
  const cb = new Float64Array(area.width);
  const cr = new Float64Array(area.width);
  for (let row = 0; row < area.height; row++) {
    for (let x = 0; x < area.width; x++) {
      const at = 3 * (row * area.width + x);
      const red = values[at] / full;
      const green = values[at + 1] / full;
      const blue = values[at + 2] / full;
      const y = green + weights.red * (red - green) + weights.blue * (blue - green);
      luma.codes[row * width + left + x] = Math.round(BLACK + luma.range * y);
      cb[x] = (blue - y) / (2 - 2 * weights.blue);
      cr[x] = (red - y) / (2 - 2 * weights.red);
    }
    for (let x = chroma.left; x < chroma.right; x += 2) {
      chroma.codes[row * width + x] = chromaCode(lowPass(cb, x - left));
      chroma.codes[row * width + x + 1] = chromaCode(lowPass(cr, x - left));
    }
  }
  return { luma, chroma };
}

/** A row for each group of rows, which is their mean. */
export function mergeRows(plane: Plane, groups: number[][]): Plane {
  const { width, codes } = plane;
  const merged = new Int16Array(width * groups.length);
  for (const [index, group] of groups.entries()) {
    const sums = merged.subarray(index * width, (index + 1) * width);
    for (const row of group) for (let x = 0; x < width; x++) sums[x] += codes[row * width + x];
    for (let x = 0; x < width; x++) sums[x] = Math.round(sums[x] / group.length);
  }
  return { ...plane, codes: merged };
}

/** Gives each row of each group the codes that `mergeRows` made for it. */
export function spreadRows({ width, codes }: Plane, merged: Int16Array, groups: number[][]): Int16Array {
  const spread = new Int16Array(codes.length);
  for (const [index, group] of groups.entries()) {
    for (const row of group) spread.set(merged.subarray(index * width, (index + 1) * width), row * width);
  }
  return spread;
}

/** PSNR over the picture alone, since borders would flatter it, with the nominal range as the peak. Infinity if exact. */
export function psnrDb({ width, codes, left, right, range }: Plane, decoded: Int16Array): number {
  let error = 0;
  for (let start = 0; start < codes.length; start += width) {
    for (let at = start + left; at < start + right; at++) {
      const difference = codes[at] - decoded[at];
      error += difference * difference;
    }
  }
  return error === 0 ? Infinity : 10 * Math.log10((range ** 2 * (codes.length / width) * (right - left)) / error);
}
