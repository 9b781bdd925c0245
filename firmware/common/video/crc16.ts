// The field CRC of SMPTE RP 165: x^16 + x^12 + x^5 + 1 over 10-bit words, least significant bit first.
// Like the line CRC it is linear, so a field's CRC can be put together from those of its parts.
import { cellWord } from './cells';
import { multiplyModulo, powerModulo } from './polynomial';

const ONE: u32 = 1 << 15;
const POLYNOMIAL: u32 = 0x8408;

/**
 * Takes in up to 31 bits at once, with no table. The polynomial's eighth power is 1 in its first 32 terms, so dividing
 * by it is multiplying by its first, second and fourth powers, which have few terms.
 */
function crc16Bits(crc: u32, bits: u32, count: u32): u32 {
  let quotient = crc ^ bits;
  quotient ^= (quotient << 4) ^ (quotient << 11) ^ (quotient << 16);
  quotient ^= (quotient << 8) ^ (quotient << 22);
  quotient = (quotient ^ (quotient << 16)) << (32 - count);
  return (crc >> count) ^ (quotient >> 28) ^ (quotient >> 21) ^ (quotient >> 16);
}

export function crc16Word(crc: u32, word: u32): u32 {
  return crc16Bits(crc, word, 10);
}

export function crc16Pair(crc: u32, chroma: u32, luma: u32): u32 {
  return crc16Bits(crc, chroma | (luma << 10), 20);
}

/** The six words that a full cell of each plane sends on the 10-bit bus. */
export function crc16Cells(crc: u32, chroma: u32, luma: u32): u32 {
  const half = crc16Bits(crc, cellWord(chroma, 0) | (cellWord(luma, 0) << 10) | (cellWord(chroma, 1) << 20), 30);
  return crc16Bits(half, cellWord(luma, 1) | (cellWord(chroma, 2) << 10) | (cellWord(luma, 2) << 20), 30);
}

export function crc16Multiply(crc: u32, factor: u32): u32 {
  return multiplyModulo(crc, factor, ONE, POLYNOMIAL);
}

/** With this factor, `crc16Multiply` gives the register after that many more words of zero. */
export function crc16ShiftFactor(words: i32): u32 {
  return powerModulo(crc16Word(ONE, 0), words, ONE, POLYNOMIAL);
}
