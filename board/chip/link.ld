/* Only the reset code and wasm3's loader run from flash. All the rest is copied to SRAM, so that nothing waits on flash
   while a picture streams from it or settings are written to it. No module is loaded at those times. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x10000000, LENGTH = 256K
  SRAM (rwx) : ORIGIN = 0x20000000, LENGTH = 520K
}
ENTRY(reset_handler)

CORE0_STACK_BYTES = 10K;
CORE1_STACK_BYTES = 2K;

core1_stack_top = ORIGIN(SRAM) + LENGTH(SRAM);
core1_stack_limit = core1_stack_top - CORE1_STACK_BYTES;
core0_stack_top = core1_stack_limit;
core0_stack_limit = core0_stack_top - CORE0_STACK_BYTES;
heap_end = core0_stack_limit;

SECTIONS {
  .boot : {
    KEEP(*(.boot_vectors))
    KEEP(*(.image_def))
    *(.flash_text*)
    *(.flash_rodata*)
    . = ALIGN(4);
  } > FLASH

  /* The kernels' addresses are fixed when they are compiled. Their buffers fill the first group of SRAM banks, and code
     lies in the second, so DMA seldom competes with instruction fetches. */
  .kernel_memory (NOLOAD) : {
    kernel_memory_start = .;
    KEEP(*(.bss.kernel_memory))
    . = ALIGN(512);
    kernel_memory_end = .;
  } > SRAM

  .ram : ALIGN(512) {
    ram_start = .;
    KEEP(*(.vectors))
    *(.early*)
    . = ALIGN(4);
    early_end = .;
    operations_start = .;
    *(.text.op_* .text.unlikely.op_*)
    operations_end = .;
    /* Of these units, only what calls a loaded module. */
    *(.text.m3_Call .text.RunCode .text.m3_GetResults .text.m3_GetMemory .text.checkStartFunction .text.GetStackPointerForArgs)
    *(.text.chip_heap_*)
    *(EXCLUDE_FILE(*m3_*.o *heap.o *interpreter.o *driver-*.o) .text*)
    *(EXCLUDE_FILE(*m3_compile.o *control_calls.o *driver-*.o) .rodata*)
    *(EXCLUDE_FILE(*driver-*.o) .data*)
    . = ALIGN(16);
    ram_end = .;
  } > SRAM AT > FLASH
  ASSERT(operations_start >> 16 == operations_end >> 16, "wasm3's operations cross a 64 KB boundary; move them within .ram")
  ram_load = LOADADDR(.ram);

  .loader : {
    *(EXCLUDE_FILE(*driver-*.o) .text*)
    *(EXCLUDE_FILE(*driver-*.o) .rodata*)
  } > FLASH

  .bss (NOLOAD) : ALIGN(16) {
    bss_start = .;
    *(EXCLUDE_FILE(*driver-*.o) .bss*)
    . = ALIGN(16);
    bss_end = .;
  } > SRAM

  /* What only some boards need. `chip_load_drivers` takes it from the top of their heap; the others keep that RAM. */
  .drivers (heap_end - SIZEOF(.drivers)) : {
    drivers_start = .;
    *driver-*.o(.text* .rodata* .data* .bss*)
    *(.driver_text)
    LONG(0) /* The linker would not place an empty section. */
    . = ALIGN(16);
    drivers_end = .;
  } > SRAM AT > FLASH
  drivers_load = LOADADDR(.drivers);

  heap_start = bss_end;
  ASSERT(heap_start < drivers_start, "the runtime does not fit in SRAM")

  /DISCARD/ : { *(.ARM.exidx*) *(.ARM.extab*) }
}
