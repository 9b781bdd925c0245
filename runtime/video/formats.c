// The one table of the built-in formats. It stays in flash, and RAM holds only the record that is in use.
#include "video/formats.h"

#include <string.h>

#include "wasm/control.h"

_Static_assert(sizeof(struct format) == FORMAT_BYTES, "C and AssemblyScript must lay a format out alike");

__attribute__((section(".flash_rodata"))) static const struct format formats[] = FORMAT_RECORDS;

void chip_read_format(uint32_t index, uint32_t control_address) {
  memcpy((void *)(chip_control_memory() + control_address), &formats[index], sizeof *formats);
}
