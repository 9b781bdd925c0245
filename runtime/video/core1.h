#pragma once
#include "chip/chip.h"

/** Takes the scan-out interrupt, and between those paints patterns. */
void core1_main(void);

/** Runs `paintPattern` on core 1, and waits for it. The signal must be running, since only its ticks wake that core. */
void chip_paint_on_core1(uint32_t pattern, uint32_t colour);
