// What the boot ROM's UF2 loader expects: RP2350 datasheet 5.5.2 and 5.5.3.

export const FLASH_BASE = 0x1000_0000;
/** The Pico 2's flash. The ROM wraps a write beyond it round to the start. */
export const FLASH_BYTES = 4 << 20;
export const SECTOR_BYTES = 4096;
/** The only payload size that the ROM takes. */
export const PAGE_BYTES = 256;
export const ERASED = 0xff;

export const Family = {
  rp2040: 0xe48bff56,
  absolute: 0xe48bff57,
  data: 0xe48bff58,
  armSecure: 0xe48bff59,
  riscV: 0xe48bff5a,
  armNonSecure: 0xe48bff5b,
} as const;
