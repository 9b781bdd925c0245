// Reads someone else's bus through a board in the capture role.
import { codeAt } from '../../analyze/receiver/timing-code.ts';
import type { ConsoleLink } from '../link.ts';
import { checkLineNumber, countSourceFrames, joinsOf, joinWords } from './assemble.ts';
import { type BusLock, busOptions, keepBits, LOST_LINES, lockToBus, type NoLock } from './bus-lock.ts';
import { range, type SampledLine } from './sampler.ts';
import { type CapturedFrame, type CapturedLine, type CaptureOptions, NoCapture } from './types.ts';

/** Locking takes three frames, so a lock is kept for as long as the lines stay where it says. */
const locks = new WeakMap<ConsoleLink, BusLock>();

interface Reading {
  lock: BusLock;
  lines: SampledLine[];
  words: Uint16Array;
  hasMoved: boolean;
}

/** A few lines from `first`, counted from 0; or, without it, a frame. */
async function read(lock: BusLock, options: CaptureOptions, first?: number): Promise<Reading> {
  const { sampler, codes, offset, form } = lock;
  const period = codes.length;
  if (first !== undefined) checkLineNumber(first + 1, period);
  const count = first === undefined ? period : LOST_LINES;
  const start = first ?? 0;
  const lines = await sampler.take({ period, lines: range(lock.firstSerial + start, count, period) }, options);
  // A line's last word or two were sampled with the line after it.
  const joined = keepBits(joinWords([...lines, lines[0]]), lock.wordBits);
  const lineWords = sampler.number('words');
  const words = joined.subarray(offset, offset + count * lineWords);
  const wrong = range(0, count).filter((at) => codeAt(words, at * lineWords, form) !== codes[(start + at) % period]);
  return { lock, lines, words, hasMoved: wrong.length >= LOST_LINES };
}

async function readLocked(link: ConsoleLink, options: CaptureOptions, first?: number): Promise<Reading | NoLock> {
  const kept = locks.get(link);
  locks.delete(link);
  let reading = kept && (await read(kept, options, first));
  if (!reading || reading.hasMoved) {
    const lock = await lockToBus(link, options);
    if ('words' in lock) return lock;
    reading = await read(lock, options, first);
  }
  locks.set(link, reading.lock);
  return reading;
}

/** Whether this link leads to the capture role, with a sampler that must not be started again. */
export function isLocked(link: ConsoleLink): boolean {
  return locks.has(link);
}

function notesOf({ wordBits }: BusLock | NoLock, { bits }: CaptureOptions): string[] {
  return wordBits === 8 && bits === undefined ? ['D0 and D1 never change, so the bus was taken to have 8 bits.'] : [];
}

export async function busFrame(link: ConsoleLink, options: CaptureOptions): Promise<CapturedFrame> {
  const reading = await readLocked(link, options);
  const lock = 'lock' in reading ? reading.lock : reading;
  const { retries } = lock.sampler;
  lock.sampler.retries = 0;
  const common = { words: reading.words, retries, notes: notesOf(lock, options), problem: lock.problem };
  if (!('lock' in reading)) return { ...common, receiverOptions: busOptions(lock), sourceFrames: 1 };
  return {
    ...common,
    receiverOptions: { ...busOptions(lock), assembled: [joinsOf(reading.lines)] },
    sourceFrames: countSourceFrames(reading.lines),
    problem: reading.hasMoved ? 'the timing changed while the frame was being read' : lock.problem,
  };
}

export async function busLine(link: ConsoleLink, line: number, options: CaptureOptions): Promise<CapturedLine> {
  const reading = await readLocked(link, options, line - 1);
  if (!('lock' in reading)) throw new NoCapture(reading.problem);
  const { words, lock } = reading;
  return { words: words.slice(0, words.length / LOST_LINES), receiverOptions: busOptions(lock) };
}
