// Each decoder against rows that are packed here bit by bit.

import * as layout from '../../board/storage/picture-layout';
import { decodePairs, decodeRow, lineBytes } from '../../firmware/kernels/both-cores-batch/picture-decode';

const LINE_BYTES: i32 = 324 * 4;
const ROW: usize = memory.data(256, 4);
const LINE: usize = memory.data(LINE_BYTES, 4);
/** Word n holds n, so a decoded cell shows which entry it came from. */
const TABLES: usize = memory.data(4 * 4096, 4);

function setBits(position: i32, bits: i32, value: i32): void {
  const address = ROW + (position >> 3);
  store<u64>(address, load<u64>(address) | (u64(value & ((1 << bits) - 1)) << (position & 7)));
}

function cell(number: i32): i32 {
  return load<i32>(LINE + 4 * number);
}

/** Indices that set every bit somewhere. */
function index(number: i32, bits: i32): i32 {
  return (number * 0x5a7 + 0xfff) & ((1 << bits) - 1);
}

/** Returns the end of the row. */
function pack(count: i32, bits: i32, groupBits: i32): usize {
  const perGroup = groupBits / bits;
  for (let at = 0; at < count; at++) {
    setBits((at / perGroup) * groupBits + (at % perGroup) * bits, bits, index(at, bits));
  }
  return ROW + ((count / perGroup) * groupBits) / 8;
}

/** The odd cells' tables start `oddWords` after the even cells'. */
function decode(coding: u32, count: i32, bits: i32, groupBits: i32, oddWords: i32): void {
  decodeRow(coding, ROW, pack(count, bits, groupBits), LINE, TABLES, TABLES + 4 * oddWords);
}

describe('picture decoders', () => {
  beforeAll(() => {
    for (let word = 0; word < 4096; word++) store<i32>(TABLES + 4 * word, word);
  });
  beforeEach(() => {
    memory.fill(ROW, 0, 256);
    memory.fill(LINE, 0xff, LINE_BYTES);
  });

  it('gathers the 16th plain cell from spare bits', () => {
    for (let word = 0; word < 15; word++) store<i32>(ROW + 4 * word, (word << 12) | (word & 3));
    decodeRow(layout.CODING_PLAIN, ROW, ROW + 60, LINE, 0, 0);
    for (let at = 0; at < 15; at++) expect(cell(at)).toBe(at << 12);
    expect(cell(15)).toBe(0x93939390);
    expect(cell(16)).toBe(-1);
  });

  it('adds an entry from each of two tables', () => {
    decode(layout.CODING_SUM, 16, 16, 32, 2000);
    for (let at = 0; at < 16; at++) {
      expect(cell(at)).toBe((index(at, 16) & 255) + 256 + (index(at, 16) >> 8) + (at & 1) * 4000);
    }
    expect(cell(16)).toBe(-1);
  });

  it('looks up 12-bit indices', () => {
    decode(layout.CODING_CELL_12, 16, 12, 96, 0);
    for (let at = 0; at < 16; at++) expect(cell(at)).toBe(index(at, 12));
    expect(cell(16)).toBe(-1);
  });

  it('looks up 10-bit indices in two tables by turns', () => {
    decode(layout.CODING_CELL_10_V1, 108, 10, 32, 1024);
    for (let at = 0; at < 108; at++) expect(cell(at)).toBe(index(at, 10) + (at & 1) * 1024);
    expect(cell(108)).toBe(-1);
  });

  it('looks up 11-bit and 8-bit indices in two tables by turns', () => {
    for (let bits = 8; bits <= 11; bits += 3) {
      memory.fill(ROW, 0, 256);
      decode(bits === 8 ? layout.CODING_CELL_8 : layout.CODING_CELL_11, 64, bits, 32 * bits, 2048);
      for (let at = 0; at < 64; at++) expect(cell(at)).toBe(index(at, bits) + (at & 1) * 2048);
      expect(cell(64)).toBe(-1);
    }
  });

  it('looks up 10-bit indices that cross from word to word', () => {
    decode(layout.CODING_CELL_10, 64, 10, 160, 0);
    for (let at = 0; at < 64; at++) expect(cell(at)).toBe(index(at, 10));
    expect(cell(64)).toBe(-1);
  });

  it('leaves room in a line for the last whole group of any decoder', () => {
    expect(lineBytes(320)).toBe(4 * 324);
    expect(lineBytes(427)).toBe(4 * 448);
  });

  it('looks up 9-bit indices', () => {
    decode(layout.CODING_CELL_9, 98, 9, 64, 0);
    for (let at = 0; at < 98; at++) expect(cell(at)).toBe(index(at, 9));
    expect(cell(98)).toBe(-1);
  });

  it('looks up two cells at a time, in part of a row', () => {
    pack(54, 10, 32);
    decodePairs(ROW, LINE, TABLES, TABLES + 4096, 1, 3);
    for (let at = 36; at < 108; at++) expect(cell(at)).toBe(index(at >> 1, 10) + (at & 1) * 1024);
    expect(cell(35) & cell(108)).toBe(-1);
  });
});
