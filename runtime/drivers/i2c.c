// An I2C master in software, since the boards' two spare pins are not a pair of the hardware's. A line is pulled low by
// enabling its output, whose level is always 0. Interrupts only lengthen a pulse, which I2C allows.
#include "drivers/i2c.h"

#include "chip/idle.h"

enum { DONE, NO_ANSWER, REFUSED, SCL_STUCK, SDA_STUCK };

/** At the fastest system clock these are 0.3, 1.3 and 1 microsecond, which keeps SCL under 400 kHz. */
enum { HOLD_CYCLES = 45, LOW_CYCLES = 195, HIGH_CYCLES = 150 };
/** A chip may hold SCL low for about 25 ms of a transfer, as on SMBus. */
#define STRETCH_WAITS 25000
/** A chip that was sending lets go of SDA by the end of its byte. */
#define RECOVERY_PULSES 9

static uint32_t scl, sda, waits_left, failure;

static void wait(uint32_t count) {
  for (uint32_t start = cycles(); cycles() - start < count;) {}
}

static void set_line(uint32_t line, bool high) { REG(SIO_BASE, high ? SIO_GPIO_OE_CLR_OFFSET : SIO_GPIO_OE_SET_OFFSET) = line; }

static bool is_high(uint32_t line) { return REG(SIO_BASE, SIO_GPIO_IN_OFFSET) & line; }

static void fail(uint32_t why) {
  if (!failure) failure = why;
}

static void raise_clock(void) {
  set_line(scl, true);
  for (; !is_high(scl) && waits_left > 0; waits_left--) wait(HIGH_CYCLES);
  if (waits_left == 0) failure = SCL_STUCK;
  wait(HIGH_CYCLES);
}

/** One pulse of SCL, which is left high. Returns the level of SDA. */
static bool clock_bit(bool high) {
  set_line(scl, false);
  wait(HOLD_CYCLES);
  set_line(sda, high);
  wait(LOW_CYCLES);
  raise_clock();
  return is_high(sda);
}

static void send_byte(uint32_t byte, uint32_t if_refused) {
  for (uint32_t bit = 0x80; bit && !failure; bit >>= 1) {
    if (!clock_bit(byte & bit) && byte & bit) fail(SDA_STUCK);
  }
  if (!failure && clock_bit(true)) fail(if_refused);
}

static uint8_t receive_byte(bool is_last) {
  uint32_t byte = 0;
  for (unsigned bit = 0; bit < 8; bit++) byte = byte << 1 | clock_bit(true);
  clock_bit(is_last);
  return byte;
}

static void start(uint32_t address_byte) {
  for (unsigned pulse = 0; pulse < RECOVERY_PULSES && !is_high(sda); pulse++) clock_bit(true);
  if (!is_high(sda)) fail(SDA_STUCK);
  if (failure) return;
  set_line(sda, false);
  wait(HIGH_CYCLES);
  send_byte(address_byte, NO_ANSWER);
}

static void stop(void) {
  clock_bit(false);
  set_line(sda, true);
  wait(LOW_CYCLES + HOLD_CYCLES);
  if (!is_high(sda)) fail(SDA_STUCK);
}

/** The weak pull-ups make a board without its own read as one with no chip. */
static uint32_t connect_line(unsigned pin) {
  set_line(1u << pin, true);
  REG(SIO_BASE, SIO_GPIO_OUT_CLR_OFFSET) = 1u << pin;
  pin_connect(pin, IO_BANK0_GPIO0_CTRL_FUNCSEL_VALUE_SIOB_PROC_0,
              PADS_BANK0_GPIO0_DRIVE_VALUE_4MA << PADS_BANK0_GPIO0_DRIVE_LSB | PADS_BANK0_GPIO0_IE_BITS | PADS_BANK0_GPIO0_PUE_BITS |
                  PADS_BANK0_GPIO0_SCHMITT_BITS);
  wait(LOW_CYCLES);
  return 1u << pin;
}

void chip_i2c_start(uint32_t scl_pin, uint32_t sda_pin) {
  sda = connect_line(sda_pin);
  scl = connect_line(scl_pin);
}

uint32_t chip_i2c_transfer(uint32_t address_byte, uint32_t first_register, uint32_t data_address, uint32_t count) {
  uint8_t *data = (uint8_t *)data_address;
  bool reads = address_byte & 1;
  keep_alive();
  failure = DONE;
  waits_left = STRETCH_WAITS;
  raise_clock();
  start(address_byte & ~1u);
  send_byte(first_register, REFUSED);
  if (reads && !failure) {
    // A repeated start, since a stop would make the ADV7513 forget the register.
    clock_bit(true);
    start(address_byte);
  }
  for (uint32_t index = 0; index < count && !failure; index++) {
    if (reads) data[index] = receive_byte(index == count - 1);
    else send_byte(data[index], REFUSED);
  }
  stop();
  return failure;
}

uint32_t chip_microseconds(void) { return microseconds(); }
