// The ADV7513's data inputs, cut into lines at each EAV: programming guide 4.3.2, Tables 17 and 18, and Figure 5.
import type { Registers } from './registers.ts';

const MAX_LINE_PIXELS = 8192;
const BITS = 12;
const SAMPLE = (1 << BITS) - 1;
/** FF 00 00 in the top eight bits of three words. */
const PREAMBLE = 0xff0000;

/** From one EAV to the next. Positions are in pixels from the start of its own. */
export interface InputLine {
  pixels: number;
  field: number;
  isBlanked: boolean;
  /** Where the pixels after SAV start; undefined if there was no SAV. */
  activeAt: number | undefined;
  /** Y in the upper twelve bits of 24, and Cb or Cr in the lower. */
  samples: Uint32Array;
}

function run(top: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => top - index);
}

/** The inputs that carry Y, or the multiplex, and those that carry C, each from its top bit down. */
function inputsOf(isMultiplexed: boolean, style: number, depth: number): [number[], number[]] | undefined {
  if (style === 1) {
    const split = (high: number, low: number) => [...run(high, 8), ...run(low, depth - 8)];
    return [split(15, 3), isMultiplexed ? [] : split(23, 7)];
  }
  if (isMultiplexed) return style === 2 ? [run(depth - 1, depth), []] : undefined;
  const [upper, lower] = [run(23, depth), run(23 - depth, depth)];
  return style === 2 ? [lower, upper] : [upper, lower];
}

/** The sixteen ways to write F, V and H with their protection bits; the chip corrects one wrong bit (4.10.6). */
const FLAGS_OF = Array.from({ length: 256 }, (_, byte) =>
  run(7, 8).find((flags) => {
    const [f, v, h] = [flags >> 2, (flags >> 1) & 1, flags & 1];
    const wrong = byte ^ (0x80 | (flags << 4) | ((v ^ h) << 3) | ((f ^ h) << 2) | ((f ^ v) << 1) | (f ^ v ^ h));
    return byte & 0x80 && (wrong & (wrong - 1)) === 0;
  }),
);

export class VideoInput {
  /** Why the registers describe no input that this board can give. */
  readonly problem: string | undefined;
  /** Clocks on the CLK pin for each pixel. */
  readonly clocksPerPixel: number;
  /** Words since the last EAV. */
  private count = 0;
  private recent = 0;
  private skipped = 0;
  private flags: number | undefined;
  private activeAt: number | undefined;
  private readonly wordsPerPixel: number;
  private readonly divider: number;
  private readonly words = new Uint32Array(2 * MAX_LINE_PIXELS);
  /** What each byte of the GPIO levels adds to a word. */
  private readonly tables = new Uint32Array(4 * 256);

  /** `gpios` has the GPIO on each of D0 to D23. */
  constructor(
    registers: Registers,
    gpios: readonly (number | null)[],
    private readonly onLine: (line: InputLine) => void,
  ) {
    const id = registers.bits(0x15, 3, 0);
    const depth = [0, 10, 12, 8][registers.bits(0x16, 5, 4)];
    const style = [0, 2, 1, 3][registers.bits(0x16, 3, 2)];
    const inputs = depth && style ? inputsOf(id === 4, style, depth) : undefined;
    this.wordsPerPixel = id === 4 ? 2 : 1;
    this.divider = [1, 2, 4, 0][registers.bits(0x9d, 3, 2)];
    this.clocksPerPixel = this.wordsPerPixel * this.divider;
    if (id !== 2 && id !== 4) this.problem = `input ID ${id} needs separate syncs or both clock edges`;
    else if (!inputs) this.problem = 'register 16 has no valid input style and depth';
    else if (registers.bits(0x48, 4, 3) !== 0) this.problem = 'the guide has no bit map for justified inputs';
    else if (this.divider !== 1 && !(this.divider && registers.bits(0xa4, 6)))
      this.problem = 'the input clock divider is selected, but is in reset';
    else if (registers.bits(0xd6, 0)) this.problem = 'the inputs are gated';
    const gpioOf = (input: number) => gpios[registers.bits(0x48, 6) ? 23 - input : input];
    for (const [plane, list] of (inputs ?? []).entries()) {
      for (const [place, input] of list.entries()) this.connect(gpioOf(input), (2 - plane) * BITS - 1 - place);
    }
  }

  /** Whether `other` latches the same words as this does. */
  isLike(other: VideoInput): boolean {
    const isSame = this.problem === other.problem && this.clocksPerPixel === other.clocksPerPixel;
    return isSame && this.tables.every((value, index) => value === other.tables[index]);
  }

  private connect(gpio: number | null, bit: number): void {
    if (gpio === null) return;
    for (let byte = 0; byte < 256; byte++) this.tables[256 * (gpio >> 3) + byte] |= ((byte >> (gpio & 7)) & 1) << bit;
  }

  latch(batch: Uint32Array): void {
    const { tables, words, divider } = this;
    for (const levels of batch) {
      if (++this.skipped < divider) continue;
      this.skipped = 0;
      const low = tables[levels & 255] | tables[256 + ((levels >> 8) & 255)];
      const word = low | tables[512 + ((levels >> 16) & 255)] | tables[768 + (levels >>> 24)];
      if (this.count === words.length) this.restart(undefined);
      words[this.count++] = word;
      if (this.recent === PREAMBLE) this.timingReference(FLAGS_OF[word >> 16]);
      this.recent = ((this.recent << 8) | (word >> 16)) & 0xffffff;
    }
  }

  private restart(flags: number | undefined): void {
    this.flags = flags;
    this.activeAt = undefined;
    this.count = 4;
  }

  private timingReference(flags: number | undefined): void {
    const { words, wordsPerPixel } = this;
    if (flags === undefined) return;
    if (!(flags & 1)) {
      this.activeAt = Math.ceil(this.count / wordsPerPixel);
      return;
    }
    const pixels = Math.floor((this.count - 4) / wordsPerPixel);
    if (this.flags !== undefined) {
      if (wordsPerPixel === 2)
        for (let at = 0; at < pixels; at++) words[at] = (words[2 * at + 1] & ~SAMPLE) | (words[2 * at] >> BITS);
      const { activeAt } = this;
      this.onLine({ pixels, field: this.flags >> 2, isBlanked: (this.flags & 2) !== 0, activeAt, samples: words });
    }
    this.restart(flags);
  }
}
