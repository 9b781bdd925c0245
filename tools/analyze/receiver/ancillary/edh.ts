// SMPTE RP 165 and BT.1304: a CRC of each field's active picture, and one of the full field.

import { advanceFieldCrcs } from '../crc.ts';
import type { FindingLog } from '../findings.ts';
import type { LineLayout, LineRange, Packet } from '../types.ts';
import { hex } from '../words.ts';
import { DATA_AT, placeOf } from './parser.ts';

export const EDH_DATA_WORDS = 16;
const ERROR_FLAGS = 0b0011_1100;

/** The first and last line of each CRC, and the line whose packet carries them. Field 2 runs on into the next frame. */
interface EdhField {
  picture: LineRange;
  full: LineRange;
  packetLine: number;
}

const FIELDS: Record<number, EdhField[]> = {
  525: [
    { picture: [21, 262], full: [12, 271], packetLine: 272 },
    { picture: [284, 525], full: [275, 8], packetLine: 9 },
  ],
  625: [
    { picture: [24, 310], full: [8, 317], packetLine: 318 },
    { picture: [336, 622], full: [321, 4], packetLine: 5 },
  ],
};

const PICTURE = 0;
const FULL = 1;

export class EdhCheck {
  compared = 0;
  private readonly fields: EdhField[];
  private readonly running = new Int32Array(2);
  /** For each CRC: its value once its last line has passed, 'open' before that, and null if a line of it was missed. */
  private readonly states: (number | 'open' | null)[] = [null, null];

  /** The CRCs cost time, so they are computed only once the stream is known to carry EDH. */
  constructor(
    lines: number,
    private readonly layout: LineLayout,
    private enabled: boolean,
    private readonly log: FindingLog,
  ) {
    this.fields = FIELDS[lines] ?? [];
  }

  interrupt(): void {
    this.states.fill(null);
  }

  addLine(words: Uint16Array, line: number): void {
    if (!this.enabled) return;
    const { running, states, layout } = this;
    const opensFull = this.fields.some((field) => field.full[0] === line);
    if (opensFull) {
      this.interrupt();
      this.open(FULL);
    }
    const pictureSoFar = running[PICTURE];
    advanceFieldCrcs(running, words, opensFull ? layout.trsWords : 0, layout.activeAt);
    running[PICTURE] = pictureSoFar;
    if (this.fields.some((field) => field.picture[0] === line)) this.open(PICTURE);
    advanceFieldCrcs(running, words, layout.activeAt, layout.lineWords);
    for (const { picture, full } of this.fields) {
      if (line === picture[1] && states[PICTURE] === 'open') states[PICTURE] = running[PICTURE];
      if (line === full[1] && states[FULL] === 'open') states[FULL] = running[FULL];
    }
  }

  read(packet: Packet): void {
    this.enabled = true;
    const endsAtSav = placeOf(packet, packet.words.length) === this.layout.savAt;
    if (!endsAtSav || !this.fields.some((field) => field.packetLine === packet.line)) {
      const lines = this.fields.map((field) => field.packetLine).reverse();
      const rule = lines.length
        ? `belongs just before the SAV of lines ${lines.join(' and ')}`
        : 'is not defined in HD';
      this.log.add('packet-placement', packet.word, `EDH ${rule}`);
      return;
    }
    this.compare(packet, PICTURE, 'active-picture');
    this.compare(packet, FULL, 'full-field');
    if (packet.words.subarray(DATA_AT + 6, DATA_AT + 9).some((flags) => flags & ERROR_FLAGS)) {
      this.log.add('edh-flag', placeOf(packet, DATA_AT + 6), 'the EDH flags report an error upstream');
    }
  }

  private open(which: number): void {
    this.running[which] = 0;
    this.states[which] = 'open';
  }

  private compare(packet: Packet, which: number, name: string): void {
    const at = DATA_AT + 3 * which;
    const [low, middle, high] = packet.words.subarray(at, at + 3);
    const computed = this.states[which];
    if (typeof computed !== 'number' || !(high & 0x80)) return;
    this.compared++;
    const sent = ((low >> 2) & 63) | (((middle >> 2) & 63) << 6) | (((high >> 2) & 15) << 12);
    if (sent === computed) return;
    this.log.add('edh', placeOf(packet, at), `the ${name} CRC is ${hex(sent, 4)}; the words give ${hex(computed, 4)}`);
  }
}
