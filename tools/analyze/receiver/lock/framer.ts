// Cuts a stream of words into numbered lines. A flywheel carries it over damaged timing references, and it locks again
// after lost words. Every decision looks at a fixed span of words, so the size of the pieces pushed changes nothing.

import { codeAt, findEav, hasPreamble, isEav, isSav, lineNumberAt } from '../timing-code.ts';
import type { ReceiverOptions } from '../types.ts';
import { findGeometry, type Geometry, sameGeometry } from './geometry.ts';
import { flagsFit, JUMP_MISFIT, misfitsByStart, readHeaders } from './line-count.ts';
import { judgeProtection } from './protection.ts';
import { type Lock, survey, surveyWords } from './survey.ts';
import { WordQueue } from './word-queue.ts';

/** Enough for several of the longest lines. */
export const HUNT_WORDS = 1 << 15;
/** After this many wrong lengths in a row, the format may have changed. */
const DOUBTFUL_LINES = 8;

export interface LineSink {
  /** Words that were passed over while there was no lock. */
  skipped(words: number): void;
  locked(lock: Lock): void;
  lockLost(): void;
  /** `words` run from the EAV to the next one, or to the end of the capture if `cutOff`, and last only for the call. */
  line(words: Uint16Array, line: number, cutOff: boolean): void;
}

export class Framer {
  private readonly queue = new WordQueue();
  private ended = false;
  private lock: Lock | null = null;
  private hunting = true;
  private skippedWords = 0;
  /** Words to gather before it is worth trying the next step again. */
  private wanted = 0;
  private nextLine = 1;
  private wrongLengths = 0;
  /** Lines for which the count has been confirmed, whatever their F and V say. */
  private confirmedLines = 0;
  /** A frame of the wrong length jumps at the same place each time, even where the capture ends too soon to prove it. */
  private lastJump: { from: number; to: number } | undefined;

  constructor(
    private readonly options: ReceiverOptions,
    private readonly sink: LineSink,
  ) {}

  push(words: Uint16Array): void {
    for (let at = 0; at < words.length; at += HUNT_WORDS) {
      this.queue.append(words.subarray(at, at + HUNT_WORDS));
      this.run();
    }
  }

  end(): void {
    this.ended = true;
    this.run();
    if (this.hunting) this.sink.skipped(this.skippedWords);
  }

  private run(): void {
    while (this.queue.length >= (this.ended ? 1 : Math.max(1, this.wanted))) {
      this.wanted = 0;
      if (this.hunting || !this.lock) this.hunt();
      else this.takeLine(this.lock);
    }
  }

  /** The next `count` words, or all that are left of a finished stream. Null means wait for more. */
  private peek(count: number): Uint16Array | null {
    if (this.ended || this.queue.length >= count) return this.queue.peek(count);
    this.wanted = count;
    return null;
  }

  private hunt(): void {
    const window = this.peek(HUNT_WORDS);
    if (!window) return;
    const geometry = findGeometry(window);
    if (!geometry) {
      const count = window.length < HUNT_WORDS ? window.length : HUNT_WORDS / 2;
      this.skippedWords += count;
      this.queue.drop(count);
      return;
    }
    const start = firstLineStart(window, geometry);
    const changed = !this.lock || !sameGeometry(geometry, this.lock.geometry);
    if (changed) {
      const frames = this.peek(start + surveyWords(geometry));
      if (!frames) return;
      this.lock = survey(
        frames.subarray(start),
        { ...geometry, form: judgeProtection(frames, geometry.form) },
        this.options,
      );
      this.nextLine = this.lock.firstLine;
      this.sink.locked(this.lock);
    }
    this.sink.skipped(this.skippedWords + start);
    this.queue.drop(start);
    this.skippedWords = 0;
    this.confirmedLines = 0;
    this.hunting = false;
  }

  private takeLine(lock: Lock): void {
    const { lineWords, trsWords } = lock.signal.layout;
    const words = this.peek(this.wrongLengths >= DOUBTFUL_LINES ? HUNT_WORDS : 2 * lineWords + 2 * trsWords);
    if (!words) return;
    if (this.wrongLengths >= DOUBTFUL_LINES) {
      this.wrongLengths = 0;
      this.hunting = !sameGeometry(findGeometry(words) ?? lock.geometry, lock.geometry);
      return;
    }
    const length = measureLine(words, lock);
    const taken = length ?? Math.min(lineWords, words.length);
    const line = lock.numbered ? this.followNumbers(words, taken, lock) : this.followFlags(words, lock);
    if (line === null) return;
    this.sink.line(words.subarray(0, taken), line, length === null && taken < lineWords);
    this.queue.drop(taken);
    this.nextLine = (line % lock.signal.format.lines) + 1;
    this.wrongLengths = taken === lineWords ? 0 : this.wrongLengths + 1;
    if (length === null && words.length >= 2 * lineWords) {
      this.sink.lockLost();
      this.hunting = true;
    }
  }

  /** One odd line number is a damaged word. Two in sequence are a jump. */
  private followNumbers(words: Uint16Array, length: number, { geometry, signal }: Lock): number {
    const { lines } = signal.format;
    const number = lineNumberAt(words, 0, geometry.form);
    if (number === this.nextLine || number === 0 || number > lines) return this.nextLine;
    return lineNumberAt(words, length, geometry.form) === (number % lines) + 1 ? number : this.nextLine;
  }

  /** Without line numbers, only the frame ahead can tell a wrong flag from a jump. Null means wait for it. */
  private followFlags(words: Uint16Array, { geometry, signal }: Lock): number | null {
    const { format } = signal;
    const fvh = codeAt(words, 0, geometry.form);
    if (this.confirmedLines-- > 0 || !isEav(fvh) || flagsFit(format, this.nextLine, fvh)) return this.nextLine;
    const frame = this.peek(format.lines * format.lineWords);
    if (!frame) return null;
    const misfits = misfitsByStart(readHeaders(frame, format, geometry.form), format);
    const least = Math.min(...misfits);
    this.confirmedLines = format.lines >> 2;
    const { nextLine, lastJump } = this;
    if (lastJump?.from === nextLine && misfits[lastJump.to - 1] === least) return lastJump.to;
    if (least + JUMP_MISFIT >= misfits[nextLine - 1]) return nextLine;
    this.lastJump = { from: nextLine, to: misfits.indexOf(least) + 1 };
    return this.lastJump.to;
  }
}

/** The first EAV, or an earlier line whose EAV is damaged but whose SAV is in step with it. */
function firstLineStart(words: Uint16Array, { form, formats: [format] }: Geometry): number {
  const savBeforeEav = 2 * format.width + form.trsWords;
  let start = findEav(words, 0, words.length, form);
  while (start >= format.lineWords && hasPreamble(words, start - savBeforeEav, form)) start -= format.lineWords;
  return start;
}

/** The distance to the next line, or null if none starts within two lines' time. */
function measureLine(words: Uint16Array, { geometry: { form }, signal }: Lock): number | null {
  const { lineWords, savAt, trsWords } = signal.layout;
  if (isEav(codeAt(words, lineWords, form))) return lineWords;
  if (isSav(codeAt(words, lineWords + savAt, form)) || isEav(codeAt(words, 2 * lineWords, form))) return lineWords;
  const next = findEav(words, trsWords, words.length, form);
  if (next >= 0) return next;
  return hasPreamble(words, lineWords, form) ? lineWords : null;
}
