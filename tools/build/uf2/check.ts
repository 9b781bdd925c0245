// Finds what the boot ROM would reject in silence: RP2350 datasheet 5.5.2 and 5.5.3 (UF2), 5.1.5 and 5.9 (blocks).
// Each message is a predicate, to which the caller adds the file's name.
import { blockSize, decodeBlock, familyMap, magicValues, type UF2BlockData, UF2Flags } from 'uf2';
import { InputError } from '../../common/errors.ts';
import { hex32 } from '../../common/hex.ts';
import { Family, FLASH_BASE, FLASH_BYTES, PAGE_BYTES } from './uf2-format.ts';

/** A board with no partition table takes these, and passes over the blocks of any other family. */
const LOADED_FAMILIES: number[] = [Family.absolute, Family.data, Family.armSecure, Family.riscV];

const FAMILY_NAMES = new Map<number, string>([
  ...familyMap,
  [Family.rp2040, 'RP2040'],
  [Family.absolute, 'RP2350 absolute'],
  [Family.data, 'RP2350 data'],
  [Family.armSecure, 'RP2350 Arm secure'],
  [Family.riscV, 'RP2350 RISC-V'],
  [Family.armNonSecure, 'RP2350 Arm non-secure'],
]);

const PICOBIN_BLOCK_MARKER_START = 0xffffded3;
const PICOBIN_BLOCK_MARKER_END = 0xab123579;
const PICOBIN_BLOCK_ITEM_1BS_IMAGE_TYPE = 0x42;
const PICOBIN_BLOCK_ITEM_2BS_LAST = 0xff;
const PICOBIN_MAX_BLOCK_SIZE = 0x280;
const BLOCK_SEARCH_BYTES = 4096;
/** The IMAGE_TYPE fields for type, security, CPU and chip, and their values for an RP2350 Arm secure executable. */
const IMAGE_TYPE_FIELDS = 0x773f;
const ARM_SECURE_EXECUTABLE = 0x1021;

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function decodeBlocks(uf2: Uint8Array): UF2BlockData[] {
  if (uf2.length === 0) throw new InputError('is empty');
  if (uf2.length < 4 || viewOf(uf2).getUint32(0, true) !== magicValues[0].value) {
    throw new InputError('is not a UF2 file');
  }
  if (uf2.length % blockSize !== 0) throw new InputError('is cut off: it ends in the middle of a block');
  return Array.from({ length: uf2.length / blockSize }, (_, index) => {
    try {
      return decodeBlock(uf2.subarray(index * blockSize, (index + 1) * blockSize));
    } catch {
      throw new InputError(`is damaged: there is no UF2 block at byte ${(index * blockSize).toLocaleString('en')}`);
    }
  });
}

/** picotool leads a file with half of a two-block transfer, for erratum RP2350-E10. It is no part of the image. */
function isErratumBlock(block: UF2BlockData, next: UF2BlockData | undefined): boolean {
  const { boardFamily, blockNumber, totalBlocks } = block;
  return boardFamily === Family.absolute && blockNumber === 0 && totalBlocks === 2 && next?.blockNumber === 0;
}

function familyNames(blocks: UF2BlockData[]): string[] {
  return [...new Set(blocks.map(({ boardFamily }) => FAMILY_NAMES.get(boardFamily) ?? hex32(boardFamily)))];
}

function blocksOfOurFamily(all: UF2BlockData[]): UF2BlockData[] {
  const blocks = all
    .slice(isErratumBlock(all[0], all[1]) ? 1 : 0)
    .filter(({ flags }) => flags & UF2Flags.familyIDPresent && !(flags & UF2Flags.notMainFlash));
  if (blocks.length === 0) throw new InputError('names no chip family, so a Pico 2 would ignore it');
  const loaded = blocks.filter((block) => LOADED_FAMILIES.includes(block.boardFamily));
  const families = familyNames(loaded);
  if (families.length > 1) {
    throw new InputError(`mixes the families ${families.join(' and ')}; a Pico 2 can load only one`);
  }
  if (loaded[0]?.boardFamily !== Family.armSecure && loaded[0]?.boardFamily !== Family.absolute) {
    throw new InputError(`is for ${familyNames(blocks).join(' and ')}, not for the Pico 2 (RP2350 Arm secure)`);
  }
  return loaded;
}

function checkPlacement(blocks: UF2BlockData[]): void {
  const addresses = new Set<number>();
  for (const { flashAddress, payload } of blocks) {
    const where = hex32(flashAddress);
    if (payload.length !== PAGE_BYTES) {
      throw new InputError(`has a block of ${payload.length} bytes at ${where}; the boot ROM takes only 256`);
    }
    if (flashAddress >>> 25 !== FLASH_BASE >>> 25) throw new InputError(`is not a flash image: it writes to ${where}`);
    if (flashAddress >= FLASH_BASE + FLASH_BYTES) {
      throw new InputError(`is too large for the Pico 2's 4 MB of flash: it writes to ${where}`);
    }
    if (flashAddress % PAGE_BYTES !== 0) throw new InputError(`has a block at ${where}, off a 256-byte boundary`);
    if (addresses.has(flashAddress)) throw new InputError(`has blocks that overlap at ${where}`);
    addresses.add(flashAddress);
  }
}

/** The ROM reboots once it has seen each number, drops a block whose number it has seen, and restarts on a new total. */
function checkNumbering(blocks: UF2BlockData[]): void {
  const total = blocks[0].totalBlocks;
  const numbers = new Set<number>();
  for (const { blockNumber, totalBlocks } of blocks) {
    if (totalBlocks !== total) {
      throw new InputError(`is misnumbered: its blocks give the total as both ${total} and ${totalBlocks}`);
    }
    if (blockNumber >= total) throw new InputError(`is misnumbered: it has a block ${blockNumber} of ${total}`);
    if (numbers.has(blockNumber)) throw new InputError(`is misnumbered: it has two blocks numbered ${blockNumber}`);
    numbers.add(blockNumber);
  }
  if (numbers.size < total) throw new InputError(`is cut off: it has ${numbers.size} of its ${total} blocks`);
}

/** The blocks that a Pico 2 would write to flash, once their family, place and numbering have been checked. */
export function loadedBlocks(uf2: Uint8Array): UF2BlockData[] {
  const blocks = blocksOfOurFamily(decodeBlocks(uf2));
  checkPlacement(blocks);
  checkNumbering(blocks);
  return blocks;
}

/** The file up to the block that makes a Pico 2 restart. Only other chips' blocks can come after it. */
export function withoutForeignTail(uf2: Uint8Array): Uint8Array {
  const blocks = decodeBlocks(uf2);
  const ours = blocksOfOurFamily(blocks);
  return uf2.subarray(0, (blocks.indexOf(ours[ours.length - 1]) + 1) * blockSize);
}

interface MetadataBlock {
  /** Set when the block is an IMAGE_DEF. */
  imageType?: number;
  nextOffset: number;
}

function metadataBlockAt(flash: DataView, offset: number): MetadataBlock | undefined {
  const limit = Math.min(offset + PICOBIN_MAX_BLOCK_SIZE, flash.byteLength) - 12;
  if (offset < 0 || offset % 4 !== 0 || offset > limit) return undefined;
  if (flash.getUint32(offset, true) !== PICOBIN_BLOCK_MARKER_START) return undefined;
  const first = offset + 4;
  for (let item = first; item <= limit; ) {
    const type = flash.getUint8(item);
    const words = type & 0x80 ? flash.getUint16(item + 1, true) : flash.getUint8(item + 1);
    if (type === PICOBIN_BLOCK_ITEM_2BS_LAST) {
      if (words * 4 !== item - first || flash.getUint32(item + 8, true) !== PICOBIN_BLOCK_MARKER_END) break;
      const isImage = flash.getUint8(first) === PICOBIN_BLOCK_ITEM_1BS_IMAGE_TYPE;
      const imageType = isImage ? flash.getUint16(first + 2, true) : undefined;
      return { imageType, nextOffset: offset + flash.getInt32(item + 4, true) };
    }
    if (words === 0) break;
    item += words * 4;
  }
  return undefined;
}

/** The blocks linked from `start`, or none if the links do not come back to it. */
function blockLoopAt(flash: DataView, start: number): MetadataBlock[] {
  const loop = new Map<number, MetadataBlock>();
  let offset = start;
  while (!loop.has(offset)) {
    const block = metadataBlockAt(flash, offset);
    if (!block) return [];
    loop.set(offset, block);
    offset = block.nextOffset;
  }
  return offset === start ? [...loop.values()] : [];
}

export function checkImageDefinition(flash: Uint8Array): void {
  const view = viewOf(flash);
  let loop: MetadataBlock[] = [];
  for (let offset = 0; offset < BLOCK_SEARCH_BYTES && loop.length === 0; offset += 4) loop = blockLoopAt(view, offset);
  const types = loop.flatMap((block) => block.imageType ?? []);
  if (types.length === 0) {
    throw new InputError('has no valid image definition (IMAGE_DEF) in its first 4 KB, so it would not boot');
  }
  if (!types.some((type) => (type & IMAGE_TYPE_FIELDS) === ARM_SECURE_EXECUTABLE)) {
    throw new InputError('has an image definition (IMAGE_DEF) that is not for an RP2350 Arm secure program');
  }
}
