/** Where things lie in flash, as offsets. The runtime is at 0. */
export const FLASH_MAP = {
  FLASH_DIRECTORY: 0x40000,
  /** Two sectors of saved settings. The last sector is left alone: erratum RP2350-E10's workaround erases it. */
  FLASH_SAVED: 0x3fd000,
  /** The same, on a board with 2 MB. One with more than 4 MB is used as if it had 4. */
  FLASH_SAVED_2MB: 0x1fd000,
} as const;

/**
 * The directory: "LCST", this version, the build id as 16 hex digits, then an offset and a size for each section.
 * A section that is absent has size 0. All numbers are 32-bit little-endian.
 */
export const DIRECTORY = {
  DIRECTORY_VERSION: 1,
  DIRECTORY_BUILD_ID: 8,
  BUILD_ID_BYTES: 16,
  DIRECTORY_ENTRIES: 24,
  SECTION_CONTROL: 0,
  SECTION_SETTINGS: 1,
  SECTION_APP: 2,
  SECTION_PICTURE: 3,
  SECTION_COUNT: 4,
} as const;

export const DIRECTORY_MAGIC = 'LCST';
