#pragma once
#include "chip/chip.h"

void chip_i2c_start(uint32_t scl_pin, uint32_t sda_pin);
/** `address_byte` is the 7-bit address and then 1 to read. Returns a PortFault of firmware/control/drivers/port.ts. */
uint32_t chip_i2c_transfer(uint32_t address_byte, uint32_t first_register, uint32_t data_address, uint32_t count);
uint32_t chip_microseconds(void);
