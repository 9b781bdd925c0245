// The flash chip, and the directory of sections that board/storage/flash-map.ts lays out.
#include "chip/flash.h"

#include "chip/watchdog.h"

#define DIRECTORY (XIP_BASE + FLASH_DIRECTORY)
#define DATA_PADS 4

/** The read command stays as the ROM found it. Timing and pads are those of the SDK's boot stage for this flash. */
EARLY void flash_tune(void) {
  REG(PADS_QSPI_BASE, PADS_QSPI_GPIO_QSPI_SCLK_OFFSET) =
      PADS_BANK0_GPIO0_DRIVE_VALUE_8MA << PADS_BANK0_GPIO0_DRIVE_LSB | PADS_BANK0_GPIO0_SLEWFAST_BITS;
  for (unsigned pad = 0; pad < DATA_PADS; pad++) {
    REG_CLEAR(PADS_QSPI_BASE, PADS_QSPI_GPIO_QSPI_SD0_OFFSET + 4 * pad) = PADS_BANK0_GPIO0_SCHMITT_BITS;
  }
  REG(XIP_QMI_BASE, QMI_M0_TIMING_OFFSET) = 1u << QMI_M0_TIMING_COOLDOWN_LSB | 2 << QMI_M0_TIMING_RXDELAY_LSB | 2;
}

/** Datasheet 5.4.8. The ROM leaves a slow read mode behind, so the one that it found at boot is put back. */
void chip_flash_write(uint32_t offset, uint32_t address, uint32_t length) {
  enum { SECTOR_BYTES = 4096, BLOCK_BYTES = 65536, BLOCK_ERASE_COMMAND = 0xd8 };
  void (*connect_internal_flash)(void) = rom_function('I', 'F');
  void (*exit_xip)(void) = rom_function('E', 'X');
  void (*range_erase)(uint32_t, uint32_t, uint32_t, uint8_t) = rom_function('R', 'E');
  void (*range_program)(uint32_t, uint32_t, uint32_t) = rom_function('R', 'P');
  void (*flush_cache)(void) = rom_function('F', 'C');
  uint32_t read_format = REG(XIP_QMI_BASE, QMI_M0_RFMT_OFFSET);
  uint32_t read_command = REG(XIP_QMI_BASE, QMI_M0_RCMD_OFFSET);

  connect_internal_flash();
  exit_xip();
  watchdog_feed();
  range_erase(offset, SECTOR_BYTES, BLOCK_BYTES, BLOCK_ERASE_COMMAND);
  watchdog_feed();
  range_program(offset, address, length);
  flush_cache();
  REG(XIP_QMI_BASE, QMI_M0_RFMT_OFFSET) = read_format;
  REG(XIP_QMI_BASE, QMI_M0_RCMD_OFFSET) = read_command;
  flash_tune();
}

uint32_t chip_flash_address(uint32_t offset) { return XIP_BASE + offset; }

uint32_t chip_section_address(uint32_t section) { return XIP_BASE + REG(DIRECTORY, DIRECTORY_ENTRIES + 8 * section); }

uint32_t chip_section_size(uint32_t section) { return REG(DIRECTORY, DIRECTORY_ENTRIES + 8 * section + 4); }

uint32_t chip_build_id_address(void) { return DIRECTORY + DIRECTORY_BUILD_ID; }
