// GOST R 53540-2009 Tables 1 and 6 to 9; BT.656, SMPTE 274M and SMPTE 296M for the studio formats.
// The transmitter's one description of each format. The receiver keeps its own, so that a slip cannot pass both.

export type Family = 'gost' | 'sd' | 'hd';
export type Scan = 'progressive' | 'interlaced' | 'segmented';

/** The lines of one field, or of a progressive frame, that have V = 0. */
export interface Field {
  firstActive: number;
  lastActive: number;
}

export interface Format {
  name: string;
  aliases: string[];
  family: Family;
  scan: Scan;
  busBits: 10 | 20;
  clockHz: number;
  /** Luma samples in a whole line, and in its active part. */
  lineSamples: number;
  width: number;
  lines: number;
  /** The first field holds the top row of the picture. */
  fields: Field[];
  /** F = 0 from `fieldOneStart` up to, but without, `fieldTwoStart`. */
  fieldOneStart: number;
  fieldTwoStart: number;
  /** RP 168 switching lines, one for each field. */
  switchingLines: number[];
  /** Width over height of one sample. */
  sampleAspect: number;
}

type Raster = Omit<Format, 'name' | 'aliases' | 'busBits' | 'clockHz' | 'lineSamples'>;

function progressive(family: Family, width: number, lines: number, field: Field, switching: number): Raster {
  return {
    family,
    scan: 'progressive',
    width,
    lines,
    fields: [field],
    fieldOneStart: 1,
    fieldTwoStart: lines + 1,
    switchingLines: [switching],
    sampleAspect: 1,
  };
}

const GOST_PROGRESSIVE = progressive('gost', 960, 625, { firstActive: 46, lastActive: 621 }, 6);
const GOST_INTERLACED: Raster = {
  ...GOST_PROGRESSIVE,
  scan: 'interlaced',
  fields: [
    { firstActive: 23, lastActive: 310 },
    { firstActive: 336, lastActive: 623 },
  ],
  fieldTwoStart: 313,
  switchingLines: [6, 319],
};
const GOST_SEGMENTED: Raster = { ...GOST_INTERLACED, scan: 'segmented' };
const SD_625: Raster = { ...GOST_INTERLACED, family: 'sd', width: 720, sampleAspect: 12 / 11 };
const SD_525: Raster = {
  ...SD_625,
  lines: 525,
  fields: [
    { firstActive: 20, lastActive: 263 },
    { firstActive: 283, lastActive: 525 },
  ],
  fieldOneStart: 4,
  fieldTwoStart: 266,
  switchingLines: [10, 273],
  sampleAspect: 10 / 11,
};
const HD_720 = progressive('hd', 1280, 750, { firstActive: 26, lastActive: 745 }, 7);
const HD_1080 = progressive('hd', 1920, 1125, { firstActive: 42, lastActive: 1121 }, 7);
const HD_1080_INTERLACED: Raster = {
  ...HD_1080,
  scan: 'interlaced',
  fields: [
    { firstActive: 21, lastActive: 560 },
    { firstActive: 584, lastActive: 1123 },
  ],
  fieldTwoStart: 564,
  switchingLines: [7, 569],
};

function format(names: string, raster: Raster, busBits: 10 | 20, clockHz: number, lineSamples: number): Format {
  const [name, ...aliases] = names.split(' ');
  return { name, aliases, ...raster, busBits, clockHz, lineSamples };
}

/** Stored settings hold names, not positions, so the order is free; the first is the default. */
export const FORMATS: readonly Format[] = [
  format('625i50 625/50/2:1', GOST_INTERLACED, 10, 37_125_000, 1188),
  format('625p25 625/25/1:1', GOST_PROGRESSIVE, 10, 37_125_000, 1188),
  format('625psf25 625/25/psf', GOST_SEGMENTED, 10, 37_125_000, 1188),
  format('625p50 625/50/1:1', GOST_PROGRESSIVE, 10, 74_250_000, 1188),
  format('625p100 625/100/1:1', GOST_PROGRESSIVE, 20, 74_250_000, 1188),
  format('576i50', SD_625, 10, 27_000_000, 864),
  format('480i59.94', SD_525, 10, 27_000_000, 858),
  format('720p50', HD_720, 20, 74_250_000, 1980),
  format('720p60', HD_720, 20, 74_250_000, 1650),
  format('1080i50', HD_1080_INTERLACED, 20, 74_250_000, 2640),
  format('1080i60', HD_1080_INTERLACED, 20, 74_250_000, 2200),
  format('1080p24', HD_1080, 20, 74_250_000, 2750),
  format('1080p25', HD_1080, 20, 74_250_000, 2640),
  format('1080p30', HD_1080, 20, 74_250_000, 2200),
];

/** Studio rates that need a clock of 74.25 MHz / 1.001. */
export const UNREACHABLE_FORMATS = ['720p59.94', '1080i59.94', '1080p23.98', '1080p23.976', '1080p29.97'];
export const UNREACHABLE_REASON = 'needs a 74.25/1.001 MHz clock, which the PLL cannot make exactly from 12 MHz';

export function findFormat(name: string): Format | undefined {
  const wanted = name.trim().toLowerCase();
  return FORMATS.find((format) => format.name === wanted || format.aliases.includes(wanted));
}

/** The 10-bit bus multiplexes chroma and luma, so it takes two clocks for a luma sample. */
export function lineClocks(format: Format): number {
  return format.lineSamples * (format.busBits === 10 ? 2 : 1);
}

export function frameRateHz(format: Format): number {
  return format.clockHz / (lineClocks(format) * format.lines);
}

/** Lines with V = 0, the information strip included. */
export function activeLines(format: Format): number {
  return format.fields.reduce((sum, field) => sum + field.lastActive - field.firstActive + 1, 0);
}
