// Tests groups of Cb Y Cr Y against the gamut limits. This is the receiver's hot loop: a coarse table clears most
// groups, and the rest are worked out in fixed point with no branches, since noise would defeat their prediction.

import type { GamutLimits, Signal } from '../types.ts';
import { CHROMA_ZERO_CODE, colourDifferences, LUMA_WEIGHTS, lumaCode, WHITE_MV } from './colour.ts';

/** Levels are luma codes with this many bits of fraction. */
const FRACTION_BITS = 16;
const ONE = 1 << FRACTION_BITS;
/** A cell of the table is 4 x 4 chroma codes, so the first and last cells hold just the reserved ones. */
const CELLS = 256;
/** The lowest luma code is 1 and the highest is 0. */
const NO_CODES = 1;

/** What one code of Cb, and one of Cr, adds to a level. */
interface Slopes {
  cb: number;
  cr: number;
}

interface Range {
  low: number;
  high: number;
}

export class GamutMeter {
  /** For each cell, luma codes that meet every limit, as lowest | (one past highest) << 16. Zero until worked out. */
  private readonly safe = new Int32Array(CELLS * CELLS);
  private readonly red: Slopes;
  private readonly green: Slopes;
  private readonly blue: Slopes;
  /** A composite coder forms its own luma, with the BT.601 weights, and U and V from that. */
  private readonly shift: Slopes;
  private readonly u: Slopes;
  private readonly v: Slopes;
  private readonly rgb: Range;
  private readonly luma: Range;
  private readonly composite: Range;
  /** The last flat colour that was tested, as Y | Cb << 10 | Cr << 20, and its answer. */
  private flatColour = -1;
  private flatBits = 0;

  constructor({ format, white }: Signal, limits: GamutLimits) {
    const scale = ONE * (lumaCode(1, white) - lumaCode(0, white));
    const slopes = (weights: number[]): Slopes => {
      const level = (cb: number, cr: number): number => {
        const differences = colourDifferences(CHROMA_ZERO_CODE + cb, CHROMA_ZERO_CODE + cr, format.matrix);
        return Math.round(scale * differences.reduce((sum, part, index) => sum + part * weights[index], 0)) | 0;
      };
      return { cb: level(1, 0), cr: level(0, 1) };
    };
    const range = ([lowMv, highMv]: readonly [number, number]): Range => ({
      low: Math.round(ONE * lumaCode(lowMv / WHITE_MV, white)) | 0,
      high: Math.round(ONE * lumaCode(highMv / WHITE_MV, white)) | 0,
    });
    const [kr, kg, kb] = LUMA_WEIGHTS.bt601;
    this.red = slopes([1, 0, 0]);
    this.green = slopes([0, 1, 0]);
    this.blue = slopes([0, 0, 1]);
    this.shift = slopes([kr, kg, kb]);
    this.u = slopes([-kr, -kg, 1 - kb].map((weight) => 0.493 * weight));
    this.v = slopes([1 - kr, -kg, -kb].map((weight) => 0.877 * weight));
    this.rgb = range(limits.rgbMv);
    this.luma = range(limits.lumaMv);
    this.composite = range(limits.compositeMv);
  }

  /** The first group from `from` that may be reserved or out of gamut, or `to`. */
  findSuspect(words: Uint16Array, from: number, to: number): number {
    const safe = this.safe;
    for (let at = from; at < to; at += 4) {
      const cell = (words[at] >> 2) * CELLS + (words[at + 2] >> 2);
      const low = safe[cell] & 0xffff;
      const high = (safe[cell] >> 16) - 1;
      const first = words[at + 1];
      const second = words[at + 3];
      if (((first - low) | (high - first) | (second - low) | (high - second)) >= 0) continue;
      if (low === 0) safe[cell] = this.safeCodes(cell >> 8, cell & 255);
      return at;
    }
    return to;
  }

  /**
   * The limits that the group at `at` is outside: 1 for R'G'B', 2 for luma, 4 for composite. Luma edges are sharper
   * than chroma edges, so every sharp colour change overshoots for a sample or two; a group counts only if it is still
   * outside after a low-pass filter over five groups.
   */
  test(words: Uint16Array, at: number, from: number, to: number): number {
    const before = at > from ? at - 4 : at;
    const after = at + 4 < to ? at + 4 : at;
    const first = before > from ? before - 4 : before;
    const last = after + 4 < to ? after + 4 : after;
    const y =
      (words[first + 1] + 2 * (words[before + 1] + words[at + 1] + words[after + 1]) + words[last + 1] + 4) >> 3;
    const cb = (words[first] + 2 * (words[before] + words[at] + words[after]) + words[last] + 4) >> 3;
    const cr =
      (words[first + 2] + 2 * (words[before + 2] + words[at + 2] + words[after + 2]) + words[last + 2] + 4) >> 3;
    const even = words[at + 1];
    const odd = words[at + 3];
    if (((even ^ y) | (odd ^ y) | (words[at] ^ cb) | (words[at + 2] ^ cr)) === 0) return this.flatOutside(y, cb, cr);
    const filtered = this.outside(y, y, cb, cr);
    if (filtered === 0) return 0;
    return filtered & this.outside(Math.min(even, odd), Math.max(even, odd), words[at], words[at + 2]);
  }

  /** Test signals that leave the gamut do so over large flat areas. */
  private flatOutside(y: number, cb: number, cr: number): number {
    const colour = y | (cb << 10) | (cr << 20);
    if (colour !== this.flatColour) {
      this.flatColour = colour;
      this.flatBits = this.outside(y, y, cb, cr);
    }
    return this.flatBits;
  }

  private outside(darkest: number, brightest: number, cbCode: number, crCode: number): number {
    const { rgb, luma, composite } = this;
    const cb = cbCode - CHROMA_ZERO_CODE;
    const cr = crCode - CHROMA_ZERO_CODE;
    const dark = darkest << FRACTION_BITS;
    const bright = brightest << FRACTION_BITS;
    const red = levelOf(this.red, cb, cr);
    const green = levelOf(this.green, cb, cr);
    const blue = levelOf(this.blue, cb, cr);
    const shift = levelOf(this.shift, cb, cr);
    const subcarrier = this.subcarrier(cb, cr);
    // Each term is a margin, so the sign of their union says whether any is used up.
    const below = dark - rgb.low;
    const above = rgb.high - bright;
    const rgbMargins =
      (below + red) | (below + green) | (below + blue) | (above - red) | (above - green) | (above - blue);
    const lumaMargins = (dark - luma.low) | (luma.high - bright);
    const compositeMargins =
      (dark + shift - subcarrier - composite.low) | (composite.high - bright - shift - subcarrier);
    return (rgbMargins >>> 31) | ((lumaMargins >>> 31) << 1) | ((compositeMargins >>> 31) << 2);
  }

  private subcarrier(cb: number, cr: number): number {
    const u = levelOf(this.u, cb, cr) / ONE;
    const v = levelOf(this.v, cb, cr) / ONE;
    return (ONE * Math.sqrt(u * u + v * v)) | 0;
  }

  /** Every limit is convex in chroma, so luma that is safe at the corners of a cell is safe all over it. */
  private safeCodes(cbCell: number, crCell: number): number {
    if (cbCell % (CELLS - 1) === 0 || crCell % (CELLS - 1) === 0) return NO_CODES;
    const { rgb, luma, composite } = this;
    let low = Math.max(4 * ONE, luma.low);
    let high = Math.min(0x3fb * ONE, luma.high);
    for (let corner = 0; corner < 4; corner++) {
      const cb = 4 * cbCell + 3 * (corner & 1) - CHROMA_ZERO_CODE;
      const cr = 4 * crCell + 3 * (corner >> 1) - CHROMA_ZERO_CODE;
      const levels = [this.red, this.green, this.blue].map((slopes) => levelOf(slopes, cb, cr));
      const shift = levelOf(this.shift, cb, cr);
      low = Math.max(low, rgb.low - Math.min(...levels), composite.low - shift + this.subcarrier(cb, cr));
      high = Math.min(high, rgb.high - Math.max(...levels), composite.high - shift - this.subcarrier(cb, cr));
    }
    return low > high ? NO_CODES : Math.ceil(low / ONE) | ((Math.floor(high / ONE) + 1) << 16);
  }
}

function levelOf(slopes: Slopes, cb: number, cr: number): number {
  return Math.imul(slopes.cb, cb) + Math.imul(slopes.cr, cr);
}
