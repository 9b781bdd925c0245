// GOST R 53540-2009 section 7.1, Tables 10 to 12; the line number as in BT.1120.

import { nineBitWord } from './words.ts';

/** Table 11: P3..P0 for each value of F V H. */
const PROTECTION = [0b0000, 0b1101, 0b1011, 0b0110, 0b0111, 0b1010, 0b1100, 0b0001];

export const UNCORRECTABLE = -1;

/** Table 12, indexed by b8..b2 of XYZ. Each code word claims itself and its seven neighbours. */
const CORRECTION = new Int8Array(128).fill(UNCORRECTABLE);
for (const [fvh, protection] of PROTECTION.entries()) {
  for (const flipped of [0, 1, 2, 4, 8, 16, 32, 64]) CORRECTION[((fvh << 4) | protection) ^ flipped] = fvh;
}

/** F, V and H as bits 2, 1 and 0, or UNCORRECTABLE. */
export function decodeXyz(xyz: number): number {
  return CORRECTION[(xyz >> 2) & 127];
}

/** F, V and H as they stand, whatever the protection bits say. */
export function flagsOf(xyz: number): number {
  return (xyz >> 6) & 7;
}

export function xyzWord(fvh: number): number {
  return 0x200 | (fvh << 6) | (PROTECTION[fvh] << 2);
}

/** How timing references look in one capture. */
export interface CodeForm {
  trsWords: 4 | 8;
  /** The first word of the preamble: 3FF, or 3FC without the two low bits. */
  ones: number;
  /** The transmitter's protection bits are wrong by habit, so F, V and H are taken as they stand. */
  unprotected?: boolean;
}

export function readXyz(xyz: number, form: CodeForm): number {
  return form.unprotected ? flagsOf(xyz) : decodeXyz(xyz);
}

export function hasPreamble(words: Uint16Array, at: number, { trsWords, ones }: CodeForm): boolean {
  if (words[at] !== ones) return false;
  if (trsWords === 4) return (words[at + 1] | words[at + 2]) === 0;
  return words[at + 1] === ones && (words[at + 2] | words[at + 3] | words[at + 4] | words[at + 5]) === 0;
}

/** F V H of the timing reference at `at`, or UNCORRECTABLE if no code can be read there. */
export function codeAt(words: Uint16Array, at: number, form: CodeForm): number {
  if (at + form.trsWords > words.length || !hasPreamble(words, at, form)) return UNCORRECTABLE;
  const xyz = words[at + form.trsWords - 1];
  return xyz & 0x200 ? readXyz(xyz, form) : UNCORRECTABLE;
}

export function isEav(fvh: number): boolean {
  return fvh !== UNCORRECTABLE && (fvh & 1) === 1;
}

export function isSav(fvh: number): boolean {
  return fvh !== UNCORRECTABLE && (fvh & 1) === 0;
}

/** The first readable timing reference that starts in [from, to), or -1. */
export function findCode(words: Uint16Array, from: number, to: number, form: CodeForm): number {
  for (let at = from; at < to; at++) {
    if (words[at] === form.ones && codeAt(words, at, form) !== UNCORRECTABLE) return at;
  }
  return -1;
}

export function findEav(words: Uint16Array, from: number, to: number, form: CodeForm): number {
  let at = findCode(words, from, to, form);
  while (at >= 0 && !isEav(codeAt(words, at, form))) at = findCode(words, at + 1, to, form);
  return at;
}

export function lineNumberWord(line: number, index: number): number {
  return nineBitWord((index === 0 ? line & 127 : line >> 7) << 2);
}

/** The line number after the EAV at `at`, or 0 if the words there are not one. */
export function lineNumberAt(words: Uint16Array, at: number, { trsWords }: CodeForm): number {
  const low = words[at + trsWords];
  const high = words[at + trsWords + trsWords / 4];
  const line = ((low >> 2) & 127) | (((high >> 2) & 15) << 7);
  return low === lineNumberWord(line, 0) && high === lineNumberWord(line, 1) ? line : 0;
}
