// UF2 files for the RP2350's boot ROM: datasheet 5.5.2.
import { blockSize, encodeBlock, UF2Flags } from 'uf2';
import { InputError } from '../../common/errors.ts';
import { hex32 } from '../../common/hex.ts';
import { checkImageDefinition, loadedBlocks } from './check.ts';
import { ERASED, Family, FLASH_BASE, FLASH_BYTES, PAGE_BYTES, SECTOR_BYTES } from './uf2-format.ts';

export { FLASH_BASE };

/** Twice what a full flash needs, which leaves room for a second chip's blocks. */
export const UF2_LIMIT_BYTES = 2 * (FLASH_BYTES / PAGE_BYTES) * blockSize;

export interface Section {
  /** Where the processor sees the first byte: `FLASH_BASE` plus the offset in flash. */
  address: number;
  bytes: Uint8Array;
}

/**
 * The sections as one Arm secure UF2. The ROM erases by the sector and leaves the pages that it is not given
 * undefined, so every sector that a section touches is sent whole, filled with FF. Other sectors keep their contents.
 *
 * There is no leading block for erratum RP2350-E10. It matters only on a board with a partition table, where it would
 * steer the image into a partition, away from the fixed flash offsets that the firmware writes to.
 */
export function toUf2(sections: Section[]): Uint8Array {
  const flash = new Uint8Array(FLASH_BYTES).fill(ERASED);
  const pageOffsets = new Set<number>();
  let previousEnd = 0;
  for (const { address, bytes } of sections.filter((s) => s.bytes.length > 0).sort((a, b) => a.address - b.address)) {
    const start = address - FLASH_BASE;
    const end = start + bytes.length;
    if (start < 0) throw new Error(`the section at ${hex32(address)} lies below flash, at ${hex32(FLASH_BASE)}`);
    if (start < previousEnd) throw new InputError(`the image's sections overlap at ${hex32(address)}`);
    if (end > FLASH_BYTES) {
      throw new InputError(
        `the image is ${(end - FLASH_BYTES).toLocaleString('en')} bytes too large for 4 MB of flash`,
      );
    }
    flash.set(bytes, start);
    const sectorsEnd = Math.ceil(end / SECTOR_BYTES) * SECTOR_BYTES;
    for (let page = start - (start % SECTOR_BYTES); page < sectorsEnd; page += PAGE_BYTES) pageOffsets.add(page);
    previousEnd = end;
  }

  const uf2 = new Uint8Array(pageOffsets.size * blockSize);
  for (const [blockNumber, offset] of [...pageOffsets].entries()) {
    const block = {
      flags: UF2Flags.familyIDPresent,
      boardFamily: Family.armSecure,
      flashAddress: FLASH_BASE + offset,
      payload: flash.subarray(offset, offset + PAGE_BYTES),
      blockNumber,
      totalBlocks: pageOffsets.size,
    };
    encodeBlock(block, uf2, blockNumber * blockSize);
  }
  return uf2;
}

/** What a blank board's flash holds after it has taken the file. An image that would not load and boot is refused. */
export function uf2ToFlash(uf2: Uint8Array, name = 'the image'): Uint8Array {
  const flash = new Uint8Array(FLASH_BYTES).fill(ERASED);
  try {
    for (const block of loadedBlocks(uf2)) flash.set(block.payload, block.flashAddress - FLASH_BASE);
    checkImageDefinition(flash);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name} ${error.message}`) : error;
  }
  return flash;
}
