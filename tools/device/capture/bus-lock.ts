// Finds the lines and frames of someone else's bus, from what the capture role samples.
import { fieldBit, verticalBit } from '../../analyze/receiver/formats.ts';
import type { ReceiverOptions, VideoFormat } from '../../analyze/receiver/index.ts';
import { formatsWithSpacing, measureSpacing } from '../../analyze/receiver/lock/geometry.ts';
import { type CodeForm, codeAt, findEav, isEav, UNCORRECTABLE } from '../../analyze/receiver/timing-code.ts';
import { TOP_EIGHT_BITS, WORD_MASK } from '../../analyze/receiver/words.ts';
import type { ConsoleLink } from '../link.ts';
import { joinsOf, joinWords } from './assemble.ts';
import { CELL_WORDS, range, type SampledLine, Sampler } from './sampler.ts';
import type { CaptureOptions } from './types.ts';

const STRETCH_LINES = 16;
const STRETCH_PERIOD = 200;
const ATTEMPTS = 3;
/** The start of each line for two frames and a little more, which shows the length of a frame even if it is wrong. */
const SURVEY = { period: 1300, lines: range(0, 1300), cells: 4 };
const SHORTEST_FRAME_LINES = 200;
/** Fewer wrong EAVs in a row are damage, and this many mean that the lines have moved. */
export const LOST_LINES = 4;

interface Wires {
  sampler: Sampler;
  wordBits: 8 | 10;
}

export interface BusLock extends Wires {
  form: CodeForm;
  /** Words from the start of a sampled line to its EAV. */
  offset: number;
  /** Line 1's serial, modulo the lines of a frame. */
  firstSerial: number;
  /** F, V and H of each line's EAV. */
  codes: number[];
  /** The frames have the wrong number of lines. */
  problem?: string;
}

export interface NoLock extends Wires {
  words: Uint16Array;
  problem: string;
}

export function busOptions({ sampler, wordBits }: Wires): ReceiverOptions {
  return { busBits: 10, wordBits, clockHz: sampler.number('clock') };
}

export function keepBits(words: Uint16Array, wordBits: 8 | 10): Uint16Array {
  return wordBits === 10 ? words : words.map((word) => word & TOP_EIGHT_BITS);
}

function longestRun(lines: SampledLine[]): SampledLine[] {
  const sorted = lines.toSorted((a, b) => a.serial - b.serial);
  const starts = joinsOf(sorted);
  const runs = starts.map((start, index) => sorted.slice(start - 1, (starts[index + 1] ?? Infinity) - 1));
  return runs.reduce((best, run) => (run.length > best.length ? run : best));
}

/** As many words in a row as the board can hold. A request is split only if it comes while its lines are going by. */
async function takeStretch(
  sampler: Sampler,
  options: CaptureOptions,
  { lines = STRETCH_LINES, middle = 0, period = STRETCH_PERIOD } = {},
): Promise<Uint16Array> {
  const count = Math.min(lines, sampler.number('room'));
  const request = { period, lines: range(middle + period - (count >> 1), count, period) };
  let run: SampledLine[] = [];
  for (let attempt = 0; attempt < ATTEMPTS && run.length < count; attempt++)
    run = longestRun(await sampler.take(request, options));
  return joinWords(run);
}

function neverChange(words: Uint16Array, bits: number): boolean {
  return words.every((word) => ((word ^ words[0]) & bits) === 0);
}

function describeNoCodes(words: Uint16Array, hz: number): string {
  const problem = `the clock runs at ${(hz / 1e6).toFixed(1)} MHz, but the data has no timing references`;
  if (neverChange(words, WORD_MASK)) return `${problem}: it never changes`;
  return neverChange(words, 0x300) ? `${problem}; D8 and D9 never change, and an 8-bit bus goes to D2-D9` : problem;
}

/** The number of lines after which F and V repeat. The standard's wins a tie. */
function findPeriod(codes: number[], standardLines: number): number {
  const misfit = (period: number): number =>
    codes.filter((code, index) => {
      const later = codes[index + period] ?? UNCORRECTABLE;
      return code !== later && code !== UNCORRECTABLE && later !== UNCORRECTABLE;
    }).length;
  const periods = range(SHORTEST_FRAME_LINES, Math.max(0, (codes.length >> 1) - SHORTEST_FRAME_LINES + 1));
  return [standardLines, ...periods].reduce((best, period) => (misfit(period) < misfit(best) ? period : best));
}

/** Where the flags fit those of one of the formats best. */
function findLineOne(codes: number[], period: number, formats: VideoFormat[]): number {
  const fits = formats.flatMap((format) => {
    const wanted = range(1, period).map((line) => (fieldBit(format, line) << 2) | (verticalBit(format, line) << 1) | 1);
    return range(0, period).map((start) => wanted.filter((code, at) => code === codes[(start + at) % period]).length);
  });
  return fits.indexOf(Math.max(...fits)) % period;
}

interface Survey {
  offset: number;
  firstSerial: number;
  codes: number[];
  /** The first of the lines that no longer start with an EAV. */
  lost?: number;
}

/** Moves the start of the sampler's lines to an EAV, and reads the EAVs of those that follow. */
async function survey({ sampler, wordBits }: Wires, form: CodeForm, options: CaptureOptions): Promise<Survey> {
  const stretch = keepBits(await takeStretch(sampler, options, { lines: 2 }), wordBits);
  const eav = Math.max(0, findEav(stretch, 0, stretch.length, form)) % sampler.number('words');
  await sampler.link.command(`capture slip ${Math.floor(eav / CELL_WORDS)}`);
  const offset = eav % CELL_WORDS;
  const heads = longestRun(await sampler.take(SURVEY, options));
  const codes = heads.map(({ words }) => codeAt(keepBits(words, wordBits), offset, form));
  const lost = range(0, codes.length - LOST_LINES).find((at) => !codes.slice(at, at + LOST_LINES).some(isEav));
  return { offset, firstSerial: heads[0].serial, codes, lost };
}

async function findFrames(
  wires: Wires,
  form: CodeForm,
  formats: VideoFormat[],
  options: CaptureOptions,
): Promise<BusLock | NoLock> {
  const { lines, lineWords } = formats[0];
  let surveyed = await survey(wires, form, options);
  // If a line of the wrong length went by before the survey began, the survey does not show where it is.
  for (let attempt = 1; attempt < ATTEMPTS && surveyed.lost === 0; attempt++)
    surveyed = await survey(wires, form, options);
  const { offset, firstSerial, codes, lost } = surveyed;
  if (lost !== undefined) {
    const stretch = await takeStretch(wires.sampler, options, { middle: firstSerial + lost, period: lines });
    const problem = `the lines do not all have ${lineWords} words`;
    return { ...wires, words: keepBits(stretch, wires.wordBits), problem };
  }
  const period = findPeriod(codes, lines);
  const start = findLineOne(codes, period, formats);
  return {
    ...wires,
    form,
    offset,
    firstSerial: (firstSerial + start) % period,
    codes: range(start, period, period).map((at) => codes[at]),
    problem: period === lines ? undefined : `a frame has ${period} lines, and should have ${lines}`,
  };
}

export async function lockToBus(link: ConsoleLink, { signal, edge, bits }: CaptureOptions): Promise<BusLock | NoLock> {
  const edgeSetting = Number(edge === 'falling');
  const sampler = await Sampler.start(link, edgeSetting);
  const raw = await takeStretch(sampler, { signal });
  const wordBits = bits ?? (neverChange(raw, 3) && !neverChange(raw, TOP_EIGHT_BITS) ? 8 : 10);
  const words = keepBits(raw, wordBits);
  const spacing = measureSpacing(words);
  if (!spacing) return { sampler, wordBits, words, problem: describeNoCodes(raw, sampler.number('clock')) };
  const formats = formatsWithSpacing(spacing).filter(
    ({ lineWords, busBits }) => lineWords === spacing.lineWords && busBits === 10,
  );
  if (formats.length === 0)
    return { sampler, wordBits, words, problem: `no format on a 10-bit bus has lines of ${spacing.lineWords} words` };
  const wires = { sampler: await Sampler.start(link, edgeSetting, spacing.lineWords), wordBits };
  return findFrames(wires, spacing.form, formats, { signal });
}
