// Puts wrong F and V flags into a designer's words: an edge that is early or late, or a flag that is stuck or inverted.

import { fieldBit, verticalBit, verticalBitIsFree } from './formats.ts';
import type { VideoFormat } from './types.ts';

const FLAGS = [
  { name: 'F', mask: 4, rightOn: fieldBit },
  { name: 'V', mask: 2, rightOn: verticalBit },
];
const UNSEEN = -1;
/** More separate faults than this are noise, and have no one cause. */
const MAX_CAUSES = 6;

/** Consecutive lines on which one flag of the EAV is wrong. */
interface Run {
  first: number;
  length: number;
}

function countLines(count: number): string {
  return `${count} line${count === 1 ? '' : 's'}`;
}

export class FlagFaults {
  /** F V H of each line's EAV and SAV, the first time that it came. */
  private readonly eavs: Int8Array;
  private readonly savs: Int8Array;

  constructor(
    private readonly format: VideoFormat,
    private readonly numbered: boolean,
  ) {
    this.eavs = new Int8Array(format.lines + 1).fill(UNSEEN);
    this.savs = this.eavs.slice();
  }

  add(line: number, isEav: boolean, fvh: number): void {
    const seen = isEav ? this.eavs : this.savs;
    if (seen[line] === UNSEEN) seen[line] = fvh;
  }

  causes(): string[] {
    const shifts: number[] = [];
    const causes = FLAGS.flatMap((flag) => this.describe(flag, shifts));
    if (this.numbered && shifts.length > 1 && shifts.every((shift) => shift !== 0 && shift === shifts[0])) {
      const [shift] = shifts;
      const [flags, numbers] = shift > 0 ? ['late', 'high'] : ['early', 'low'];
      const size = Math.abs(shift);
      return [
        `every edge of F and V is ${countLines(size)} ${flags}, or else the line numbers are ${size} too ${numbers}`,
      ];
    }
    return causes.length > MAX_CAUSES ? [] : causes;
  }

  /** Adds to `shifts` how late each edge is that was seen. */
  private describe({ name, mask, rightOn }: (typeof FLAGS)[number], shifts: number[]): string[] {
    const { format, eavs, savs } = this;
    const wrap = (line: number): number => ((line - 1 + format.lines) % format.lines) + 1;
    const right = (line: number): number => rightOn(format, wrap(line));
    const isJudged = (codes: Int8Array, line: number): boolean =>
      codes[wrap(line)] !== UNSEEN && !(name === 'V' && verticalBitIsFree(format, wrap(line)));
    const sent = (codes: Int8Array, line: number): number => (codes[wrap(line)] & mask ? 1 : 0);
    const isWrong = (codes: Int8Array, line: number): boolean =>
      isJudged(codes, line) && sent(codes, line) !== right(line);
    const lines = Array.from({ length: format.lines }, (_, index) => index + 1);
    const seen = lines.filter((line) => isJudged(eavs, line));
    const edges = lines.filter((line) => right(line) !== right(line - 1) && eavs[line] !== UNSEEN);

    if (new Set(seen.map(right)).size === 2 && seen.length > format.lines / 2) {
      if (seen.every((line) => isWrong(eavs, line))) return [`${name} is inverted`];
      if (new Set(seen.map((line) => sent(eavs, line))).size === 1) return [`${name} is always ${sent(eavs, seen[0])}`];
    }
    const runs = seen
      .filter((line) => isWrong(eavs, line) && !isWrong(eavs, line - 1))
      .map((first): Run => {
        let length = 1;
        while (isWrong(eavs, first + length)) length++;
        return { first, length };
      });
    const atSav = new Set<string>();
    const shifted = edges.flatMap((edge) => {
      const late = runs.find(({ first }) => first === edge);
      const early = runs.find(({ first, length }) => wrap(first + length) === edge);
      const shift = late?.length ?? -(early?.length ?? 0);
      const onlyEav = Math.abs(shift) === 1 && !isWrong(savs, late ? edge : edge - 1) && isJudged(savs, edge);
      const onlySav = shift === 0 && (isWrong(savs, edge) || isWrong(savs, edge - 1));
      shifts.push(onlyEav ? 0 : shift);
      if (onlyEav || onlySav) atSav.add(`${name} changes at an SAV, and may change only at an EAV`);
      if (shift === 0 || onlyEav || !isJudged(eavs, late ? edge + shift : edge + shift - 1)) return [];
      const when = `${countLines(Math.abs(shift))} ${shift > 0 ? 'late' : 'early'}`;
      return `${name} goes to ${right(edge)} on line ${wrap(edge + shift)}, ${when}: it should on line ${edge}`;
    });
    return [...atSav, ...shifted];
  }
}
