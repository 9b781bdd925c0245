// Datasheet 8.1 (clock generators), 8.2 (crystal), 8.5 (tick generators) and 8.6 (PLL).
#include "chip/clocks.h"

#define CLOCK(offset) REG(CLOCKS_BASE, offset)
#define DIVIDE_BY(divider) ((divider) << CLOCKS_CLK_SYS_DIV_INT_LSB)
/** In units of 256 crystal periods. The SDK allows a slow crystal 6 ms. */
#define CRYSTAL_STARTUP (6 * (CRYSTAL_HZ / 1000) / 256)
#define FIRST_WRAP_CYCLES 20000000u

EARLY static void pll_start(uintptr_t pll, uint32_t block, struct pll_plan plan) {
  reset_blocks(block);
  REG(pll, PLL_CS_OFFSET) = 1;
  REG(pll, PLL_FBDIV_INT_OFFSET) = plan.feedback_divider;
  REG(pll, PLL_PWR_OFFSET) = PLL_PWR_DSMPD_BITS | PLL_PWR_POSTDIVPD_BITS;
  while (!(REG(pll, PLL_CS_OFFSET) & PLL_CS_LOCK_BITS)) {}
  REG(pll, PLL_PRIM_OFFSET) = plan.post_divider1 << PLL_PRIM_POSTDIV1_LSB | plan.post_divider2 << PLL_PRIM_POSTDIV2_LSB;
  REG(pll, PLL_PWR_OFFSET) = PLL_PWR_DSMPD_BITS;
}

INLINE void system_from_reference(void) {
  REG_CLEAR(CLOCKS_BASE, CLOCKS_CLK_SYS_CTRL_OFFSET) = CLOCKS_CLK_SYS_CTRL_SRC_BITS;
  while (CLOCK(CLOCKS_CLK_SYS_SELECTED_OFFSET) != 1) {}
}

/** The auxiliary multiplexer glitches, so the system runs from clk_ref while it is switched. */
EARLY static void system_from_pll(uint32_t source) {
  system_from_reference();
  CLOCK(CLOCKS_CLK_SYS_CTRL_OFFSET) = source << CLOCKS_CLK_SYS_CTRL_AUXSRC_LSB;
  REG_SET(CLOCKS_BASE, CLOCKS_CLK_SYS_CTRL_OFFSET) = CLOCKS_CLK_SYS_CTRL_SRC_BITS;
  while (CLOCK(CLOCKS_CLK_SYS_SELECTED_OFFSET) != 2) {}
}

/** clk_peri and clk_usb have only the auxiliary multiplexer, and must have stopped before it is switched. */
EARLY static void start_generator(uint32_t control, uint32_t divider_offset, uint32_t source, uint32_t divider) {
  REG_CLEAR(CLOCKS_BASE, control) = CLOCKS_CLK_PERI_CTRL_ENABLE_BITS;
  for (volatile int wait = 0; wait < 16; wait++) {}
  CLOCK(control) = source << CLOCKS_CLK_PERI_CTRL_AUXSRC_LSB;
  CLOCK(divider_offset) = DIVIDE_BY(divider);
  CLOCK(control) = source << CLOCKS_CLK_PERI_CTRL_AUXSRC_LSB | CLOCKS_CLK_PERI_CTRL_ENABLE_BITS;
}

INLINE void start_tick(uint32_t control, uint32_t cycles_offset, uint32_t enable) {
  REG(TICKS_BASE, control) = 0;
  REG(TICKS_BASE, cycles_offset) = CRYSTAL_HZ / 1000000;
  REG(TICKS_BASE, control) = enable;
}

/** Built field by field, because constants in memory have not been copied yet. */
INLINE struct pll_plan plan_of(uint8_t feedback_divider, uint8_t post_divider1, uint8_t post_divider2) {
  struct pll_plan plan;
  plan.feedback_divider = feedback_divider;
  plan.post_divider1 = post_divider1;
  plan.post_divider2 = post_divider2;
  return plan;
}

EARLY void clocks_start(void) {
  CLOCK(CLOCKS_CLK_SYS_RESUS_CTRL_OFFSET) = 0;
  REG(XOSC_BASE, XOSC_STARTUP_OFFSET) = CRYSTAL_STARTUP;
  REG(XOSC_BASE, XOSC_CTRL_OFFSET) =
      XOSC_CTRL_ENABLE_VALUE_ENABLE << XOSC_CTRL_ENABLE_LSB | XOSC_CTRL_FREQ_RANGE_VALUE_1_15MHZ;
  while (!(REG(XOSC_BASE, XOSC_STATUS_OFFSET) & XOSC_STATUS_STABLE_BITS)) {}

  system_from_reference();
  CLOCK(CLOCKS_CLK_REF_CTRL_OFFSET) = CLOCKS_CLK_REF_CTRL_SRC_VALUE_XOSC_CLKSRC;
  while (CLOCK(CLOCKS_CLK_REF_SELECTED_OFFSET) != 1 << CLOCKS_CLK_REF_CTRL_SRC_VALUE_XOSC_CLKSRC) {}
  CLOCK(CLOCKS_CLK_REF_DIV_OFFSET) = DIVIDE_BY(1);
  CLOCK(CLOCKS_CLK_SYS_DIV_OFFSET) = DIVIDE_BY(1);

  pll_start(PLL_USB_BASE, RESETS_RESET_PLL_USB_BITS, plan_of(PLL_PLAN_USB));
  pll_start(PLL_SYS_BASE, RESETS_RESET_PLL_SYS_BITS, plan_of(PLL_PLAN_AT_BOOT));
  start_generator(CLOCKS_CLK_PERI_CTRL_OFFSET, CLOCKS_CLK_PERI_DIV_OFFSET, CLOCKS_CLK_PERI_CTRL_AUXSRC_VALUE_XOSC_CLKSRC, 1);
  start_generator(CLOCKS_CLK_USB_CTRL_OFFSET, CLOCKS_CLK_USB_DIV_OFFSET, CLOCKS_CLK_USB_CTRL_AUXSRC_VALUE_CLKSRC_PLL_USB,
                  USB_CLOCK_DIVIDER);
  system_from_pll(CLOCKS_CLK_SYS_CTRL_AUXSRC_VALUE_CLKSRC_PLL_SYS);

  start_tick(TICKS_TIMER0_CTRL_OFFSET, TICKS_TIMER0_CYCLES_OFFSET, TICKS_TIMER0_CTRL_ENABLE_BITS);
  start_tick(TICKS_WATCHDOG_CTRL_OFFSET, TICKS_WATCHDOG_CYCLES_OFFSET, TICKS_WATCHDOG_CTRL_ENABLE_BITS);
  reset_blocks(RESETS_RESET_TIMER0_BITS);
  // The cycle count starts just short of its wrap, so that every run proves that it is survived.
  REG(SIO_BASE, SIO_MTIME_OFFSET) = -FIRST_WRAP_CYCLES;
  REG(SIO_BASE, SIO_MTIME_CTRL_OFFSET) = SIO_MTIME_CTRL_EN_BITS | SIO_MTIME_CTRL_FULLSPEED_BITS;
}

void clocks_set_system(struct pll_plan plan) {
  static struct pll_plan current = {PLL_PLAN_AT_BOOT};
  if (__builtin_memcmp(&plan, &current, sizeof plan) == 0) return;
  current = plan;
  // RP2350-E12: USB loses events unless clk_sys stays well above 48 MHz, so it waits out the lock on the USB PLL.
  // Each switch passes through clk_ref, and no interrupt may draw that out.
  interrupts_off();
  system_from_pll(CLOCKS_CLK_SYS_CTRL_AUXSRC_VALUE_CLKSRC_PLL_USB);
  pll_start(PLL_SYS_BASE, RESETS_RESET_PLL_SYS_BITS, plan);
  system_from_pll(CLOCKS_CLK_SYS_CTRL_AUXSRC_VALUE_CLKSRC_PLL_SYS);
  interrupts_on();
}
