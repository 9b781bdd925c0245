// The console's USB serial port. Call everything from core 0.
#pragma once
#include "chip/chip.h"

/** Needs clk_usb at 48 MHz, and clk_sys at least 10% faster (erratum RP2350-E12). */
void usb_start(void);
void usb_irq(void);
/** A program on the host has the port open: it has raised DTR, or has sent something since DTR last fell. */
bool usb_connected(void);

bool usb_has_input(void);
/** -1 if nothing is waiting. The host is held off while the buffer is full, so no byte is lost. */
int usb_read(void);

/** How many bytes `usb_write` will take now. */
uint32_t usb_room(void);
/** False if the buffer is full. */
bool usb_write(uint8_t byte);
/** Starts sending what was written, without waiting. */
void usb_flush(void);
bool usb_is_sending(void);
