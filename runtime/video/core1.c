#include "video/core1.h"

#include "chip/idle.h"
#include "kernel.h"
#include "chip/cpu_load.h"

static volatile struct {
  uint32_t is_waiting, pattern, colour;
} job;

static void do_job(void) {
  uint32_t busy_before = load_busy_cycles[1], start = cycles();
  barrier();
  kernel_paint_pattern(job.pattern, job.colour);
  barrier();
  // The time of the interrupts is in this stretch already.
  load_busy_cycles[1] = busy_before + cycles() - start;
  job.is_waiting = false;
  __asm__ volatile("dsb; sev" ::: "memory");
}

void core1_main(void) {
  irq_enable(PIO0_IRQ_0, 0);
  for (;;) {
    do __asm__ volatile("wfi");
    while (!job.is_waiting);
    do_job();
  }
}

void chip_paint_on_core1(uint32_t pattern, uint32_t colour) {
  job.pattern = pattern;
  job.colour = colour;
  barrier();
  job.is_waiting = true;
  while (job.is_waiting) chip_sleep();
  barrier();
}
