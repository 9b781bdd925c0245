#pragma once
#include "chip/chip.h"

void uart_start(void);
void uart_irq(void);
bool uart_has_input(void);
/** -1 if nothing is waiting. Where input was lost or garbled there is a zero byte. */
int uart_read(void);
/** False if the buffer is full. */
bool uart_write(uint8_t byte);
bool uart_is_sending(void);
