// Test firmware for the virtual board. Three words in flash choose the scenario, its sin and its argument.
#include "chip.h"
#include "cores.h"
#include "flash.h"
#include "signal.h"

static void echo(void) {
  while (!(REG(UART0 + 0x18) & 1 << 4)) REG(UART0) = REG(UART0);
}

// Echoes from its interrupt, unless `argument` is set.
static void start_uart(void) {
  CLEAR(RESETS) = 1 << 26;
  for (u32 start = MTIME; MTIME - start < 100;) {}
  REG(UART0 + 0x24) = SIN(WRONG_BAUD) ? 78 : 80;
  REG(UART0 + 0x28) = 36;
  REG(UART0 + 0x2c) = SIN(PARITY) ? 0x72 : 0x70;
  REG(UART0 + 0x30) = 0x301;
  REG(UART0 + 0x38) = 0x50;
  if (!SIN(UART_PAD_ISOLATED)) connect(0, 2);
  connect(1, 2);
  HANDLERS[33] = echo;
  if (!argument) enable_interrupt(33, 0);
  REG(UART0) = '>';
}

static void start_usb(void) {
  release(15);
  start_pll(PLL_USB, 100, 5, SIN(USB_CLOCK_WRONG) ? 4 : 5);
  if (!SIN(NO_USB_CLOCK)) REG(CLOCKS + 0x60) = 1 << 11;
  REG(USB + 0x40) = 1;
  report(REG(USB + 0x40));
}

static void change_clock(void) {
  if (SIN(SWITCH_NOT_AWAITED)) CLEAR(CLOCKS + 0x3c) = 1;
  else if (!SIN(PLL_CHANGED_IN_USE)) select_system_clock(0);
  SET(RESETS) = 1 << 14;
  release(14);
  start_pll(PLL_SYS, 108, 6, 2);
  select_system_clock(1);
}

// After the reset, reports what outlived it.
static void let_watchdog_bite(void) {
  if (REG(WATCHDOG + 8)) {
    report(REG(WATCHDOG + 8));
    report(REG(WATCHDOG + 12));
    report(REG(RESETS));
    return;
  }
  release(20);
  if (!SIN(POWMAN_ON_CLK_REF) && !SIN(POWMAN_HURRIED)) SET(SYSCFG + 0x14) = 1;
  start_signal();
  REG(WATCHDOG + 12) = 0xcafe;
  if (!SIN(WATCHDOG_UNWIRED)) REG(PSM + 8) = 0x1fffff3;
  REG(WATCHDOG + 4) = 500;
  if (SIN(POWMAN_HURRIED)) SET(SYSCFG + 0x14) = 1;
  SET(WATCHDOG) = argument || SIN(POWMAN_HURRIED) ? 1u << 31 : 1 << 30;
  for (;;) __asm__ volatile("wfi");
}

static void churn(void) {
  const uint8_t *source = (const uint8_t *)0x20010000;
  for (volatile u32 *table = (u32 *)0x20020000;;) {
    for (u32 index = 0; index < 480; index++) table[256 + index] = table[source[index]] | table[source[index + 480]] << 10;
  }
}

__attribute__((noinline)) static void run(void) {
  u32 scenario = CHOICE[0];
  sin = CHOICE[1];
  argument = CHOICE[2];
  RESULT[0] = RESULT[1] = 0;
  REG(SCS + 0xd08) = 0x20071000;
  if (scenario == RESET_STATE) report(REG(RESETS));
  start_clocks();
  release(6);
  release(9);
  if (scenario == SIGNAL || scenario == STOP_SIGNAL || scenario == READ_BACK || scenario == BUSY_SIGNAL) start_signal();
  if (scenario == STOP_SIGNAL) stop_signal();
  if (scenario == READ_BACK) read_back();
  if (scenario == RACE_CHANNELS) race_channels(argument ? HIGH : 0);
  if (scenario == TIME_FLASH) time_flash();
  if (scenario == WRITE_FLASH) write_flash();
  if (scenario == NEST_INTERRUPTS) nest_interrupts();
  if (scenario == HOLD_LINE) hold_line();
  if (scenario == TWO_CORES) two_cores();
  if (scenario == COUNT_CYCLES) count_cycles();
  if (scenario == MISBEHAVE) misbehave();
  if (scenario == START_UART) start_uart();
  if (scenario == START_USB) start_usb();
  if (scenario == CHANGE_CLOCK) change_clock();
  if (scenario == WATCHDOG_BITES) let_watchdog_bite();
  // The ROM sets AUXCTRL itself, which does nothing while SYSCFG is in reset.
  if (scenario == REBOOT && !SIN(SYSCFG_IN_RESET)) release(20);
  if (scenario == REBOOT) ((int (*)(u32, u32, u32, u32))rom_function('R', 'B'))(argument, 1, 0, 0);
  RESULT[0] = DONE;
  if (scenario == BUSY_SIGNAL) churn();
  for (;;) __asm__ volatile("wfi");
}

extern u32 image_source[], image_start[], image_end[];

__attribute__((section(".boot.text"))) void reset(void) {
  const u32 *from = image_source;
  for (volatile u32 *to = image_start; to < image_end;) *to++ = *from++;
  void (*volatile in_sram)(void) = run;
  in_sram();
}

// The first two vectors, and the IMAGE_DEF of a Secure Arm executable (datasheet 5.9.5).
__attribute__((section(".boot.header"), used)) static const u32 header[] = {
    0x20082000, (u32)reset, 0xffffded3, 0x10210142, 0x000001ff, 0, 0xab123579,
};
