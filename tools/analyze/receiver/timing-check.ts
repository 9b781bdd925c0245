// GOST R 53540-2009 Tables 7 to 12: the timing codes and line number of each line, and the BT.1120 CRC after them.

import { advanceLineCrcs } from './crc.ts';
import type { FindingLog } from './findings.ts';
import { fieldBit, verticalBit, verticalBitIsFree } from './formats.ts';
import type { Lock } from './lock/survey.ts';
import {
  type CodeForm,
  decodeXyz,
  hasPreamble,
  lineNumberAt,
  lineNumberWord,
  UNCORRECTABLE,
  xyzWord,
} from './timing-code.ts';
import type { Position, Signal } from './types.ts';
import { hex, nineBitWord } from './words.ts';

const PROTECTED_BITS = 0x1fc;
/** Fewer corrections of one code than this may be chance. */
const HABITUAL_CORRECTIONS = 3;

function listWords(words: Uint16Array): string {
  return Array.from(words, (word) => hex(word)).join(' ');
}

export class TimingCheck {
  corrected = 0;
  crcsCompared = 0;
  private readonly signal: Signal;
  private readonly form: CodeForm;
  /** 1 in the four-word form; 2 where C and Y each have their own words. */
  private readonly streams: number;
  private readonly crcs: Int32Array;
  private crcsRunning = false;
  private crcMatched = false;
  /** For each value of F V H, how often it came sound, and how often and where first it needed correcting. */
  private readonly soundCodes = new Float64Array(8);
  private readonly mended = new Map<number, Position & { count: number }>();

  constructor(
    { signal, geometry }: Lock,
    private readonly log: FindingLog,
  ) {
    this.signal = signal;
    this.form = geometry.form;
    this.streams = geometry.form.trsWords / 4;
    this.crcs = new Int32Array(this.streams);
  }

  /** The next CRC covers words that were not received. */
  interrupt(): void {
    this.crcsRunning = false;
  }

  /** Checks the EAV and what follows it, and returns whether the line is in field blanking. */
  checkStart(words: Uint16Array, line: number): boolean {
    const { format, layout } = this.signal;
    const received = decodeXyz(words[layout.trsWords - 1]);
    const free = verticalBitIsFree(format, line) && received !== UNCORRECTABLE;
    const vertical = free ? (received >> 1) & 1 : verticalBit(format, line);
    this.checkCode(words, 0, (fieldBit(format, line) << 2) | (vertical << 1) | 1);
    if (layout.lineNumberAt !== null) this.checkLineNumber(words, layout.lineNumberAt, line);
    if (layout.crcAt !== null && this.crcsRunning) this.checkCrcs(words, layout.crcAt);
    this.crcsRunning = false;
    return vertical === 1;
  }

  checkSav(words: Uint16Array, line: number, blanked: boolean): void {
    this.checkCode(words, this.signal.layout.savAt, (fieldBit(this.signal.format, line) << 2) | (blanked ? 2 : 0));
  }

  /** Starts the CRC that the next line carries. */
  addActive(words: Uint16Array): void {
    const { layout, wordBits } = this.signal;
    if (layout.crcAt === null || wordBits === 8) return;
    advanceLineCrcs(this.crcs.fill(0), words, layout.activeAt, layout.lineWords);
    this.crcsRunning = true;
  }

  /** Table 12 is for accidents on the wire. A code that is always wrong is the transmitter's fault. */
  finish(): void {
    for (const [fvh, { count, ...first }] of this.mended) {
      if (count < HABITUAL_CORRECTIONS || count <= this.soundCodes[fvh]) continue;
      const message = `${hex(xyzWord(fvh))} needed correcting ${count} times, and came sound ${this.soundCodes[fvh]} times`;
      this.log.addAt('trs-protection', first, message);
    }
  }

  private checkCode(words: Uint16Array, at: number, expected: number): void {
    const name = expected & 1 ? 'EAV' : 'SAV';
    const xyzAt = at + 3 * this.streams;
    if (!hasPreamble(words, at, this.form)) {
      this.log.add('trs-damaged', at, `the ${name} reads ${listWords(words.subarray(at, at + this.form.trsWords))}`);
      return;
    }
    const right = xyzWord(expected);
    if (words[xyzAt] === right && words[xyzAt + this.streams - 1] === right) {
      this.soundCodes[expected]++;
      return;
    }
    // The two halves of a doubled code are one timing code, so a fault that they share is reported once.
    const differ = this.streams === 2 && words[xyzAt] !== words[xyzAt + 1];
    const mendedFirst = this.checkXyz(words[xyzAt], xyzAt, expected, name);
    const mendedSecond = differ && this.checkXyz(words[xyzAt + 1], xyzAt + 1, expected, name);
    if (!mendedFirst && !mendedSecond) return;
    this.corrected++;
    const tally = this.mended.get(expected) ?? { frame: this.log.frame, line: this.log.line, word: xyzAt, count: 0 };
    tally.count++;
    this.mended.set(expected, tally);
  }

  /** Returns whether Table 12 changed the word. */
  private checkXyz(xyz: number, word: number, expected: number, name: string): boolean {
    const { log } = this;
    const fvh = decodeXyz(xyz);
    if ((xyz & ~PROTECTED_BITS) !== 0x200) log.add('trs-damaged', word, `${name} ${hex(xyz)} has a wrong b9, b1 or b0`);
    if (fvh === UNCORRECTABLE) {
      log.add(
        'trs-uncorrectable',
        word,
        `${name} ${hex(xyz)} cannot be corrected, and should be ${hex(xyzWord(expected))}`,
      );
      return false;
    }
    const mended = ((xyz ^ xyzWord(fvh)) & PROTECTED_BITS) !== 0;
    if (mended) log.add('trs-corrected', word, `${name} ${hex(xyz)} was corrected to ${hex(xyzWord(fvh))}`);
    for (const [bit, flag] of (['h', 'v', 'f'] as const).entries()) {
      const value = (fvh >> bit) & 1;
      if (value === ((expected >> bit) & 1)) continue;
      log.add(`${flag}-flag`, word, `the ${name} has ${flag.toUpperCase()} = ${value}, and should have ${1 - value}`);
    }
    return mended;
  }

  private checkLineNumber(words: Uint16Array, at: number, line: number): void {
    for (let index = 0; index < 2 * this.streams; index++) {
      const expected = lineNumberWord(line, Math.floor(index / this.streams));
      if (words[at + index] === expected) continue;
      const read = lineNumberAt(words, 0, this.form);
      const reading = read > 0 && read !== line ? `reads ${read} on line ${line}: it ` : '';
      const message = `the line number ${reading}has ${hex(words[at + index])} in place of ${hex(expected)}`;
      this.log.add('line-number', at + index, message);
      return;
    }
  }

  private checkCrcs(words: Uint16Array, at: number): void {
    const { crcs, streams } = this;
    advanceLineCrcs(crcs, words, 0, at);
    for (let stream = 0; stream < streams; stream++) {
      const low = words[at + stream];
      const high = words[at + streams + stream];
      const matches = low === nineBitWord(crcs[stream]) && high === nineBitWord(crcs[stream] >> 9);
      this.crcMatched ||= matches;
      // No standard defines a CRC for the four-word form, so it is held to ours only once it has matched ours.
      if (streams === 1 && !this.crcMatched) return;
      this.crcsCompared++;
      if (matches) continue;
      const name = streams === 1 ? 'CRC' : `${stream === 0 ? 'C' : 'Y'} CRC`;
      const expected = `${hex(nineBitWord(crcs[stream]))} ${hex(nineBitWord(crcs[stream] >> 9))}`;
      const message = `the ${name} is ${hex(low)} ${hex(high)}; the active words before it give ${expected}`;
      this.log.add('crc', at + stream, message);
    }
  }
}
