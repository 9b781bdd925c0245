// GOST R 53540-2009 Tables 7 to 12: the timing references and line number of each line, and the BT.1120 CRC after them.

import { advanceLineCrcs } from './crc.ts';
import type { FindingLog } from './findings.ts';
import { FlagFaults } from './flag-faults.ts';
import { fieldBit, verticalBit, verticalBitIsFree } from './formats.ts';
import { describeProtection, HABITUAL, protectionHabit } from './lock/protection.ts';
import type { Lock } from './lock/survey.ts';
import {
  type CodeForm,
  codeAt,
  findCode,
  hasPreamble,
  isSav,
  lineNumberAt,
  lineNumberWord,
  readXyz,
  UNCORRECTABLE,
  xyzWord,
} from './timing-code.ts';
import type { Position, Signal } from './types.ts';
import { hex, nineBitWord } from './words.ts';

const PROTECTED_BITS = 0x1fc;
/** How far from its place an SAV is looked for. */
const SAV_SEARCH_WORDS = 64;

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
  private readonly flagFaults: FlagFaults;
  /** Each different XYZ word, and whether any had wrong protection bits by habit. */
  private readonly sentWords = new Set<number>();
  private badlyProtected = false;

  constructor(
    { signal, geometry, numbered }: Lock,
    private readonly log: FindingLog,
  ) {
    this.signal = signal;
    this.form = geometry.form;
    this.flagFaults = new FlagFaults(signal.format, numbered);
    this.streams = geometry.form.trsWords / 4;
    this.crcs = new Int32Array(this.streams);
  }

  /** In a few lines, wrong protection bits can look like crossed wires. In both fields they cannot. */
  get isWrongOnlyInProtection(): boolean {
    return this.badlyProtected && this.sentWords.size === 8 && protectionHabit([...this.sentWords]) !== undefined;
  }

  /** The next CRC covers words that were not received. */
  interrupt(): void {
    this.crcsRunning = false;
  }

  /** Checks the EAV and what follows it, and returns whether the line is in field blanking. */
  checkStart(words: Uint16Array, line: number): boolean {
    const { format, layout } = this.signal;
    const received = readXyz(words[layout.trsWords - 1], this.form);
    const free = verticalBitIsFree(format, line) && received !== UNCORRECTABLE;
    const vertical = free ? (received >> 1) & 1 : verticalBit(format, line);
    this.checkCode(words, line, 0, (fieldBit(format, line) << 2) | (vertical << 1) | 1);
    if (layout.lineNumberAt !== null) this.checkLineNumber(words, layout.lineNumberAt, line);
    if (layout.crcAt !== null && this.crcsRunning) this.checkCrcs(words, layout.crcAt);
    this.crcsRunning = false;
    return vertical === 1;
  }

  /** Reports an SAV that is near its place but not in it. Blanking and picture cannot then be told apart. */
  findsMisplacedSav(words: Uint16Array): boolean {
    const { savAt, trsWords, activeAt } = this.signal.layout;
    if (hasPreamble(words, savAt, this.form)) return false;
    const at = findCode(words, savAt - SAV_SEARCH_WORDS, savAt + SAV_SEARCH_WORDS, this.form);
    if (at < 0 || !isSav(codeAt(words, at, this.form))) return false;
    const { lineWords } = this.signal.format;
    const shift = `${Math.abs(at - savAt)} word${Math.abs(at - savAt) > 1 ? 's' : ''} ${at > savAt ? 'late' : 'early'}`;
    const active = `${lineWords - at - trsWords} active words in place of ${lineWords - activeAt}`;
    this.log.add('sav-position', at, `the SAV is ${shift}, which leaves ${active}`);
    return true;
  }

  /** Returns false if the line's own V disputes `blanked`, so that what it should hold is not known. */
  checkSav(words: Uint16Array, line: number, blanked: boolean): boolean {
    const { format, layout } = this.signal;
    const fvh = this.checkCode(words, line, layout.savAt, (fieldBit(format, line) << 2) | (blanked ? 2 : 0));
    return fvh === UNCORRECTABLE || ((fvh & 2) !== 0) === blanked;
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
      if (count < HABITUAL || count <= this.soundCodes[fvh]) continue;
      const message = `${hex(xyzWord(fvh))} needed correcting ${count} times, and came right ${this.soundCodes[fvh]} times`;
      this.log.addAt('trs-protection', first, message);
      this.badlyProtected = true;
    }
    if (this.badlyProtected) this.log.causes.add(describeProtection([...this.sentWords], this.signal.wordBits));
    // Where the line count jumps, the flags before the jump say nothing of the transmitter's edges.
    if (this.log.counts.some(({ code }) => code === 'frame-length')) return;
    for (const cause of this.flagFaults.causes()) this.log.causes.add(cause);
  }

  /** Returns F V H as they were received. */
  private checkCode(words: Uint16Array, line: number, at: number, expected: number): number {
    const name = expected & 1 ? 'EAV' : 'SAV';
    const xyzAt = at + 3 * this.streams;
    if (!hasPreamble(words, at, this.form)) {
      this.log.add('trs-damaged', at, `the ${name} reads ${listWords(words.subarray(at, at + this.form.trsWords))}`);
      return UNCORRECTABLE;
    }
    const received = readXyz(words[xyzAt], this.form);
    if (received !== UNCORRECTABLE) this.flagFaults.add(line, at === 0, received);
    this.sentWords.add(words[xyzAt]);
    const right = xyzWord(expected);
    if (words[xyzAt] === right && words[xyzAt + this.streams - 1] === right) {
      this.soundCodes[expected]++;
      return received;
    }
    // The two halves of a doubled code are one timing reference, so a fault that they share is reported once.
    const differ = this.streams === 2 && words[xyzAt] !== words[xyzAt + 1];
    const mendedFirst = this.checkXyz(words[xyzAt], xyzAt, expected, name);
    const mendedSecond = differ && this.checkXyz(words[xyzAt + 1], xyzAt + 1, expected, name);
    if (!mendedFirst && !mendedSecond) return received;
    this.corrected++;
    const tally = this.mended.get(expected) ?? { frame: this.log.frame, line: this.log.line, word: xyzAt, count: 0 };
    tally.count++;
    this.mended.set(expected, tally);
    return received;
  }

  /** Returns whether Table 12 changed the word. */
  private checkXyz(xyz: number, word: number, expected: number, name: string): boolean {
    const { log } = this;
    const fvh = readXyz(xyz, this.form);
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
    if (mended && this.form.unprotected) {
      this.badlyProtected = true;
      const [sent, right] = [xyz, xyzWord(fvh)].map((value) => ((value >> 2) & 15).toString(2).padStart(4, '0'));
      log.add('trs-protection', word, `the ${name} has protection bits ${sent}, and should have ${right}`);
    } else if (mended) log.add('trs-corrected', word, `${name} ${hex(xyz)} was corrected to ${hex(xyzWord(fvh))}`);
    for (const [bit, flag] of (['h', 'v', 'f'] as const).entries()) {
      const value = (fvh >> bit) & 1;
      if (value === ((expected >> bit) & 1)) continue;
      log.add(`${flag}-flag`, word, `the ${name} has ${flag.toUpperCase()} = ${value}, and should have ${1 - value}`);
    }
    return mended && !this.form.unprotected;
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
