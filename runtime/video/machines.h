// PIO0's state machines and the DMA channels that serve them.
#pragma once
#include "chip/chip.h"

#define PIO(offset) REG(PIO0_BASE, offset)
/** Idle DMA channels select DREQ 0, machine 0's TX FIFO. A DREQ may not be shared (12.6.4.2), so no plane uses that one. */
enum { SM_READ_BACK, SM_CHROMA, SM_LUMA, SM_TICK };

static inline void execute(unsigned machine, uint32_t opcode) { SM_REG(machine, PIO_SM0_INSTR_OFFSET) = opcode; }

/** Changing how the FIFOs are joined empties them. */
static inline void set_shifting(unsigned machine, uint32_t control) {
  SM_REG(machine, PIO_SM0_SHIFTCTRL_OFFSET) = PIO_SM0_SHIFTCTRL_FJOIN_RX_BITS;
  SM_REG(machine, PIO_SM0_SHIFTCTRL_OFFSET) = control;
}

static inline void set_wrap(unsigned machine, unsigned bottom, unsigned top) {
  SM_REG(machine, PIO_SM0_EXECCTRL_OFFSET) =
      top << PIO_SM0_EXECCTRL_WRAP_TOP_LSB | bottom << PIO_SM0_EXECCTRL_WRAP_BOTTOM_LSB;
}

static inline void load_osr(unsigned machine, uint32_t value) {
  PIO(PIO_TXF0_OFFSET + 4 * machine) = value;
  execute(machine, OPCODE_PULL);
}

/** RP2350-E5: an abort can set off a chain, so each channel is disabled and unchained before all are aborted at once. */
static inline void abort_channels(uint32_t channels) {
  for (unsigned channel = 0; channels >> channel; channel++) {
    if (channels >> channel & 1) DMA_REG(channel, DMA_CH0_AL1_CTRL_OFFSET) = channel << DMA_CH0_CTRL_TRIG_CHAIN_TO_LSB;
  }
  REG(DMA_BASE, DMA_CHAN_ABORT_OFFSET) = channels;
  while (REG(DMA_BASE, DMA_CHAN_ABORT_OFFSET) & channels) {}
}
