// Unpacks the reply to `capture take`. docs/internals/capture.md has the format.
import { crc32 } from 'node:zlib';
import { CAPTURE } from '../../../board/chip/capture.ts';

const PACKET_MARK = '=';

/** The words of a packet, without its CRC; undefined if it is damaged. */
function packetWords(text: string): Uint32Array | undefined {
  const bytes = Buffer.from(text.slice(PACKET_MARK.length), 'base64');
  const count = (bytes.length >> 2) - 1;
  if (count < 1 || crc32(bytes.subarray(0, 4 * count)) !== bytes.readUInt32LE(4 * count)) return undefined;
  return Uint32Array.from({ length: count }, (_, index) => bytes.readUInt32LE(4 * index));
}

export class PacketReader {
  private nextSequence = 0;
  /** False from a packet that is damaged or missing to the next key line. */
  private isInStep = false;
  /** It starts as the line before, and is changed into the next. */
  private readonly cells: Uint32Array;
  private serial = 0;
  /** -1 between lines. */
  private at = -1;

  /** `onLine` must copy what it keeps. */
  constructor(
    lineCells: number,
    private readonly onLine: (serial: number, cells: Uint32Array) => void,
  ) {
    this.cells = new Uint32Array(lineCells);
  }

  take(text: string): void {
    const words = text.startsWith(PACKET_MARK) ? packetWords(text) : undefined;
    if (!words) return;
    if (words[0] >>> 1 !== this.nextSequence) this.isInStep = false;
    this.nextSequence = (words[0] >>> 1) + 1;
    if (words[0] & 1) {
      this.isInStep = true;
      this.at = -1;
    }
    for (let next = 1; this.isInStep && next < words.length; ) next = this.readRuns(words, next);
  }

  /** Returns where the next runs start. */
  private readRuns(words: Uint32Array, from: number): number {
    const { cells } = this;
    let next = from;
    if (this.at < 0) {
      this.serial = words[next++];
      this.at = 0;
    }
    const counts = words[next++];
    let at = this.at + (counts & 0xfff);
    for (const end = at + ((counts >>> 12) & 0xfff); at < end; at++)
      cells[at] = cells[at - CAPTURE.CAPTURE_REPEAT_CELLS];
    for (const end = at + (counts >>> 24); at < end; at++) cells[at] = words[next++];
    this.at = at < cells.length ? at : -1;
    if (at === cells.length) this.onLine(this.serial, cells);
    return next;
  }
}
