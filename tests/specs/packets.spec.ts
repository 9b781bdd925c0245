// BT.1364 packets, time code and the EDH CRC, against worked vectors and bit-by-bit references.

import { byteWord, nextBlockNumber, writePacket } from '../../firmware/common/ancillary/packet';
import { timecodeSdid, writeTimecodeData } from '../../firmware/common/ancillary/timecode-packet';
import { appendWords, padCells } from '../../firmware/common/video/cell-runs';
import { cellWord, fullCell } from '../../firmware/common/video/cells';
import { crc16Cells, crc16Multiply, crc16Pair, crc16ShiftFactor, crc16Word } from '../../firmware/common/video/crc16';

const WORDS: usize = memory.data(64, 4);
const CELLS: usize = memory.data(32, 4);

function wordsAt(count: i32, mask: i32): i32[] {
  const words = new Array<i32>(count);
  for (let index = 0; index < count; index++) words[index] = load<u16>(WORDS + 2 * index) & mask;
  return words;
}

function timecodeBytes(count: i32, frameRate: i32): i32[] {
  writeTimecodeData(WORDS, count, frameRate);
  return wordsAt(16, 0xff);
}

describe('a packet', () => {
  it('has its flag, parity and checksum', () => {
    const end = writePacket(WORDS, 0x41, 0x01, memory.data<u16>([0x281, 0x205, 0x2c0, 0x101]), 4);
    expect(i32(end - WORDS)).toBe(22);
    expect(wordsAt(11, 0x3ff)).toStrictEqual([0, 0x3ff, 0x3ff, 0x241, 0x101, 0x104, 0x281, 0x205, 0x2c0, 0x101, 0x28d]);
  });

  it('carries every byte with even parity', () => {
    for (let byte: u32 = 0; byte < 256; byte++) expect(byteWord(byte)).toBe(byte | (popcnt(byte) & 1 ? 0x100 : 0x200));
  });

  it('never has block number 0', () => {
    expect([nextBlockNumber(0), nextBlockNumber(254), nextBlockNumber(255)]).toStrictEqual([1, 255, 1]);
  });
});

describe('time code', () => {
  it('is decimal digits, frames first', () => {
    const count = ((23 * 60 + 45) * 60 + 16) * 25 + 24;
    expect(timecodeBytes(count, 25)).toStrictEqual([
      0x40, 0, 0x20, 0, 0x60, 0, 0x10, 0, 0x50, 0, 0x40, 0, 0x30, 0, 0x20, 0,
    ]);
  });

  it('marks the second frame of a pair in bit 59 at 50 frames/s, and in bit 27 at 60', () => {
    expect(timecodeBytes(49, 50)).toStrictEqual([0x40, 0, 0x20, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x80, 0]);
    expect(timecodeBytes(59, 60)).toStrictEqual([0x90, 0, 0x20, 0, 0, 0, 0x80, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
  });

  it('is ST 12-3 at 100 frames/s', () => {
    expect(timecodeBytes(99, 100)).toStrictEqual([0x40, 0, 0xa0, 0, 0, 0, 0, 8, 0, 0, 8, 0, 0, 8, 0x80, 0]);
    expect([timecodeSdid(60), timecodeSdid(100)]).toStrictEqual([0x60, 0x61]);
  });
});

describe('a run of cells', () => {
  it('takes words at any place, and is idle after them', () => {
    for (let index = 0; index < 12; index++) store<u16>(WORDS + 2 * index, 100 + index);
    for (let first = 0; first < 5; first++) {
      for (let second = 0; second < 6; second++) {
        memory.fill(CELLS, 0xff, 32);
        appendWords(CELLS, 0, WORDS, 2, first, 64);
        appendWords(CELLS, first, WORDS + 2 * first, 2, second, 64);
        padCells(CELLS, first + second, 4, 64);
        for (let at = 0; at < 12; at++) {
          expect(i32(cellWord(load<u32>(CELLS + 4 * (at / 3)), at % 3))).toBe(at < first + second ? 100 + at : 64);
        }
      }
    }
  });
});

function bitByBit(start: u32, word: u32): u32 {
  let crc = start ^ word;
  for (let bit = 0; bit < 10; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0x8408 : 0);
  return crc;
}

describe('the EDH CRC', () => {
  it('is 22D2 for 960 pairs of idle words', () => {
    let crc: u32 = 0;
    for (let pair = 0; pair < 960; pair++) crc = crc16Pair(crc, 0x200, 0x040);
    expect(crc).toBe(0x22d2);
  });

  it('is the same by the word and by the cell as by the bit', () => {
    let crc: u32 = 0;
    for (let word: u32 = 0; word < 1024; word += 37) {
      expect(crc16Word(crc, word)).toBe(bitByBit(crc, word));
      const byCell = crc16Cells(crc, fullCell(word, word ^ 2, word ^ 4), fullCell(word ^ 1, word ^ 3, word ^ 5));
      for (let place: u32 = 0; place < 6; place++) crc = bitByBit(crc, word ^ place);
      expect(byCell).toBe(crc);
    }
  });

  it('can be moved past words of zero without reading them', () => {
    let crc: u32 = 0xbeef;
    for (let word = 0; word < 277; word++) crc = bitByBit(crc, 0);
    expect(crc16Multiply(0xbeef, crc16ShiftFactor(277))).toBe(crc);
  });
});
