// From the boot ROM to main, and the vector table that both cores use.
#include "boot.h"

#include "chip/clocks.h"
#include "chip/flash.h"
#include "chip/idle.h"
#include "wasm/sandbox.h"
#include "serial/serial.h"
#include "video/video.h"
#include "chip/watchdog.h"

extern uint32_t ram_load[], ram_start[], early_end[], ram_end[], bss_start[], bss_end[];
extern uint32_t kernel_memory_start[], kernel_memory_end[];
extern uint32_t core0_stack_limit[], core0_stack_top[], core1_stack_limit[], core1_stack_top[];

int main(void);
void reset_handler(void);

#define IN_FLASH __attribute__((section(".flash_text"), no_builtin))
#define STACK_PAINT 0x5a5aa5a5u
#define PENDSV 14
#define FIRST_IRQ 16
#define IRQ_COUNT 52

typedef void (*handler)(void);

__attribute__((section(".boot_vectors"), used)) static const void *const boot_vectors[] = {core0_stack_top, reset_handler};

/** The least IMAGE_DEF for a secure Arm executable on the RP2350 (datasheet 5.9.5.1). */
__attribute__((section(".image_def"), used)) static const uint32_t image_def[] = {
    0xffffded3, 0x10210142, 0x000001ff, 0x00000000, 0xab123579,
};

#pragma clang diagnostic ignored "-Winitializer-overrides"
__attribute__((section(".vectors"), used)) static const handler vectors[FIRST_IRQ + IRQ_COUNT] = {
    [0 ... FIRST_IRQ + IRQ_COUNT - 1] = fault,
    [PENDSV] = video_compose_irq,
    [FIRST_IRQ + TIMER0_IRQ_0] = sandbox_timer_irq,
    [FIRST_IRQ + TIMER0_IRQ_1] = nap_irq,
    [FIRST_IRQ + PIO0_IRQ_0] = video_tick_irq,
    [FIRST_IRQ + PIO0_IRQ_1] = video_call_irq,
    [FIRST_IRQ + UART0_IRQ] = uart_irq,
    [FIRST_IRQ + USBCTRL_IRQ] = usb_irq,
};

INLINE void copy_to_ram(uint32_t *from, const uint32_t *end) {
  for (volatile uint32_t *to = from; to < end; to++) *to = ram_load[to - ram_start];
}

static void fill(uint32_t *from, const uint32_t *end, uint32_t value) {
  for (; from < end; from += 4) from[0] = from[1] = from[2] = from[3] = value;
}

INLINE void limit_stack(const uint32_t *limit) { __asm__ volatile("msr msplim, %0" ::"r"(limit)); }

__attribute__((noinline)) static void start(void) {
  REG(PPB_BASE, M33_VTOR_OFFSET) = (uintptr_t)vectors;
  limit_stack(core0_stack_limit);
  fill(kernel_memory_start, kernel_memory_end, 0);
  fill(bss_start, bss_end, 0);
  fill(core0_stack_limit, core0_stack_top - 64, STACK_PAINT);
  fill(core1_stack_limit, core1_stack_top, STACK_PAINT);
  main();
}

IN_FLASH void reset_handler(void) {
  copy_to_ram(ram_start, early_end);
  __asm__ volatile("dsb; isb" ::: "memory");
  clocks_start();
  flash_tune();
  copy_to_ram(early_end, ram_end);
  __asm__ volatile("dsb; isb" ::: "memory");
  start();
}

static void (*core1_entry)(void);

static void core1_start(void) {
  limit_stack(core1_stack_limit);
  core1_entry();
}

static uint32_t core1_exchange(uint32_t command) {
  if (command == 0) {
    while (REG(SIO_BASE, SIO_FIFO_ST_OFFSET) & SIO_FIFO_ST_VLD_BITS) (void)REG(SIO_BASE, SIO_FIFO_RD_OFFSET);
    __asm__ volatile("sev");
  }
  while (!(REG(SIO_BASE, SIO_FIFO_ST_OFFSET) & SIO_FIFO_ST_RDY_BITS)) {}
  REG(SIO_BASE, SIO_FIFO_WR_OFFSET) = command;
  __asm__ volatile("sev");
  while (!(REG(SIO_BASE, SIO_FIFO_ST_OFFSET) & SIO_FIFO_ST_VLD_BITS)) {}
  return REG(SIO_BASE, SIO_FIFO_RD_OFFSET);
}

/** Datasheet 5.3: the ROM on core 1 echoes each word, and a wrong echo starts the sequence again. */
void core1_launch(void (*entry)(void)) {
  const uint32_t commands[] = {0, 0, 1, (uintptr_t)vectors, (uintptr_t)core1_stack_top, (uintptr_t)core1_start};
  core1_entry = entry;
  barrier();
  for (unsigned step = 0; step < sizeof commands / sizeof *commands;) {
    step = core1_exchange(commands[step]) == commands[step] ? step + 1 : 0;
  }
}

uint32_t chip_stack_size(uint32_t core) {
  return 4 * (core ? core1_stack_top - core1_stack_limit : core0_stack_top - core0_stack_limit);
}

uint32_t chip_stack_used(uint32_t core) {
  const uint32_t *limit = core ? core1_stack_limit : core0_stack_limit;
  uint32_t untouched = 0;
  while (limit[untouched] == STACK_PAINT) untouched++;
  return chip_stack_size(core) - 4 * untouched;
}
