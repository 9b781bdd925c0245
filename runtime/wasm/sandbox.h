// A second wasm3 runtime, for a user's app. Its imports are exports of the control firmware, and nothing else.
#pragma once
#include "chip/chip.h"

void sandbox_timer_irq(void);

uint32_t chip_sandbox_load(uint32_t address, uint32_t size, uint32_t heap_address, uint32_t heap_size);
uint32_t chip_sandbox_setup(uint32_t limit_ms);
uint32_t chip_sandbox_has_frame(void);
uint32_t chip_sandbox_frame(uint32_t frame, uint32_t limit_ms);
void chip_sandbox_trap(void);
uint32_t chip_sandbox_address(uint32_t pointer, uint32_t length);
