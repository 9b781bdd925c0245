// GOST R 53540-2009 Tables 2 and 6 (the BT.709 matrix, white at 960 or 940); BT.601 for the 27 MHz formats.

import type { Matrix, White } from '../types.ts';

const BLACK_CODE = 64;
export const CHROMA_ZERO_CODE = 512;
/** Codes from a colour difference of -0.5 to one of +0.5. */
export const CHROMA_SPAN = 896;
export const WHITE_MV = 700;

/** The shares of R', G' and B' in luma. */
export const LUMA_WEIGHTS: Record<Matrix, readonly [number, number, number]> = {
  bt601: [0.299, 0.587, 0.114],
  bt709: [0.2126, 0.7152, 0.0722],
};

/** Black is 0 and white is 1. */
export function lumaLevel(code: number, white: White): number {
  return (code - BLACK_CODE) / (white - BLACK_CODE);
}

export function lumaCode(level: number, white: White): number {
  return BLACK_CODE + level * (white - BLACK_CODE);
}

/** R' - Y', G' - Y' and B' - Y' of a pair of chroma codes, with white as 1. */
export function colourDifferences(cb: number, cr: number, matrix: Matrix): [number, number, number] {
  const [kr, kg, kb] = LUMA_WEIGHTS[matrix];
  const red = (2 * (1 - kr) * (cr - CHROMA_ZERO_CODE)) / CHROMA_SPAN;
  const blue = (2 * (1 - kb) * (cb - CHROMA_ZERO_CODE)) / CHROMA_SPAN;
  return [red, -(kr * red + kb * blue) / kg, blue];
}

/** The Y, Cb and Cr codes of R'G'B' from 0 to 1. */
export function encodeColour(rgb: readonly number[], matrix: Matrix, white: White): [number, number, number] {
  const [kr, kg, kb] = LUMA_WEIGHTS[matrix];
  const luma = kr * rgb[0] + kg * rgb[1] + kb * rgb[2];
  const chroma = (primary: number, weight: number): number =>
    Math.round(CHROMA_ZERO_CODE + (CHROMA_SPAN * (primary - luma)) / (2 * (1 - weight)));
  return [Math.round(lumaCode(luma, white)), chroma(rgb[2], kb), chroma(rgb[0], kr)];
}
