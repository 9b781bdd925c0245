// A cell is what DMA hands to a state machine: 32 bits that hold three words of one plane, or two in a short cell.
// Its low two bits are the PIO address that sends it.

const SHORT: u32 = 2;

export function fullCell(first: u32, second: u32, third: u32): u32 {
  return (first << 2) | (second << 12) | (third << 22);
}

export function shortCell(first: u32, second: u32): u32 {
  return SHORT | (first << 2) | (second << 22);
}

export function isShort(cell: u32): bool {
  return (cell & SHORT) !== 0;
}

/** Word 0, 1 or 2 of a full cell. A short cell has words 0 and 2. */
export function cellWord(cell: u32, index: i32): u32 {
  return (cell >> (2 + 10 * index)) & 0x3ff;
}

export function cellsFor(words: i32): i32 {
  return u32(words + 2) / 3;
}

/** Packs at least two 16-bit words, `stride` bytes apart. Up to two short cells at the end make the length exact. */
export function packCells(cells: usize, words: usize, stride: usize, count: i32): void {
  const shortCells = 3 * cellsFor(count) - count;
  const fullEnd = cells + 4 * (cellsFor(count) - shortCells);
  let from = words;
  let to = cells;
  for (; to < fullEnd; to += 4, from += 3 * stride) {
    store<u32>(to, fullCell(load<u16>(from), load<u16>(from + stride), load<u16>(from + 2 * stride)));
  }
  for (let left = shortCells; left > 0; left--, to += 4, from += 2 * stride) {
    store<u32>(to, shortCell(load<u16>(from), load<u16>(from + stride)));
  }
}
