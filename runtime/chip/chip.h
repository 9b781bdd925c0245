// Register access, and the few operations on the chip that several parts of the runtime need.
#pragma once
#include "board.h"
#include "chip/rp2350.h"

#define REG(base, offset) (*(volatile uint32_t *)((uintptr_t)(base) + (offset)))
#define REG_SET(base, offset) REG(base, (offset) + REG_ALIAS_SET_BITS)
#define REG_CLEAR(base, offset) REG(base, (offset) + REG_ALIAS_CLR_BITS)
/** A register of a DMA channel or of one of PIO0's state machines, by the offset that it has in number 0. */
#define DMA_REG(channel, offset) REG(DMA_BASE, (channel) * DMA_CH1_READ_ADDR_OFFSET + (offset))
#define SM_REG(machine, offset) \
  REG(PIO0_BASE, (machine) * (PIO_SM1_EXECCTRL_OFFSET - PIO_SM0_EXECCTRL_OFFSET) + (offset))

/** Copied to SRAM first, so that the rest is copied at full speed. It may call only inline functions and its own kind. */
#define EARLY __attribute__((section(".early"), noinline))
#define INLINE static inline __attribute__((always_inline))

/** Interrupt priorities on core 0, most urgent first. The UART's FIFO lasts 2.8 ms, longer than any above it runs. */
enum { PRIORITY_BATCH = 0x40, PRIORITY_SERIAL = 0x80, PRIORITY_COMPOSE = 0xc0, PRIORITY_LOWEST = 0xe0 };

INLINE void barrier(void) { __asm__ volatile("dmb" ::: "memory"); }
INLINE void wait_for_event(void) { __asm__ volatile("wfe" ::: "memory"); }
INLINE void interrupts_off(void) { __asm__ volatile("cpsid i" ::: "memory"); }
INLINE void interrupts_on(void) { __asm__ volatile("cpsie i" ::: "memory"); }
INLINE uint32_t microseconds(void) { return REG(TIMER0_BASE, TIMER_TIMERAWL_OFFSET); }
INLINE uint32_t cycles(void) { return REG(SIO_BASE, SIO_MTIME_OFFSET); }

/** Takes blocks through reset, whatever state the boot ROM or an earlier run left them in. */
INLINE void reset_blocks(uint32_t blocks) {
  REG_SET(RESETS_BASE, RESETS_RESET_OFFSET) = blocks;
  REG_CLEAR(RESETS_BASE, RESETS_RESET_OFFSET) = blocks;
  while ((REG(RESETS_BASE, RESETS_RESET_DONE_OFFSET) & blocks) != blocks) {}
}

/** On the calling core. */
INLINE void irq_enable(unsigned irq, uint32_t priority) {
  unsigned shift = 8 * (irq % 4);
  volatile uint32_t *priorities = &REG(PPB_BASE, M33_NVIC_IPR0_OFFSET + irq / 4 * 4);
  *priorities = (*priorities & ~(0xffu << shift)) | priority << shift;
  REG(PPB_BASE, M33_NVIC_ISER0_OFFSET + irq / 32 * 4) = 1u << irq % 32;
}

/** Isolation is lifted last, so that the pad never shows a half-made setting (datasheet 9.7). */
INLINE void pin_connect(unsigned pin, uint32_t function, uint32_t pad) {
  REG(PADS_BANK0_BASE, PADS_BANK0_GPIO0_OFFSET + 4 * pin) = pad | PADS_BANK0_GPIO0_ISO_BITS;
  REG(IO_BANK0_BASE, IO_BANK0_GPIO0_CTRL_OFFSET + 8 * pin) = function;
  REG(PADS_BANK0_BASE, PADS_BANK0_GPIO0_OFFSET + 4 * pin) = pad;
}

/** A function of the boot ROM, by its two-letter code (datasheet 5.4.1). */
INLINE void *rom_function(char first, char second) {
  enum { LOOKUP_POINTER = 0x16 };
  void *(*lookup)(uint32_t, uint32_t) = (void *)(uintptr_t)(*(volatile uint16_t *)LOOKUP_POINTER);
  return lookup(first | second << 8, RT_FLAG_FUNC_ARM_SEC);
}
