#pragma once
#include "chip/chip.h"

/** Feeds the watchdog if a frame has started since the last time, which shows that both cores are alive. */
void keep_alive(void);
void chip_sleep(void);
void chip_nap(uint32_t limit_us);
void nap_irq(void);
void chip_feed_watchdog(void);
