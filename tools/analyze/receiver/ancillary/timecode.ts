// SMPTE ST 12-1 (the 64 bits), ST 12-2 (their packet) and ST 12-3 (rates above 60 frames/s).

import type { FindingLog } from '../findings.ts';
import { framesPerSecond } from '../formats.ts';
import type { Packet, TimeCode, VideoFormat } from '../types.ts';
import { DATA_AT } from './parser.ts';

export const HIGH_RATE_SDID = 0x61;
export const TIME_CODE_DATA_WORDS = 16;
const DROP_FRAME_BIT = 10;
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
  const [hh, mm, ss, ff] = [hours, minutes, seconds, frames].map((part) =>
    Number.isNaN(part) ? '??' : String(part).padStart(2, '0'),
  );
  return {
    hours,
    minutes,
    seconds,
    frames,
    dropFrame,
    userBits,
    text: `${hh}:${mm}:${ss}${dropFrame ? ';' : ':'}${ff}`,
  };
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

/** Whether `later` is right for a frame that comes `frames` after the one labelled `earlier`. */
export function follows(earlier: TimeCode, later: TimeCode, frames: number, rate: number): boolean {
  const day = framesSinceMidnight({ ...later, hours: 24, minutes: 0, seconds: 0, frames: 0 }, rate);
  return (framesSinceMidnight(earlier, rate) + frames) % day === framesSinceMidnight(later, rate);
}

export class TimeCodeCheck {
  /** Of the first source met, which is the one that labels the frames. */
  span: { first: string; last: string } | null = null;
  private readonly rate: number;
  private readonly sources = new Map<number, { code: TimeCode; frame: number }>();

  constructor(
    format: VideoFormat,
    private readonly log: FindingLog,
  ) {
    this.rate = Math.round(framesPerSecond(format));
  }

  /** Returns the time code if it is valid and comes from the first source. */
  read(packet: Packet): TimeCode | null {
    const type = payloadType(packet);
    // The other types carry user data or film numbers in the same 64 bits.
    if (type > VITC_2 && packet.sdid !== HIGH_RATE_SDID) return null;
    const code = readTimeCode(packet, this.rate);
    if (!exists(code, this.rate)) {
      this.log.add('timecode-invalid', packet.word, `${code.text} does not exist at ${this.rate} frames/s`);
      return null;
    }
    const source = (packet.sdid << 8) | (type === VITC_2 ? 1 : type);
    const before = this.sources.get(source);
    if (before && !follows(before.code, code, packet.frame - before.frame, this.rate)) {
      const message = `${code.text} follows ${before.code.text} of frame ${before.frame}`;
      this.log.add('timecode-continuity', packet.word, message);
    }
    this.sources.set(source, { code, frame: packet.frame });
    if (this.sources.keys().next().value !== source) return null;
    this.span = { first: this.span?.first ?? code.text, last: code.text };
    return code;
  }
}
