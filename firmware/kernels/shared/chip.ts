// What the kernels need of the chip. Their addresses are the chip's own, so plain loads and stores reach all of RAM;
// these are for registers, and for words that another core or an interrupt changes. See runtime/wasm/wasm2c_support.h.

export declare function read32(address: usize): u32;
export declare function write32(address: usize, value: u32): void;
/** No memory access moves across this, in the compiler or in the core. */
export declare function barrier(): void;
