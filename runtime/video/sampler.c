// tools/build/generate/sampler.ts has the programs; firmware/kernels/on-change/capture/slots.ts describes the chains.
#include "video/sampler.h"

#include "chip/clocks.h"
#include "video/machines.h"

#define PIO2(offset) REG(PIO2_BASE, offset)
#define MACHINE(plane, offset) PIO2((plane) * (PIO_SM1_EXECCTRL_OFFSET - PIO_SM0_EXECCTRL_OFFSET) + (offset))
/** No picture streams in the capture role, so its code can run from flash, and takes none of a transmitter's RAM. */
#define CAPTURE_ROLE __attribute__((section(".flash_text"), noinline))

enum { DATA_CHANNEL, ADDRESS_CHANNEL, CLEARING_CHANNEL, CHANNELS_PER_PLANE };
enum { PLANES = 2, ALL_CHANNELS = ((1 << PLANES * CHANNELS_PER_PLANE) - 1) << DMA_CAPTURE };
enum { CELL_BITS = 3 * WORD_BITS, LINE_PATIENCE_US = 20000 };

/** Where the lines go that nobody wants. */
static uint32_t idle_address;

void chip_sampler_stop(void) {
  abort_channels(ALL_CHANNELS);
  reset_blocks(RESETS_RESET_PIO2_BITS);
}

void chip_sampler_load(uint32_t program_address, uint32_t length, uint32_t wrap_bottom) {
  chip_sampler_stop();
  for (unsigned address = 0; address < length; address++) PIO2(PIO_INSTR_MEM0_OFFSET + 4 * address) = ((const uint16_t *)program_address)[address];
  for (unsigned plane = 0; plane < PLANES; plane++)
    MACHINE(plane, PIO_SM0_EXECCTRL_OFFSET) = (length - 1) << PIO_SM0_EXECCTRL_WRAP_TOP_LSB | wrap_bottom << PIO_SM0_EXECCTRL_WRAP_BOTTOM_LSB;
}

static void load_register(unsigned plane, uint32_t move_from_osr, uint32_t value) {
  PIO2(PIO_TXF0_OFFSET + 4 * plane) = value;
  MACHINE(plane, PIO_SM0_INSTR_OFFSET) = OPCODE_PULL;
  MACHINE(plane, PIO_SM0_INSTR_OFFSET) = move_from_osr;
}

/** None has high priority, so the channels that send the signal go first. */
static void set_channel(unsigned channel, const volatile void *from, uintptr_t to, unsigned chain_to, uint32_t control) {
  DMA_REG(channel, DMA_CH0_READ_ADDR_OFFSET) = (uintptr_t)from;
  DMA_REG(channel, DMA_CH0_WRITE_ADDR_OFFSET) = to;
  DMA_REG(channel, DMA_CH0_TRANS_COUNT_OFFSET) = 1;
  DMA_REG(channel, DMA_CH0_AL1_CTRL_OFFSET) =
      control | chain_to << DMA_CH0_CTRL_TRIG_CHAIN_TO_LSB | DMA_CH0_CTRL_TRIG_EN_BITS | DMA_CH0_CTRL_TRIG_IRQ_QUIET_BITS |
      DMA_CH0_CTRL_TRIG_DATA_SIZE_VALUE_SIZE_WORD << DMA_CH0_CTRL_TRIG_DATA_SIZE_LSB;
}

void chip_sampler_plane(uint32_t plane, uint32_t first_pin, uint32_t x, uint32_t y, uint32_t line_cells, uint32_t table) {
  const uint32_t round_table =
      DMA_CH0_CTRL_TRIG_TREQ_SEL_VALUE_PERMANENT << DMA_CH0_CTRL_TRIG_TREQ_SEL_LSB | CAPTURE_TABLE_BYTES_LOG2 << DMA_CH0_CTRL_TRIG_RING_SIZE_LSB;
  unsigned data = DMA_CAPTURE + plane * CHANNELS_PER_PLANE, address = data + ADDRESS_CHANNEL, clearing = data + CLEARING_CHANNEL;
  const uint32_t *first = (const uint32_t *)table + 1;
  idle_address = *first;
  load_register(plane, OPCODE_MOV_X_OSR, x);
  load_register(plane, OPCODE_MOV_Y_OSR, y);
  MACHINE(plane, PIO_SM0_PINCTRL_OFFSET) = first_pin << PIO_SM0_PINCTRL_IN_BASE_LSB;
  MACHINE(plane, PIO_SM0_SHIFTCTRL_OFFSET) = PIO_SM0_SHIFTCTRL_FJOIN_RX_BITS | PIO_SM0_SHIFTCTRL_IN_SHIFTDIR_BITS |
                                             PIO_SM0_SHIFTCTRL_AUTOPUSH_BITS | CELL_BITS << PIO_SM0_SHIFTCTRL_PUSH_THRESH_LSB;

  set_channel(data, &PIO2(PIO_RXF0_OFFSET + 4 * plane), 0, address,
              (DREQ_PIO2_RX0 + plane) << DMA_CH0_CTRL_TRIG_TREQ_SEL_LSB | DMA_CH0_CTRL_TRIG_INCR_WRITE_BITS);
  set_channel(address, first, (uintptr_t)&DMA_REG(data, DMA_CH0_AL2_WRITE_ADDR_TRIG_OFFSET), clearing,
              round_table | DMA_CH0_CTRL_TRIG_INCR_READ_BITS);
  set_channel(clearing, &idle_address, (uintptr_t)first, clearing,
              round_table | DMA_CH0_CTRL_TRIG_INCR_WRITE_BITS | DMA_CH0_CTRL_TRIG_RING_SEL_BITS);
  DMA_REG(data, DMA_CH0_TRANS_COUNT_OFFSET) = line_cells;
  // This renews the handshake with the DREQ, so it follows the control word.
  DMA_REG(data, DMA_CH0_DBG_CTDREQ_OFFSET) = 0;
  barrier();
  REG(DMA_BASE, DMA_MULTI_CHAN_TRIGGER_OFFSET) = 1 << address;
}

void chip_sampler_run(uint32_t planes) { PIO2(PIO_CTRL_OFFSET) = (1 << planes) - 1; }

/** A machine that waited for room in its FIFO has missed a word. */
uint32_t chip_sampler_stalled(void) { return (PIO2(PIO_FDEBUG_OFFSET) >> PIO_FDEBUG_RXSTALL_LSB & ((1 << PLANES) - 1)) != 0; }

/** RP2350-E9: a pull-up holds an open input, where a pull-down would not. OD keeps the driver off whatever else is set. */
CAPTURE_ROLE void chip_input_connect(uint32_t pin) {
  pin_connect(pin, IO_BANK0_GPIO0_CTRL_FUNCSEL_VALUE_NULL,
              PADS_BANK0_GPIO0_OD_BITS | PADS_BANK0_GPIO0_IE_BITS | PADS_BANK0_GPIO0_PUE_BITS | PADS_BANK0_GPIO0_SCHMITT_BITS);
}

CAPTURE_ROLE void chip_system_clock(uint32_t is_fast) {
  clocks_set_system(is_fast ? (struct pll_plan){PLL_PLAN_FAST} : (struct pll_plan){PLL_PLAN_SLOW});
}

CAPTURE_ROLE static bool await_next_line(void) {
  volatile uint32_t *entry = &DMA_REG(DMA_CAPTURE + CLEARING_CHANNEL, DMA_CH0_WRITE_ADDR_OFFSET);
  for (uint32_t before = *entry, start = microseconds(); *entry == before;) {
    if (microseconds() - start > LINE_PATIENCE_US) return false;
  }
  return true;
}

/** A write to TRANS_COUNT takes effect when the channel next starts. */
CAPTURE_ROLE uint32_t chip_sampler_slip(uint32_t line_cells, uint32_t extra_cells) {
  if (!await_next_line()) return false;
  DMA_REG(DMA_CAPTURE, DMA_CH0_TRANS_COUNT_OFFSET) = line_cells + extra_cells;
  bool has_slipped = await_next_line();
  DMA_REG(DMA_CAPTURE, DMA_CH0_TRANS_COUNT_OFFSET) = line_cells;
  return has_slipped;
}
