import { CRC32_RESIDUE, crc32 } from '../../firmware/common/crc32';
import { crcMultiply, crcShiftFactor, crcWord } from '../../firmware/common/video/crc18';
import { nineBitWord } from '../../firmware/common/video/words';

describe('CRC-18', () => {
  it('of a blank HD luma line before line 1 is sent as 2BB 23C', () => {
    const header: StaticArray<u32> = [0x3ff, 0, 0, 0x2d8, 0x204, 0x200];
    let crc: u32 = 0;
    for (let sample = 0; sample < 1920; sample++) crc = crcWord(crc, 0x040);
    for (let word = 0; word < 6; word++) crc = crcWord(crc, header[word]);
    expect(nineBitWord(crc)).toBe(0x2bb);
    expect(nineBitWord(crc >> 9)).toBe(0x23c);
  });

  it('moves past many zero words by one multiplication', () => {
    let crc: u32 = 0x12345;
    for (let word = 0; word < 333; word++) crc = crcWord(crc, 0);
    expect(crcMultiply(0x12345, crcShiftFactor(333))).toBe(crc);
  });
});

describe('CRC-32', () => {
  it('has the published check value and residue', () => {
    const data = memory.data<u8>([49, 50, 51, 52, 53, 54, 55, 56, 57, 0x26, 0x39, 0xf4, 0xcb]);
    expect(crc32(data, 9)).toBe(0xcbf43926);
    expect(crc32(data, 13)).toBe(CRC32_RESIDUE);
  });
});
