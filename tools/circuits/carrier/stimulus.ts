// Choosing what to simulate from a recording of the pins: SPICE affords a microsecond or two, not a frame.

import { PINS } from '../../../board/chip/pins.ts';
import type { Line } from '../../../board/circuits/carrier/types.ts';
import type { PinRecord } from './spice.ts';

const WINDOW_CLOCKS = 80;
const PATTERN_BITS = 6;

export interface Stimulus {
  line: Line;
  record: PinRecord;
  /** The line's level at each rise of clock A. */
  bits: string;
}

function clockRises({ levels }: PinRecord): number[] {
  const isHigh = (index: number): boolean => ((levels[index] >> PINS.clockA) & 1) === 1;
  return levels.flatMap((_, index) => (index > 0 && isHigh(index) && !isHigh(index - 1) ? [index] : []));
}

function variety(bits: string): number {
  const starts = Array.from({ length: bits.length - PATTERN_BITS + 1 }, (_, start) => start);
  return new Set(starts.map((start) => bits.slice(start, start + PATTERN_BITS))).size;
}

/** The line and the stretch of time with the most different runs of bits, which is what closes an eye. */
export function busiestStretch(pins: PinRecord, lines: Line[]): Stimulus {
  const rises = clockRises(pins);
  if (rises.length <= WINDOW_CLOCKS) throw new Error(`the pins gave only ${rises.length} clock cycles`);
  let best = { line: lines[0], first: 0, bits: '', score: 0 };
  for (const line of lines) {
    const all = rises.map((index) => (pins.levels[index] >> line.gpio) & 1).join('');
    for (let first = 0; first + WINDOW_CLOCKS < rises.length; first += WINDOW_CLOCKS / 10) {
      const bits = all.slice(first, first + WINDOW_CLOCKS);
      // The ends of the stretch do not reach the capture.
      const score = variety(bits.slice(WINDOW_CLOCKS / 10, -WINDOW_CLOCKS / 10));
      if (score > best.score) best = { line, first, bits, score };
    }
  }
  const span = [rises[best.first] - 1, rises[best.first + WINDOW_CLOCKS]];
  return {
    line: best.line,
    bits: best.bits,
    record: { timesS: pins.timesS.slice(...span), levels: pins.levels.slice(...span) },
  };
}
