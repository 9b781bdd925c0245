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
