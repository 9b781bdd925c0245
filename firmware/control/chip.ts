// What the C runtime does for the control firmware. `serialRead` here is `chip_serial_read` there, and the build checks
// each against its prototype in runtime/. An address is the chip's own: see `onChip`.

/** The next byte from a port, or -1. Where input was lost there is a zero byte. */
export declare function serialRead(port: i32): i32;
export declare function serialWrite(port: i32, address: usize, length: i32): void;

/** Copies a built-in format's record from flash. `into` is an address in this module's own memory. */
export declare function readFormat(index: i32, into: usize): void;
/** Takes the pins that the signal has on this board. */
export declare function videoConnect(triggerPin: i32, hasClockB: bool): void;
/** Sets the clock and starts the pins with the presented scene. */
export declare function videoStart(formatAddress: usize): void;
export declare function videoStop(): void;
/** Whether a state machine has run dry, or lost a cell, since the last call. */
export declare function videoStalled(): bool;

/** The kernel `paintPattern`, on core 1. Only while the signal runs. */
export declare function paintOnCore1(pattern: i32, colourAddress: usize): void;

/** Sleeps until the next interrupt. */
export declare function sleep(): void;
/** The same, for no longer than this. */
export declare function nap(microseconds: i32): void;
/** `sleep` does this once a frame. */
export declare function feedWatchdog(): void;
export declare function cycles(): u32;
export declare function busyCycles(core: i32): u32;
export declare function startCause(): i32;
export declare function reboot(): void;
export declare function bootsel(): void;

/** Copies the code and data of runtime/drivers/ to the top of the heap. None of it may be used before. */
export declare function loadDrivers(): void;
export declare function heapUsed(): i32;
export declare function heapSize(): i32;
/** Where the heap's free space starts. Nothing is allocated after start-up. */
export declare function heapFree(): usize;
export declare function stackUsed(core: i32): i32;
export declare function stackSize(core: i32): i32;

/** Sections of the image in flash. One that is absent has size 0. */
export declare function sectionAddress(section: i32): usize;
export declare function sectionSize(section: i32): i32;
export declare function buildIdAddress(): usize;
export declare function copy(to: usize, from: usize, length: i32): void;
declare function controlMemory(): usize;

/** Where an address in this module's memory is on the chip. */
export function onChip(address: usize): usize {
  return controlMemory() + address;
}

/** Erases the sector at `offset` and writes whole pages to it. No picture may be showing. */
export declare function flashWrite(offset: i32, address: usize, length: i32): void;
export declare function flashAddress(offset: i32): usize;
/** 4, 2 or 1: the widest read that the ROM found to work. */
export declare function flashDataLines(): i32;

// The sandbox. What can fail returns 0, or the address of a message that ends in a zero byte.
/** Compiles a module, with its heap in the given memory, in the place of any that was there. */
export declare function sandboxLoad(address: usize, size: i32, heapAddress: usize, heapSize: i32): usize;
/** Runs the module's top level, then its `setup`. */
export declare function sandboxSetup(limitMs: i32): usize;
export declare function sandboxHasFrame(): bool;
export declare function sandboxFrame(frame: u32, limitMs: i32): usize;
/** From inside a call that the module made: the module traps when that call returns. */
export declare function sandboxTrap(): void;
/** Where a range of the module's memory is on the chip; 0 if any of it lies outside. */
export declare function sandboxAddress(pointer: usize, length: u32): usize;

/** Has the spare state machine read the pins, from `delayCycles` after the next frame starts. */
export declare function readBackStart(delayCycles: i32, address: usize, samples: i32): void;
export declare function readBackDone(): bool;
export declare function readBackStop(): void;

// runtime/video/sampler.h.
export declare function samplerLoad(programAddress: usize, length: i32, wrapBottom: i32): void;
export declare function samplerPlane(plane: i32, firstPin: i32, x: i32, y: i32, lineCells: i32, table: usize): void;
export declare function samplerRun(planes: i32): void;
export declare function samplerStop(): void;
export declare function samplerStalled(): bool;
export declare function samplerSlip(lineCells: i32, extraCells: i32): bool;
export declare function inputConnect(pin: i32): void;
export declare function systemClock(isFast: bool): void;

// runtime/drivers/.
export declare function microseconds(): u32;
export declare function i2cStart(sclPin: i32, sdaPin: i32): void;
/** `addressByte` is the 7-bit address and then 1 to read. Returns a PortFault. */
export declare function i2cTransfer(addressByte: i32, firstRegister: i32, address: usize, count: i32): i32;
export declare function spdifStart(systemHz: i32): void;
export declare function spdifStop(): void;
