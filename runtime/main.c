#include "wasm/control.h"
#include "chip/idle.h"
#include "kernel.h"
#include "chip/cpu_load.h"
#include "serial/serial.h"
#include "video/video.h"
#include "chip/watchdog.h"

int main(void) {
  load_since = cycles();
  watchdog_start();
  reset_blocks(RESETS_RESET_IO_BANK0_BITS | RESETS_RESET_PADS_BANK0_BITS);
  kernel_init();
  serial_start();
  video_init();
  control_start();
  for (;;) {
    uint32_t frames = kernel_frames_sent();
    control_poll();
    keep_alive();
    while (!serial_has_input() && kernel_frames_sent() == frames && !kernel_queue_overrun()) chip_sleep();
  }
}
