// Starts and stops the state machines and DMA chains that send the signal, and runs the kernels that feed them.
// tools/build/generate/pio-programs.ts has the programs; firmware/kernels/core1-batch/queue.ts describes the chains.
#include "video/video.h"

#include "boot.h"
#include "chip/clocks.h"
#include "video/core1.h"
#include "kernel.h"
#include "chip/cpu_load.h"
#include "video/machines.h"

enum { PLANE_MACHINES = 1 << SM_CHROMA | 1 << SM_LUMA, ALL_MACHINES = PLANE_MACHINES | 1 << SM_TICK };
enum { DATA_CHANNEL, COUNT_CHANNEL, ADDRESS_CHANNEL, CHANNELS_PER_PLANE };
enum { PLANE_CHANNELS = (1 << CHANNELS_PER_PLANE) - 1, ALL_CHANNELS = PLANE_CHANNELS << DMA_LUMA | PLANE_CHANNELS << DMA_CHROMA };

/** What an interrupt costs outside the part of its handler that can time itself. */
#define INTERRUPT_CYCLES 56

static volatile bool running, core1_in_kernel;
/** What the board has: see `chip_video_connect`. */
static uint8_t trigger_pin, clock_legs;

/** Core 1. To stop the signal, core 0 clears `running` and then waits for `core1_in_kernel` to clear. */
void video_tick_irq(void) {
  uint32_t start = cycles();
  PIO(PIO_IRQ_OFFSET) = 1 << FLAG_TICK;
  core1_in_kernel = true;
  barrier();
  if (running) kernel_scan_out();
  core1_in_kernel = false;
  load_busy_cycles[1] += cycles() - start + INTERRUPT_CYCLES;
}

void video_call_irq(void) {
  load_enter();
  PIO(PIO_IRQ_OFFSET) = 1 << FLAG_CALL;
  if (running && kernel_prepare_batch()) REG(PPB_BASE, M33_ICSR_OFFSET) = M33_ICSR_PENDSVSET_BITS;
  load_leave();
}

/** The batch interrupt must be able to break into this. As PendSV it can, even on rp2350js, which has no IRQ priorities. */
void video_compose_irq(void) {
  load_enter();
  if (running) kernel_compose_frame();
  load_leave();
}

static void drive(unsigned first_pin, unsigned count, uint32_t levels) {
  SM_REG(SM_TICK, PIO_SM0_PINCTRL_OFFSET) = count << PIO_SM0_PINCTRL_SET_COUNT_LSB | first_pin << PIO_SM0_PINCTRL_SET_BASE_LSB;
  execute(SM_TICK, OPCODE_SET_PINS | levels);
  execute(SM_TICK, OPCODE_SET_PINDIRS | ((1 << count) - 1));
}

/** It leaves the tick machine's `set` on the frame trigger. */
static void rest_pins(void) {
  drive(PIN_CLOCK_A, clock_legs, CLOCK_A_LOW);
  for (unsigned bit = 0; bit < WORD_BITS; bit++) {
    drive(PIN_DATA + bit, 1, 0);
    drive(PIN_CHROMA + bit, 1, 0);
  }
  // On the LED's pad, a trigger that rests high leaves the LED dark.
  drive(trigger_pin, 1, trigger_pin == PIN_LED);
}

/** The input stays on, for the self-test. */
static void connect_output(unsigned pin) {
  pin_connect(pin, IO_BANK0_GPIO0_CTRL_FUNCSEL_VALUE_PIO0_0,
              PADS_BANK0_GPIO0_DRIVE_VALUE_8MA << PADS_BANK0_GPIO0_DRIVE_LSB | PADS_BANK0_GPIO0_SLEWFAST_BITS | PADS_BANK0_GPIO0_IE_BITS);
}

static void connect_sio_output(unsigned pin) {
  REG(SIO_BASE, SIO_GPIO_OE_SET_OFFSET) = 1u << pin;
  pin_connect(pin, IO_BANK0_GPIO0_CTRL_FUNCSEL_VALUE_SIOB_PROC_0, 0);
}

void video_init(void) {
  reset_blocks(RESETS_RESET_PIO0_BITS | RESETS_RESET_DMA_BITS | RESETS_RESET_BUSCTRL_BITS);
  // This puts DMA first at SRAM. RP2350-E27 keeps it from doing so at PIO, so no core polls PIO while the signal runs.
  REG(BUSCTRL_BASE, BUSCTRL_BUS_PRIORITY_OFFSET) = BUSCTRL_BUS_PRIORITY_DMA_R_BITS | BUSCTRL_BUS_PRIORITY_DMA_W_BITS;
  REG(SIO_BASE, SIO_GPIO_OUT_SET_OFFSET) = 1u << PIN_REGULATOR_MODE;
  connect_sio_output(PIN_REGULATOR_MODE);
  connect_sio_output(PIN_LED);

  PIO(PIO_IRQ0_INTE_OFFSET) = 1 << (PIO_IRQ0_INTE_SM0_LSB + FLAG_TICK);
  PIO(PIO_IRQ1_INTE_OFFSET) = 1 << (PIO_IRQ0_INTE_SM0_LSB + FLAG_CALL);
  irq_enable(PIO0_IRQ_1, PRIORITY_BATCH);
  REG(PPB_BASE, M33_SHPR3_OFFSET) = PRIORITY_COMPOSE << 16;
  core1_launch(core1_main);
}

void chip_video_connect(uint32_t trigger, uint32_t has_clock_b) {
  trigger_pin = trigger;
  clock_legs = 1 + has_clock_b;
  rest_pins();
  for (unsigned bit = 0; bit < WORD_BITS; bit++) {
    connect_output(PIN_DATA + bit);
    connect_output(PIN_CHROMA + bit);
  }
  connect_output(trigger);
  for (unsigned leg = 0; leg < clock_legs; leg++) connect_output(PIN_CLOCK_A + leg);
  if (trigger == PIN_LED) {
    REG_SET(IO_BANK0_BASE, IO_BANK0_GPIO0_CTRL_OFFSET + 8 * PIN_LED) =
        IO_BANK0_GPIO0_CTRL_OUTOVER_VALUE_INVERT << IO_BANK0_GPIO0_CTRL_OUTOVER_LSB |
        IO_BANK0_GPIO0_CTRL_INOVER_VALUE_INVERT << IO_BANK0_GPIO0_CTRL_INOVER_LSB;
  }
}

static void set_channel(unsigned channel, uint32_t from, volatile uint32_t *to, unsigned chain_to, uint32_t control) {
  DMA_REG(channel, DMA_CH0_READ_ADDR_OFFSET) = from;
  DMA_REG(channel, DMA_CH0_WRITE_ADDR_OFFSET) = (uintptr_t)to;
  DMA_REG(channel, DMA_CH0_TRANS_COUNT_OFFSET) = 1;
  DMA_REG(channel, DMA_CH0_AL1_CTRL_OFFSET) =
      control | chain_to << DMA_CH0_CTRL_TRIG_CHAIN_TO_LSB | DMA_CH0_CTRL_TRIG_EN_BITS | DMA_CH0_CTRL_TRIG_HIGH_PRIORITY_BITS |
      DMA_CH0_CTRL_TRIG_DATA_SIZE_VALUE_SIZE_WORD << DMA_CH0_CTRL_TRIG_DATA_SIZE_LSB | DMA_CH0_CTRL_TRIG_INCR_READ_BITS |
      DMA_CH0_CTRL_TRIG_IRQ_QUIET_BITS;
}

static void set_chain(unsigned data, unsigned machine, uint32_t address_ring) {
  const uint32_t from_ring =
      DMA_CH0_CTRL_TRIG_TREQ_SEL_VALUE_PERMANENT << DMA_CH0_CTRL_TRIG_TREQ_SEL_LSB | RING_BYTES_LOG2 << DMA_CH0_CTRL_TRIG_RING_SIZE_LSB;
  unsigned count = data + COUNT_CHANNEL, address = data + ADDRESS_CHANNEL;
  set_channel(data, 0, &PIO(PIO_TXF0_OFFSET + 4 * machine), count, (DREQ_PIO0_TX0 + machine) << DMA_CH0_CTRL_TRIG_TREQ_SEL_LSB);
  set_channel(count, kernel_queue_address(), &DMA_REG(data, DMA_CH0_TRANS_COUNT_OFFSET), address, from_ring);
  set_channel(address, address_ring, &DMA_REG(data, DMA_CH0_AL3_READ_ADDR_TRIG_OFFSET), address, from_ring);
  // The FIFO was emptied behind the channel's back, so its count of free places is made afresh.
  DMA_REG(data, DMA_CH0_DBG_CTDREQ_OFFSET) = 0;
}

static void set_plane(unsigned machine, unsigned first_pin) {
  set_shifting(machine, PIO_SM0_SHIFTCTRL_FJOIN_TX_BITS | PIO_SM0_SHIFTCTRL_OUT_SHIFTDIR_BITS | PIO_SM0_SHIFTCTRL_AUTOPULL_BITS);
  SM_REG(machine, PIO_SM0_EXECCTRL_OFFSET) |= PIO_SM0_EXECCTRL_SIDE_EN_BITS;
  SM_REG(machine, PIO_SM0_PINCTRL_OFFSET) = PLANE_SIDE_SET_BITS << PIO_SM0_PINCTRL_SIDESET_COUNT_LSB |
                                            PIN_CLOCK_A << PIO_SM0_PINCTRL_SIDESET_BASE_LSB |
                                            WORD_BITS << PIO_SM0_PINCTRL_OUT_COUNT_LSB | first_pin;
}

static void await_full_fifos(void) {
  while ((PIO(PIO_FSTAT_OFFSET) >> PIO_FSTAT_TXFULL_LSB & PLANE_MACHINES) != PLANE_MACHINES) {}
}

static void ready_plane(unsigned machine, unsigned entry) {
  execute(machine, OPCODE_PULL);
  execute(machine, OPCODE_JMP | entry);
}

static void ready_tick(const struct format *format) {
  set_shifting(SM_TICK, 0);
  set_wrap(SM_TICK, TICK_WRAP_BOTTOM, TICK_WRAP_TOP);
  load_osr(SM_TICK, format->ticks_after_first);
  execute(SM_TICK, OPCODE_MOV_ISR_OSR);
  load_osr(SM_TICK, format->wait_loops);
  execute(SM_TICK, OPCODE_JMP | TICK_ENTRY);
}

void chip_video_start(uint32_t format_address) {
  const struct format *format = (const struct format *)format_address;
  clocks_set_system((struct pll_plan){format->feedback_divider, format->post_divider1, format->post_divider2});
  for (unsigned address = 0; address < PROGRAM_LENGTH; address++) PIO(PIO_INSTR_MEM0_OFFSET + 4 * address) = format->program[address];
  // The read-back program starts with two waits for the trigger, whose pin is in their low five bits.
  for (unsigned address = READ_BACK_ENTRY; address < READ_BACK_ENTRY + 2; address++)
    PIO(PIO_INSTR_MEM0_OFFSET + 4 * address) = (format->program[address] & ~31u) | trigger_pin;
  set_plane(SM_LUMA, PIN_DATA);
  set_plane(SM_CHROMA, format->chroma_pin);
  // Only once the FIFOs are empty, or autopull could refill an OSR with a cell of the last run.
  PIO(PIO_CTRL_OFFSET) = ALL_MACHINES << PIO_CTRL_SM_RESTART_LSB;
  set_chain(DMA_LUMA, SM_LUMA, kernel_queue_address() + (1 << RING_BYTES_LOG2));
  set_chain(DMA_CHROMA, SM_CHROMA, kernel_queue_address() + (2 << RING_BYTES_LOG2));
  kernel_scan_prime();
  barrier();

  // The machines start together, each with its first cell in hand and a full FIFO behind it.
  REG(DMA_BASE, DMA_MULTI_CHAN_TRIGGER_OFFSET) = 1 << (DMA_LUMA + COUNT_CHANNEL) | 1 << (DMA_CHROMA + COUNT_CHANNEL);
  await_full_fifos();
  ready_plane(SM_LUMA, LUMA_ENTRY);
  ready_plane(SM_CHROMA, CHROMA_ENTRY);
  ready_tick(format);
  await_full_fifos();
  chip_video_stalled();
  running = true;
  barrier();
  PIO(PIO_CTRL_OFFSET) = ALL_MACHINES | ALL_MACHINES << PIO_CTRL_CLKDIV_RESTART_LSB;
  REG(SIO_BASE, SIO_GPIO_OUT_SET_OFFSET) = 1u << PIN_LED;
}

void chip_video_stop(void) {
  PIO(PIO_CTRL_OFFSET) = 0;
  running = false;
  barrier();
  while (core1_in_kernel) {}
  PIO(PIO_CTRL_OFFSET) = ALL_MACHINES << PIO_CTRL_SM_RESTART_LSB;
  rest_pins();
  REG(SIO_BASE, SIO_GPIO_OUT_CLR_OFFSET) = 1u << PIN_LED;
  abort_channels(ALL_CHANNELS);
}

/** A cell lost to a full FIFO puts the planes out of step just as an empty FIFO does. */
uint32_t chip_video_stalled(void) {
  uint32_t stalls = PIO(PIO_FDEBUG_OFFSET) & (PLANE_MACHINES << PIO_FDEBUG_TXSTALL_LSB | PLANE_MACHINES << PIO_FDEBUG_TXOVER_LSB);
  if (stalls) PIO(PIO_FDEBUG_OFFSET) = stalls;
  return stalls != 0;
}
