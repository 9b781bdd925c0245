// GOST R 53540-2009 Table 5, Tables 10 and 11, and the line number of section 7.2.
import { TIMING_WORDS } from '../../../build/generated/tables';

export const BLACK: i32 = 64;
export const NO_COLOUR: i32 = 512;
/** The codes outside this range are reserved for timing. */
export const LOWEST_CODE: i32 = 4;
export const HIGHEST_CODE: i32 = 1019;

export function legalCode(code: i32): i32 {
  return min(max(code, LOWEST_CODE), HIGHEST_CODE);
}

/** The fourth word of EAV (`end`) or SAV. `fv` is F * 2 + V. */
export function timingWord(fv: i32, end: bool): u32 {
  return load<u16>(TIMING_WORDS + (fv * 2 + i32(end)) * 2);
}

/** Nine bits with the inverse of the ninth as bit 9, which keeps the word clear of the reserved codes. */
export function nineBitWord(value: u32): u32 {
  return (value & 0x1ff) | ((~value & 0x100) << 1);
}

export function lineNumberLow(line: i32): u32 {
  return nineBitWord((line & 0x7f) << 2);
}

export function lineNumberHigh(line: i32): u32 {
  return nineBitWord((line >> 7) << 2);
}
