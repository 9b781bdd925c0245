// What the ADV7513 puts on the link: video (programming guide 4.3.3, 4.3.4), InfoFrames (4.3.8, 4.4.4) and audio (4.4.2).
import type { Header } from '../../header.ts';
import { CTA_FORMATS, type CtaFormat, fieldLinesOf, fieldRateOf, lineClocksOf } from '../cta-861.ts';
import type { LinkState, Sink } from '../link.ts';
import { convertPixels } from './colour.ts';
import { type InputLine, VideoInput } from './input.ts';
import type { Registers } from './registers.ts';
import { SpdifReceiver } from './spdif.ts';
import { SyncProcessor } from './syncs.ts';

/** Datasheet Table 1, and the guide's Table 15. */
const TMDS_HZ = { min: 20e6, max: 165e6 };
const MAX_MULTIPLEX_HZ = 82.5e6;
const MULTIPLES = [1, 2, 4, 4];
const AVI_INFOFRAME = 0x82;
const AUDIO_INFOFRAME = 0x84;
/** Without an EAV for this many clocks, the input counts as lost. */
const PATIENCE_CLOCKS = 1 << 17;

export class Transmitter {
  /** Undefined while the chip is powered down or its outputs are off. */
  sink: Sink | undefined = undefined;
  readonly spdif = new SpdifReceiver((left, right, startsBlock) => {
    if (this.sendsAudio) this.sink?.audio(left, right, startsBlock);
  });
  private input: VideoInput;
  private syncs: SyncProcessor;
  private detected: CtaFormat | undefined = undefined;
  /** What has come since the last VSYNC, for format detection. */
  private field = { lines: 0, activeLines: 0, width: 0 };
  private clocksWithoutLine = 0;
  /** TMDS clocks up to the start of this line. */
  private now = 0;
  private channels = new Uint16Array();
  /** The registers as the InfoFrames see them: while an update bit is set, they keep their old values (4.2.5). */
  private readonly packetBytes = new Uint8Array(256);

  constructor(
    private readonly registers: Registers,
    private readonly header: Header,
    private readonly gpios: readonly (number | null)[],
  ) {
    this.input = this.newInput();
    this.syncs = new SyncProcessor(registers);
  }

  private newInput(): VideoInput {
    return new VideoInput(this.registers, this.gpios, (line) => this.sendLine(line));
  }

  /** Takes up the registers after a write. */
  configure(): void {
    if (!this.registers.bits(0x4a, 6, 5)) this.packetBytes.set(this.registers.bytes);
    const input = this.newInput();
    if (input.isLike(this.input)) return;
    this.input = input;
    this.syncs = new SyncProcessor(this.registers);
    this.detected = undefined;
    this.sink?.lose();
  }

  private get isManual(): boolean {
    return this.registers.bits(0x3b, 6) === 1;
  }

  /** The guide says that the "input clock" is multiplied. With a 2x clock, this takes that to mean the pixel clock. */
  private get multiple(): number {
    return this.isManual ? MULTIPLES[this.registers.bits(0x3b, 4, 3)] : (this.detected?.repeat ?? 1);
  }

  /** What the sink is told. */
  get repeat(): number {
    return this.isManual ? MULTIPLES[this.registers.bits(0x3b, 2, 1)] : this.multiple;
  }

  get detectedVic(): number {
    return this.detected?.vic ?? 0;
  }

  get sentVic(): number {
    return this.isManual ? this.registers.bits(0x3c, 5, 0) : this.detectedVic;
  }

  private get tmdsHz(): number {
    return (this.header.clockHz / this.input.clocksPerPixel) * this.multiple;
  }

  get isLocked(): boolean {
    return this.tmdsHz >= TMDS_HZ.min && this.tmdsHz <= TMDS_HZ.max;
  }

  /** Why no picture leaves the chip, if none does. */
  get problem(): string | undefined {
    if (this.input.problem) return this.input.problem;
    if (this.header.clockHz === 0) return 'it has no clock';
    if (this.clocksWithoutLine > PATIENCE_CLOCKS) return 'it finds no EAV on its inputs';
    if (this.registers.bits(0x15, 3, 0) === 4 && this.header.clockHz > MAX_MULTIPLEX_HZ)
      return 'the clock of the multiplex is over 82.5 MHz';
    return this.isLocked ? undefined : `a TMDS clock of ${this.tmdsHz / 1e6} MHz is outside its 20 to 165 MHz`;
  }

  latch(levels: Uint32Array): void {
    this.clocksWithoutLine += levels.length;
    if (!this.input.problem) this.input.latch(levels);
    if (this.problem) this.sink?.lose();
  }

  /** The chip counts pixels and lines. It cannot tell the aspect or a low rate, so the registers say those. */
  private detect(linePixels: number): CtaFormat | undefined {
    const { registers, field } = this;
    const lowRate = [0, 24, 25, 30][registers.bits(0xfb, 2, 1)];
    const candidates = CTA_FORMATS.filter((format) => {
      const rate = Math.round(fieldRateOf(format, format.clockHz));
      return (
        format.width === field.width * format.repeat &&
        lineClocksOf(format) === linePixels * format.repeat &&
        format.height === field.activeLines &&
        Math.abs(fieldLinesOf(format) - field.lines) < 1 &&
        format.interlaced === this.syncs.isInterlaced &&
        (rate < 50 ? rate : 0) === lowRate
      );
    });
    return candidates.find(({ aspect }) => (aspect === '16:9') === (registers.bits(0x17, 1) === 1)) ?? candidates[0];
  }

  private sendLine(line: InputLine): void {
    const { hsync, vsync, enable } = this.syncs.next(line);
    this.clocksWithoutLine = 0;
    if (vsync) {
      this.detected = this.detect(line.pixels);
      this.field = { lines: 0, activeLines: 0, width: 0 };
    }
    const { field, multiple, now } = this;
    field.lines++;
    field.activeLines += enable ? 1 : 0;
    field.width = enable?.pixels ?? field.width;
    this.now += line.pixels * multiple;
    const sink = this.problem ? undefined : this.sink;
    if (hsync) sink?.hsync(now + hsync.at * multiple, hsync.pixels * multiple);
    if (vsync) sink?.vsync(now + vsync.at * multiple, vsync.pixels * multiple, this.state());
    if (!enable || !sink) return;
    const length = 3 * enable.pixels * multiple;
    if (this.channels.length !== length) this.channels = new Uint16Array(length);
    convertPixels(this.registers, line.samples.subarray(enable.at, enable.at + enable.pixels), multiple, this.channels);
    sink.pixels(now + enable.at * multiple, this.channels);
  }

  private get hasSpdif(): boolean {
    const { registers } = this;
    const isChosen = registers.bits(0x0a, 6, 4) === 1 && registers.bits(0x0b, 7) === 1;
    // Bit 5 says that MCLK is wired, and it is grounded.
    return isChosen && !registers.bits(0x0b, 5) && this.spdif.isLocked(this.header.seconds);
  }

  private get sendsAudio(): boolean {
    return this.hasSpdif && this.registers.bits(0xaf, 1) === 1 && this.registers.bits(0x44, 5) === 1;
  }

  /** TMDS clocks in N periods of 128 times the sample rate. */
  get measuredCts(): number {
    return this.hasSpdif
      ? Math.round((this.tmdsHz * this.registers.field(0x01, 3, 20)) / (128 * this.spdif.rateHz))
      : 0;
  }

  /** The registers from `first` hold the version, the length, the checksum and the data. */
  private infoFrame(type: number, first: number, fill?: (frame: Uint8Array) => void): Uint8Array {
    const { registers } = this;
    const bytes = this.packetBytes;
    const frame = Uint8Array.of(type, ...bytes.subarray(first, first + 3 + (bytes[first + 1] & 31)));
    fill?.(frame);
    if (registers.bits(0x4a, 7)) frame[3] -= frame.reduce((sum, byte) => sum + byte);
    return frame;
  }

  private state(): LinkState {
    const { registers } = this;
    const isHdmi = registers.bits(0xaf, 1) === 1;
    const state: LinkState = {
      clockHz: this.tmdsHz,
      isHdmi,
      hsyncPositive: !registers.bits(0x17, 5),
      vsyncPositive: !registers.bits(0x17, 6),
      isMuted: isHdmi && registers.bits(0x40, 7) === 1 && registers.bits(0x4b, 6) === 1,
    };
    if (isHdmi && registers.bits(0x44, 4)) {
      state.aviInfoFrame = this.infoFrame(AVI_INFOFRAME, 0x52, (frame) => {
        frame[7] = this.sentVic;
        frame[8] = (frame[8] & 0xf0) | (this.repeat - 1);
      });
    }
    if (isHdmi && registers.bits(0x44, 3)) state.audioInfoFrame = this.infoFrame(AUDIO_INFOFRAME, 0x70);
    if (isHdmi && registers.bits(0x44, 6)) {
      const cts = registers.bits(0x0a, 7) ? registers.field(0x07, 3, 20) : this.measuredCts;
      state.audioClock = { n: registers.field(0x01, 3, 20), cts };
    }
    return state;
  }
}
