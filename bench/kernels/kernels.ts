// Three of the firmware's own kernels behind one interface, to be run on wasm3 and compiled ahead of time.
// plain.c does the same jobs in C.

import { CODING_CELL_10_V1 } from '../../board/storage/picture-layout';
import { packCells } from '../../firmware/common/video/cells';
import { crcCells } from '../../firmware/common/video/crc18';
import { decodeRow } from '../../firmware/kernels/both-cores-batch/picture-decode';

export const MEMORY_END: usize = __heap_base;

const LINE_BYTES: u32 = 324 * 4;
const INPUT_BYTES: i32 = 4096;
const INPUT: usize = memory.data(INPUT_BYTES, 8);
const TABLE: usize = memory.data(4096, 8);
const OUTPUT: usize = memory.data(LINE_BYTES, 8);

export function input(): usize {
  return INPUT;
}

export function table(): usize {
  return TABLE;
}

export function output(): usize {
  return OUTPUT;
}

/** Ten-bit words in, a table of full cells, and nothing out. */
export function prepare(): void {
  let noise: u32 = 1;
  for (let offset = 0; offset < INPUT_BYTES; offset += 4) {
    noise = noise * 1664525 + 1013904223;
    store<u32>(INPUT + offset, (noise >> 6) & 0x03ff03ff);
    store<u32>(TABLE + offset, noise & ~3);
  }
  memory.fill(OUTPUT, 0, LINE_BYTES);
}

/** One line's work. The sizes are arguments, as they are in the firmware. */
export function run(job: i32, cells: i32): void {
  if (job === 0) decodeRow(CODING_CELL_10_V1, INPUT, INPUT + (cells / 6) * 8, OUTPUT, TABLE, TABLE);
  else if (job === 1) packCells(OUTPUT, INPUT, 2, 3 * cells);
  else store<u32>(OUTPUT, crcCells(TABLE, cells));
}

export function checksum(): u32 {
  let sum: u32 = 0;
  for (let offset: u32 = 0; offset < LINE_BYTES; offset += 4) sum = sum * 31 + load<u32>(OUTPUT + offset);
  return sum;
}
