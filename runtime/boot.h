#pragma once
#include "chip/chip.h"

void core1_launch(void (*entry)(void));

uint32_t chip_stack_size(uint32_t core);
/** The high-water mark, in bytes. */
uint32_t chip_stack_used(uint32_t core);
