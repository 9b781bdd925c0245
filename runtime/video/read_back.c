#include "video/read_back.h"

#include "video/machines.h"

/** The `wait` that sees the trigger, and the `jmp` that falls through. */
#define FIXED_DELAY_CYCLES 2

void chip_read_back_start(uint32_t delay_cycles, uint32_t address, uint32_t samples) {
  REG_SET(PIO0_BASE, PIO_CTRL_OFFSET) = 1 << (PIO_CTRL_SM_RESTART_LSB + SM_READ_BACK);
  set_shifting(SM_READ_BACK, PIO_SM0_SHIFTCTRL_AUTOPUSH_BITS);
  set_wrap(SM_READ_BACK, READ_BACK_WRAP, READ_BACK_WRAP);
  load_osr(SM_READ_BACK, delay_cycles - FIXED_DELAY_CYCLES);
  execute(SM_READ_BACK, OPCODE_MOV_X_OSR);
  execute(SM_READ_BACK, OPCODE_JMP | READ_BACK_ENTRY);
  set_shifting(SM_READ_BACK, PIO_SM0_SHIFTCTRL_AUTOPUSH_BITS | PIO_SM0_SHIFTCTRL_FJOIN_RX_BITS);

  DMA_REG(DMA_SELF_TEST, DMA_CH0_READ_ADDR_OFFSET) = (uintptr_t)&PIO(PIO_RXF0_OFFSET + 4 * SM_READ_BACK);
  DMA_REG(DMA_SELF_TEST, DMA_CH0_WRITE_ADDR_OFFSET) = address;
  DMA_REG(DMA_SELF_TEST, DMA_CH0_TRANS_COUNT_OFFSET) = samples;
  DMA_REG(DMA_SELF_TEST, DMA_CH0_AL1_CTRL_OFFSET) =
      (DREQ_PIO0_RX0 + SM_READ_BACK) << DMA_CH0_CTRL_TRIG_TREQ_SEL_LSB | DMA_SELF_TEST << DMA_CH0_CTRL_TRIG_CHAIN_TO_LSB |
      DMA_CH0_CTRL_TRIG_DATA_SIZE_VALUE_SIZE_WORD << DMA_CH0_CTRL_TRIG_DATA_SIZE_LSB | DMA_CH0_CTRL_TRIG_INCR_WRITE_BITS |
      DMA_CH0_CTRL_TRIG_IRQ_QUIET_BITS | DMA_CH0_CTRL_TRIG_EN_BITS;
  // This renews the handshake with whichever DREQ is selected, so it follows the control word.
  DMA_REG(DMA_SELF_TEST, DMA_CH0_DBG_CTDREQ_OFFSET) = 0;
  REG(DMA_BASE, DMA_MULTI_CHAN_TRIGGER_OFFSET) = 1 << DMA_SELF_TEST;
  REG_SET(PIO0_BASE, PIO_CTRL_OFFSET) = 1 << SM_READ_BACK;
}

uint32_t chip_read_back_done(void) { return !(DMA_REG(DMA_SELF_TEST, DMA_CH0_AL1_CTRL_OFFSET) & DMA_CH0_CTRL_TRIG_BUSY_BITS); }

void chip_read_back_stop(void) {
  REG_CLEAR(PIO0_BASE, PIO_CTRL_OFFSET) = 1 << SM_READ_BACK;
  abort_channels(1 << DMA_SELF_TEST);
}
