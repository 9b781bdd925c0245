// The flash chip, and the directory of sections that board/storage/flash-map.ts lays out.
#include "chip/flash.h"

#include "chip/watchdog.h"

#define DIRECTORY (XIP_BASE + FLASH_DIRECTORY)
#define DATA_PADS 4

/**
 * Datasheet 12.14.3: the read settings may change only while the interface is idle, and the chip stays selected for a
 * while after each read. Direct mode's BUSY flag shows when that has ended. The timing is that of the SDK's boot stage.
 */
EARLY static void set_read_mode(uint32_t format, uint32_t command) {
  REG(XIP_QMI_BASE, QMI_DIRECT_CSR_OFFSET) |= QMI_DIRECT_CSR_EN_BITS;
  while (REG(XIP_QMI_BASE, QMI_DIRECT_CSR_OFFSET) & QMI_DIRECT_CSR_BUSY_BITS) {
  }
  REG(XIP_QMI_BASE, QMI_M0_RFMT_OFFSET) = format;
  REG(XIP_QMI_BASE, QMI_M0_RCMD_OFFSET) = command;
  REG(XIP_QMI_BASE, QMI_M0_TIMING_OFFSET) = 1u << QMI_M0_TIMING_COOLDOWN_LSB | 2 << QMI_M0_TIMING_RXDELAY_LSB | 2;
  REG(XIP_QMI_BASE, QMI_DIRECT_CSR_OFFSET) &= ~QMI_DIRECT_CSR_EN_BITS;
}

/** As the SDK's boot stage sets them for this flash. */
EARLY static void set_pads(void) {
  REG(PADS_QSPI_BASE, PADS_QSPI_GPIO_QSPI_SCLK_OFFSET) =
      PADS_BANK0_GPIO0_DRIVE_VALUE_8MA << PADS_BANK0_GPIO0_DRIVE_LSB | PADS_BANK0_GPIO0_SLEWFAST_BITS;
  for (unsigned pad = 0; pad < DATA_PADS; pad++) {
    REG_CLEAR(PADS_QSPI_BASE, PADS_QSPI_GPIO_QSPI_SD0_OFFSET + 4 * pad) = PADS_BANK0_GPIO0_SCHMITT_BITS;
  }
}

/** The read command stays as the ROM found it. */
EARLY void flash_tune(void) {
  set_pads();
  set_read_mode(REG(XIP_QMI_BASE, QMI_M0_RFMT_OFFSET), REG(XIP_QMI_BASE, QMI_M0_RCMD_OFFSET));
}

uint32_t chip_flash_data_lines(void) {
  return 1u << (REG(XIP_QMI_BASE, QMI_M0_RFMT_OFFSET) >> QMI_M0_RFMT_DATA_WIDTH_LSB & 3);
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
  set_pads();
  set_read_mode(read_format, read_command);
}

uint32_t chip_flash_address(uint32_t offset) { return XIP_BASE + offset; }

uint32_t chip_section_address(uint32_t section) { return XIP_BASE + REG(DIRECTORY, DIRECTORY_ENTRIES + 8 * section); }

uint32_t chip_section_size(uint32_t section) { return REG(DIRECTORY, DIRECTORY_ENTRIES + 8 * section + 4); }

uint32_t chip_build_id_address(void) { return DIRECTORY + DIRECTORY_BUILD_ID; }
