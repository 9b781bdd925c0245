// Levels in millivolts: black 0, white 700, colour differences within 350 either way.

import {
  CHROMA_SPAN,
  CHROMA_ZERO_CODE,
  encodeColour,
  LUMA_WEIGHTS,
  lumaLevel,
  WHITE_MV,
} from '../../receiver/picture/colour.ts';
import type { Matrix, Signal } from '../../receiver/types.ts';

/** A quantity worked out from one sample's Y', Pb and Pr. */
export type Measure = (y: number, pb: number, pr: number) => number;
export type Sample = readonly [y: number, pb: number, pr: number];

export function lumaMv(code: number, signal: Signal): number {
  return WHITE_MV * lumaLevel(code, signal.white);
}

export function chromaMv(code: number): number {
  return (WHITE_MV * (code - CHROMA_ZERO_CODE)) / CHROMA_SPAN;
}

export function primaries(matrix: Matrix): Record<'red' | 'green' | 'blue', Measure> {
  const [kr, kg, kb] = LUMA_WEIGHTS[matrix];
  const [redPr, bluePb] = [2 * (1 - kr), 2 * (1 - kb)];
  const [greenPr, greenPb] = [(kr * redPr) / kg, (kb * bluePb) / kg];
  return {
    red: (y, _pb, pr) => y + redPr * pr,
    green: (y, pb, pr) => y - greenPb * pb - greenPr * pr,
    blue: (y, pb) => y + bluePb * pb,
  };
}

/** What a composite encoder would make of the sample: BT.601 luma, and the amplitude of the subcarrier. */
export function composite(matrix: Matrix): Record<'luma' | 'subcarrier', Measure> {
  const { red, green, blue } = primaries(matrix);
  const [kr, kg, kb] = LUMA_WEIGHTS.bt601;
  const luma: Measure = (y, pb, pr) => kr * red(y, pb, pr) + kg * green(y, pb, pr) + kb * blue(y, pb, pr);
  const subcarrier: Measure = (y, pb, pr) => {
    const level = luma(y, pb, pr);
    const u = 0.493 * (blue(y, pb, pr) - level);
    const v = 0.877 * (red(y, pb, pr) - level);
    return Math.sqrt(u * u + v * v);
  };
  return { luma, subcarrier };
}

/** The sample nearest to a colour that the words can carry, so that perfect bars read 100.0%. */
export function fromRgb(signal: Signal, rgbMv: number[]): Sample {
  const levels = rgbMv.map((mv) => mv / WHITE_MV);
  const [y, cb, cr] = encodeColour(levels, signal.format.matrix, signal.white);
  return [lumaMv(y, signal), chromaMv(cb), chromaMv(cr)];
}
