// Eight equal colour bars, against the values that the format's matrix and white level give (BT.471, SMPTE RP 219).

import type { FindingLog } from '../findings.ts';
import { rowLines } from '../formats.ts';
import type { Matrix, Signal, White } from '../types.ts';
import { encodeColour } from './colour.ts';

const BAR_NAMES = ['white', 'yellow', 'cyan', 'green', 'magenta', 'red', 'blue', 'black'];
const BAR_RGB = ['111', '110', '011', '010', '101', '100', '001', '000'];
/** Y, Cb and Cr within the four words Cb Y Cr Y. */
const COMPONENT_PLACES = [1, 0, 2];
/** Below these, a GOST picture may give way to the information strip. */
const ROWS_ABOVE_STRIP = 540;

export interface BarCoding {
  level: 100 | 75;
  matrix: Matrix;
  white: White;
}

/** Y, Cb and Cr of each bar, from white to black. */
function barCodes({ level, matrix, white }: BarCoding): number[][] {
  return BAR_RGB.map((bits) =>
    encodeColour(
      [...bits].map((bit) => (Number(bit) * level) / 100),
      matrix,
      white,
    ),
  );
}

function median(values: number[]): number {
  return Uint16Array.from(values).sort()[values.length >> 1];
}

export class BarCheck {
  framesChecked = 0;
  private readonly expected: BarCoding;
  private readonly toleranceCodes: number;
  private readonly centres: number[];
  private readonly pictureLines: Set<number>;
  private readonly lines: number[] = [];
  /** For each bar and component, its value on each line so far. */
  private readonly seen: number[][][] = BAR_RGB.map(() => [[], [], []]);

  constructor(
    { format, layout, white, wordBits }: Signal,
    level: 100 | 75,
    private readonly log: FindingLog,
  ) {
    this.expected = { level, matrix: format.matrix, white };
    this.pictureLines = new Set(rowLines(format).slice(0, format.family === 'gost' ? ROWS_ABOVE_STRIP : undefined));
    this.toleranceCodes = wordBits === 10 ? 1 : 3;
    this.centres = BAR_RGB.map((_, bar) => layout.activeAt + 4 * Math.round(((bar + 0.5) * format.width) / 16));
  }

  addLine(words: Uint16Array, line: number): void {
    if (!this.pictureLines.has(line)) return;
    this.lines.push(line);
    for (const [bar, centre] of this.centres.entries()) {
      for (const [component, place] of COMPONENT_PLACES.entries())
        this.seen[bar][component].push(words[centre + place]);
    }
  }

  /** Takes the median down each bar, so that an ident does not disturb it. */
  endFrame(): void {
    const measured = this.seen.map((bar) => bar.map((values) => median(values.splice(0))));
    const [line] = this.lines.splice(0);
    if (line === undefined) return;
    this.framesChecked++;
    const bar = this.firstWrongBar(measured, this.expected);
    if (bar < 0) return;
    const values = `is Y Cb Cr ${measured[bar].join(' ')}, and should be ${barCodes(this.expected)[bar].join(' ')}`;
    const position = { frame: this.log.frame, line, word: this.centres[bar] };
    this.log.addAt('bars', position, `the ${BAR_NAMES[bar]} bar ${values}${this.explain(measured)}`);
  }

  private firstWrongBar(measured: number[][], coding: BarCoding): number {
    const near = (bar: number, codes: number[]): boolean =>
      codes.every((code, component) => Math.abs(code - measured[bar][component]) <= this.toleranceCodes);
    // The EBU's 75% bars keep their white at 100%.
    const [fullWhite] = barCodes({ ...coding, level: 100 });
    return barCodes(coding).findIndex((codes, bar) => !near(bar, codes) && !(bar === 0 && near(bar, fullWhite)));
  }

  private explain(measured: number[][]): string {
    for (const swapped of [false, true]) {
      const values = swapped ? measured.map(([y, cb, cr]) => [y, cr, cb]) : measured;
      const coding = CODINGS.find((other) => this.firstWrongBar(values, other) < 0);
      if (!coding) continue;
      const causes = [
        swapped && 'Cb and Cr are swapped',
        coding.matrix !== this.expected.matrix && `the matrix is BT.${coding.matrix.slice(2)}`,
        coding.white !== this.expected.white && `white is at ${coding.white}`,
        coding.level !== this.expected.level && `these are ${coding.level}% bars`,
      ];
      return `: ${causes.filter(Boolean).join('; ')}`;
    }
    return '';
  }
}

const CODINGS: BarCoding[] = ([100, 75] as const).flatMap((level) =>
  (['bt709', 'bt601'] as const).flatMap((matrix) => ([960, 940] as const).map((white) => ({ level, matrix, white }))),
);
