// The few library functions that wasm3 and the kernels call. The core takes unaligned words, so all go a word at a time.
#include <stdlib.h>
#include <string.h>

#include "chip/watchdog.h"

typedef uint32_t __attribute__((aligned(1), may_alias)) any_word;
#define PLAIN __attribute__((no_builtin))

PLAIN static void *copy_upwards(void *destination, const void *source, size_t size) {
  uint8_t *to = destination;
  const uint8_t *from = source;
#pragma clang loop unroll_count(4)
  for (; size >= 4; size -= 4, to += 4, from += 4) *(any_word *)to = *(const any_word *)from;
#pragma clang loop unroll(disable)
  while (size--) *to++ = *from++;
  return destination;
}

PLAIN void *memcpy(void *destination, const void *source, size_t size) { return copy_upwards(destination, source, size); }

PLAIN void *memmove(void *destination, const void *source, size_t size) {
  if ((uintptr_t)destination - (uintptr_t)source >= size) return copy_upwards(destination, source, size);
  while (size--) ((uint8_t *)destination)[size] = ((const uint8_t *)source)[size];
  return destination;
}

PLAIN void *memset(void *destination, int value, size_t size) {
  uint8_t *to = destination;
#pragma clang loop unroll_count(4)
  for (; size >= 4; size -= 4, to += 4) *(any_word *)to = (uint8_t)value * 0x01010101u;
#pragma clang loop unroll(disable)
  while (size--) *to++ = value;
  return destination;
}

PLAIN size_t strlen(const char *text) {
  size_t length = 0;
  while (text[length]) length++;
  return length;
}

PLAIN int strcmp(const char *first, const char *second) {
  while (*first && *first == *second) first++, second++;
  return (uint8_t)*first - (uint8_t)*second;
}

void abort(void) { fault(); }
