#pragma once
#include "chip/chip.h"

/** Raises the flash clock to half the system clock. No code may be running from flash. */
void flash_tune(void);

/** Erases a sector and programs whole pages from its start. Nothing may read flash meanwhile; interrupts carry on. */
void chip_flash_write(uint32_t offset, uint32_t address, uint32_t length);
uint32_t chip_flash_address(uint32_t offset);
/** 4, 2 or 1: the widest read that the ROM found to work. */
uint32_t chip_flash_data_lines(void);

uint32_t chip_section_address(uint32_t section);
uint32_t chip_section_size(uint32_t section);
uint32_t chip_build_id_address(void);
