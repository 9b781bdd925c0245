#include "chip/cpu_load.h"

volatile uint32_t load_busy_cycles[2];
volatile uint32_t load_depth = 1, load_since;

uint32_t chip_cycles(void) { return cycles(); }

/** Core 0 asks while it is at work, so its present stretch is added. */
uint32_t chip_busy_cycles(uint32_t core) { return load_busy_cycles[core] + (core == 0 ? cycles() - load_since : 0); }
