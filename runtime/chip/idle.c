#include "chip/idle.h"

#include "kernel.h"
#include "chip/cpu_load.h"
#include "chip/watchdog.h"

void keep_alive(void) {
  static uint32_t frames_seen;
  uint32_t frames = kernel_frames_sent();
  if (frames != frames_seen) watchdog_feed();
  frames_seen = frames;
}

/** Returning from an interrupt sets the event register, so one that comes just before this is not slept through. */
void chip_sleep(void) {
  keep_alive();
  load_leave();
  wait_for_event();
  load_enter();
}

void chip_feed_watchdog(void) { watchdog_feed(); }

void nap_irq(void) { REG(TIMER0_BASE, TIMER_INTR_OFFSET) = TIMER_INTR_ALARM_1_BITS; }

void chip_nap(uint32_t limit_us) {
  REG_SET(TIMER0_BASE, TIMER_INTE_OFFSET) = TIMER_INTR_ALARM_1_BITS;
  irq_enable(TIMER0_IRQ_1, PRIORITY_LOWEST);
  REG(TIMER0_BASE, TIMER_ALARM1_OFFSET) = microseconds() + limit_us;
  chip_sleep();
}
