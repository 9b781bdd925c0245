#include "serial/serial.h"

#include "chip/idle.h"
#include "chip/watchdog.h"

/** A host may stop reading for good. It must not hold up the other port, or an app, for longer than this. */
#define USB_PATIENCE_US 100000
#define USB_NAP_US 1000

void serial_start(void) {
  uart_start();
  usb_start();
}

bool serial_has_input(void) { return uart_has_input() || usb_has_input(); }

void serial_drain(void) {
  uint32_t start = microseconds();
  while (uart_is_sending() || (usb_is_sending() && microseconds() - start < USB_PATIENCE_US)) {}
}

uint32_t chip_serial_read(uint32_t port) { return port == PORT_UART ? uart_read() : usb_read(); }

/** Once the host has run out of time, lines are dropped whole, and without waiting, until it has caught up. */
static void write_to_usb(const uint8_t *line, uint32_t length) {
  static bool is_dropping;
  if (!usb_connected() || (is_dropping && usb_is_sending())) return;
  uint32_t start = microseconds();
  while (usb_room() < length && microseconds() - start < USB_PATIENCE_US) chip_nap(USB_NAP_US);
  is_dropping = usb_room() < length;
  if (is_dropping) return;
  while (length-- > 0) usb_write(*line++);
  usb_flush();
}

void chip_serial_write(uint32_t port, uint32_t address, uint32_t length) {
  if (port == PORT_USB) return write_to_usb((const uint8_t *)address, length);
  for (const uint8_t *byte = (const uint8_t *)address; length > 0; length--, byte++) {
    while (!uart_write(*byte)) chip_sleep();
  }
}

void chip_reboot(void) {
  serial_drain();
  reboot_to_flash();
}

void chip_bootsel(void) {
  serial_drain();
  reboot_to_bootsel();
}
