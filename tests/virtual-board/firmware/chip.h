// Registers and start-up for the test firmware. Every SIN_ skips or spoils one step that silicon needs.
#include <stdint.h>
typedef uint32_t u32;

#define REG(address) (*(volatile u32 *)(address))
#define SET(address) REG((address) + 0x2000)
#define CLEAR(address) REG((address) + 0x3000)

enum {
  SYSCFG = 0x40008000,
  CLOCKS = 0x40010000, PSM = 0x40018000, RESETS = 0x40020000, IO_BANK0 = 0x40028000, PADS = 0x40038000,
  XOSC = 0x40048000, PLL_SYS = 0x40050000, PLL_USB = 0x40058000, BUSCTRL = 0x40068000, UART0 = 0x40070000,
  TIMER0 = 0x400b0000, XIP_CTRL = 0x400c8000, QMI = 0x400d0000, WATCHDOG = 0x400d8000, TICKS = 0x40108000,
  DMA = 0x50000000, USB = 0x50110000, PIO0 = 0x50200000, XIP_AUX = 0x50500000,
};
#define SIO 0xd0000000u
#define SCS 0xe000e000u
#define MTIME REG(SIO + 0x1b0)
#define SM(index, offset) REG(PIO0 + 0xc8 + 24 * (index) + (offset))
#define CHANNEL(index, offset) REG(DMA + 0x40 * (index) + (offset))
enum { CLKDIV = 0, EXECCTRL = 4, SHIFTCTRL = 8, INSTR = 16, PINCTRL = 20 };
enum { EN = 1, HIGH = 2, WORDS = 2 << 2, INCR_READ = 1 << 4, INCR_WRITE = 1 << 6, BUSY = 1 << 26, UNPACED = 63 << 17 };
#define CHAIN(channel) ((channel) << 13)
#define RING(bits) ((bits) << 8)
#define DREQ(number) ((number) << 17)

// The test puts its choice in flash, and reads the results from SRAM.
#define CHOICE ((const volatile u32 *)0x14010000)
#define RESULT ((volatile u32 *)0x20070000)
#define DONE 0x600d600d
static u32 sin, argument;
#define SIN(name) (sin == SIN_##name)

static void report(u32 value) { RESULT[2 + RESULT[1]++] = value; }

static void release(u32 bit) {
  CLEAR(RESETS) = 1u << bit;
  while (!(REG(RESETS + 8) & 1u << bit)) {}
}

static void start_pll(u32 pll, u32 feedback, u32 first, u32 second) {
  REG(pll + 8) = feedback;
  CLEAR(pll + 4) = 0x21;
  while (!SIN(PLL_NOT_LOCKED) && !(REG(pll) >> 31)) {}
  REG(pll + 12) = first << 16 | second << 12;
  if (!SIN(PLL_POST_DIVIDER_OFF)) CLEAR(pll + 4) = 8;
}

static void select_system_clock(u32 source) {
  REG(CLOCKS + 0x3c) = (REG(CLOCKS + 0x3c) & ~1u) | source;
  while (REG(CLOCKS + 0x44) != 1u << source) {}
}

static void start_clocks(void) {
  REG(XOSC) = SIN(XOSC_RANGE) ? 0xaa2 : 0xaa0;
  REG(XOSC + 12) = SIN(XOSC_HURRIED) ? 4 : 47;
  SET(XOSC) = 0xfab << 12;
  while (!SIN(XOSC_NOT_STABLE) && !(REG(XOSC + 4) >> 31)) {}
  if (!SIN(REF_DIVIDER_KEPT)) REG(CLOCKS + 0x34) = 1 << 16;
  REG(CLOCKS + 0x30) = 2;
  while (REG(CLOCKS + 0x38) != 4) {}
  if (!SIN(AUX_CHANGED_IN_USE)) select_system_clock(0);
  CLEAR(CLOCKS + 0x3c) = 0xe0;
  release(14);
  start_pll(PLL_SYS, SIN(VCO_TOO_SLOW) ? 50 : SIN(OVERCLOCK) ? 101 : 99, 4, 2);
  select_system_clock(1);
  if (!SIN(NO_PERIPHERAL_CLOCK)) REG(CLOCKS + 0x48) = 1 << 11;
  for (u32 tick = 2; tick <= 4 && !SIN(NO_TICK); tick += 2) {
    REG(TICKS + 12 * tick + 4) = 12;
    REG(TICKS + 12 * tick) = 1;
  }
  REG(SIO + 0x1a4) = 3;
}

static void connect(u32 pin, u32 function) {
  REG(IO_BANK0 + 8 * pin + 4) = function;
  REG(PADS + 4 + 4 * pin) = 0x50;
}

static void *rom_function(char first, char second) {
  u32 lookup;
  __asm__("ldrh %0, [%1]" : "=r"(lookup) : "r"(0x16));
  return ((void *(*)(u32, u32))lookup)(first | second << 8, 4);
}

static void enable_interrupt(u32 line, u32 priority) {
  *(volatile uint8_t *)(SCS + 0x400 + line) = priority;
  REG(SCS + 0x100 + line / 32 * 4) = 1u << line % 32;
}

static void pend(u32 line) {
  REG(SCS + 0x200 + line / 32 * 4) = 1u << line % 32;
  __asm__ volatile("dsb; isb" ::: "memory");
}

#define HANDLERS ((void (*volatile *)(void))(0x20071000 + 64))
