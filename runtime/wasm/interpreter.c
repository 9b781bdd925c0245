#include "wasm/interpreter.h"

#include "boot.h"

/** What must be left of the C stack for a host call and the interrupts on top of it. */
#define STACK_RESERVE_BYTES 4096

/** wasm3 recurses on the C stack, and calls this before each wasm call. */
M3Result m3_Yield(void) { return stack_room() < STACK_RESERVE_BYTES ? m3Err_trapStackOverflow : m3Err_none; }

/** Each loop that a function enters holds 32 bytes of the reserve until the function returns, and nothing checks that. */
#define MAX_LOOPS 80
#define OPCODE_LOOP 0x03

static bytes_t function_end;
static uint32_t function_loops;

/** Its compiler recurses too, for each nested block. The build has it read opcodes through this. */
M3Result read_opcode_guarded(m3opcode_t *opcode, bytes_t *bytes, cbytes_t end) {
  if (m3_Yield()) return "blocks are nested too deeply";
  if (end != function_end) function_loops = 0;
  function_end = end;
  M3Result failure = Read_opcode(opcode, bytes, end);
  if (failure || *opcode != OPCODE_LOOP) return failure;
  return ++function_loops > MAX_LOOPS ? "a function, with those inlined in it, has more than " M3_STR(MAX_LOOPS) " loops" : m3Err_none;
}

#define TRY(step)                 \
  do {                            \
    M3Result failure = (step);    \
    if (failure) return failure;  \
  } while (0)

M3Result interpreter_load(IM3Runtime *runtime, const uint8_t *wasm, uint32_t size, M3Result (*link)(IM3Module),
                          struct interpreter_limits limits) {
  function_end = NULL;
  IM3Environment environment = m3_NewEnvironment();
  *runtime = environment ? m3_NewRuntime(environment, limits.stack_bytes, NULL) : NULL;
  if (!*runtime) return m3Err_mallocFailed;

  IM3Module module;
  TRY(m3_ParseModule(environment, &module, wasm, size));
  (*runtime)->memoryLimit = limits.memory_bytes == MEMORY_AS_DATA ? module->dataSegments[0].size : limits.memory_bytes;
  // wasm3 would copy a whole page when it grew a memory that it had allocated less of.
  module->memoryInfo.maxPages = module->memoryInfo.initPages;
  TRY(m3_LoadModule(*runtime, module));
  TRY(link(module));
  return m3_CompileModule(module);
}

IM3Function interpreter_find(IM3Runtime runtime, const char *name) {
  return ForEachModule(runtime, (ModuleVisitor)v_FindFunction, (void *)name);
}
