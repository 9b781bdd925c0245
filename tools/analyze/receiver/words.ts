// GOST R 53540-2009 Table 6 and section 7.2; BT.1364 for the parity rules.

export const BLANK_C = 0x200;
export const BLANK_Y = 0x040;
export const WORD_MASK = 0x3ff;
/** What 3FF reads as when the two low bits were not captured. */
export const TOP_EIGHT_BITS = 0x3fc;

/** The idle level at a place in the line: chroma at even places, luma at odd ones. */
export function blankAt(word: number): number {
  return word & 1 ? BLANK_Y : BLANK_C;
}

/** 000-003 and 3FC-3FF, which only timing references and packet flags may use. */
export function isReserved(value: number): boolean {
  return (value - 4) >>> 0 > 0x3fb - 4;
}

/** 1 when an odd number of bits is set. */
export function parityOf(value: number): number {
  let folded = value ^ (value >>> 16);
  folded ^= folded >>> 8;
  folded ^= folded >>> 4;
  return (0x6996 >>> (folded & 15)) & 1;
}

/** Nine bits, with the inverse of b8 in b9. */
export function nineBitWord(value: number): number {
  return (value & 0x1ff) | (value & 0x100 ? 0 : 0x200);
}

export function isNineBitWord(word: number): boolean {
  return word === nineBitWord(word);
}

/** A byte, with its even parity in b8 and the inverse of that in b9. */
export function isByteWord(word: number): boolean {
  return word >> 8 === (parityOf(word & 0xff) ? 1 : 2);
}

export function hex(value: number, digits = 3): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}
