// Words that a test bench wrote as text, one for each clock. On the 20-bit bus Y is the top ten bits.

import type { Radix, ReadOptions } from '../../capture/index.ts';
import { checkSize, LIMITS } from '../../capture/limits.ts';
import { bitsPerDigit, DIGITS, Numerals, RADIX_BASES, UNKNOWN_DIGIT } from '../../capture/radix.ts';
import { Source } from '../../capture/source.ts';
import { isWordList, WordList } from '../../capture/word-list.ts';
import { InputError } from '../../common/errors.ts';
import type { WordSource } from './source.ts';
import { KnownSpan } from './unknown.ts';

const BLOCK_WORDS = 1 << 16;
const WIDTHS = [8, 10, 16, 20];
/** A test bench may print a word from a variable of 64 bits, in binary. */
const MAX_DIGITS = 64;

interface Survey {
  radix: Radix;
  width: number;
  span: KnownSpan;
  notes: string[];
}

export function holdsWordList(path: string): boolean {
  const source = new Source(path, {});
  source.close();
  return isWordList(source.headText() ?? '');
}

/** Every stream has words of all ones in its timing references, and they look different in each radix. */
function radixOf(numerals: Numerals, hasHexMark: boolean, given?: Radix): Radix {
  if (given && !numerals.allows(given)) throw new InputError(`it has digits that are not ${given}`);
  if (given) return given;
  if (numerals.allows('binary') && numerals.longest >= WIDTHS[0]) return 'binary';
  if (!numerals.allows('decimal') || hasHexMark) return 'hex';
  const shown = (['decimal', 'octal'] as const).find(
    (radix) => numerals.allows(radix) && WIDTHS.some((width) => numerals.largestIn(radix) === 2n ** BigInt(width) - 1n),
  );
  if (shown) return shown;
  const choices = numerals.hasLeadingZero ? ['hex' as const] : numerals.readings();
  if (choices.length > 1)
    throw new InputError(`cannot tell the radix of its words; give --radix ${choices.join(' or ')}`);
  return choices[0];
}

/** The digits give the width if they are those of a bus. In a wider variable, the largest word does. */
function widthOf(numerals: Numerals, radix: Radix): number {
  const bits = numerals.bitsIn(radix);
  const possible = WIDTHS.filter((width) => width >= bits);
  if (possible.length === 0) throw new InputError(`its words have ${bits} bits, and a bus has 8, 10, 16 or 20`);
  const hasDigitsOf = (width: number): boolean => Math.ceil(width / bitsPerDigit(radix)) === numerals.longest;
  if (radix === 'hex' && numerals.longest === 3 && bits > 10)
    throw new InputError(`its words have ${bits} bits, and a bus has 8, 10, 16 or 20`);
  return possible[0] === 8 && !hasDigitsOf(8) && hasDigitsOf(10) ? 10 : possible[0];
}

function survey(source: Source): Survey {
  checkSize('the file takes', source.size, LIMITS.fileBytes);
  const list = new WordList(source);
  const numerals = new Numerals();
  const span = new KnownSpan(true);
  const notes: string[] = [];
  while (list.next()) {
    const { bytes, start, end } = list;
    if (list.mayBeCut && numerals.isCutShort(end - start)) {
      notes.push('The file ends with part of a word, which was left out.');
      break;
    }
    if (end === start || end - start > MAX_DIGITS || !numerals.add(bytes, start, end) || numerals.hasMinus)
      throw list.failure('is not a word; write one for each clock, and start a comment with //');
    span.add(numerals.lastIsKnown);
  }
  if (numerals.longest === 0) throw new InputError('it has no word whose bits are all known');
  const radix = radixOf(numerals, list.hasHexMark, source.options.radix);
  return { radix, width: widthOf(numerals, radix), span, notes };
}

/** An unknown digit is read as 0. */
function wordOf({ bytes, start, end }: WordList, base: number): number {
  let value = 0;
  for (let at = start; at < end; at++)
    value = value * base + (DIGITS[bytes[at]] < UNKNOWN_DIGIT ? DIGITS[bytes[at]] : 0);
  return value;
}

function* blocksOf(source: Source, { radix, width, span }: Survey): Generator<Uint16Array> {
  const wordBits = width > 10 ? width / 2 : width;
  const [mask, shift, base] = [(1 << wordBits) - 1, 10 - wordBits, RADIX_BASES[radix]];
  const block = new Uint16Array(BLOCK_WORDS);
  const list = new WordList(source);
  let filled = 0;
  try {
    for (let clock = 0; clock < span.end && list.next(); clock++) {
      if (clock < span.first) continue;
      const value = wordOf(list, base);
      block[filled++] = (value & mask) << shift;
      if (width > 10) block[filled++] = ((value >> wordBits) & mask) << shift;
      if (filled < BLOCK_WORDS) continue;
      yield block;
      filled = 0;
    }
    yield block.subarray(0, filled);
  } finally {
    source.close();
  }
}

/** The file is read twice, for its form and then for its words, so that memory does not grow with it. */
export function readWordList(path: string, options: ReadOptions): WordSource {
  const source = new Source(path, options);
  try {
    const found = survey(source);
    const { radix, width, span, notes } = found;
    return {
      description: `${width}-bit words in ${radix}${width > 10 ? ' (Y in the upper half)' : ''}`,
      busBits: width > 10 ? 20 : 10,
      wordBits: width % 10 === 0 ? 10 : 8,
      unknownWords: span.unknown,
      notes: [...notes, ...span.notes()],
      blocks: (onProgress) => blocksOf(new Source(path, { onProgress }), found),
    };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  } finally {
    source.close();
  }
}
