// What a monitor says of itself: VESA E-EDID's base block, and CTA-861's extension.
import { Text } from './text/text';

export const BLOCK_BYTES: i32 = 128;
const MAX_BLOCKS: i32 = 4;
const MAX_TIMINGS: i32 = 4 + 6 * (MAX_BLOCKS - 1);
const DESCRIPTOR_BYTES: usize = 18;
const NAME_CHARACTERS: usize = 13;
const CTA_EXTENSION: u8 = 0x02;
const HDMI_REGISTRATION: u32 = 0x000c03;
/** Of the standard timings, this is the only one that the bus can carry: 1280 wide, 16:9 and 60 Hz. */
const STANDARD_720P60: u16 = 0xc081;

const enum Tag {
  Audio = 1,
  Video = 2,
  Vendor = 3,
}

/** A detailed timing descriptor. Rows and lines are a field's. */
@unmanaged
export class DetailedTiming {
  clock10kHz: u16;

  /** Twelve bits: a byte, and half of the byte at `high`. */
  private split(low: usize, high: usize, shift: i32): i32 {
    const at = changetype<usize>(this);
    return i32(load<u8>(at + low)) | (((i32(load<u8>(at + high)) >> shift) & 15) << 8);
  }

  get width(): i32 {
    return this.split(2, 4, 4);
  }

  get linePixels(): i32 {
    return this.width + this.split(3, 4, 0);
  }

  get rows(): i32 {
    return this.split(5, 7, 4);
  }

  get lines(): i32 {
    return this.rows + this.split(6, 7, 0);
  }

  get isInterlaced(): bool {
    return load<i8>(changetype<usize>(this), 17) < 0;
  }
}

/** Its blocks follow it in memory, and then a bit for each VIC and the address of each detailed timing. */
@unmanaged
export class Edid {
  /** How many have been added. */
  blocks: i32;
  timingCount: i32;
  /** Of the name's characters; 0 if there is none. */
  nameAt: usize;
  isHdmi: bool;
  takes422: bool;
  takesAudio: bool;

  block(index: i32): usize {
    return changetype<usize>(this) + BLOCKS_OFFSET + BLOCK_BYTES * index;
  }

  /** How many of its blocks are read. */
  get wantedBlocks(): i32 {
    return min(1 + i32(load<u8>(this.block(0), 126)), MAX_BLOCKS);
  }

  timing(index: i32): DetailedTiming {
    return load<DetailedTiming>(changetype<usize>(this) + 4 * index, TIMINGS_OFFSET);
  }

  listsVic(vic: i32): bool {
    return vic > 0 && ((load<u8>(changetype<usize>(this) + (vic >> 3), VICS_OFFSET) >> u8(vic & 7)) & 1) !== 0;
  }

  clear(): void {
    memory.fill(changetype<usize>(this), 0, EDID_BYTES);
  }

  /** Takes in the next block, once its bytes are in place. Returns false if they are damaged. */
  addBlock(): bool {
    const block = this.block(this.blocks);
    let sum = 0;
    for (let at = block; at < block + BLOCK_BYTES; at++) sum += load<u8>(at);
    if (sum & 255) return false;
    if (this.blocks === 0) {
      if (load<u32>(block) !== 0xffffff00 || load<u32>(block, 4) !== 0x00ffffff) return false;
      if (load<u8>(block, 35) & 0x20) this.addVic(1);
      for (let at = block + 38; at < block + 54; at += 2) if (load<u16>(at) === STANDARD_720P60) this.addVic(4);
      this.addDescriptors(block, 54);
    } else if (load<u8>(block) === CTA_EXTENSION) {
      this.addExtension(block);
    }
    this.blocks++;
    return true;
  }

  /** The name or, without one, the maker's three letters. What is not printable ASCII becomes a question mark. */
  putName(into: Text): Text {
    const start = into.length;
    for (let at = this.nameAt; at > 0 && at < this.nameAt + NAME_CHARACTERS; at++) {
      const character = i32(load<u8>(at));
      if (character < 0x20) break;
      into.byte(character < 0x7f ? character : 0x3f);
    }
    while (into.length > start && into.at(into.length - 1) === 0x20) into.length--;
    if (into.length > start) return into;
    const maker = (i32(load<u8>(this.block(0), 8)) << 8) | load<u8>(this.block(0), 9);
    for (let shift = 10; shift >= 0; shift -= 5) into.byte(0x40 | ((maker >> shift) & 31));
    return into;
  }

  private addVic(vic: i32): void {
    const at = changetype<usize>(this) + VICS_OFFSET + (vic >> 3);
    store<u8>(at, i32(load<u8>(at)) | (1 << (vic & 7)));
  }

  private addDescriptors(block: usize, first: usize): void {
    for (let at = block + first; at + DESCRIPTOR_BYTES < block + BLOCK_BYTES; at += DESCRIPTOR_BYTES) {
      const timing = changetype<DetailedTiming>(at);
      if (timing.clock10kHz === 0) {
        if (load<u8>(at, 3) === 0xfc && this.nameAt === 0) this.nameAt = at + 5;
      } else if (timing.width > 0 && timing.rows > 0) {
        store<usize>(changetype<usize>(this) + 4 * this.timingCount++, at, TIMINGS_OFFSET);
      }
    }
  }

  private addExtension(block: usize): void {
    const revision = load<u8>(block, 1);
    const timingsAt = usize(load<u8>(block, 2));
    if (revision >= 2 && load<u8>(block, 3) & 0x40) this.takesAudio = true;
    if (revision >= 2 && load<u8>(block, 3) & 0x10) this.takes422 = true;
    if (timingsAt < 4 || timingsAt >= usize(BLOCK_BYTES)) return;
    for (let at = block + 4, end = at; revision >= 3; at = end) {
      const tag = load<u8>(at) >> 5;
      end = at + 1 + (load<u8>(at) & 31);
      if (end > block + timingsAt) break;
      if (tag === Tag.Audio) this.takesAudio = true;
      if (tag === Tag.Vendor && end - at > 3 && load<u32>(at) >> 8 === HDMI_REGISTRATION) this.isHdmi = true;
      while (tag === Tag.Video && ++at < end) {
        // Codes 129 to 192 are the first 64 again, marked as native.
        const code = i32(load<u8>(at));
        this.addVic(code <= 192 ? code & 127 : code);
      }
    }
    this.addDescriptors(block, timingsAt);
  }
}

const BLOCKS_OFFSET: i32 = (offsetof<Edid>() + 3) & ~3;
const VICS_OFFSET: i32 = BLOCKS_OFFSET + MAX_BLOCKS * BLOCK_BYTES;
const TIMINGS_OFFSET: i32 = VICS_OFFSET + 256 / 8;
export const EDID_BYTES: i32 = TIMINGS_OFFSET + 4 * MAX_TIMINGS;
