// Which line is which: from line numbers where the stream has them, and from the run of F and V where it has none.

import { fieldBit, verticalBit, verticalBitIsFree } from '../formats.ts';
import { type CodeForm, codeAt, findEav, isEav, lineNumberAt } from '../timing-code.ts';
import type { VideoFormat } from '../types.ts';

export interface LineHeader {
  at: number;
  /** Lines since the start of the words. */
  index: number;
  fvh: number;
  /** 0 where there is none. */
  number: number;
}

/** The readable EAVs of words that start at a line. */
export function readHeaders(words: Uint16Array, format: VideoFormat, form: CodeForm): LineHeader[] {
  const headers: LineHeader[] = [];
  let previous = { at: 0, index: 0 };
  for (let at = findEav(words, 0, words.length, form); at >= 0; ) {
    const index = previous.index + Math.round((at - previous.at) / format.lineWords);
    const number = format.family === 'sd' ? 0 : lineNumberAt(words, at, form);
    const header = { at, index, fvh: codeAt(words, at, form), number: number <= format.lines ? number : 0 };
    headers.push(header);
    previous = header;
    const next = at + format.lineWords;
    at = isEav(codeAt(words, next, form)) ? next : findEav(words, at + 1, words.length, form);
  }
  return headers;
}

export function flagsFit(format: VideoFormat, line: number, fvh: number): boolean {
  const verticalFits = ((fvh >> 1) & 1) === verticalBit(format, line) || verticalBitIsFree(format, line);
  return verticalFits && fvh >> 2 === fieldBit(format, line);
}

/** A jump in the line count is believed only if it explains more wrong flags than this. */
const JUMP_MISFITS = 1.5;

/**
 * For each line that the words might start on (line 1 first), how many headers of the next frame would have the wrong
 * F or V. A jump costs JUMP_MISFITS, so that lines lost ahead do not renumber the lines before the loss.
 */
export function misfitsByStart(headers: LineHeader[], format: VideoFormat): number[] {
  const { lines } = format;
  const wrong = Uint8Array.from({ length: 4 * lines }, (_, at) =>
    flagsFit(format, (at >> 2) + 1, (at & 3) << 1) ? 0 : 1,
  );
  const misfits = new Float64Array(lines);
  let least = 0;
  for (const { index, fvh } of headers.filter((header) => header.index < lines).reverse()) {
    const afterJump = least + JUMP_MISFITS;
    least = Infinity;
    for (let start = 0; start < lines; start++) {
      misfits[start] = Math.min(misfits[start], afterJump) + wrong[4 * ((start + index) % lines) + (fvh >> 1)];
      least = Math.min(least, misfits[start]);
    }
  }
  return [...misfits];
}

export interface LineFit {
  firstLine: number;
  misfits: number;
  certain: boolean;
  numbered: boolean;
}

export function fitLines(headers: LineHeader[], format: VideoFormat): LineFit {
  const numbered = headers.filter((header) => header.number > 0);
  const startOf = ({ number, index }: LineHeader): number =>
    ((((number - 1 - index) % format.lines) + format.lines) % format.lines) + 1;
  const confirmed = numbered.filter((header, at) => numbered[at + 1] && startOf(numbered[at + 1]) === startOf(header));
  if (2 * (confirmed.length + 1) > headers.length && numbered.length > 0) {
    const misfits = numbered.filter(({ number, fvh }) => !flagsFit(format, number, fvh)).length;
    return { firstLine: startOf(confirmed[0] ?? numbered[0]), misfits, certain: true, numbered: true };
  }
  const byStart = misfitsByStart(headers, format);
  const misfits = Math.min(...byStart);
  const best = byStart.indexOf(misfits);
  return { firstLine: best + 1, misfits, certain: byStart.lastIndexOf(misfits) === best, numbered: false };
}
