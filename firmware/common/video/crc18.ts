// The line CRC of SMPTE 292 and BT.1120. It is linear, so a line's CRC can be put together from those of its parts.
import { CRC18_POLYNOMIAL, CRC18_TABLE } from '../../../build/generated/tables';
import { cellWord, isShort } from './cells';
import { multiplyModulo, powerModulo } from './polynomial';

/** The register holds a polynomial with its constant term in the top bit. */
const ONE: u32 = 1 << 17;

export function crcWord(crc: u32, word: u32): u32 {
  return (crc >> 10) ^ load<u32>(CRC18_TABLE + 4 * ((crc ^ word) & 0x3ff));
}

export function crcCell(crc: u32, cell: u32): u32 {
  const first = crcWord(crc, cellWord(cell, 0));
  return crcWord(isShort(cell) ? first : crcWord(first, cellWord(cell, 1)), cellWord(cell, 2));
}

export function crcCells(cells: usize, count: i32): u32 {
  let crc: u32 = 0;
  for (let index = 0; index < count; index++) crc = crcCell(crc, load<u32>(cells + 4 * index));
  return crc;
}

/** With a factor from `crcShiftFactor`, the register after that many more words of zero. */
export function crcMultiply(crc: u32, factor: u32): u32 {
  return multiplyModulo(crc, factor, ONE, CRC18_POLYNOMIAL);
}

export function crcShiftFactor(words: i32): u32 {
  return powerModulo(crcWord(ONE, 0), words, ONE, CRC18_POLYNOMIAL);
}
