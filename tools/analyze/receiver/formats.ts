// GOST R 53540-2009 Tables 1 and 7 to 9; BT.656 Table 1; SMPTE 274M and 296M; RP 168.
// Kept apart from the transmitter's table on purpose, so that one slip cannot pass through both.

import { InputError } from '../../common/errors.ts';
import type { LineLayout, LineRange, Scan, VideoFormat } from './types.ts';

type Raster = Omit<VideoFormat, 'name' | 'aliases' | 'scan' | 'busBits' | 'clockHz' | 'frameRate' | 'lineWords'>;
type Fields = Pick<Raster, 'lines' | 'activeLines' | 'firstField' | 'switchingLines'>;

/** The standards give the lines with V = 1; the active lines are the gaps between those ranges. */
function fields(lines: number, firstField: LineRange, switchingLines: number[], ...blanked: LineRange[]): Fields {
  const gaps = blanked.map(([, last], index): LineRange => [last + 1, (blanked[index + 1]?.[0] ?? lines + 1) - 1]);
  return { lines, firstField, switchingLines, activeLines: gaps.filter(([first, last]) => first <= last) };
}

const I625 = fields(625, [1, 312], [6, 319], [1, 22], [311, 335], [624, 625]);
const P625 = fields(625, [1, 625], [6], [1, 45], [622, 625]);
const I525 = fields(525, [4, 265], [10, 273], [1, 19], [264, 282]);
const P750 = fields(750, [1, 750], [7], [1, 25], [746, 750]);
const I1125 = fields(1125, [1, 563], [7, 569], [1, 20], [561, 583], [1124, 1125]);
const P1125 = fields(1125, [1, 1125], [7], [1, 41], [1122, 1125]);

const GOST = { family: 'gost', width: 960, matrix: 'bt709', sampleAspect: [1, 1] } as const;
const SD = { family: 'sd', width: 720, matrix: 'bt601' } as const;
const HD = { family: 'hd', matrix: 'bt709', sampleAspect: [1, 1] } as const;

function define(names: string[], scan: Scan, rate: number, busBits: 10 | 20, mhz: number, raster: Raster): VideoFormat {
  const frameRate = Number.isInteger(rate) ? ([rate, 1] as const) : ([Math.round(rate) * 1000, 1001] as const);
  const clockHz = mhz * 1e6;
  const lineWords = Math.round((clockHz * (busBits / 10) * frameRate[1]) / (frameRate[0] * raster.lines));
  return { name: names[0], aliases: names.slice(1), scan, frameRate, busBits, clockHz, lineWords, ...raster };
}

export const VIDEO_FORMATS: readonly VideoFormat[] = [
  define(['625i50', '625/50/2:1'], 'interlaced', 25, 10, 37.125, { ...GOST, ...I625 }),
  define(['625p25', '625/25/1:1'], 'progressive', 25, 10, 37.125, { ...GOST, ...P625 }),
  define(['625psf25', '625/25/psf'], 'segmented', 25, 10, 37.125, { ...GOST, ...I625 }),
  define(['625p50', '625/50/1:1'], 'progressive', 50, 10, 74.25, { ...GOST, ...P625 }),
  define(['625p100', '625/100/1:1'], 'progressive', 100, 20, 74.25, { ...GOST, ...P625 }),
  define(['576i50'], 'interlaced', 25, 10, 27, { ...SD, ...I625, sampleAspect: [12, 11] }),
  define(['480i59.94'], 'interlaced', 29.97, 10, 27, { ...SD, ...I525, sampleAspect: [10, 11] }),
  define(['720p50'], 'progressive', 50, 20, 74.25, { ...HD, ...P750, width: 1280 }),
  define(['720p60'], 'progressive', 60, 20, 74.25, { ...HD, ...P750, width: 1280 }),
  define(['1080i50'], 'interlaced', 25, 20, 74.25, { ...HD, ...I1125, width: 1920 }),
  define(['1080i60'], 'interlaced', 30, 20, 74.25, { ...HD, ...I1125, width: 1920 }),
  define(['1080p24'], 'progressive', 24, 20, 74.25, { ...HD, ...P1125, width: 1920 }),
  define(['1080p25'], 'progressive', 25, 20, 74.25, { ...HD, ...P1125, width: 1920 }),
  define(['1080p30'], 'progressive', 30, 20, 74.25, { ...HD, ...P1125, width: 1920 }),
];

export function videoFormat(name: string): VideoFormat {
  const key = name.trim().toLowerCase();
  const found = VIDEO_FORMATS.find((format) => [format.name, ...format.aliases].includes(key));
  if (found) return found;
  const names = VIDEO_FORMATS.map((format) => format.name).join(', ');
  throw new InputError(`unknown format ${JSON.stringify(name)}; the formats are ${names}`);
}

export function framesPerSecond(format: VideoFormat): number {
  return format.frameRate[0] / format.frameRate[1];
}

export function within(line: number, [first, last]: LineRange): boolean {
  return line >= first && line <= last;
}

export function fieldBit(format: VideoFormat, line: number): number {
  return within(line, format.firstField) ? 0 : 1;
}

export function verticalBit(format: VideoFormat, line: number): number {
  return format.activeLines.some((range) => within(line, range)) ? 0 : 1;
}

/** Older 525-line equipment may clear V as early as lines 10 and 273 (the notes to BT.656 Table 1). */
export function verticalBitIsFree(format: VideoFormat, line: number): boolean {
  return format.lines === 525 && (within(line, [10, 19]) || within(line, [273, 282]));
}

/** The line that carries each row of the picture, from the top. */
export function rowLines(format: VideoFormat): number[] {
  const [upper, lower] = format.activeLines;
  const rows: number[] = [];
  for (let offset = 0; upper[0] + offset <= upper[1]; offset++) {
    rows.push(upper[0] + offset);
    if (lower && lower[0] + offset <= lower[1]) rows.push(lower[0] + offset);
  }
  return rows;
}

export function lineLayout(format: VideoFormat, trsWords: 4 | 8, hasCrc: boolean): LineLayout {
  const pairWords = trsWords / 2;
  const numbered = format.family !== 'sd';
  const activeAt = format.lineWords - 2 * format.width;
  return {
    trsWords,
    lineNumberAt: numbered ? trsWords : null,
    crcAt: hasCrc ? trsWords + pairWords : null,
    hancAt: trsWords + (numbered ? pairWords : 0) + (hasCrc ? pairWords : 0),
    savAt: activeAt - trsWords,
    activeAt,
    lineWords: format.lineWords,
  };
}
