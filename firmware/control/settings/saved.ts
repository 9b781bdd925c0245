// Saved settings: two flash sectors, written in turn, so that the last good record outlives a save that is cut short.
import { BUILD_ID_BYTES, FLASH_SAVED, FLASH_SAVED_2MB } from '../../../build/generated/board';
import { crc32 } from '../../../build/generated/kernel';
import { FlashSizeChoice, SETTING_COUNT } from '../../../build/generated/settings';
import { CRC32_RESIDUE } from '../../common/crc32';
import { buildIdAddress, copy, flashAddress, flashWrite, onChip } from '../chip';
import { fail } from '../problem';
import { putAssignment, readAssignments } from './assignments';
import { document, readDocument } from './built-in';
import { choice, isBuiltIn, Setting } from './values';

/** "LCSV" */
const MAGIC: u32 = 0x5653434c;
const VERSION: u32 = 1;
const SECTOR_BYTES: i32 = 4096;
const PAGE_BYTES: i32 = 256;
const CRC_BYTES: i32 = 4;
const NONE: i32 = -1;

/** A record is this header, the settings as text, and a CRC-32 of both. */
@unmanaged
class Header {
  magic: u32;
  version: u32;
  /** The later record has the higher number. */
  sequence: u32;
  textBytes: u32;
  /** The build that saved it. */
  buildLow: u64;
  buildHigh: u64;
}

const HEADER_BYTES: i32 = offsetof<Header>();
const header = changetype<Header>(memory.data(HEADER_BYTES, 8));
const BUILD_ID: usize = memory.data(BUILD_ID_BYTES, 8);

function sectorOffset(sector: i32): i32 {
  const isSmall = choice(Setting.FlashSize) === FlashSizeChoice._2mb;
  return (isSmall ? FLASH_SAVED_2MB : FLASH_SAVED) + sector * SECTOR_BYTES;
}

/** Reads a sector's header, and returns whether its record is whole. */
function readRecord(sector: i32): bool {
  const address = flashAddress(sectorOffset(sector));
  copy(onChip(changetype<usize>(header)), address, HEADER_BYTES);
  if (header.magic !== MAGIC || header.version !== VERSION || header.textBytes > u32(document.capacity)) return false;
  return crc32(address, HEADER_BYTES + header.textBytes + CRC_BYTES) === CRC32_RESIDUE;
}

/** The sector with the latest whole record, whose header is left in `header`; or NONE. */
function findLatest(): i32 {
  if (!readRecord(0)) return readRecord(1) ? 1 : NONE;
  const first = header.sequence;
  if (readRecord(1) && i32(header.sequence - first) > 0) return 1;
  readRecord(0);
  return 0;
}

function readBuildId(): void {
  copy(onChip(BUILD_ID), buildIdAddress(), BUILD_ID_BYTES);
}

/** Assigns the saved settings. One that this firmware does not know is passed over. Returns false if there are none. */
export function assignSavedSettings(): bool {
  const sector = findLatest();
  if (sector !== NONE)
    readAssignments(readDocument(flashAddress(sectorOffset(sector)) + HEADER_BYTES, header.textBytes));
  return sector !== NONE;
}

/** After `assignSavedSettings`. */
export function savedByThisBuild(): bool {
  readBuildId();
  return header.buildLow === load<u64>(BUILD_ID) && header.buildHigh === load<u64>(BUILD_ID, 8);
}

export function saveSettings(): bool {
  const latest = findLatest();
  const sector = latest === 0 ? 1 : 0;
  const sequence = latest === NONE ? 0 : header.sequence + 1;
  document.clear().length = HEADER_BYTES;
  for (let setting = 0; setting < SETTING_COUNT; setting++) {
    if (!isBuiltIn(setting)) putAssignment(document, setting);
  }
  const end = document.length;
  if (end + CRC_BYTES > document.capacity) return fail('the settings are too long to save');

  const record = changetype<Header>(document.bytes);
  readBuildId();
  record.magic = MAGIC;
  record.version = VERSION;
  record.sequence = sequence;
  record.textBytes = end - HEADER_BYTES;
  record.buildLow = load<u64>(BUILD_ID);
  record.buildHigh = load<u64>(BUILD_ID, 8);
  store<u32>(document.bytes + end, crc32(onChip(document.bytes), end));
  flashWrite(sectorOffset(sector), onChip(document.bytes), (end + CRC_BYTES + PAGE_BYTES - 1) & -PAGE_BYTES);
  return (readRecord(sector) && header.sequence === sequence) || fail('the flash did not keep what was written');
}
