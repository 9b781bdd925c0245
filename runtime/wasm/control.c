// Runs the control firmware on wasm3. It is trusted: if it traps, the chip restarts.
#include "wasm/control.h"

#include <string.h>

#include "chip/flash.h"
#include "chip/heap.h"
#include "wasm/interpreter.h"
#include "serial/serial.h"
#include "chip/watchdog.h"

#define CONTROL_STACK_BYTES 3072

/** Generated from the imports of every board's control module. Each module takes the ones that it needs. */
extern const struct host_call control_calls[];

static IM3Runtime runtime;
static IM3Function poll;

static void say(const char *text) { chip_serial_write(PORT_UART, (uintptr_t)text, strlen(text)); }

static void require(M3Result failure) {
  if (!failure) return;
  say("# error: the control firmware failed: ");
  say(failure);
  say("\r\n");
  serial_drain();
  fault();
}

static M3Result link_calls(IM3Module module) {
  for (const struct host_call *call = control_calls; call->name; call++) {
    M3Result failure = m3_LinkRawFunction(module, call->module, call->name, NULL, call->call);
    if (failure && failure != m3Err_functionLookupFailed) return failure;
  }
  return m3Err_none;
}

void control_start(void) {
  const uint8_t *wasm = (const uint8_t *)chip_section_address(SECTION_CONTROL);
  const struct interpreter_limits limits = {MEMORY_AS_DATA, CONTROL_STACK_BYTES};
  require(interpreter_load(&runtime, wasm, chip_section_size(SECTION_CONTROL), link_calls, limits));
  require(interpreter_trim(runtime));
  require(m3_RunStart(runtime->modules));
  poll = interpreter_find(runtime, "poll");
  require(m3_Call(interpreter_find(runtime, "setup"), 0, NULL));
}

void control_poll(void) {
  uint32_t has_input = serial_has_input();
  require(m3_Call(poll, 1, (const void *[]){&has_input}));
}

IM3Function control_export(const char *name) { return interpreter_find(runtime, name); }

void chip_load_drivers(void) {
  extern uint8_t drivers_load[], drivers_start[], drivers_end[];
  if (main_heap.next > drivers_start) require("there is no memory left for the board's drivers");
  main_heap.end = memcpy(drivers_start, drivers_load, drivers_end - drivers_start);
  __asm__ volatile("dsb; isb" ::: "memory");
}

uint32_t chip_control_memory(void) { return (uintptr_t)m3_GetMemory(runtime, NULL, 0); }

void chip_copy(uint32_t to, uint32_t from, uint32_t length) { memmove((void *)to, (const void *)from, length); }
