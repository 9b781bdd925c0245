// Puts lines that were sampled in different frames together.
import { InputError } from '../../common/errors.ts';
import type { SampledLine } from './sampler.ts';

export function checkLineNumber(line: number, lines: number): void {
  if (!Number.isInteger(line) || line < 1 || line > lines)
    throw new InputError(`there is no line ${line}; the signal has lines 1 to ${lines}`);
}

export function joinWords(lines: SampledLine[]): Uint16Array {
  const lineWords = lines[0].words.length;
  const words = new Uint16Array(lines.length * lineWords);
  for (const [index, line] of lines.entries()) words.set(line.words, index * lineWords);
  return words;
}

/** The lines, from 1, that did not follow the one before them on the wire. */
export function joinsOf(lines: SampledLine[]): number[] {
  return lines.flatMap(({ serial }, index) => (serial - 1 === lines[index - 1]?.serial ? [] : [index + 1]));
}

export function countSourceFrames(lines: SampledLine[]): number {
  return new Set(lines.map(({ serial }, index) => serial - index)).size;
}
