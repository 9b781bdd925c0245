import { PINS, WORD_BITS } from '../../board/chip/pins.ts';
import type { Timeline } from './timeline.ts';

const CLOCK_A = 1 << PINS.clockA;
const CLOCKS = CLOCK_A | (1 << PINS.clockB);
const WORD = (1 << WORD_BITS) - 1;
const DATA = (WORD << PINS.data) | (WORD << PINS.chroma);
const BATCH_WORDS = 1 << 16;

/** Gets the levels of GPIO 0-31 at successive rising edges of clock A. The array is reused after the call. */
export type LatchSink = (levels: Uint32Array) => void;
/** Gets each change of the levels of GPIO 0-31. */
export type EdgeListener = (seconds: number, levels: number) => void;

/** What the clock and data pins have done. Times are in clk_sys cycles; a minimum is infinite until it is measured. */
export class WireStatistics {
  risingEdges = 0;
  minHighCycles = Infinity;
  maxHighCycles = 0;
  minLowCycles = Infinity;
  maxLowCycles = 0;
  /** Clock edges after which B was not the complement of A. */
  complementErrors = 0;
  /** Changes of the data anywhere but at A's falling edge. */
  strayDataChanges = 0;
}

/** A receiver's latch and a logic probe on the pads. */
export class Wire {
  sink: LatchSink | undefined = undefined;
  listener: EdgeListener | undefined = undefined;
  /** A chip on the bus. It gets each batch after `sink`. */
  chip: LatchSink | undefined = undefined;
  hasClockB = true;
  /** When clock A last rose, and the cycles since the rise before. */
  roseAt = -Infinity;
  periodCycles = Infinity;
  statistics = new WireStatistics();
  private edgeAt = Number.NaN;
  private count = 0;
  private readonly batch = new Uint32Array(BATCH_WORDS);
  private readonly time: Timeline;

  constructor(time: Timeline) {
    this.time = time;
  }

  /** The half period that is under way is not measured. */
  resetStatistics(): void {
    this.statistics = new WireStatistics();
    this.edgeAt = Number.NaN;
  }

  change(levels: number, changed: number, now: number): void {
    const { statistics } = this;
    const clocks = levels & CLOCKS;
    if (changed & CLOCK_A) {
      // Before the first edge this is NaN, which fails every comparison.
      const cycles = now - this.edgeAt;
      this.edgeAt = now;
      if (levels & CLOCK_A) {
        if (cycles < statistics.minLowCycles) statistics.minLowCycles = cycles;
        if (cycles > statistics.maxLowCycles) statistics.maxLowCycles = cycles;
        if (changed & DATA) statistics.strayDataChanges++;
        statistics.risingEdges++;
        this.periodCycles = now - this.roseAt;
        this.roseAt = now;
        this.batch[this.count++] = levels;
        if (this.count === BATCH_WORDS) this.flush();
      } else {
        if (cycles < statistics.minHighCycles) statistics.minHighCycles = cycles;
        if (cycles > statistics.maxHighCycles) statistics.maxHighCycles = cycles;
      }
    } else if (changed & DATA) statistics.strayDataChanges++;
    if ((clocks === 0 || clocks === CLOCKS) && changed & CLOCKS && this.hasClockB) statistics.complementErrors++;
    if (this.listener !== undefined) this.listener(this.time.seconds, levels);
  }

  flush(): void {
    const { count } = this;
    this.count = 0;
    if (count === 0) return;
    const levels = this.batch.subarray(0, count);
    this.sink?.(levels);
    this.chip?.(levels);
  }
}
