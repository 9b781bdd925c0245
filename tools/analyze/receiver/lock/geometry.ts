// The first step of locking: the form of the timing references, and the lengths of line and picture between them.

import { VIDEO_FORMATS } from '../formats.ts';
import { type CodeForm, codeAt, findCode, isEav } from '../timing-code.ts';
import type { VideoFormat } from '../types.ts';
import { TOP_EIGHT_BITS, WORD_MASK } from '../words.ts';
import { judgeProtection } from './protection.ts';

/** A transmitter whose every line is a little wrong still locks, so that its fault can be named. */
const LENGTH_TOLERANCE = 0.02;

export const CODE_FORMS: CodeForm[] = [WORD_MASK, TOP_EIGHT_BITS].flatMap((ones) => [
  { trsWords: 4, ones },
  { trsWords: 8, ones },
]);

export interface Spacing {
  form: CodeForm;
  lineWords: number;
  activeWords: number;
}

export interface Geometry {
  form: CodeForm;
  /** The formats with these lengths. They differ only in F and V, the bus or the clock. */
  formats: VideoFormat[];
}

function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

/** The usual distances between timing references, if there is an SAV after an EAV and an EAV after an SAV. */
export function measureSpacing(words: Uint16Array): Spacing | null {
  let best: Spacing | null = null;
  let mostGaps = 0;
  const lowBitsUsed = words.some((word) => word & 3);
  for (const plain of CODE_FORMS) {
    if (plain.ones === TOP_EIGHT_BITS && lowBitsUsed) continue;
    const form = judgeProtection(words, plain);
    const blankingGaps: number[] = [];
    const activeGaps: number[] = [];
    for (let at = findCode(words, 0, words.length, form); at >= 0; ) {
      const next = findCode(words, at + 1, words.length, form);
      const opensBlanking = isEav(codeAt(words, at, form));
      if (next >= 0 && opensBlanking !== isEav(codeAt(words, next, form))) {
        (opensBlanking ? blankingGaps : activeGaps).push(next - at);
      }
      at = next;
    }
    const gaps = Math.min(blankingGaps.length, activeGaps.length);
    if (gaps <= mostGaps) continue;
    mostGaps = gaps;
    const active = commonest(activeGaps);
    best = { form, lineWords: commonest(blankingGaps) + active, activeWords: active - form.trsWords };
  }
  return best;
}

export function formatsWithSpacing({ form, lineWords, activeWords }: Spacing): VideoFormat[] {
  const misfit = (format: VideoFormat): number =>
    (Math.abs(format.lineWords - lineWords) + Math.abs(2 * format.width - activeWords)) / format.lineWords;
  const possible = VIDEO_FORMATS.filter((format) =>
    form.trsWords === 4 ? format.busBits === 10 : format.family !== 'sd',
  );
  const least = Math.min(LENGTH_TOLERANCE, ...possible.map(misfit));
  return possible.filter((format) => misfit(format) === least);
}

export function findGeometry(words: Uint16Array): Geometry | null {
  const spacing = measureSpacing(words);
  const formats = spacing ? formatsWithSpacing(spacing) : [];
  return spacing && formats.length > 0 ? { form: spacing.form, formats } : null;
}

export function sameGeometry(a: Geometry, b: Geometry): boolean {
  return a.form.trsWords === b.form.trsWords && a.form.ones === b.form.ones && a.formats[0] === b.formats[0];
}
