// The console's ports behind one interface.
#pragma once
#include "serial/uart.h"
#include "serial/usb.h"

void serial_start(void);
bool serial_has_input(void);
/** Waits until all that was written has left. */
void serial_drain(void);

uint32_t chip_serial_read(uint32_t port);
void chip_serial_write(uint32_t port, uint32_t address, uint32_t length);
/** Both let the last reply leave first. */
void chip_reboot(void);
void chip_bootsel(void);
