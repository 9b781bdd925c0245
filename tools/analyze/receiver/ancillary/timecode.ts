// SMPTE ST 12-1 (the 64 bits), ST 12-2 (their packet) and ST 12-3 (rates above 60 frames/s).

import type { FindingLog } from '../findings.ts';
import { framesPerSecond } from '../formats.ts';
import type { Packet, TimeCode, VideoFormat } from '../types.ts';
import { DATA_AT } from './parser.ts';

export const HIGH_RATE_SDID = 0x61;
export const TIME_CODE_DATA_WORDS = 16;
const DROP_FRAME_BIT = 10;
const LTC = 0;
const VITC_2 = 2;

/** The flags that count frames within one step of the address, most significant first. */
const SUB_FRAME_BITS: Record<number, number[]> = { 50: [59], 60: [27], 100: [59, 11] };

export function isTimeCode(packet: Packet): boolean {
  return packet.did === 0x60 && (packet.sdid === 0x60 || packet.sdid === HIGH_RATE_SDID);
}

function bits({ words }: Packet, first: number, count: number): number {
  return (words[DATA_AT + (first >> 2)] >> (4 + (first & 3))) & ((1 << count) - 1);
}

/** DBB1, which says what kind of time code this is. */
function payloadType({ words }: Packet): number {
  let type = 0;
  for (let bit = 0; bit < 8; bit++) type |= ((words[DATA_AT + bit] >> 3) & 1) << bit;
  return type;
}

/** NaN if the units are not a decimal digit. */
function decimal(packet: Packet, unitsBit: number, tensBits: number): number {
  const units = bits(packet, unitsBit, 4);
  return units > 9 ? Number.NaN : units + 10 * bits(packet, unitsBit + 8, tensBits);
}

export function readTimeCode(packet: Packet, rate: number): TimeCode {
  const flags = SUB_FRAME_BITS[rate] ?? [];
  let frames = flags.reduce((count, bit) => 2 * count + bits(packet, bit, 1), decimal(packet, 0, 2));
  if (flags.length === 1 && payloadType(packet) === VITC_2 && frames % 2 === 0) frames++;
  const [hours, minutes, seconds] = [decimal(packet, 48, 2), decimal(packet, 32, 3), decimal(packet, 16, 3)];
  const dropFrame = rate % 30 === 0 && bits(packet, DROP_FRAME_BIT, 1) === 1;
  let userBits = 0;
  for (let group = 7; group >= 0; group--) userBits = userBits * 16 + bits(packet, 8 * group + 4, 4);
  return labelled({ hours, minutes, seconds, frames, dropFrame, userBits });
}

function labelled(code: Omit<TimeCode, 'text'>): TimeCode {
  const [hh, mm, ss, ff] = [code.hours, code.minutes, code.seconds, code.frames].map((part) =>
    Number.isNaN(part) ? '??' : String(part).padStart(2, '0'),
  );
  return { ...code, text: `${hh}:${mm}:${ss}${code.dropFrame ? ';' : ':'}${ff}` };
}

/** Drop-frame skips this many labels at the start of each minute but the tenth. */
function dropped(code: TimeCode, rate: number): number {
  return code.dropFrame ? rate / 15 : 0;
}

function exists(code: TimeCode, rate: number): boolean {
  const skipped = code.seconds === 0 && code.minutes % 10 !== 0 && code.frames < dropped(code, rate);
  return code.hours < 24 && code.minutes < 60 && code.seconds < 60 && code.frames < rate && !skipped;
}

function framesSinceMidnight(code: TimeCode, rate: number): number {
  const minutes = 60 * code.hours + code.minutes;
  return (
    (60 * minutes + code.seconds) * rate + code.frames - dropped(code, rate) * (minutes - Math.floor(minutes / 10))
  );
}

/** Null for the kinds that carry user data or film numbers in the same 64 bits. VITC 1 and 2 are one source. */
function sourceOf(packet: Packet): number | null {
  const type = payloadType(packet);
  if (type > VITC_2 && packet.sdid !== HIGH_RATE_SDID) return null;
  return (packet.sdid << 8) | (type === VITC_2 ? 1 : type);
}

/** Follows one source. */
class TimeCodeRun {
  /** The last time code, and its frame. */
  last: { code: TimeCode; frame: number } | undefined;
  /** What the last frame may be, in frames since midnight. */
  private readings: number[] = [];
  private flagsPairs = false;

  constructor(private readonly rate: number) {}

  /** Returns whether the time code follows the one before. */
  add(packet: Packet, frame: number): boolean {
    const { rate, last } = this;
    const code = readTimeCode(packet, rate);
    const count = framesSinceMidnight(code, rate);
    // At 50 and 60 frames/s, LTC may repeat a value for both frames of a pair, with no flag on the second.
    this.flagsPairs ||= code.frames % 2 === 1;
    const mayBeSecond = SUB_FRAME_BITS[rate]?.length === 1 && payloadType(packet) === LTC && !this.flagsPairs;
    const possible = mayBeSecond ? [count, count + 1] : [count];
    const day = framesSinceMidnight({ ...code, hours: 24, minutes: 0, seconds: 0, frames: 0 }, rate);
    const due = this.readings.map((reading) => (reading + frame - (last?.frame ?? 0)) % day);
    const fitting = possible.filter((reading) => due.includes(reading));
    this.readings = fitting.length > 0 ? fitting : possible;
    this.last = { code: labelled({ ...code, frames: code.frames + this.readings[0] - count }), frame };
    return last === undefined || fitting.length > 0;
  }
}

/** Whether the first source among packets counts at this rate. `frameOf` gives the frame that carries a packet. */
export function countsAt(packets: Packet[], rate: number, frameOf: (packet: Packet) => number): boolean {
  const run = new TimeCodeRun(rate);
  const codes = packets.filter((packet) => sourceOf(packet) !== null);
  return codes.every((packet) => sourceOf(packet) !== sourceOf(codes[0]) || run.add(packet, frameOf(packet)));
}

export class TimeCodeCheck {
  /** Of the first source met, which is the one that labels the frames. */
  span: { first: string; last: string } | null = null;
  private readonly rate: number;
  private readonly sources = new Map<number, TimeCodeRun>();

  constructor(
    format: VideoFormat,
    private readonly log: FindingLog,
  ) {
    this.rate = Math.round(framesPerSecond(format));
  }

  /** Returns the time code if it is valid and comes from the first source. */
  read(packet: Packet): TimeCode | null {
    const source = sourceOf(packet);
    if (source === null) return null;
    const code = readTimeCode(packet, this.rate);
    if (!exists(code, this.rate)) {
      this.log.add('timecode-invalid', packet.word, `${code.text} does not exist at ${this.rate} frames/s`);
      return null;
    }
    const run = this.sources.get(source) ?? new TimeCodeRun(this.rate);
    this.sources.set(source, run);
    const before = run.last;
    if (!run.add(packet, packet.frame) && before) {
      const message = `${code.text} follows ${before.code.text} of frame ${before.frame}`;
      this.log.add('timecode-continuity', packet.word, message);
    }
    if (this.sources.keys().next().value !== source) return null;
    const label = run.last?.code ?? code;
    this.span = { first: this.span?.first ?? label.text, last: label.text };
    return label;
  }
}
