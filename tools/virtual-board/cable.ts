// Wires from one board's pins to the same pins of another.
import type { OutsideDriver } from './blocks/gpio.ts';
import type { VirtualBoard } from './board.ts';

/** The sender runs this far at a time. It changes its pins at most once a cycle, so the ring holds two such runs. */
const RUN_CYCLES = 4096;
const RING = 2 * RUN_CYCLES;

export interface CableOptions {
  /** A bit for each GPIO that is wired. */
  pins: number;
  /** How much faster the sender's crystal is than the receiver's, in parts per million. */
  ppm?: number;
}

/** From now on the sender must not be run directly: it runs as far as the receiver has looked at its pins. */
export class Cable implements OutsideDriver {
  readonly pins: number;
  private readonly times = new Float64Array(RING);
  private readonly levels = new Int32Array(RING);
  private written = 0;
  private read = 0;
  private knownUntil: number;
  private readonly rate: number;
  private readonly origin: number;

  constructor(
    private readonly sender: VirtualBoard,
    receiver: VirtualBoard,
    { pins, ppm = 0 }: CableOptions,
  ) {
    this.pins = pins;
    this.rate = 1 + ppm / 1e6;
    this.origin = sender.seconds - this.rate * receiver.seconds;
    this.knownUntil = sender.seconds;
    this.levels[0] = sender.levels;
    sender.onEdge((seconds, levels) => {
      this.written = (this.written + 1) % RING;
      this.times[this.written] = seconds;
      this.levels[this.written] = levels;
    });
    receiver.header.driveFromOutside(this);
  }

  levelsAt(receiverSeconds: number): number {
    const seconds = this.origin + this.rate * receiverSeconds;
    while (this.knownUntil <= seconds) {
      this.read = this.written;
      this.sender.run(RUN_CYCLES);
      this.knownUntil = this.sender.seconds;
    }
    while (this.read !== this.written && this.times[(this.read + 1) % RING] <= seconds)
      this.read = (this.read + 1) % RING;
    return this.levels[this.read];
  }
}
