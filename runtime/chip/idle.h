#pragma once
#include "chip/chip.h"

/** Feeds the watchdog if a frame has started since the last time, which shows that both cores are alive. */
void keep_alive(void);
void chip_sleep(void);
