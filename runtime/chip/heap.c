#include "chip/heap.h"

#include <stdlib.h>
#include <string.h>

extern uint8_t heap_start[], heap_end[];

struct heap main_heap = {heap_start, heap_start, heap_end};
struct heap *current_heap = &main_heap;

/** Each block follows its size, and starts on a multiple of eight. */
static size_t *size_of(void *block) { return (size_t *)block - 1; }

static int is_last(void *block) { return (uint8_t *)block + *size_of(block) == current_heap->next; }

static void *claim(uint8_t *block, size_t size) {
  if (block > current_heap->end || size > (size_t)(current_heap->end - block)) return NULL;
  *size_of(block) = size;
  current_heap->next = block + size;
  return block;
}

static void *allocate(size_t size) {
  return claim((uint8_t *)(((uintptr_t)current_heap->next + sizeof(size_t) + 7) & ~7u), size);
}

void *calloc(size_t count, size_t size) {
  size_t bytes;
  void *block = __builtin_mul_overflow(count, size, &bytes) ? NULL : allocate(bytes);
  return block ? memset(block, 0, bytes) : NULL;
}

void *realloc(void *block, size_t size) {
  if (!block) return allocate(size);
  if (is_last(block)) return claim(block, size);
  void *moved = allocate(size);
  return moved ? memcpy(moved, block, size < *size_of(block) ? size : *size_of(block)) : NULL;
}

void free(void *block) {
  if (block && is_last(block)) current_heap->next = (uint8_t *)size_of(block);
}

void *heap_borrow(size_t size, const void *first, size_t first_size) {
  if (size + sizeof(size_t) > (size_t)(current_heap->end - current_heap->next)) return NULL;
  uint8_t *block = (uint8_t *)((uintptr_t)(current_heap->end - size) & ~3u);
  current_heap->borrowed += current_heap->end - block;
  current_heap->end = block;
  return memcpy(memset(block, 0, size), first, first_size);
}

void heap_return_borrowed(void) {
  current_heap->end += current_heap->borrowed;
  current_heap->borrowed = 0;
}

uint32_t chip_heap_used(void) { return main_heap.next - main_heap.start; }

uint32_t chip_heap_size(void) { return main_heap.end - main_heap.start; }

uint32_t chip_heap_free(void) { return (uintptr_t)main_heap.next; }
