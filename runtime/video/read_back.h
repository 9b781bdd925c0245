// The self-test's state machine, which samples GPIO 0-31 while the others transmit.
#pragma once
#include "chip/chip.h"

void chip_read_back_start(uint32_t delay_cycles, uint32_t address, uint32_t samples);
uint32_t chip_read_back_done(void);
void chip_read_back_stop(void);
