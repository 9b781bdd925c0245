// Datasheet 12.9: restarts, wanted and not. SCRATCH0 tells the next run which kind it was.
#include "chip/watchdog.h"

/** Longer than the flash's slowest sector erase, 400 ms. */
#define TIMEOUT_US 500000
#define CAUSE_MARK 0x4c435300u
#define CAUSE REG(WATCHDOG_BASE, WATCHDOG_SCRATCH0_OFFSET)

/** SYSCFG AUXCTRL's bit 0. The switch takes about 5 cycles of clk_ref, or 62 of clk_sys, and a read at least 3. */
enum { POWMAN_ON_LPOSC = 1, SWITCH_READS = 64 };

static uint32_t start_cause;

/** A reset of CLOCKS puts a short pulse on clk_ref, which can upset the power manager if that still runs from it. */
static void take_powman_off_clk_ref(void) {
  REG_CLEAR(RESETS_BASE, RESETS_RESET_OFFSET) = RESETS_RESET_SYSCFG_BITS;
  while (!(REG(RESETS_BASE, RESETS_RESET_DONE_OFFSET) & RESETS_RESET_SYSCFG_BITS)) {}
  REG_SET(SYSCFG_BASE, SYSCFG_AUXCTRL_OFFSET) = POWMAN_ON_LPOSC;
  for (int read = 0; read < SWITCH_READS; read++) (void)REG(SYSCFG_BASE, SYSCFG_AUXCTRL_OFFSET);
}

/** A restart takes everything but the oscillators through reset, and boots from flash. */
static void arm(uint32_t cause) {
  take_powman_off_clk_ref();
  CAUSE = CAUSE_MARK | cause;
  REG(WATCHDOG_BASE, WATCHDOG_SCRATCH4_OFFSET) = 0;
  REG(PSM_BASE, PSM_WDSEL_OFFSET) = PSM_WDSEL_BITS & ~(PSM_WDSEL_ROSC_BITS | PSM_WDSEL_XOSC_BITS);
}

static _Noreturn void restart(uint32_t cause) {
  arm(cause);
  REG(WATCHDOG_BASE, WATCHDOG_CTRL_OFFSET) = WATCHDOG_CTRL_TRIGGER_BITS;
  for (;;) {}
}

void watchdog_start(void) {
  start_cause = (CAUSE & ~0xffu) == CAUSE_MARK ? CAUSE & 0xff : START_POWER;
  arm(START_WATCHDOG);
  watchdog_feed();
  // It waits while a debugger has a core halted, or it would cut short a flash download over SWD.
  REG(WATCHDOG_BASE, WATCHDOG_CTRL_OFFSET) = WATCHDOG_CTRL_ENABLE_BITS | WATCHDOG_CTRL_PAUSE_DBG0_BITS | WATCHDOG_CTRL_PAUSE_DBG1_BITS;
}

void watchdog_feed(void) { REG(WATCHDOG_BASE, WATCHDOG_LOAD_OFFSET) = TIMEOUT_US; }

void fault(void) { restart(START_FAULT); }

void reboot_to_flash(void) { restart(START_COMMAND); }

void reboot_to_bootsel(void) {
  enum { DELAY_MS = 10 };
  int (*reboot)(uint32_t, uint32_t, uint32_t, uint32_t) = rom_function('R', 'B');
  interrupts_off();
  arm(START_COMMAND);
  reboot(REBOOT2_FLAG_REBOOT_TYPE_BOOTSEL | REBOOT2_FLAG_NO_RETURN_ON_SUCCESS, DELAY_MS, 0, 0);
  fault();
}

uint32_t chip_start_cause(void) { return start_cause; }
