// The words through which the two cores talk. Each has one writer.
import { read32, write32 } from './chip';

export const enum Shared {
  /** From core 0: the plan for the frame that `FramePlanned` names. */
  NextPlan,
  FramePlanned,
  /** From core 1: the frame that it wants a plan for. */
  FrameWanted,
  /** From core 1: the batch that it will queue next. `AheadSerial`, a running count of lines, is written last. */
  AheadPlan,
  AheadLine,
  AheadSerial,
  /** From core 1: the scene on the pins. Nothing reads the other one any more. */
  ShownScene,
  /** From core 1: counts that wrap. */
  Frames,
  LateLines,
  /** From core 1: DMA has run past the end of the queue, and the signal must be restarted. */
  Overrun,
  Count,
}

const WORDS: usize = memory.data(4 * Shared.Count, 4);

export function shared(word: Shared): u32 {
  return read32(WORDS + 4 * word);
}

export function share(word: Shared, value: u32): void {
  write32(WORDS + 4 * word, value);
}
