// How the ADV7513 makes HSYNC, VSYNC and DE from EAV and SAV: programming guide 4.3.6, Figures 6 to 10.
// Where the text is loose, the counts are those that turn the settings of Tables 25 to 28 into CTA-861 timing.
import type { InputLine } from './input.ts';
import type { Registers } from './registers.ts';

/** In pixels from the start of a line's EAV. */
interface Pulse {
  at: number;
  pixels: number;
}

export interface LineTiming {
  hsync?: Pulse;
  /** On the line where it starts. */
  vsync?: Pulse;
  enable?: Pulse;
}

/** The embedded sync decoder and the sync adjustment: each places the syncs after the trailing edge of its DE. */
class SyncPlacer {
  private linesSinceEnable = Infinity;
  private lastField = 0;
  /** Where DE ended, from the end of its line. */
  private enableEnd = 0;

  /** `first` is the first of five registers, and `highBits` are the top three bits of the HSYNC placement. */
  place(registers: Registers, first: number, highBits: number, offset: number, line: Line, enable?: Pulse): LineTiming {
    const at = this.enableEnd + ((highBits << 10) | registers.field(first, 7, 10));
    const pixels = registers.field(first + 1, 5, 10);
    const timing: LineTiming = { enable };
    if (pixels > 0 && at < line.pixels) timing.hsync = { at, pixels };
    // The second field's VSYNC comes half a line later.
    const isLate = line.isInterlaced && this.lastField === 0;
    const lines = registers.field(first + 3, 1, 10);
    if (!enable && lines > 0 && this.linesSinceEnable++ === registers.field(first + 2, 3, 10) + (isLate ? offset : 0))
      timing.vsync = { at: at + (isLate ? line.pixels >> 1 : 0), pixels: lines * line.pixels };
    if (enable) {
      this.linesSinceEnable = 0;
      this.lastField = line.field;
      this.enableEnd = enable.at + enable.pixels - line.pixels;
    }
    return timing;
  }
}

class EnableGenerator {
  /** The number of this line among the field's active ones. */
  private row = Infinity;

  generate(registers: Registers, line: Line, { hsync, vsync }: LineTiming): LineTiming {
    this.row++;
    if (hsync && vsync) {
      const delay = (registers.bits(0xfb, 6, 5) << 6) | registers.bits(0x36, 5, 0);
      // The delay counts from the first HSYNC at or after VSYNC. The interlace offset is "the difference between field 0
      // and field 1", so field 0 gets that many more.
      const isLate = vsync.at > hsync.at;
      this.row = -delay - (isLate ? 1 : line.isInterlaced ? registers.bits(0x37, 7, 5) : 0);
    }
    const height = (registers.bits(0xfb, 3) << 12) | registers.field(0x39, 7, 12);
    if (!hsync || this.row < 0 || this.row >= height) return { hsync, vsync };
    const at = hsync.at + ((registers.bits(0xfb, 7) << 10) | registers.field(0x35, 7, 10)) + 1;
    const pixels = Math.min((registers.bits(0xfb, 4) << 12) | registers.field(0x37, 4, 12), line.pixels - at);
    return { hsync, vsync, enable: pixels > 0 ? { at, pixels } : undefined };
  }
}

type Line = Pick<InputLine, 'pixels' | 'field'> & { isInterlaced: boolean };

export class SyncProcessor {
  isInterlaced = false;
  private wasBlanked = false;
  private fieldAtBlanking = 0;
  private readonly decoder = new SyncPlacer();
  private readonly adjuster = new SyncPlacer();
  private readonly generator = new EnableGenerator();

  constructor(private readonly registers: Registers) {}

  next({ pixels, field, isBlanked, activeAt }: InputLine): LineTiming {
    const { registers } = this;
    if (isBlanked && !this.wasBlanked) {
      this.isInterlaced = field === 1 || this.fieldAtBlanking === 1;
      this.fieldAtBlanking = field;
    }
    this.wasBlanked = isBlanked;
    const line = { pixels, field, isInterlaced: this.isInterlaced };
    const enable = isBlanked || activeAt === undefined ? undefined : { at: activeAt, pixels: pixels - activeAt };
    const adjust = (timing: LineTiming) =>
      registers.bits(0x41, 1)
        ? this.adjuster.place(
            registers,
            0xd7,
            registers.bits(0xfa, 4, 2),
            registers.bits(0xdc, 7, 5),
            line,
            timing.enable,
          )
        : timing;
    const generate = (timing: LineTiming) =>
      registers.bits(0x17, 0) ? this.generator.generate(registers, line, timing) : timing;
    const decoded = this.decoder.place(registers, 0x30, registers.bits(0xfa, 7, 5), 0, line, enable);
    return registers.bits(0xd0, 1) ? adjust(generate(decoded)) : generate(adjust(decoded));
  }
}
