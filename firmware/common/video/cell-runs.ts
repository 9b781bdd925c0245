// Runs of words that start and end anywhere in a row of full cells. The last cell of a run is padded with idle words.
import { cellsFor, fullCell } from './cells';

/** Adds `count` 16-bit words, `stride` bytes apart, to a run of `length` words. */
export function appendWords(cells: usize, length: i32, words: usize, stride: usize, count: i32, idle: u32): void {
  const end = words + usize(count) * stride;
  let from = words;
  let to = cells + 4 * (length / 3);
  if (length % 3 !== 0) {
    let cell = load<u32>(to);
    for (let shift = 2 + 10 * (length % 3); shift < 32 && from < end; shift += 10, from += stride) {
      cell ^= (load<u16>(from) ^ idle) << shift;
    }
    store<u32>(to, cell);
    to += 4;
  }
  for (; from + 2 * stride < end; from += 3 * stride, to += 4) {
    store<u32>(to, fullCell(load<u16>(from), load<u16>(from + stride), load<u16>(from + 2 * stride)));
  }
  if (from < end)
    store<u32>(to, fullCell(load<u16>(from), from + stride < end ? load<u16>(from + stride) : idle, idle));
}

/** Makes the cells after a run of `length` words idle, up to `count` cells in all. */
export function padCells(cells: usize, length: i32, count: i32, idle: u32): void {
  const cell = fullCell(idle, idle, idle);
  for (let at = cells + 4 * cellsFor(length), end = cells + 4 * count; at < end; at += 4) store<u32>(at, cell);
}
