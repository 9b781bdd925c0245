// AES3 channel status and SMPTE 272M, against worked vectors.
import { blockFlags, subframeOf, writeChannelStatus } from '../../firmware/common/ancillary/audio/aes3';
import { writeControlPacket, writeSdChannel } from '../../firmware/common/ancillary/audio/packet-words';
import { DATA_OFFSET, sealSummed } from '../../firmware/common/ancillary/packet';

const STATUS: usize = memory.data(24, 4);
const SUBFRAMES: usize = memory.data(64, 4);
const OUT: usize = memory.data(64, 4);

function words(count: i32): i32[] {
  const list = new Array<i32>(count);
  for (let index = 0; index < count; index++) list[index] = load<u16>(OUT + 2 * index);
  return list;
}

describe('channel status', () => {
  it('says professional, 48 kHz and the word length, and ends in its CRC', () => {
    writeChannelStatus(STATUS, 24);
    expect([load<u32>(STATUS), load<u32>(STATUS, 20)]).toStrictEqual([0x2c0285, 0x6d000000]);
    writeChannelStatus(STATUS, 20);
    expect([load<u32>(STATUS), load<u32>(STATUS, 20)]).toStrictEqual([0x280285, 0x02000000]);
  });
});

describe('272M', () => {
  it('packs two samples at the start of a block', () => {
    writeChannelStatus(STATUS, 20);
    store<u32>(SUBFRAMES, subframeOf(0x12345000, blockFlags(STATUS, 0, false)));
    store<u32>(SUBFRAMES, subframeOf(0xfedcb000, blockFlags(STATUS, 0, false)), 4);
    const data = OUT + DATA_OFFSET;
    sealSummed(
      OUT,
      0xff,
      1,
      6,
      writeSdChannel(data, 12, 0, SUBFRAMES, 1) + writeSdChannel(data + 6, 12, 1, SUBFRAMES + 4, 1),
    );
    expect(words(13)).toStrictEqual([
      0, 0x3ff, 0x3ff, 0x2ff, 0x101, 0x206, 0x229, 0x28d, 0x182, 0x25b, 0x1b7, 0x29f, 0x2ef,
    ]);
  });

  it('has a control packet with the frame number of both pairs, and the active channels', () => {
    expect(i32(writeControlPacket(OUT, false, 1, 2, 5) - OUT)).toBe(50);
    expect(words(11)).toStrictEqual([0, 0x3ff, 0x3ff, 0x2ee, 0x200, 0x212, 0x205, 0x205, 0x200, 0x203, 0x200]);
    expect(words(25)[24]).toBe(0x10d);
  });
});
