// The compiler gives each string its own data segment, and wasm3 spends RAM and start-up time on each. This joins them
// into one that fills the module's static memory, and so also tells the runtime how much memory to give it.
import binaryen from 'assemblyscript/binaryen';

const HEADER_BYTES = 8;
const DATA_SECTION = 11;
const DATA_COUNT_SECTION = 12;
/** One segment, in memory 0, at `i32.const 0`. */
const SEGMENT_AT_ZERO = [1, 0, 0x41, 0, 0x0b];

function leb128(value: number): number[] {
  return value < 0x80 ? [value] : [0x80 | (value & 0x7f), ...leb128(value >> 7)];
}

/** Where a module's static memory ends. It must export that as MEMORY_END. */
export function memoryEnd(wasm: Uint8Array): number {
  const imports = new Proxy({}, { get: () => new Proxy({}, { get: () => () => 0 }) });
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(wasm as BufferSource), imports);
  return (exports.MEMORY_END as WebAssembly.Global).value;
}

function initialMemory(wasm: Uint8Array): Buffer {
  const module = binaryen.readBinary(wasm);
  const segments = Array.from({ length: module.getNumMemorySegments() }, (_, index) =>
    module.getMemorySegmentInfoByIndex(index),
  );
  module.dispose();
  const memory = Buffer.alloc(memoryEnd(wasm));
  for (const { offset, data } of segments) memory.set(new Uint8Array(data), offset);
  return memory;
}

export function mergeDataSegments(wasm: Uint8Array): Uint8Array {
  const parts = [wasm.subarray(0, HEADER_BYTES)];
  for (let start = HEADER_BYTES, end = start; start < wasm.length; start = end) {
    let size = 0;
    for (let shift = 0; shift === 0 || wasm[end] & 0x80; shift += 7) size |= (wasm[++end] & 0x7f) << shift;
    end += 1 + size;
    if (wasm[start] !== DATA_SECTION && wasm[start] !== DATA_COUNT_SECTION) parts.push(wasm.subarray(start, end));
  }
  const memory = initialMemory(wasm);
  const segment = [...SEGMENT_AT_ZERO, ...leb128(memory.length)];
  return Buffer.concat([
    ...parts,
    Buffer.from([DATA_SECTION, ...leb128(segment.length + memory.length), ...segment]),
    memory,
  ]);
}
