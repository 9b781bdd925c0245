#pragma once
#include <stddef.h>
#include <stdint.h>

/** wasm3 allocates only while it loads a module, so a heap just grows, and is thrown away whole. */
struct heap {
  uint8_t *start, *next, *end;
  /** Bytes past `end` that are on loan. */
  size_t borrowed;
};

/** What is left of SRAM. */
extern struct heap main_heap;
/** The one that malloc takes from. */
extern struct heap *current_heap;

/** A block from the top of the current heap, or NULL. It starts with a copy of `first`, and the rest is zero. */
void *heap_borrow(size_t size, const void *first, size_t first_size);
void heap_return_borrowed(void);

uint32_t chip_heap_used(void);
uint32_t chip_heap_size(void);
uint32_t chip_heap_free(void);
