#pragma once
#include "chip/chip.h"

struct pll_plan {
  uint8_t feedback_divider, post_divider1, post_divider2;
};

/** Starts the crystal, both PLLs, every clock that the runtime uses, and the timers. */
void clocks_start(void);
/** The UART, USB and timers have clocks of their own, and carry on. */
void clocks_set_system(struct pll_plan plan);
