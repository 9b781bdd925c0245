// What a virtual monitor takes, by its own EDID. This shares nothing with the firmware's reader.
import { lineClocksOf, type Timing } from '../cta-861.ts';
import { BLOCK_BYTES, EDID_HEADER } from './edids.ts';

const DESCRIPTOR_BYTES = 18;
const HDMI_NUMBER = 0x000c03;

export class Abilities {
  isHdmi = false;
  takes422 = false;
  takes444 = false;
  takesAudio = false;
  private readonly vics: number[] = [];
  private readonly descriptors: Buffer[] = [];

  /** A monitor whose EDID cannot be read promises no more than DVI does. */
  constructor(edid: Uint8Array | undefined) {
    const bytes = Buffer.from(edid ?? []);
    const blockAt = (index: number) => {
      const block = bytes.subarray(BLOCK_BYTES * index, BLOCK_BYTES * (index + 1));
      return block.length === BLOCK_BYTES && block.reduce((sum, byte) => sum + byte) % 256 === 0 ? block : undefined;
    };
    const base = blockAt(0);
    if (!base || EDID_HEADER.some((byte, index) => base[index] !== byte)) return;
    this.addDescriptors(base.subarray(54));
    for (let index = 1; index <= base[126]; index++) {
      const block = blockAt(index);
      if (block?.[0] === 0x02) this.addExtension(block);
    }
  }

  private addDescriptors(bytes: Buffer): void {
    for (let at = 0; at + DESCRIPTOR_BYTES < bytes.length; at += DESCRIPTOR_BYTES)
      this.descriptors.push(bytes.subarray(at, at + DESCRIPTOR_BYTES));
  }

  private addExtension(block: Buffer): void {
    const [, , end, flags] = block;
    this.takesAudio ||= (flags & 0x40) !== 0;
    this.takes444 ||= (flags & 0x20) !== 0;
    this.takes422 ||= (flags & 0x10) !== 0;
    for (let at = 4; at < Math.min(end, BLOCK_BYTES); at += 1 + (block[at] & 31)) {
      const data = block.subarray(at + 1, at + 1 + (block[at] & 31));
      const tag = block[at] >> 5;
      if (tag === 1) this.takesAudio = true;
      // Codes 129 to 192 are the first 64 again, marked as native.
      if (tag === 2) this.vics.push(...data.map((code) => (code <= 192 ? code & 127 : code)));
      if (tag === 3 && data.length >= 3) this.isHdmi ||= data.readUIntLE(0, 3) === HDMI_NUMBER;
    }
    if (end >= 4) this.addDescriptors(block.subarray(end));
  }

  lists(vic: number, timing: Timing, clockHz: number): boolean {
    const describes = (bytes: Buffer) => {
      const width = bytes[2] | ((bytes[4] >> 4) << 8);
      return (
        Math.abs((1e4 * bytes.readUInt16LE(0)) / clockHz - 1) < 0.005 &&
        width === timing.width &&
        width + (bytes[3] | ((bytes[4] & 15) << 8)) === lineClocksOf(timing) &&
        (bytes[5] | ((bytes[7] >> 4) << 8)) === timing.height
      );
    };
    return (vic > 0 && this.vics.includes(vic)) || this.descriptors.some(describes);
  }
}
