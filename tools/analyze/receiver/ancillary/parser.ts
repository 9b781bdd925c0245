// GOST R 53540-2009 section 7.2 and BT.1364: the packets in one blanking interval, and the idle words around them.

import type { FindingLog } from '../findings.ts';
import type { CodeForm } from '../timing-code.ts';
import type { Packet, PacketStream, VideoFormat } from '../types.ts';
import {
  BLANK_C,
  BLANK_Y,
  blankAt,
  hex,
  isByteWord,
  isNineBitWord,
  isReserved,
  nineBitWord,
  WORD_MASK,
} from '../words.ts';
import { packetName } from './packet-names.ts';

/** Where DID, SDID, DC and the user data lie in a packet's words. */
const DID_AT = 3;
const COUNT_AT = 5;
export const DATA_AT = 6;
const OVERHEAD_WORDS = 7;

export const EDH_DID = 0xf4;

/** One blanking interval. `line` starts at the EAV. */
export interface Space {
  line: Uint16Array;
  from: number;
  to: number;
  kind: 'hanc' | 'vanc';
  /** BT.656 lets field blanking carry waveforms such as teletext. */
  allowsWaveform: boolean;
}

/** The place in the line of one of a packet's words. */
export function placeOf(packet: Packet, index: number): number {
  return packet.word + index * (packet.stream === 'multiplex' ? 1 : 2);
}

function isIdle({ line, from, to }: Space): boolean {
  let difference = 0;
  for (let at = from; at < to; at += 2) difference |= (line[at] ^ BLANK_C) | (line[at + 1] ^ BLANK_Y);
  return difference === 0;
}

export class AncillaryReader {
  constructor(
    private readonly form: CodeForm,
    private readonly family: VideoFormat['family'],
    private readonly log: FindingLog,
  ) {}

  /** Checks the interval and appends its packets to `packets`. */
  read(space: Space, packets: Packet[]): void {
    if (isIdle(space)) return;
    if (this.family === 'sd' || this.startsMultiplexed(space)) {
      this.readStream(space, 'multiplex', packets);
    } else {
      this.readStream(space, 'c', packets);
      this.readStream(space, 'y', packets);
    }
  }

  /** Section 7.2 gives Y and C a stream of packets each, and BT.656 has one in the multiplex. The first flag tells which. */
  private startsMultiplexed({ line, from, to }: Space): boolean {
    let at = from;
    while (at < to && line[at] !== 0) at++;
    return this.form.trsWords === 4 ? !this.isFlag(line, at, 2, to) : this.isFlag(line, at, 1, to);
  }

  /** BT.1364 has receivers ignore the two low bits of the flag, which 8-bit equipment does not carry. */
  private isFlag(line: Uint16Array, at: number, step: number, to: number): boolean {
    return at + 2 * step < to && line[at] < 4 && line[at + step] >= 0x3fc && line[at + 2 * step] >= 0x3fc;
  }

  private readStream(space: Space, stream: PacketStream, packets: Packet[]): void {
    const { line, to } = space;
    const step = stream === 'multiplex' ? 1 : 2;
    let at = space.from + (stream === 'y' ? 1 : 0);
    let packedTo = at;
    let strays = 0;
    let firstStray = 0;
    while (at < to) {
      if (line[at] === blankAt(at)) {
        at += step;
      } else if (!this.isFlag(line, at, step, to)) {
        if (strays++ === 0 || (isReserved(line[at]) && !isReserved(line[firstStray]))) firstStray = at;
        at += step;
      } else if (this.form.ones !== WORD_MASK) {
        at = this.skipEightBitPacket(space, at, step);
      } else {
        const packet = this.readPacket(space, at, stream);
        if (!packet) break;
        if (at > packedTo && strays === 0 && packet.did !== EDH_DID) {
          this.log.add('packet-gap', at, `${(at - packedTo) / step} idle words precede the packet`);
        }
        packets.push(packet);
        at += packet.words.length * step;
        packedTo = at;
      }
    }
    if (strays > 0) this.reportStrays(space, firstStray, strays);
  }

  private reportStrays({ line, allowsWaveform }: Space, at: number, count: number): void {
    const code = isReserved(line[at]) ? 'reserved-code' : allowsWaveform ? 'vbi-data' : 'blanking';
    const more = count > 1 ? `, and ${count - 1} more words are not idle` : '';
    this.log.add(code, at, `blanking holds ${hex(line[at])} in place of ${hex(blankAt(at))}${more}`);
  }

  /** The data count has lost its two low bits, so the packet ends at one of four places. */
  private skipEightBitPacket({ line, to }: Space, start: number, step: number): number {
    this.log.notes.add('Packets are present, but cannot be read or checked without the two low bits.');
    let at = start + (OVERHEAD_WORDS + (line[Math.min(start + COUNT_AT * step, to - 1)] & 0xfc)) * step;
    for (let spare = 0; spare < 3 && !this.isFlag(line, at, step, to); spare++) at += step;
    return at;
  }

  private readPacket({ line, to, kind }: Space, at: number, stream: PacketStream): Packet | null {
    const step = stream === 'multiplex' ? 1 : 2;
    const room = Math.ceil((to - at) / step);
    const length = OVERHEAD_WORDS + (room > COUNT_AT ? line[at + COUNT_AT * step] & 0xff : 0);
    if (length > room) {
      this.log.add('packet-length', at, `a packet of ${length} words starts where ${room} remain`);
      return null;
    }
    const words = new Uint16Array(length);
    for (let index = 0; index < length; index++) words[index] = line[at + index * step];
    const did = words[DID_AT] & 0xff;
    const sdid = words[DID_AT + 1] & 0xff;
    const packet: Packet = {
      did,
      sdid,
      frame: this.log.frame,
      line: this.log.line,
      word: at,
      dataCount: length - OVERHEAD_WORDS,
      name: packetName(did, sdid),
      stream,
      space: kind,
      checksumOk: true,
      parityOk: true,
      words,
    };
    this.checkWords(packet);
    return packet;
  }

  /** BT.1364 leaves all ten bits of user data to the application, so their parity is checked by kind, later. */
  private checkWords(packet: Packet): void {
    const { words } = packet;
    const last = words.length - 1;
    let sum = 0;
    for (let index = DID_AT; index < last; index++) {
      const word = words[index];
      sum += word;
      if (index < DATA_AT && !isByteWord(word)) {
        packet.parityOk = false;
        const field = ['DID', 'SDID or DBN', 'DC'][index - DID_AT];
        this.log.add('packet-parity', placeOf(packet, index), `${field} ${hex(word)} has the wrong parity`);
      } else if (isReserved(word)) {
        this.log.add('reserved-code', placeOf(packet, index), `packet data holds ${hex(word)}`);
      }
    }
    packet.checksumOk = words[last] === nineBitWord(sum);
    if (packet.checksumOk) return;
    const message = `${packet.name}: the checksum is ${hex(words[last])}, and should be ${hex(nineBitWord(sum))}`;
    this.log.add('packet-checksum', placeOf(packet, last), message);
  }
}

/** Checks that a packet's user data is all bytes with parity, or all 9-bit words. */
export function checkDataParity(packet: Packet, bits: 8 | 9, log: FindingLog): void {
  for (let index = DATA_AT; index < DATA_AT + packet.dataCount; index++) {
    const word = packet.words[index];
    if (bits === 8 ? isByteWord(word) : isNineBitWord(word)) continue;
    packet.parityOk = false;
    log.add('packet-parity', placeOf(packet, index), `${packet.name}: data word ${hex(word)} has the wrong parity`);
    return;
  }
}

export function hasDataCount(packet: Packet, expected: number, log: FindingLog): boolean {
  if (packet.dataCount === expected) return true;
  log.add(
    'packet-length',
    packet.word,
    `${packet.name} has ${packet.dataCount} data words, and should have ${expected}`,
  );
  return false;
}
