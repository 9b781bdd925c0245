// The queue of segments that DMA walks: a ring of lengths, which both planes share, and a ring of addresses for each.
// When a plane's data channel ends a segment it chains to a channel that loads the next length, which chains to a channel
// that loads the next address and so starts it again.
import { DMA_LUMA, RING_BYTES_LOG2 } from '../../../build/generated/board';
import { read32 } from '../shared/chip';
import { Plane } from '../shared/raster';
import { dmaChannel } from '../shared/registers';

export const RING_BYTES: u32 = 1 << RING_BYTES_LOG2;
const RINGS: usize = memory.data(3 * RING_BYTES, RING_BYTES);
const LUMA_ADDRESS_CHANNEL: i32 = DMA_LUMA + 2;

/** Lengths, then luma addresses, then chroma addresses. */
export function queueAddress(): usize {
  return RINGS;
}

/** Writes a segment at `position`, a byte offset in the rings, and returns the next position. */
export function enqueue(position: u32, cells: i32, luma: usize, chroma: usize): u32 {
  store<i32>(RINGS + position, cells);
  store<usize>(RINGS + position, luma, RING_BYTES);
  store<usize>(RINGS + position, chroma, 2 * RING_BYTES);
  return (position + 4) % RING_BYTES;
}

/** A batch of five lines of three segments, which `repeatLengths` and `repeatAddresses` write where no ring wraps. */
export const REPEAT_BYTES: u32 = 5 * 3 * 4;

/** The compiler makes one STRD instruction of this, in place of two stores. */
function storePair(at: usize, first: u32, second: u32): void {
  store<u64>(at, u64(first) | (u64(second) << 32));
}

function repeat(at: usize, head: u32, step: u32, tail: u32, active: u32): void {
  storePair(at, head, tail);
  storePair(at + 8, active, head + step);
  storePair(at + 16, tail, active);
  storePair(at + 24, head + 2 * step, tail);
  storePair(at + 32, active, head + 3 * step);
  storePair(at + 40, tail, active);
  storePair(at + 48, head + 4 * step, tail);
  store<u32>(at, active, 56);
}

export function repeatLengths(position: u32, head: u32, tail: u32, active: u32): void {
  repeat(RINGS + position, head, 0, tail, active);
}

/** Each line's head lies `headStep` after the one before. */
export function repeatAddresses(
  position: u32,
  plane: Plane,
  head: usize,
  headStep: u32,
  tail: usize,
  active: usize,
): void {
  repeat(RINGS + position + (1 + plane) * RING_BYTES, head, headStep, tail, active);
}

/** How many of the segments before `position` DMA has not started yet. */
export function segmentsWaiting(position: u32): u32 {
  return ((position - read32(dmaChannel(LUMA_ADDRESS_CHANNEL))) % RING_BYTES) / 4;
}
