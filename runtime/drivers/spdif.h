#pragma once
#include "chip/chip.h"

/** Starts S/PDIF afresh, at 48 kHz from this system clock. */
void chip_spdif_start(uint32_t system_hz);
/** Leaves the pin low. */
void chip_spdif_stop(void);
