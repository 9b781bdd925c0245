// Datasheet 12.1: UART0 at 115200 8N1, with a ring for each direction.
#include "serial/uart.h"

#include "chip/cpu_load.h"

#define UART(offset) REG(UART0_BASE, offset)
#define BAUD 115200
#define DIVIDER_64THS ((4 * CRYSTAL_HZ + BAUD / 2) / BAUD)
#define RING_BYTES 2048
#define RECEIVE_INTERRUPTS (UART_UARTIMSC_RXIM_BITS | UART_UARTIMSC_RTIM_BITS)

static struct ring {
  volatile uint32_t written, read;
  volatile uint8_t bytes[RING_BYTES];
} input, output;

static uint32_t room_in(const struct ring *ring) { return RING_BYTES - (ring->written - ring->read); }
static bool is_empty(const struct ring *ring) { return ring->written == ring->read; }

static void put(struct ring *ring, uint8_t byte) {
  ring->bytes[ring->written % RING_BYTES] = byte;
  ring->written++;
}

static uint8_t take(struct ring *ring) {
  uint8_t byte = ring->bytes[ring->read % RING_BYTES];
  ring->read++;
  return byte;
}

/** The input comes first: until its pad is on it reads low, which the receiver would take for a start bit. */
void uart_start(void) {
  // RP2350-E9: a pull-up holds an open input, where a pull-down would not.
  pin_connect(PIN_UART_RX, IO_BANK0_GPIO1_CTRL_FUNCSEL_VALUE_UART0_RX,
              PADS_BANK0_GPIO0_IE_BITS | PADS_BANK0_GPIO0_PUE_BITS | PADS_BANK0_GPIO0_SCHMITT_BITS);
  reset_blocks(RESETS_RESET_UART0_BITS);
  UART(UART_UARTIBRD_OFFSET) = DIVIDER_64THS / 64;
  UART(UART_UARTFBRD_OFFSET) = DIVIDER_64THS % 64;
  UART(UART_UARTLCR_H_OFFSET) = UART_UARTLCR_H_WLEN_BITS | UART_UARTLCR_H_FEN_BITS;
  UART(UART_UARTIMSC_OFFSET) = RECEIVE_INTERRUPTS;
  UART(UART_UARTCR_OFFSET) = UART_UARTCR_UARTEN_BITS | UART_UARTCR_TXE_BITS | UART_UARTCR_RXE_BITS;
  pin_connect(PIN_UART_TX, IO_BANK0_GPIO0_CTRL_FUNCSEL_VALUE_UART0_TX, PADS_BANK0_GPIO0_DRIVE_VALUE_4MA << PADS_BANK0_GPIO0_DRIVE_LSB);
  irq_enable(UART0_IRQ, PRIORITY_SERIAL);
}

/** The ring's last two places go to a zero and a line end, so a flood that is cut short still ends in a refusal. */
static void receive(uint32_t data) {
  static bool is_broken;
  uint8_t byte = data;
  bool ends_line = byte == '\r' || byte == '\n';
  if (room_in(&input) <= 2 || data & (UART_UARTDR_OE_BITS | UART_UARTDR_BE_BITS | UART_UARTDR_FE_BITS)) is_broken = true;
  if (!is_broken) {
    put(&input, byte);
  } else if (ends_line && room_in(&input) >= 2) {
    put(&input, 0);
    put(&input, byte);
    is_broken = false;
  }
}

static void transmit(void) {
  while (!is_empty(&output) && !(UART(UART_UARTFR_OFFSET) & UART_UARTFR_TXFF_BITS)) UART(UART_UARTDR_OFFSET) = take(&output);
  UART(UART_UARTIMSC_OFFSET) = RECEIVE_INTERRUPTS | (is_empty(&output) ? 0 : UART_UARTIMSC_TXIM_BITS);
}

void uart_irq(void) {
  load_enter();
  while (!(UART(UART_UARTFR_OFFSET) & UART_UARTFR_RXFE_BITS)) receive(UART(UART_UARTDR_OFFSET));
  transmit();
  load_leave();
}

bool uart_has_input(void) { return !is_empty(&input); }

int uart_read(void) { return is_empty(&input) ? -1 : take(&input); }

bool uart_write(uint8_t byte) {
  if (room_in(&output) == 0) return false;
  put(&output, byte);
  interrupts_off();
  transmit();
  interrupts_on();
  return true;
}

bool uart_is_sending(void) { return !is_empty(&output) || UART(UART_UARTFR_OFFSET) & UART_UARTFR_BUSY_BITS; }
