// Which line is which: from line numbers where the stream has them, and from the run of F and V where it has none.

import { fieldBit, verticalBit, verticalBitIsFree } from '../formats.ts';
import { type CodeForm, codeAt, findEav, isEav, lineNumberAt } from '../timing-code.ts';
import type { VideoFormat } from '../types.ts';
import { blankAt } from '../words.ts';

export interface LineHeader {
  at: number;
  /** Lines since the start of the words. */
  index: number;
  fvh: number;
  /** 0 where there is none. */
  number: number;
  /** The middle of the active line is not at blanking level. */
  hasPicture: boolean;
}

/** The readable EAVs of words that start at a line. */
export function readHeaders(words: Uint16Array, format: VideoFormat, form: CodeForm): LineHeader[] {
  const headers: LineHeader[] = [];
  let previous = { at: 0, index: 0 };
  for (let at = findEav(words, 0, words.length, form); at >= 0; ) {
    const index = previous.index + Math.round((at - previous.at) / format.lineWords);
    const number = format.family === 'sd' ? 0 : lineNumberAt(words, at, form);
    const middle = at + format.lineWords - format.width;
    const hasPicture = words.subarray(middle, middle + 4).some((word, place) => word !== blankAt(place));
    const header = { at, index, fvh: codeAt(words, at, form), number: number <= format.lines ? number : 0, hasPicture };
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

/**
 * What each explanation of the flags costs. A transmitter that misplaces one edge of F or V has made one mistake,
 * however many lines it covers, so the price is for each run of wrong lines, and its length counts for little. A jump in
 * the line count moves every later edge, and is believed only if it explains more than one.
 */
export const JUMP_MISFIT = 1500;
/** After a line of the wrong length, lost lines are no surprise. */
const JUMP_AT_BREAK_MISFIT = 500;
/** A V edge that is more than a dozen lines from its place is likelier to be a jump. */
const V_LINE_MISFIT = 40;
const [WRONG_V, WRONG_F, BLANKED_PICTURE] = [1, 2, 4];
const RUN_MISFITS = Array.from(
  { length: 8 },
  (_, faults) => (faults & WRONG_V ? 1000 : 0) + (faults & WRONG_F ? 1050 : 0) + (faults & BLANKED_PICTURE ? 1100 : 0),
);

/** The faults that a header would have on each line, at `8 * (line - 1)` plus its V, F and picture as bits 0 to 2. */
function faultTable(format: VideoFormat): Uint8Array {
  return Uint8Array.from({ length: 8 * format.lines }, (_, at) => {
    const line = (at >> 3) + 1;
    const wrongF = ((at >> 1) & 1) !== fieldBit(format, line) ? WRONG_F : 0;
    if (verticalBitIsFree(format, line)) return wrongF;
    const vertical = verticalBit(format, line);
    return wrongF | ((at & 1) !== vertical ? WRONG_V : 0) | (at & 4 && vertical ? BLANKED_PICTURE : 0);
  });
}

function weighStarts(headers: LineHeader[], format: VideoFormat, heedPicture: boolean): number[] {
  const { lines } = format;
  const table = faultTable(format);
  const misfits = new Float64Array(lines);
  const nextFaults = new Uint8Array(lines);
  let least = 0;
  const isStuck = headers.every(({ fvh }) => (fvh & 2) === (headers[0].fvh & 2));
  let next: LineHeader | undefined;
  for (const current of headers.filter((header) => header.index < lines).reverse()) {
    const { at, index, fvh, hasPicture } = current;
    const isBroken = next !== undefined && next.at - at !== format.lineWords;
    const afterJump = least + (isBroken ? JUMP_AT_BREAK_MISFIT : JUMP_MISFIT);
    next = current;
    const header = (fvh >> 1) | (heedPicture && hasPicture ? 4 : 0);
    least = Infinity;
    for (let start = 0; start < lines; start++) {
      const faults = table[8 * ((start + index) % lines) + header];
      const unbroken = misfits[start] + RUN_MISFITS[faults & ~nextFaults[start]];
      misfits[start] =
        Math.min(unbroken, afterJump + RUN_MISFITS[faults]) +
        (faults & (WRONG_V | BLANKED_PICTURE) && !isStuck ? V_LINE_MISFIT : Math.sign(faults));
      nextFaults[start] = faults;
      least = Math.min(least, misfits[start]);
    }
  }
  return [...misfits];
}

/** For each line that the words might start on (line 1 first), how badly the headers of the next frame would fit. */
export function misfitsByStart(headers: LineHeader[], format: VideoFormat): number[] {
  const byFlags = weighStarts(headers, format, false);
  // Field blanking may carry teletext, so the picture is heeded only to choose between a wrong F and a wrong V.
  return byFlags.includes(0) ? byFlags : weighStarts(headers, format, true);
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
    const table = faultTable(format);
    const faults = numbered.map(({ number, fvh }) => table[8 * (number - 1) + (fvh >> 1)]);
    const misfits = faults.reduce((sum, now, at) => sum + RUN_MISFITS[now & ~(faults[at - 1] ?? 0)], 0);
    return { firstLine: startOf(confirmed[0] ?? numbered[0]), misfits, certain: true, numbered: true };
  }
  const byStart = misfitsByStart(headers, format);
  const misfits = Math.min(...byStart);
  const best = byStart.indexOf(misfits);
  return { firstLine: best + 1, misfits, certain: byStart.lastIndexOf(misfits) === best, numbered: false };
}
