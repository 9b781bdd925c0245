// Whole numbers written with no mark of their radix, as FPGA tools and test benches write a bus.
import type { Radix } from './types.ts';

export const RADIX_BASES: Record<Radix, number> = { hex: 16, decimal: 10, octal: 8, binary: 2 };
export const RADIXES = Object.keys(RADIX_BASES) as Radix[];

export const UNKNOWN_DIGIT = 16;
export const FLOATING_DIGIT = 17;
export const MINUS = 45;
const ZERO = 48;
/** As many hexadecimal digits as a double holds exactly. */
const EXACT_DIGITS = 13;

/** The digit that each character stands for, or -1. */
export const DIGITS = new Int8Array(256).fill(-1);
for (const [digit, characters] of [...'0123456789abcdef', 'xu', 'z'].entries()) {
  for (const byte of Buffer.from(characters + characters.toUpperCase())) DIGITS[byte] = digit;
}

export function bitsPerDigit(radix: Radix): number {
  return Math.log2(RADIX_BASES[radix]);
}

/** What a column's numbers have in common, from which its radix and its width follow. */
export class Numerals {
  /** The fewest and the most digits in a number. */
  shortest = Number.POSITIVE_INFINITY;
  longest = 0;
  highestDigit = 0;
  hasLeadingZero = false;
  hasMinus = false;
  /** The number that was added last has no x or z. */
  lastIsKnown = false;
  /** The digits of the largest number, which is the same one in every radix. */
  private largest = '';
  private largestRank = 0;

  /** Returns false for text that is not a number in any radix. */
  add(bytes: Buffer, start: number, end: number): boolean {
    const first = bytes[start] === MINUS && end > start + 1 ? start + 1 : start;
    let significant = 0;
    let rank = 0;
    let isKnown = end > first;
    for (let at = first; at < end; at++) {
      const digit = DIGITS[bytes[at]];
      if (digit < 0) return false;
      if (digit >= UNKNOWN_DIGIT) isKnown = false;
      else if (digit > this.highestDigit) this.highestDigit = digit;
      if ((significant > 0 || digit > 0) && ++significant <= EXACT_DIGITS) rank = rank * 16 + digit;
    }
    this.lastIsKnown = isKnown;
    if (!isKnown) return true;
    const length = end - first;
    if (length < this.shortest) this.shortest = length;
    if (length > this.longest) this.longest = length;
    if (first > start) this.hasMinus = true;
    if (length > 1 && bytes[first] === ZERO) this.hasLeadingZero = true;
    if (significant > this.largest.length || (significant === this.largest.length && rank > this.largestRank)) {
      this.largest = bytes.toString('latin1', end - significant, end);
      this.largestRank = rank;
    }
    return true;
  }

  /** Whether the last number of a file has fewer digits than a column in which all have the same. */
  isCutShort(length: number): boolean {
    return this.shortest === this.longest && length < this.shortest;
  }

  allows(radix: Radix): boolean {
    return this.highestDigit < RADIX_BASES[radix] && (radix === 'decimal' || !this.hasMinus);
  }

  /** The largest magnitude, in a radix that the digits allow. */
  largestIn(radix: Radix): bigint {
    return BigInt(`${{ hex: '0x', decimal: '', octal: '0o', binary: '0b' }[radix]}0${this.largest}`);
  }

  bitsIn(radix: Radix): number {
    return this.largestIn(radix).toString(2).length;
  }

  /**
   * The radixes that give different readings of a bus of `width` bits, if that is known. Tools pad every radix but
   * decimal to the full width. Where no radix fits that habit, a spreadsheet has dropped the zeros.
   */
  readings(width?: number): Radix[] {
    const possible = RADIXES.filter((radix) => this.allows(radix) && this.bitsIn(radix) <= (width ?? Infinity));
    const asWritten = possible.filter((radix) => {
      if (radix === 'decimal') return !this.hasLeadingZero;
      return (
        this.shortest === (width ? Math.ceil(width / bitsPerDigit(radix)) : this.longest) &&
        this.shortest === this.longest
      );
    });
    const found = asWritten.length > 0 ? asWritten : possible;
    // Many digits that are all 0 or 1 are no accident.
    if (found.includes('binary') && this.longest >= 8) return ['binary'];
    return this.largest.length > 1 ? found : found.slice(0, 1);
  }
}
