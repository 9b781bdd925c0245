#pragma once
#include "chip/chip.h"

/** Copies a built-in format's record to an address in the control module's memory. */
void chip_read_format(uint32_t index, uint32_t control_address);
