// wasm3, as the runtime uses it.
#pragma once
#include "m3_env.h"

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

/** An export, or NULL. */
IM3Function interpreter_find(IM3Runtime runtime, const char *name);
