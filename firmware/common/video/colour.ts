// GOST R 53540-2009 Tables 2 and 5 (the BT.709 matrix), and BT.601 for the standard-definition formats.
import { COLOUR_UNIT, TRANSFER_CURVE } from '../../../build/generated/tables';
import { BLACK, NO_COLOUR } from './words';

export const enum Component {
  Y,
  Cb,
  Cr,
}

const CHROMA_RANGE: i64 = 896;

function roundedQuotient(dividend: i64, divisor: i64): i32 {
  return i32((2 * dividend + (dividend < 0 ? -divisor : divisor)) / (2 * divisor));
}

/**
 * One component's code for R'G'B' given in COLOUR_UNITs, which may lie outside 0..1. `weights` is BT709_WEIGHTS or
 * BT601_WEIGHTS. The arithmetic is exact up to the one rounding at the end.
 */
export function encodeColour(component: Component, weights: usize, white: i32, red: i32, green: i32, blue: i32): i32 {
  const unit = i64(COLOUR_UNIT);
  const redWeight = i64(load<i32>(weights));
  const blueWeight = i64(load<i32>(weights, 8));
  const luma = redWeight * red + i64(load<i32>(weights, 4)) * green + blueWeight * blue;
  if (component === Component.Y) return BLACK + roundedQuotient(luma * (white - BLACK), unit * unit);
  const isBlue = component === Component.Cb;
  const difference = unit * (isBlue ? blue : red) - luma;
  return NO_COLOUR + roundedQuotient(CHROMA_RANGE * difference, 2 * unit * (unit - (isBlue ? blueWeight : redWeight)));
}

/** The signal, in COLOUR_UNITs, for a whole percentage of light. */
export function signalOfLight(percent: i32): i32 {
  return load<u16>(TRANSFER_CURVE + 2 * min(max(percent, 0), 100));
}
