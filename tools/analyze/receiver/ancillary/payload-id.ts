// SMPTE ST 352. The GOST formats have no registered code; linecast sends them as 81h with the 960-sample bit.

import { framesPerSecond } from '../formats.ts';
import type { Packet, VideoFormat } from '../types.ts';
import { DATA_AT } from './parser.ts';

/** Byte 2, b3..b0. A rate and its 1/1.001 twin have the same words, so both codes fit. */
const RATE_CODES: Record<number, number[]> = { 24: [2, 3], 25: [5], 30: [6, 7], 50: [9], 60: [10, 11], 100: [13] };
const STANDARD_BY_LINES: Record<number, number> = { 525: 0x81, 625: 0x81, 750: 0x84, 1125: 0x85 };

export function isPayloadId(packet: Packet): boolean {
  return packet.did === 0x41 && packet.sdid === 0x01;
}

export function payloadBytes(packet: Packet): number[] {
  return Array.from(packet.words.subarray(DATA_AT, DATA_AT + 4), (word) => word & 0xff);
}

export function payloadFits([standard, scanAndRate]: number[], format: VideoFormat): boolean {
  if (!RATE_CODES[Math.round(framesPerSecond(format))].includes(scanAndRate & 15)) return false;
  const progressiveTransport = (scanAndRate & 0x80) !== 0;
  const progressivePicture = (scanAndRate & 0x40) !== 0;
  // 720-line equipment differs on the transport bit, which has nothing to tell there.
  if (format.lines !== 750 && progressiveTransport !== (format.scan === 'progressive')) return false;
  if (format.family === 'gost') return progressivePicture === (format.scan !== 'interlaced');
  return (standard | 0x80) === STANDARD_BY_LINES[format.lines];
}
