// The usual wiring mistakes, tried on the opening words of a stream that fails.

import { lineLayout } from '../formats.ts';
import { xyzWord } from '../timing-code.ts';
import type { Slip } from '../types.ts';
import { BLANK_C, BLANK_Y, blankAt, TOP_EIGHT_BITS, WORD_MASK } from '../words.ts';
import { findGeometry } from './geometry.ts';
import { readHeaders } from './line-count.ts';

/** The share of lines that must be sound for a stream to count as rightly wired. */
const SOUND_SHARE = 0.7;

/** The 10-bit bus is one set of wires. On the 20-bit bus, C has the even places of the stream and Y the odd ones. */
const BUSES = [
  { name: 'the data', places: [0, 1] },
  { name: 'one half of the 20-bit bus', places: [0] },
  { name: 'one half of the 20-bit bus', places: [1] },
];

interface Repair extends Slip {
  undo(words: Uint16Array): Uint16Array;
}

function reverse(word: number, low: number): number {
  let reversed = 0;
  for (let bit = low; bit < 10; bit++) reversed |= ((word >> bit) & 1) << (9 + low - bit);
  return reversed;
}

function exchange(word: number, a: number, b: number): number {
  return ((word >> a) ^ (word >> b)) & 1 ? word ^ (1 << a) ^ (1 << b) : word;
}

function eachWord(change: (word: number) => number, places = [0, 1]): Repair['undo'] {
  return (words) => words.map((word, at) => (places.includes(at & 1) ? change(word) : word));
}

/** Puts C ahead of Y in each idle pair, and leaves the timing references where they are. */
function reorderIdle(words: Uint16Array): Uint16Array {
  const isLumaFirst = (at: number): boolean => words[at] === BLANK_Y && words[at + 1] === BLANK_C;
  return words.map((word, at) => (isLumaFirst(at) ? BLANK_C : isLumaFirst(at - 1) ? BLANK_Y : word));
}

function* repairs(): Generator<Repair> {
  yield {
    kind: 'swapped-y-c',
    message: 'Y and C are swapped',
    undo: (words) => words.map((word, at) => words[at ^ 1] ?? word),
  };
  yield { kind: 'swapped-y-c', message: 'the multiplex has Y before C, and should run Cb Y Cr Y', undo: reorderIdle };
  yield {
    kind: 'byte-order',
    message: 'the file is big-endian, and a word stream is little-endian',
    undo: eachWord((word) => (word >> 8) | (word << 8)),
  };
  yield {
    kind: 'byte-order',
    message: 'the words are in the top ten bits of each value, and belong in the low ten',
    undo: eachWord((word) => word >> 6),
  };
  yield {
    kind: 'byte-order',
    message: 'the words are 8 bits wide and in the low byte of each value, and belong in bits 2 to 9',
    undo: eachWord((word) => word << 2),
  };
  for (const { name, places } of BUSES) {
    for (const [low, ones] of [
      [0, WORD_MASK],
      [2, TOP_EIGHT_BITS],
    ]) {
      const inverted = `${name} is inverted, as when the legs of each pair are exchanged`;
      const reversed = `the bit order of ${name} is reversed`;
      yield { kind: 'inverted', message: inverted, undo: eachWord((word) => word ^ ones, places) };
      yield { kind: 'reversed-bits', message: reversed, undo: eachWord((word) => reverse(word, low), places) };
      const both = eachWord((word) => reverse(word ^ ones, low), places);
      yield { kind: 'reversed-bits', message: `${reversed}, and it is inverted`, undo: both };
    }
  }
  for (let bit = 0; bit < 10; bit++) {
    const message = `bit ${bit} is inverted, as when the legs of its pair are exchanged`;
    yield { kind: 'inverted', message, undo: eachWord((word) => word ^ (1 << bit)) };
  }
  for (let bit = 1; bit < 9; bit++) {
    const message = `bits ${bit} and ${bit + 1} are exchanged`;
    yield { kind: 'crossed-bits', message, undo: eachWord((word) => exchange(word, bit, bit + 1)) };
  }
}

/** Whether most lines have exact timing references, a line number where one is due, and idle words of the right levels. */
export function looksSound(stream: Uint16Array): boolean {
  const words = stream.map((word) => word & WORD_MASK);
  const geometry = findGeometry(words);
  if (!geometry) return false;
  const { form, formats } = geometry;
  const { savAt, activeAt } = lineLayout(formats[0], form.trsWords, false);
  const headers = readHeaders(words, formats[0], form).filter(({ at }) => at + activeAt <= words.length);
  const sound = headers.filter(
    ({ at, fvh, number }) =>
      words[at + form.trsWords - 1] === xyzWord(fvh) &&
      words[at + activeAt - 1] === xyzWord(fvh - 1) &&
      words[at + activeAt - form.trsWords / 4] === xyzWord(fvh - 1) &&
      (number > 0 || formats[0].family === 'sd') &&
      words[at + savAt - 1] === blankAt(1),
  );
  return sound.length > SOUND_SHARE * headers.length;
}

/** Where 3FF 000 000 starts, if it recurs in the bits that `masks` keeps: one mask for each bus, in turn. */
function recurringPreamble(words: Uint16Array, masks: number[]): number | null {
  const preamble = [WORD_MASK, 0, 0].flatMap((value) => masks.map(() => value));
  const reads = (at: number, value: number): boolean => ((words[at] ^ value) & masks[at % masks.length]) === 0;
  const found: number[] = [];
  for (let at = 0; at + preamble.length < words.length; at++) {
    if (preamble.every((value, index) => reads(at + index, value))) found.push(at);
  }
  const lengths = found.slice(2).map((at, index) => at - found[index]);
  const regular = lengths.filter((length) => length === lengths[0] && length > 1000);
  return regular.length > lengths.length / 2 ? found[0] : null;
}

/** Every wire changes in a timing reference, so one that never changes is stuck. `buses` names those that take turns. */
function findStuckBits(words: Uint16Array, buses: string[]): Slip | null {
  const everHigh = buses.map(() => 0);
  const everLow = buses.map(() => 0);
  for (const [at, word] of words.entries()) {
    everHigh[at % buses.length] |= word;
    everLow[at % buses.length] |= ~word;
  }
  const moving = everHigh.map((high, place) => high & everLow[place] & WORD_MASK);
  const wired = everHigh.some((high) => high & 3) ? WORD_MASK : TOP_EIGHT_BITS;
  const start = recurringPreamble(words, moving);
  if (start === null) return null;
  // A capture may start on either bus, but a timing reference starts on the first.
  const stuck = moving.flatMap((bits, place) =>
    Array.from({ length: 10 }, (_, bit) => bit)
      .filter((bit) => ((wired & ~bits) >> bit) & 1)
      .map((bit) => `bit ${bit}${buses[(start + place) % buses.length]} is stuck at ${(everHigh[place] >> bit) & 1}`),
  );
  if (stuck.length === 0 || stuck.length > 3) return null;
  return { kind: 'stuck-bit', message: stuck.join(', and ') };
}

export function findSlip(words: Uint16Array): Slip | null {
  if (looksSound(words)) return null;
  for (const { kind, message, undo } of repairs()) if (looksSound(undo(words))) return { kind, message };
  return findStuckBits(words, ['']) ?? findStuckBits(words, [' of C', ' of Y']);
}
