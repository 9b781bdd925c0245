// Hantek's programs write one table for each channel, one below the other, each under a line `#CHANNEL:CH1`.
import { CR, LF, type TextBlock } from '../source.ts';

const MARK = '#CHANNEL:';
/** A table's layout is found from its first block, which must be long enough to show it. */
const SHORT_BYTES = 1 << 16;

export class Sections {
  private next?: TextBlock;
  readonly isStacked: boolean;

  constructor(private readonly blocks: Iterator<TextBlock, void>) {
    this.next = this.pull();
    this.isStacked = this.next?.bytes.includes(MARK) ?? false;
  }

  get hasMore(): boolean {
    return this.next !== undefined;
  }

  /** The blocks of the next table. */
  *table(): Generator<TextBlock, void> {
    let block = this.next;
    this.next = undefined;
    const more = block && block.bytes.length < SHORT_BYTES && this.pull();
    if (block && more) block = { ...more, bytes: Buffer.concat([block.bytes, more.bytes]) };
    for (let from = (block?.bytes.indexOf(MARK) ?? 0) + 1; block; block = this.pull(), from = 0) {
      const mark = this.isStacked ? block.bytes.indexOf(MARK, from) : -1;
      const end = mark < 0 ? -1 : block.bytes.subarray(0, mark).findLastIndex((byte) => byte === LF || byte === CR) + 1;
      if (end < 0 || (end === 0 && from > 0)) {
        yield block;
        continue;
      }
      this.next = { ...block, bytes: block.bytes.subarray(end) };
      if (end > 0) yield { bytes: block.bytes.subarray(0, end), unterminated: false };
      return;
    }
  }

  private pull(): TextBlock | undefined {
    return this.blocks.next().value ?? undefined;
  }
}
