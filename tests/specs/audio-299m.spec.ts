// SMPTE 299M, against a worked vector.
import { blockFlags, subframeOf, writeChannelStatus } from '../../firmware/common/ancillary/audio/aes3';
import { shiftHdPacket, writeHdPacket } from '../../firmware/common/ancillary/audio/packet-words';
import { clockPhase } from '../../firmware/common/ancillary/audio/schedule';
import { cellWord, fullCell } from '../../firmware/common/video/cells';
import { formatAt } from './formats';

const STATUS: usize = memory.data(24, 4);
const SUBFRAMES: usize = memory.data(64, 4);
const ROWS: usize = memory.data(16, 4);
const OUT: usize = memory.data(64, 4);

function cellWords(first: i32, count: i32): i32[] {
  const list = new Array<i32>(count);
  for (let at = first; at < first + count; at++) list[at - first] = cellWord(load<u32>(OUT + 4 * (at / 3)), at % 3);
  return list;
}

// biome-ignore format: a row for each part of the packet
const HD_PACKET: i32[] = [
  0, 0x3ff, 0x3ff, 0x2e7, 0x101, 0x218, 0x123, 0x101,
  0x168, 0x145, 0x123, 0x241, 0x2a0, 0x1cb, 0x2ed, 0x14f, 0x108, 0x200, 0x200, 0x200, 0x200, 0x200, 0x200, 0x200,
  0x217, 0x2a9, 0x189, 0x2f9, 0x138, 0x1a4, 0x202,
];

function writeHdVector(): void {
  writeChannelStatus(STATUS, 24);
  store<u32>(SUBFRAMES, subframeOf(0x12345600, blockFlags(STATUS, 0, true)));
  store<u32>(SUBFRAMES, subframeOf(0xfedcba00, blockFlags(STATUS, 0, true)), 4);
  store<u32>(SUBFRAMES, 8, 8);
  store<u32>(SUBFRAMES, 0, 12);
  for (let channel = 0; channel < 4; channel++) store<usize>(ROWS + 4 * channel, SUBFRAMES + 4 * channel);
  writeHdPacket(OUT, 0xe7, 1, 0x123, ROWS, 0);
}

describe('299M', () => {
  it('packs a sample with its clock phase, ECC and checksum', () => {
    writeHdVector();
    expect(cellWords(0, 31)).toStrictEqual(HD_PACKET);
    expect(cellWords(31, 2)).toStrictEqual([0x200, 0x200]);
  });

  it('follows a packet that ends within a cell', () => {
    for (let spill = 1; spill <= 2; spill++) {
      writeHdVector();
      shiftHdPacket(OUT, spill, fullCell(0x155, 0x155, 0x155));
      expect(cellWords(spill - 1, 1)).toStrictEqual([0x155]);
      expect(cellWords(spill, 31)).toStrictEqual(HD_PACKET);
    }
  });

  it('counts clocks from the EAV before the sample, and flags one that is a line late', () => {
    // Sample 3 is 4640.6 clocks after sample 0: 2000 clocks into the line before line 2.
    const format1080i50 = formatAt(9);
    expect([clockPhase(format1080i50, 2, 3), clockPhase(format1080i50, 3, 3)]).toStrictEqual([2000, 0x1000 + 2000]);
  });
});
