// A receiver for IEC 60958's biphase-mark code. It learns the rate from the signal, as the ADV7513 does (4.4.1.2).

/** The lengths of each preamble's four pulses, in unit intervals. A bit is two unit intervals. */
const PREAMBLES: Record<number, 'block' | 'left' | 'right'> = { 3113: 'block', 3311: 'left', 3212: 'right' };
const FRAME_INTERVALS = 128;
const BLOCK_FRAMES = 192;
/** Enough to hold a preamble, whose long pulse sets the scale. */
const LEARNING_PULSES = 128;
const SILENCE_SECONDS = 1e-5;
/** The chip's manuals give no figure. This is what IEC 60958-3 asks of every receiver, peak to peak (recalled). */
const JITTER_TOLERANCE_UI = 0.2;

export class SpdifReceiver {
  /** Over the whole blocks since it locked; 0 before the first. */
  rateHz = 0;
  /** The most by which a block's edges stray from an even clock, peak to peak, in unit intervals. */
  jitterUi = 0;
  /** Bits 24 to 27 of the channel status. */
  rateCode = 0;
  private lastSeconds = -1;
  private learnt = 0;
  private intervalSeconds = 0;
  /** The pulses of a preamble so far, as decimal digits; 0 in the data. */
  private preamble = 0;
  private kind: (typeof PREAMBLES)[number] | undefined;
  /** Unit intervals into the subframe. */
  private position = 0;
  private subframe = 0;
  private left: number | undefined;
  private frame = Number.NaN;
  private firstBlockSeconds = 0;
  private blocks = 0;
  private intervals = 0;
  /** The time and the count of intervals at each edge of the block. */
  private edges: number[] = [];

  constructor(private readonly onFrame: (left: number, right: number, startsBlock: boolean) => void) {}

  isLocked(seconds: number): boolean {
    return this.rateHz > 0 && seconds - this.lastSeconds < SILENCE_SECONDS;
  }

  edge(seconds: number): void {
    const pulseSeconds = seconds - this.lastSeconds;
    this.lastSeconds = seconds;
    if (pulseSeconds > SILENCE_SECONDS) this.unlock();
    else if (this.learnt++ < LEARNING_PULSES) this.intervalSeconds = Math.max(this.intervalSeconds, pulseSeconds / 3);
    else if (!this.pulse(Math.round(pulseSeconds / this.intervalSeconds), seconds)) this.unlock();
  }

  private unlock(): void {
    this.learnt = this.intervalSeconds = this.preamble = this.position = this.blocks = this.rateHz = this.jitterUi = 0;
    this.kind = this.left = undefined;
    this.frame = Number.NaN;
    this.edges = [];
  }

  /** Returns false if the pulse breaks the code. */
  private pulse(length: number, seconds: number): boolean {
    if (length < 1 || length > 3) return false;
    if (this.kind === undefined && this.learnt > 2 * LEARNING_PULSES) return false;
    if (this.position === 0 && length !== 3) return this.kind === undefined;
    this.intervals += length;
    if (this.blocks > 0) this.edges.push(seconds, this.intervals);
    const start = this.position;
    this.position += length;
    if (start < 8) {
      this.preamble = 10 * this.preamble + length;
      if (this.position < 8) return true;
      const wasFound = this.kind !== undefined;
      this.kind = PREAMBLES[this.preamble];
      this.preamble = this.subframe = 0;
      if (this.kind === undefined) this.position = 0;
      return this.kind === 'block' ? this.startBlock(seconds) : this.kind !== undefined || !wasFound;
    }
    if (length === 3 || (length === 2 && start & 1)) return false;
    if (length === 1) this.subframe |= 1 << (start >> 1);
    return this.position < 64 || this.endSubframe();
  }

  private endSubframe(): boolean {
    const { left, subframe, frame } = this;
    this.position = 0;
    this.left = this.kind === 'right' ? undefined : subframe;
    if (this.blocks === 0) return true;
    if ((this.kind === 'right') !== (left !== undefined)) return false;
    if (left === undefined) return true;
    if (frame >= 24 && frame < 28) this.rateCode = (this.rateCode >> 1) | (((left >> 30) & 1) << 3);
    if (this.rateHz > 0) this.onFrame(left, subframe, frame === 0);
    return ++this.frame <= BLOCK_FRAMES;
  }

  private startBlock(seconds: number): boolean {
    if (this.blocks === 0) this.firstBlockSeconds = seconds;
    else {
      if (this.frame !== BLOCK_FRAMES) return false;
      this.rateHz = (this.blocks * BLOCK_FRAMES) / (seconds - this.firstBlockSeconds);
      this.intervalSeconds = 1 / (this.rateHz * FRAME_INTERVALS);
      let [early, late] = [Infinity, -Infinity];
      for (let at = 0; at < this.edges.length; at += 2) {
        const error = this.edges[at] / this.intervalSeconds - this.edges[at + 1];
        early = Math.min(early, error);
        late = Math.max(late, error);
      }
      this.jitterUi = Math.max(this.jitterUi, late - early);
    }
    this.blocks++;
    this.frame = 0;
    this.edges = [];
    return this.jitterUi <= JITTER_TOLERANCE_UI;
  }
}
