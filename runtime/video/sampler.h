// PIO2, which reads every word of the bus for `linecast capture`, and the DMA chains that put its lines where they are wanted.
#pragma once
#include "chip/chip.h"

/** Stops the sampler and gives it a program, which wraps from its last instruction to `wrap_bottom`. */
void chip_sampler_load(uint32_t program_address, uint32_t length, uint32_t wrap_bottom);
/** Readies a plane. Its first line goes to the second address in `table`. */
void chip_sampler_plane(uint32_t plane, uint32_t first_pin, uint32_t x, uint32_t y, uint32_t line_cells, uint32_t table);
void chip_sampler_run(uint32_t planes);
void chip_sampler_stop(void);
uint32_t chip_sampler_stalled(void);

// For the capture role.
void chip_input_connect(uint32_t pin);
void chip_system_clock(uint32_t is_fast);
/** Makes one line longer, so that those after it start later. False if the lines have stopped. */
uint32_t chip_sampler_slip(uint32_t line_cells, uint32_t extra_cells);
