// S/PDIF for the HDMI transmitter: DMA goes round a ring of subframes for ever, and PIO1 codes them.
// firmware/kernels/drivers/spdif.ts fills the ring, and tools/build/generate/drivers.ts has the program.
#include "drivers/spdif.h"

#include "kernel.h"
#include "video/machines.h"

#define PIO1(offset) REG(PIO1_BASE, offset)

enum { RING_BYTES = 1 << SPDIF_RING_BYTES_LOG2, TICK_HZ = 48000 * 64 * SPDIF_BIT_TICKS };

/** A ring must be aligned to its size, and the drivers' section is not. */
static uint8_t ring_space[2 * RING_BYTES];
/** The kernel's table for each sample of a block. */
static uint32_t changes[SPDIF_CHANGES];

void chip_spdif_stop(void) {
  kernel_spdif_attach(0, 0);
  abort_channels(1 << DMA_SPDIF);
  reset_blocks(RESETS_RESET_PIO1_BITS);
  PIO1(PIO_SM0_PINCTRL_OFFSET) =
      1 << PIO_SM0_PINCTRL_SET_COUNT_LSB | PIN_SPDIF << PIO_SM0_PINCTRL_SET_BASE_LSB | 1 << PIO_SM0_PINCTRL_OUT_COUNT_LSB | PIN_SPDIF;
  PIO1(PIO_SM0_INSTR_OFFSET) = OPCODE_SET_PINDIRS | 1;
  pin_connect(PIN_SPDIF, IO_BANK0_GPIO0_CTRL_FUNCSEL_VALUE_PIO1_0, PADS_BANK0_GPIO0_DRIVE_VALUE_4MA << PADS_BANK0_GPIO0_DRIVE_LSB);
}

void chip_spdif_start(uint32_t system_hz) {
  static const uint16_t program[] = SPDIF_PROGRAM;
  uint32_t ring = ((uintptr_t)ring_space + RING_BYTES - 1) & -RING_BYTES;
  chip_spdif_stop();
  for (unsigned address = 0; address < sizeof program / sizeof *program; address++) PIO1(PIO_INSTR_MEM0_OFFSET + 4 * address) = program[address];
  PIO1(PIO_SM0_CLKDIV_OFFSET) = (system_hz + TICK_HZ / 512) / (TICK_HZ / 256) << PIO_SM0_CLKDIV_FRAC_LSB;
  PIO1(PIO_SM0_EXECCTRL_OFFSET) = SPDIF_WRAP_TOP << PIO_SM0_EXECCTRL_WRAP_TOP_LSB;
  PIO1(PIO_SM0_SHIFTCTRL_OFFSET) = PIO_SM0_SHIFTCTRL_OUT_SHIFTDIR_BITS | PIO_SM0_SHIFTCTRL_AUTOPULL_BITS;

  DMA_REG(DMA_SPDIF, DMA_CH0_READ_ADDR_OFFSET) = ring;
  DMA_REG(DMA_SPDIF, DMA_CH0_WRITE_ADDR_OFFSET) = (uintptr_t)&PIO1(PIO_TXF0_OFFSET);
  DMA_REG(DMA_SPDIF, DMA_CH0_TRANS_COUNT_OFFSET) = (uint32_t)DMA_CH0_TRANS_COUNT_MODE_VALUE_ENDLESS << DMA_CH0_TRANS_COUNT_MODE_LSB | 1;
  DMA_REG(DMA_SPDIF, DMA_CH0_AL1_CTRL_OFFSET) =
      DREQ_PIO1_TX0 << DMA_CH0_CTRL_TRIG_TREQ_SEL_LSB | DMA_SPDIF << DMA_CH0_CTRL_TRIG_CHAIN_TO_LSB |
      SPDIF_RING_BYTES_LOG2 << DMA_CH0_CTRL_TRIG_RING_SIZE_LSB | DMA_CH0_CTRL_TRIG_DATA_SIZE_VALUE_SIZE_WORD << DMA_CH0_CTRL_TRIG_DATA_SIZE_LSB |
      DMA_CH0_CTRL_TRIG_INCR_READ_BITS | DMA_CH0_CTRL_TRIG_IRQ_QUIET_BITS | DMA_CH0_CTRL_TRIG_EN_BITS;
  // This renews the handshake with the DREQ, so it follows the control word.
  DMA_REG(DMA_SPDIF, DMA_CH0_DBG_CTDREQ_OFFSET) = 0;
  REG(DMA_BASE, DMA_MULTI_CHAN_TRIGGER_OFFSET) = 1 << DMA_SPDIF;
  // The machine's first `out` comes 50 ticks after it starts, by when DMA has filled its FIFO.
  PIO1(PIO_CTRL_OFFSET) = 1;
  kernel_spdif_attach(ring, (uintptr_t)changes);
}
