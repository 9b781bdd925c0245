// A receiver's latch on the virtual board's pins.
import { PINS, WORD_BITS } from '../../board/chip/pins.ts';
import type { VirtualBoard } from '../virtual-board/index.ts';

const WORD_MASK = (1 << WORD_BITS) - 1;
export const TRIGGER_MASK = 1 << PINS.frameTrigger;

/** A frame opens with 3FF on every bus that is in use. */
export function busBitsAt(firstLevels: number): 10 | 20 {
  return (firstLevels >> PINS.chroma) & WORD_MASK ? 20 : 10;
}

/** Latches whole frames, from the next rise of the frame trigger, as words in the order of a .u16 file. */
export class BusProbe {
  busBits: 10 | 20 = 10;
  /** Clocks latched so far. */
  clocks = 0;
  /** The board's time when the first word was seen, to within a slice of its run. */
  startSeconds: number | undefined;
  private triggers = 0;
  private wasTriggered: boolean;
  private words = new Uint16Array();

  /** `onWords` must copy what it keeps. */
  constructor(
    private readonly board: VirtualBoard,
    private readonly onWords: (words: Uint16Array) => void,
    private readonly frameLimit = Infinity,
  ) {
    this.wasTriggered = board.header.clockHz > 0 && board.header.isTriggered(board.levels);
    board.onLatch((levels) => this.latch(levels));
  }

  /** Frames that have ended. */
  get frames(): number {
    return Math.max(0, this.triggers - 1);
  }

  get done(): boolean {
    return this.frames >= this.frameLimit;
  }

  private latch(batch: Uint32Array): void {
    if (this.words.length < 2 * batch.length) this.words = new Uint16Array(2 * batch.length);
    const { words } = this;
    const { header } = this.board;
    let count = 0;
    for (const levels of batch) {
      const isTriggered = header.isTriggered(levels);
      if (isTriggered && !this.wasTriggered && this.triggers++ === 0) {
        this.busBits = busBitsAt(levels);
        this.startSeconds = this.board.seconds;
      }
      this.wasTriggered = isTriggered;
      if (this.triggers > this.frameLimit) {
        this.board.onLatch(undefined);
        break;
      }
      if (this.triggers === 0) continue;
      if (this.busBits === 20) words[count++] = (levels >> PINS.chroma) & WORD_MASK;
      words[count++] = (levels >> PINS.data) & WORD_MASK;
    }
    this.clocks += this.busBits === 20 ? count / 2 : count;
    if (count > 0) this.onWords(words.subarray(0, count));
  }
}
