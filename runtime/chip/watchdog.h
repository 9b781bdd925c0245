#pragma once
#include "chip/chip.h"

void watchdog_start(void);
void watchdog_feed(void);
/** For what cannot be recovered from. The chip restarts at once, and `status` then says why. */
_Noreturn void fault(void);
_Noreturn void reboot_to_flash(void);
_Noreturn void reboot_to_bootsel(void);

uint32_t chip_start_cause(void);
