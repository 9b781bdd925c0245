// The user data of the packets that have a short reading: SMPTE 352, 12-2, 2016-3 and RP 165.

import type { Fact } from '../../../report/parts.ts';
import { isType1 } from '../../receiver/ancillary/packet-names.ts';
import { DATA_AT } from '../../receiver/ancillary/parser.ts';
import { isTimeCode, readTimeCode, TIME_CODE_DATA_WORDS } from '../../receiver/ancillary/timecode.ts';
import { framesPerSecond } from '../../receiver/formats.ts';
import type { Packet, VideoFormat } from '../../receiver/types.ts';
import { hex } from '../../receiver/words.ts';

const PAYLOAD_RATES: Record<number, string> = {
  2: '23.98',
  3: '24',
  5: '25',
  6: '29.97',
  7: '30',
  9: '50',
  10: '59.94',
  11: '60',
  13: '100',
};
const PAYLOAD_STANDARDS: Record<number, string> = { 129: '483 or 576 lines', 132: '720 lines', 133: '1080 lines' };
/** 50-5F and C0-CF. */
const USER_DID_RANGES = [0x50, 0xc0];
const EDH_FLAGS = ['edh', 'eda', 'idh', 'ida', 'ues'];

function payloadId([standard, picture, sampling, depth]: number[]): Fact[] {
  const scan = picture & 0x80 ? 'progressive' : picture & 0x40 ? 'segmented' : 'interlaced';
  return [
    ['Standard', PAYLOAD_STANDARDS[standard & 0xff] ?? `${hex(standard & 0xff, 2)}h`],
    ['Scan', scan],
    ['Frames/s', PAYLOAD_RATES[picture & 0xf] ?? `code ${picture & 0xf}`],
    ['Sampling', sampling & 0xf ? `code ${sampling & 0xf}` : '4:2:2'],
    ['Bits', [8, 10, 12, 'code 3'][depth & 3]],
  ];
}

function timeCode(packet: Packet, format: VideoFormat): Fact[] {
  const { text, userBits } = readTimeCode(packet, Math.round(framesPerSecond(format)));
  return [
    ['Time code', text],
    ['User bits', hex(userBits, 8)],
  ];
}

function activeFormat([first]: number[]): Fact[] {
  return [
    ['AFD code', (first >> 3) & 0xf],
    ['Frame', first & 4 ? '16:9' : '4:3'],
  ];
}

function errorDetection(data: number[]): Fact[] {
  const crc = ([low, middle, high]: number[]): string =>
    high & 0x80
      ? hex(((low >> 2) & 0x3f) | (((middle >> 2) & 0x3f) << 6) | (((high >> 2) & 0xf) << 12), 4)
      : 'not valid';
  const flags = (word: number): string => EDH_FLAGS.filter((_, at) => word & (4 << at)).join(' ') || 'none';
  return [
    ['Picture CRC', crc(data)],
    ['Field CRC', crc(data.slice(3))],
    ...['ANC', 'Picture', 'Field'].map((area, at): Fact => [`${area} flags`, flags(data[6 + at])]),
  ];
}

const READERS: Record<string, { words: number; read(data: number[]): Fact[] }> = {
  '41/01': { words: 4, read: payloadId },
  '41/05': { words: 8, read: activeFormat },
  F4: { words: 16, read: errorDetection },
};

/** The DID, with the SDID of a type 2 packet. */
export function packetKind({ did, sdid }: { did: number; sdid: number | null }): string {
  return isType1(did) || sdid === null ? hex(did, 2) : `${hex(did, 2)}/${hex(sdid, 2)}`;
}

export function readPayload(packet: Packet, format: VideoFormat): Fact[] {
  const data = [...packet.words.subarray(DATA_AT, DATA_AT + packet.dataCount)];
  if (isTimeCode(packet) && data.length === TIME_CODE_DATA_WORDS) return timeCode(packet, format);
  const reader = READERS[packetKind(packet)];
  if (reader?.words === data.length) return reader.read(data);
  if (data.length === 0 || !USER_DID_RANGES.includes(packet.did & 0xf0)) return [];
  const text = new TextDecoder().decode(Uint8Array.from(data));
  return [['As text', text.replace(/[\p{C}\ufffd]/gu, '·')]];
}
