#pragma once
#include <stddef.h>
#include <stdint.h>

/** wasm3 allocates only while it loads a module, so a heap just grows, and is thrown away whole. */
struct heap {
  uint8_t *start, *next, *end;
};

/** What is left of SRAM. */
extern struct heap main_heap;
/** The one that malloc takes from. */
extern struct heap *current_heap;

uint32_t chip_heap_used(void);
uint32_t chip_heap_size(void);
