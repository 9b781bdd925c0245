// Runs every check over the lines of one locked signal, and gathers them into frames.

import { AncillaryReader } from './ancillary/parser.ts';
import type { FindingLog } from './findings.ts';
import { verticalBitIsFree } from './formats.ts';
import type { Lock } from './lock/survey.ts';
import { PacketCheck, type PacketList } from './packet-check.ts';
import { BarCheck } from './picture/bars.ts';
import { GAMUT_PRESETS, VideoCheck } from './picture/gamut.ts';
import { unpackPicture } from './picture/picture.ts';
import { TimingCheck } from './timing-check.ts';
import { hasPreamble } from './timing-code.ts';
import type { DecodedFrame, Packet, Picture, ReceiverOptions, Signal } from './types.ts';
import { BLANK_C, BLANK_Y } from './words.ts';

/** A step back of more lines than this is taken as a loss that reaches into the next frame. */
const REPEATED_LINES = 8;

function blankFrame({ format }: Signal): Uint16Array {
  return new Uint16Array(new Uint32Array((format.lines * format.lineWords) / 2).fill(BLANK_C | (BLANK_Y << 16)).buffer);
}

export class Decoder {
  wholeFrames = 0;
  readonly signal: Signal;
  readonly timing: TimingCheck;
  readonly packets: PacketCheck;
  readonly video: VideoCheck;
  readonly bars: BarCheck | null;
  private readonly reader: AncillaryReader;
  /** 0 before the first line. */
  private lastLine = 0;
  private frameOpen = false;
  private receivedWords: Uint32Array;
  /** Kept only when someone listens for frames. */
  private frameWords: Uint16Array | null = null;
  private framePackets: Packet[] = [];

  constructor(
    private readonly lock: Lock,
    private readonly options: ReceiverOptions,
    private readonly log: FindingLog,
    private readonly packetList: PacketList,
  ) {
    const { signal } = lock;
    this.signal = signal;
    this.timing = new TimingCheck(lock, log);
    this.packets = new PacketCheck(lock, log);
    this.video = new VideoCheck(signal, options.gamutLimits ?? GAMUT_PRESETS.r103, log);
    this.bars = options.bars ? new BarCheck(signal, options.bars, log) : null;
    this.reader = new AncillaryReader(lock.geometry.form, signal.format.family, log);
    this.receivedWords = new Uint32Array(signal.format.lines);
  }

  addLine(words: Uint16Array, line: number, cutOff: boolean): void {
    const { lines, lineWords } = this.signal.format;
    this.advanceTo(line);
    this.receivedWords[line - 1] = words.length;
    this.frameWords?.set(words.subarray(0, lineWords), (line - 1) * lineWords);
    this.checkLine(words, line, cutOff);
    if (line === lines) this.endFrame(cutOff);
  }

  /** Words were lost, so the CRCs under way cannot be finished. */
  interrupt(): void {
    this.timing.interrupt();
    this.packets.edh.interrupt();
  }

  finish(): void {
    if (this.frameOpen) this.endFrame(true);
    this.timing.finish();
  }

  private advanceTo(line: number): void {
    const { lastLine, log } = this;
    if (this.frameOpen && line < lastLine - REPEATED_LINES) this.endFrame(true);
    if (!this.frameOpen) {
      if (lastLine > 0) log.frame++;
      this.frameOpen = true;
      this.frameWords = this.options.onFrame ? blankFrame(this.signal) : null;
    }
    log.line = line;
    this.lastLine = line;
    if (lastLine === 0 || line === (lastLine % this.signal.format.lines) + 1) return;
    const { lines } = this.signal.format;
    const missing = (line - lastLine - 1 + lines) % lines;
    const count = missing <= lines / 2 ? `${missing} too few` : `${lines - missing} too many`;
    log.add('frame-length', 0, `line ${line} follows line ${lastLine}, so the lines are ${count}`);
    this.interrupt();
  }

  private checkLine(words: Uint16Array, line: number, cutOff: boolean): void {
    const { layout } = this.signal;
    const complete = words.length === layout.lineWords;
    const wrongLength = !complete && !cutOff;
    const blanked = words.length >= layout.hancAt && this.timing.checkStart(words, line);
    if (wrongLength) {
      const message = `the line has ${words.length} words, and should have ${layout.lineWords}`;
      this.log.add('line-length', Math.min(words.length, layout.lineWords - 1), message);
      this.interrupt();
    }
    // In a line of the wrong length, only an SAV in its place shows that the words before it are in theirs.
    if (words.length < layout.activeAt || (wrongLength && !hasPreamble(words, layout.savAt, this.lock.geometry.form)))
      return;
    if (this.timing.findsMisplacedSav(words)) {
      this.interrupt();
      return;
    }
    this.readSpace(words, layout.hancAt, layout.savAt, 'hanc');
    const isAgreed = this.timing.checkSav(words, line, blanked);
    if (cutOff && !blanked && isAgreed)
      this.video.addLine(words, layout.activeAt, words.length - ((words.length - layout.activeAt) & 3));
    if (!complete) return;
    if (isAgreed) this.checkActive(words, line, blanked);
    this.timing.addActive(words);
    this.packets.edh.addLine(words, line);
  }

  private checkActive(words: Uint16Array, line: number, blanked: boolean): void {
    const { format, layout } = this.signal;
    if (blanked || verticalBitIsFree(format, line)) {
      this.readSpace(words, layout.activeAt, layout.lineWords, 'vanc');
    } else {
      this.video.addLine(words, layout.activeAt, layout.lineWords);
      this.bars?.addLine(words, line);
    }
  }

  private readSpace(line: Uint16Array, from: number, to: number, kind: 'hanc' | 'vanc'): void {
    const found: Packet[] = [];
    const allowsWaveform = kind === 'vanc' && this.signal.format.family === 'sd';
    this.reader.read({ line, from, to, kind, allowsWaveform }, found);
    for (const packet of found) {
      this.packets.read(packet);
      this.packetList.add(packet);
      if (this.frameWords) this.framePackets.push(packet);
    }
  }

  private endFrame(cutOff: boolean): void {
    const { signal, receivedWords, frameWords: words, framePackets: packets } = this;
    const whole = !cutOff && !receivedWords.includes(0);
    if (whole) this.wholeFrames++;
    this.video.endFrame();
    this.bars?.endFrame();
    const audio = this.packets.audio.takeFrame(whole);
    const timeCode = this.packets.takeTimeCode();
    this.frameOpen = false;
    this.receivedWords = new Uint32Array(signal.format.lines);
    this.framePackets = [];
    if (!words) return;
    let picture: Picture | undefined;
    const frame: DecodedFrame = {
      index: this.log.frame,
      signal,
      whole,
      words,
      receivedWords,
      get picture(): Picture {
        picture ??= unpackPicture(words, signal);
        return picture;
      },
      packets,
      timeCode,
      audio,
    };
    this.options.onFrame?.(frame, [...this.log.errors, ...this.log.warnings]);
  }
}
