#include "wasm/sandbox.h"

#include <string.h>

#include "wasm/control.h"
#include "chip/heap.h"
#include "chip/idle.h"
#include "wasm/interpreter.h"

#define APP_STACK_BYTES 4096
#define MAX_ARGUMENTS 8
#define TICK_MS 20
#define TIMER(offset) REG(TIMER0_BASE, offset)

static const char TOO_SLOW[] = "it ran for too long";

static struct heap app_heap;
static IM3Runtime app;
static IM3Function frame_function;
/** The module's own code can be abandoned at any instruction. The control firmware, which it calls, cannot. */
static volatile bool in_module;
static const char *volatile stop_cause;
static volatile int32_t ms_left;
static void *escape[5];

static m3ApiRawFunction(call_control) {
  IM3Function function = _ctx->userdata;
  const void *arguments[MAX_ARGUMENTS];
  uint32_t results = function->funcType->numRets, count = function->funcType->numArgs;
  for (uint32_t index = 0; index < count; index++) arguments[index] = &_sp[results + index];
  in_module = false;
  M3Result failure = m3_Call(function, count, arguments);
  if (!failure && results) failure = m3_GetResults(function, 1, (const void *[]){_sp});
  in_module = true;
  return failure ? failure : stop_cause;
}

/** The import `fill`, from any module, is the control firmware's `appFill`. */
static M3Result link_imports(IM3Module module) {
  for (uint32_t index = 0; index < module->numFuncImports; index++) {
    const M3Function *import = &module->functions[index];
    char name[32] = "app";
    size_t length = strlen(import->import.fieldUtf8);
    if (length < sizeof name - 3) memcpy(name + 3, import->import.fieldUtf8, length);
    name[3] &= ~0x20;
    IM3Function function = control_export(name);
    if (!function || !AreFuncTypesEqual(function->funcType, import->funcType)) {
      return "it calls a function that this firmware does not have";
    }
    M3Result failure = m3_LinkRawFunctionEx(module, import->import.moduleUtf8, import->import.fieldUtf8, NULL, call_control, function);
    if (failure) return failure;
  }
  return m3Err_none;
}

uint32_t chip_sandbox_load(uint32_t address, uint32_t size, uint32_t heap_address, uint32_t heap_size) {
  uint8_t *start = (uint8_t *)heap_address;
  app_heap = (struct heap){start, start, start + heap_size};
  current_heap = &app_heap;
  const struct interpreter_limits limits = {APP_MEMORY_BYTES, APP_STACK_BYTES};
  M3Result failure = interpreter_load(&app, (const uint8_t *)address, size, link_imports, limits);
  if (failure == m3Err_mallocFailed || failure == m3Err_mallocFailedCodePage) failure = "it has too much code to fit";
  if (!failure && !app->memory.mallocated) failure = "it has no memory";
  frame_function = failure ? NULL : interpreter_find(app, "frame");
  return (uintptr_t)failure;
}

static _Noreturn void abandon(void) { __builtin_longjmp(escape, 1); }

/** When time is up and it has interrupted the module's own code, it returns to `abandon` instead. */
__attribute__((used)) static void on_timer(uint32_t *stacked) {
  enum { STACKED_PC = 6, STACKED_XPSR, XPSR_EXCEPTION = 0x1ff, XPSR_THUMB = 1 << 24, XPSR_STACK_PADDED = 1 << 9 };
  TIMER(TIMER_INTR_OFFSET) = 1;
  ms_left -= TICK_MS;
  if (ms_left > 0 || stacked[STACKED_XPSR] & XPSR_EXCEPTION) {
    keep_alive();
    TIMER(TIMER_ALARM0_OFFSET) = microseconds() + 1000 * TICK_MS;
    return;
  }
  if (!stop_cause) stop_cause = TOO_SLOW;
  if (!in_module) return;
  stacked[STACKED_PC] = (uintptr_t)abandon & ~1u;
  stacked[STACKED_XPSR] = XPSR_THUMB | (stacked[STACKED_XPSR] & XPSR_STACK_PADDED);
}

__attribute__((naked)) void sandbox_timer_irq(void) { __asm__("mov r0, sp; b on_timer"); }

static M3Result run_setup(uint32_t unused) {
  IM3Function setup = interpreter_find(app, "setup");
  M3Result failure = m3_RunStart(app->modules);
  return failure || !setup ? failure : m3_Call(setup, 0, NULL);
}

static M3Result run_frame(uint32_t frame) {
  return m3_Call(frame_function, frame_function->funcType->numArgs ? 1 : 0, (const void *[]){&frame});
}

__attribute__((noinline)) static M3Result run_or_escape(M3Result (*run)(uint32_t), uint32_t argument) {
  if (__builtin_setjmp(escape)) return stop_cause;
  in_module = true;
  M3Result failure = run(argument);
  in_module = false;
  return failure;
}

static uint32_t run_limited(M3Result (*run)(uint32_t), uint32_t argument, uint32_t limit_ms) {
  stop_cause = NULL;
  ms_left = limit_ms;
  TIMER(TIMER_INTE_OFFSET) = 1;
  irq_enable(TIMER0_IRQ_0, PRIORITY_LOWEST);
  TIMER(TIMER_ALARM0_OFFSET) = microseconds() + 1000 * TICK_MS;
  M3Result failure = run_or_escape(run, argument);
  in_module = false;
  TIMER(TIMER_ARMED_OFFSET) = 1;
  return (uintptr_t)failure;
}

uint32_t chip_sandbox_setup(uint32_t limit_ms) { return run_limited(run_setup, 0, limit_ms); }

uint32_t chip_sandbox_has_frame(void) { return frame_function != NULL; }

uint32_t chip_sandbox_frame(uint32_t frame, uint32_t limit_ms) { return run_limited(run_frame, frame, limit_ms); }

void chip_sandbox_trap(void) { stop_cause = "it made a bad call"; }

uint32_t chip_sandbox_address(uint32_t pointer, uint32_t length) {
  uint32_t size;
  uint8_t *memory = m3_GetMemory(app, &size, 0);
  return pointer <= size && length <= size - pointer ? (uintptr_t)memory + pointer : 0;
}
