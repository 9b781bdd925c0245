// Words with bits that are neither 0 nor 1. A simulation has them until its reset ends, and an FPGA's analyser in the
// rows that it did not fill, so those at either end are no part of the stream.

import { count } from '../../capture/limits.ts';

/** Finds the run of clocks from the first word that is wholly known to the last. With no such word, it is all of them. */
export class KnownSpan {
  first = 0;
  end = 0;
  private clocks = 0;
  private known = 0;

  add(isKnown: boolean, clocks = 1): void {
    if (isKnown && this.known === 0) this.first = this.clocks;
    this.clocks += clocks;
    if (isKnown) this.known += clocks;
    if (isKnown || this.known === 0) this.end = this.clocks;
  }

  /** The words within the run that have unknown bits. */
  get unknown(): number {
    return this.end - this.first - this.known;
  }

  notes(): string[] {
    const outside = this.clocks - (this.end - this.first);
    return [
      outside > 0 && `Left out at the start or the end: ${count(outside, 'unknown word')} (x or z).`,
      this.unknown > 0 &&
        `A data wire is unknown or floating (x, z or an empty cell) in ${count(this.unknown, 'word')}. It is read as 0, and the stream cannot pass.`,
    ].filter((note) => note !== false);
  }
}
