#pragma once
#include "chip/chip.h"

/** Loads the control firmware and runs its `setup`. */
void control_start(void);
void control_poll(void);
/** An export of the control firmware, or NULL. */
struct M3Function *control_export(const char *name);

void chip_load_drivers(void);
uint32_t chip_control_memory(void);
void chip_copy(uint32_t to, uint32_t from, uint32_t length);
