// Takes the place of the runtime's main: times each job three ways, and leaves the figures in `results`.
#include "bench_kernel.h"
#include "chip/flash.h"
#include "wasm/interpreter.h"

enum { JOBS = 3, CELLS = 324 };
enum { ON_WASM3, AHEAD_OF_TIME, PLAIN_C, WAYS };

void plain_prepare(void);
void plain_run(int job, int cells, const void *input, const uint32_t *table, uint32_t *output);

volatile struct {
  uint32_t done;
  struct {
    uint32_t cycles, checksum;
  } of[JOBS][WAYS];
} results;

static IM3Runtime runtime;

static M3Result link_nothing(IM3Module module) { return m3Err_none; }

static uint32_t interpreted_checksum(void) {
  IM3Function function = interpreter_find(runtime, "checksum");
  uint32_t sum = 0;
  if (!m3_Call(function, 0, NULL)) m3_GetResults(function, 1, (const void *[]){&sum});
  return sum;
}

int main(void) {
  const struct interpreter_limits limits = {MEMORY_AS_DATA, 4096};
  interpreter_load(&runtime, (const uint8_t *)chip_section_address(SECTION_CONTROL), chip_section_size(SECTION_CONTROL), link_nothing, limits);
  IM3Function run = interpreter_find(runtime, "run");
  bench_init();
  plain_prepare();
  for (int job = 0, cells = CELLS; job < JOBS; job++) {
    for (int way = 0; way < WAYS; way++) {
      if (way == ON_WASM3) m3_Call(interpreter_find(runtime, "prepare"), 0, NULL);
      else kernel_prepare();
      uint32_t start = cycles();
      if (way == ON_WASM3) m3_Call(run, 2, (const void *[]){&job, &cells});
      else if (way == AHEAD_OF_TIME) kernel_run(job, cells);
      else plain_run(job, cells, (void *)kernel_input(), (uint32_t *)kernel_table(), (uint32_t *)kernel_output());
      results.of[job][way].cycles = cycles() - start;
      results.of[job][way].checksum = way == ON_WASM3 ? interpreted_checksum() : kernel_checksum();
    }
  }
  results.done = 1;
  for (;;) wait_for_event();
}
