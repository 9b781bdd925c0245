// wasm3, as the runtime uses it.
#pragma once
#include "m3_env.h"

/** What must be left of the C stack for a host call and the interrupts on top of it. */
#define STACK_RESERVE_BYTES 4096

/** Each wasm call takes room on core 0's C stack. */
static inline __attribute__((always_inline)) bool is_c_stack_low(void) {
  extern uint8_t core0_stack_limit[];
  uintptr_t top;
  __asm__ volatile("mov %0, sp" : "=r"(top));
  return top < (uintptr_t)core0_stack_limit + STACK_RESERVE_BYTES;
}

struct host_call {
  const char *module, *name;
  M3RawCall call;
};

/** As a limit of memory: the module's one data segment, which scripts/cross-compile/merge-data.ts makes. */
#define MEMORY_AS_DATA 0

struct interpreter_limits {
  uint32_t memory_bytes, stack_bytes;
};

/**
 * Parses, links and compiles a whole module from the current heap, so that no later call has to. The module's bytes are
 * not needed afterwards. The module's start function has not run yet.
 */
M3Result interpreter_load(IM3Runtime *runtime, const uint8_t *wasm, uint32_t size, M3Result (*link)(IM3Module),
                          struct interpreter_limits limits);

/** Gives back what only loading needed: names, and the records of functions that only compiled code calls. */
M3Result interpreter_trim(IM3Runtime runtime);

/** An export, or NULL. */
IM3Function interpreter_find(IM3Runtime runtime, const char *name);
