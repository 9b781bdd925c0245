// How many cycles each core has been at work.
#pragma once
#include "chip/chip.h"

extern volatile uint32_t load_busy_cycles[2];
extern volatile uint32_t load_depth, load_since;

/** On core 0: round an interrupt handler, and the other way round a sleep. They nest. */
INLINE void load_enter(void) {
  if (load_depth++ == 0) load_since = cycles();
}

INLINE void load_leave(void) {
  if (load_depth == 1) load_busy_cycles[0] += cycles() - load_since;
  load_depth--;
}

uint32_t chip_cycles(void);
uint32_t chip_busy_cycles(uint32_t core);
