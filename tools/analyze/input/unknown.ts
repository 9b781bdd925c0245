// Words with bits that are neither 0 nor 1. A simulation has them until its reset ends, and a memory in the rows that
// were not filled. Those are no part of the stream.

import { count } from '../../capture/limits.ts';

/** Finds the run of clocks from the first word that is wholly known to the last. With no such word, it is all of them. */
export class KnownSpan {
  first = 0;
  end = 0;
  private clocks = 0;
  private known = 0;

  /** Only a memory has unfilled rows at its end. On wires whose clock runs on, unknown words there are a fault. */
  constructor(private readonly isMemory: boolean) {}

  add(isKnown: boolean, clocks = 1): void {
    if (isKnown && this.known === 0) this.first = this.clocks;
    this.clocks += clocks;
    if (isKnown) this.known += clocks;
    if (isKnown || this.known === 0) this.end = this.clocks;
  }

  /** The unknown words that keep the stream from passing. */
  get unknown(): number {
    return (this.isMemory ? this.end : this.clocks) - this.first - this.known;
  }

  notes(): string[] {
    const outside = this.clocks - this.known - this.unknown;
    return [
      outside > 0 && `Left out at the start or the end: ${count(outside, 'unknown word')} (x or z).`,
      this.unknown > 0 &&
        `A data wire is unknown or floating (x, z or an empty cell) in ${count(this.unknown, 'word')}, so the stream cannot pass.`,
    ].filter((note) => note !== false);
  }
}
