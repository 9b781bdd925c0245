#include "wasm/interpreter.h"

#include <string.h>

#include "chip/heap.h"

/** wasm3's compiler recurses for each nested block. The build has it read opcodes through this. */
M3Result read_opcode_guarded(m3opcode_t *opcode, bytes_t *bytes, cbytes_t end) {
  return is_c_stack_low() ? "blocks are nested too deeply" : Read_opcode(opcode, bytes, end);
}

#define TRY(step)                 \
  do {                            \
    M3Result failure = (step);    \
    if (failure) return failure;  \
  } while (0)

M3Result interpreter_load(IM3Runtime *runtime, const uint8_t *wasm, uint32_t size, M3Result (*link)(IM3Module),
                          struct interpreter_limits limits) {
  IM3Environment environment = m3_NewEnvironment();
  *runtime = environment ? m3_NewRuntime(environment, limits.stack_bytes, NULL) : NULL;
  if (!*runtime) return m3Err_mallocFailed;

  IM3Module module;
  TRY(m3_ParseModule(environment, &module, wasm, size));
  (*runtime)->memoryLimit = limits.memory_bytes == MEMORY_AS_DATA ? module->dataSegments[0].size : limits.memory_bytes;
  // Compiled code holds its bounds in 16 bits.
  if ((*runtime)->memoryLimit > UINT16_MAX - sizeof(M3MemoryHeader)) return "it needs more than 64 KB of memory";
  TRY(m3_LoadModule(*runtime, module));
  TRY(link(module));
  return m3_CompileModule(module);
}

/** A copy of a function that the heap keeps. The original's `wasm` is no longer needed, and points to the copy. */
static IM3Function keep(IM3Module module, IM3Function function, IM3Function kept) {
  if (function->module) {
    IM3Function copy = &kept[module->numFunctions++];
    *copy = *function;
    copy->import = (M3ImportInfo){0};
    if (!copy->export_name) copy->numNames = 0;
    function->module = NULL;
    function->wasm = (bytes_t)copy;
  }
  return (IM3Function)function->wasm;
}

M3Result interpreter_trim(IM3Runtime runtime) {
  IM3Module module = runtime->modules;
  IM3Function all = module->functions, end = all + module->numFunctions;
  uint32_t count = 1 + module->table0Size;
  for (IM3Function function = all; function < end; function++) count += function->export_name != NULL;
  IM3Function kept = module->functions = m3_AllocArray(M3Function, count);
  if (!kept) return m3Err_mallocFailed;
  module->numFunctions = module->numFuncImports = 0;

  for (IM3Function function = all; function < end; function++) {
    if (!function->export_name) continue;
    for (uint32_t index = 0; index < function->numNames; index++) {
      const char *name = function->names[index];
      function->export_name = function->names[index] = m3_CopyMem(name, strlen(name) + 1);
      if (!function->export_name) return m3Err_mallocFailed;
    }
    keep(module, function, kept);
  }
  if (module->startFunction >= 0) module->startFunction = keep(module, all + module->startFunction, kept) - kept;
  for (IM3Function *entry = module->table0; entry < module->table0 + module->table0Size; entry++) {
    if (*entry) *entry = keep(module, *entry, kept);
  }
  heap_return_borrowed();
  return m3Err_none;
}

IM3Function interpreter_find(IM3Runtime runtime, const char *name) {
  return ForEachModule(runtime, (ModuleVisitor)v_FindFunction, (void *)name);
}
