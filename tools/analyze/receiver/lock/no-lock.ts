// Says how far words that do not lock got: the first thing about their timing references that is wrong.

import { hasPreamble } from '../timing-code.ts';
import { hex, TOP_EIGHT_BITS, WORD_MASK } from '../words.ts';
import { CODE_FORMS, formatsWithSpacing, measureSpacing, type Spacing } from './geometry.ts';

const MIN_PREAMBLES = 3;
const MAX_XYZ_WORDS = 8;

function describeSpacing({ form, lineWords, activeWords }: Spacing): string {
  const fits = (spacing: Spacing): boolean => formatsWithSpacing(spacing).length > 0;
  const lengths = `lines of ${lineWords} words, ${activeWords} of them active`;
  if (fits({ form, lineWords, activeWords: lineWords - activeWords - 2 * form.trsWords })) {
    return `H is inverted: the EAV has H = 0 and the SAV has H = 1, which gives ${lengths}`;
  }
  const whole = { form: { ...form, trsWords: 8 as const }, lineWords: 2 * lineWords, activeWords: 2 * activeWords };
  const meaning = form.trsWords === 4 && fits(whole) ? 'one half of a 20-bit bus' : 'no known format';
  return `timing references mark ${lengths}, which is ${meaning}`;
}

/** Preambles recur, and the words after them do not make an EAV and an SAV. */
function describePreambles(words: Uint16Array): string | undefined {
  for (const form of CODE_FORMS.toReversed()) {
    const places = [...words.keys()].filter((at) => at + form.trsWords <= words.length && hasPreamble(words, at, form));
    const sent = [...new Set(places.map((at) => words[at + form.trsWords - 1]))];
    if (places.length < MIN_PREAMBLES || sent.length > MAX_XYZ_WORDS) continue;
    if (form.ones === TOP_EIGHT_BITS && words.some((word) => word & 3)) {
      return 'the timing references start with 3FC; on a 10-bit bus all ten bits must be 1, which is 3FF';
    }
    const found = `the words after the preamble are ${sent.map((xyz) => hex(xyz)).join(', ')}`;
    if (sent.some((xyz) => xyz < 0x200)) return `the top bit of XYZ must be 1, and ${found}`;
    if (sent.every((xyz) => xyz & 0x40)) return `there is no SAV (H = 0): ${found}`;
    if (sent.every((xyz) => ~xyz & 0x40)) return `there is no EAV (H = 1): ${found}`;
  }
  return undefined;
}

export function describeNoLock(stream: Uint16Array): string {
  if (stream.length === 0) return 'there are no words';
  if (stream.every((word) => word === stream[0])) return 'the data never changes';
  const words = stream.map((word) => word & WORD_MASK);
  const spacing = measureSpacing(words);
  return spacing ? describeSpacing(spacing) : (describePreambles(words) ?? 'no run of timing references was found');
}
