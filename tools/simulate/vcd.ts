// IEEE 1364 value change dump of the pins, over whole frames.
import { PINS, WORD_BITS } from '../../board/chip/pins.ts';
import type { VirtualBoard } from '../virtual-board/index.ts';
import { busBitsAt, TRIGGER_MASK } from './probe.ts';

const FLUSH_CHARACTERS = 1 << 20;

function wiresFor(busBits: number, hasClockB: boolean): Map<number, string> {
  const bus = (prefix: string, first: number): [number, string][] =>
    Array.from({ length: WORD_BITS }, (_, bit) => [first + bit, `${prefix}${bit}`]);
  return new Map([
    ...bus('D', PINS.data),
    ...(busBits === 20 ? bus('C', PINS.chroma) : []),
    [PINS.clockA, 'CLKA'],
    ...(hasClockB ? [[PINS.clockB, 'CLKB'] as const] : []),
    [PINS.frameTrigger, 'FRAME'],
  ]);
}

function identifier(gpio: number): string {
  return String.fromCharCode('A'.charCodeAt(0) + gpio);
}

export class VcdWriter {
  private triggers = 0;
  private levels = 0;
  private mask = 0;
  private startSeconds = 0;
  private text = '';

  constructor(
    private readonly write: (text: string) => void,
    private readonly frames: number,
    private readonly header: VirtualBoard['header'],
  ) {}

  edge(seconds: number, pads: number): void {
    // A trigger on another pad is written as the Pico's own would be: low until the first word.
    const { header } = this;
    const hasBegun = this.triggers > 0 || header.frameTrigger.level === 1 || ((pads >> PINS.data) & 1) === 1;
    const levels = (pads & ~TRIGGER_MASK) | (hasBegun && header.isTriggered(pads) ? TRIGGER_MASK : 0);
    let changed = levels ^ this.levels;
    this.levels = levels;
    if (changed & levels & TRIGGER_MASK && this.triggers++ === 0) {
      this.start(seconds);
      changed = this.mask;
    }
    changed &= this.mask;
    if (changed === 0 || this.triggers > this.frames) return;
    this.text += `#${Math.round((seconds - this.startSeconds) * 1e12)}\n`;
    for (; changed !== 0; changed &= changed - 1) {
      const gpio = 31 - Math.clz32(changed & -changed);
      this.text += `${(levels >> gpio) & 1}${identifier(gpio)}\n`;
    }
    if (this.text.length > FLUSH_CHARACTERS) this.flush();
  }

  flush(): void {
    this.write(this.text);
    this.text = '';
  }

  private start(seconds: number): void {
    this.startSeconds = seconds;
    this.text =
      '$comment linecast: the pins of the virtual board (emulated) $end\n$timescale 1 ps $end\n$scope module linecast $end\n';
    for (const [gpio, name] of wiresFor(busBitsAt(this.levels), this.header.hasClockB)) {
      this.mask |= 1 << gpio;
      this.text += `$var wire 1 ${identifier(gpio)} ${name} $end\n`;
    }
    this.text += '$upscope $end\n$enddefinitions $end\n';
  }
}
