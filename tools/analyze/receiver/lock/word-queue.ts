import { WORD_MASK } from '../words.ts';

/** Small enough to stay in the processor's cache. It grows only while the framer looks a frame ahead. */
const INITIAL_WORDS = 1 << 17;

/** Words waiting to be framed, kept contiguous and cut to ten bits. */
export class WordQueue {
  private words = new Uint16Array(INITIAL_WORDS);
  private pairs = new Int32Array(this.words.buffer);
  private start = 0;
  private end = 0;

  get length(): number {
    return this.end - this.start;
  }

  append(added: Uint16Array): void {
    if (this.end + added.length > this.words.length) this.makeRoom(added.length);
    const { pairs } = this;
    this.words.set(added, this.end);
    const first = this.end >> 1;
    this.end += added.length;
    const last = (this.end + 1) >> 1;
    for (let pair = first; pair < last; pair++) pairs[pair] &= WORD_MASK | (WORD_MASK << 16);
  }

  /** A view of at most `count` words, good until the next `append`. */
  peek(count: number): Uint16Array {
    return this.words.subarray(this.start, Math.min(this.end, this.start + count));
  }

  drop(count: number): void {
    this.start += count;
  }

  private makeRoom(added: number): void {
    const waiting = this.peek(this.length);
    let size = INITIAL_WORDS;
    while (size < 1.5 * (waiting.length + added)) size *= 2;
    if (size !== this.words.length) {
      this.words = new Uint16Array(size);
      this.pairs = new Int32Array(this.words.buffer);
    }
    this.words.set(waiting);
    this.start = 0;
    this.end = waiting.length;
  }
}
