// GOST R 53540-2009 Tables 1 and 6 to 9; BT.656, SMPTE 274M and SMPTE 296M for the studio formats.
// The transmitter's one description of each format. The receiver keeps its own, so that one mistake cannot pass both.
import type { Bus, Conventions, Field, Format, Raster } from './format.ts';

export * from './format.ts';

const GOST: Conventions = {
  family: 'gost',
  hasLineNumbers: true,
  matrix: 'bt709',
  allowsWhite960: true,
  stripRows: 36,
  isWidescreen: true,
  fontPixelRows: 2,
  patternRateHz: 18_562_500,
  pulseNs: 0,
  fourByThreeSamples: 0,
  timecodeSpace: 'vanc',
  timecodeAfterSwitch: 4,
  afdAfterSwitch: 5,
  hasOwnPayloadId: true,
};
const SD: Conventions = {
  family: 'sd',
  hasLineNumbers: false,
  matrix: 'bt601',
  allowsWhite960: false,
  stripRows: 0,
  isWidescreen: false,
  fontPixelRows: 2,
  patternRateHz: 13_500_000,
  pulseNs: 200,
  fourByThreeSamples: 704,
  timecodeSpace: 'vanc',
  timecodeAfterSwitch: 4,
  afdAfterSwitch: 5,
  hasOwnPayloadId: false,
};
const HD: Conventions = {
  family: 'hd',
  hasLineNumbers: true,
  matrix: 'bt709',
  allowsWhite960: false,
  stripRows: 0,
  isWidescreen: true,
  fontPixelRows: 4,
  patternRateHz: 18_562_500,
  pulseNs: 0,
  fourByThreeSamples: 0,
  timecodeSpace: 'hanc',
  timecodeAfterSwitch: 3,
  afdAfterSwitch: 4,
  hasOwnPayloadId: false,
};

function span(firstActive: number, lastActive: number): Field {
  return { firstActive, lastActive };
}

const GOST_PROGRESSIVE: Raster = {
  ...GOST,
  scan: 'progressive',
  width: 960,
  lines: 625,
  fields: [span(46, 621)],
  fieldOneStart: 1,
  fieldTwoStart: 626,
  switchingLines: [6],
  firstVancLines: [7],
  edhFields: [],
  pllTestRow: 0,
  sampleAspect: 1,
};
const GOST_INTERLACED: Raster = {
  ...GOST_PROGRESSIVE,
  scan: 'interlaced',
  fields: [span(23, 310), span(336, 623)],
  fieldTwoStart: 313,
  switchingLines: [6, 319],
  firstVancLines: [4, 316],
};
const GOST_SEGMENTED: Raster = { ...GOST_INTERLACED, scan: 'segmented' };
// EDH leaves out the half lines of the analogue raster: 23 and 623, or 20, 263 and 283.
const SD_625: Raster = {
  ...GOST_INTERLACED,
  ...SD,
  width: 720,
  firstVancLines: [8, 321],
  edhFields: [span(24, 310), span(336, 622)],
  // Lines 161 and 474.
  pllTestRow: 276,
  sampleAspect: 12 / 11,
};
const SD_525: Raster = {
  ...SD_625,
  lines: 525,
  fields: [span(20, 263), span(283, 525)],
  fieldOneStart: 4,
  fieldTwoStart: 266,
  switchingLines: [10, 273],
  firstVancLines: [12, 275],
  edhFields: [span(21, 262), span(284, 525)],
  // Lines 141 and 403.
  pllTestRow: 241,
  sampleAspect: 10 / 11,
};
const HD_720: Raster = {
  ...HD,
  scan: 'progressive',
  width: 1280,
  lines: 750,
  fields: [span(26, 745)],
  fieldOneStart: 1,
  fieldTwoStart: 751,
  switchingLines: [7],
  firstVancLines: [9],
  edhFields: [],
  pllTestRow: 0,
  sampleAspect: 1,
};
const HD_1080: Raster = { ...HD_720, width: 1920, lines: 1125, fields: [span(42, 1121)], fieldTwoStart: 1126 };
const HD_1080_INTERLACED: Raster = {
  ...HD_1080,
  scan: 'interlaced',
  fields: [span(21, 560), span(584, 1123)],
  fieldTwoStart: 564,
  switchingLines: [7, 569],
  firstVancLines: [9, 571],
};

const GOST_10: Bus = { busBits: 10, audioStandard: '272M', lineCrc: 'never', allowsDoubledTrs: true };
const GOST_20: Bus = { busBits: 20, audioStandard: '299M', lineCrc: 'optional', allowsDoubledTrs: false };
const SD_10: Bus = { busBits: 10, audioStandard: '272M', lineCrc: 'never', allowsDoubledTrs: false };
const HD_20: Bus = { busBits: 20, audioStandard: '299M', lineCrc: 'always', allowsDoubledTrs: false };

function format(
  names: string,
  raster: Raster,
  bus: Bus,
  clockHz: number,
  lineSamples: number,
  audioSequence: number[],
  payloadId: number,
): Format {
  const [name, ...aliases] = names.split(' ');
  return { name, aliases, ...raster, ...bus, clockHz, lineSamples, audioSequence, payloadId };
}

/**
 * Stored settings hold names, not positions, so the order is free; the first is the default.
 * The GOST formats take the payload ID of SD, with the bits for 960 samples and 16:9.
 */
export const FORMATS: readonly Format[] = [
  format('625i50 625/50/2:1', GOST_INTERLACED, GOST_10, 37_125_000, 1188, [1920], 0x8105c001),
  format('625p25 625/25/1:1', GOST_PROGRESSIVE, GOST_10, 37_125_000, 1188, [1920], 0x81c5c001),
  format('625psf25 625/25/psf', GOST_SEGMENTED, GOST_10, 37_125_000, 1188, [1920], 0x8145c001),
  format('625p50 625/50/1:1', GOST_PROGRESSIVE, GOST_10, 74_250_000, 1188, [960], 0x81c9c001),
  format('625p100 625/100/1:1', GOST_PROGRESSIVE, GOST_20, 74_250_000, 1188, [480], 0x81cdc001),
  format('576i50', SD_625, SD_10, 27_000_000, 864, [1920], 0x81050001),
  format('480i59.94', SD_525, SD_10, 27_000_000, 858, [1602, 1601, 1602, 1601, 1602], 0x81060001),
  format('720p50', HD_720, HD_20, 74_250_000, 1980, [960], 0x84490001),
  format('720p60', HD_720, HD_20, 74_250_000, 1650, [800], 0x844b0001),
  format('1080i50', HD_1080_INTERLACED, HD_20, 74_250_000, 2640, [1920], 0x85052001),
  format('1080i60', HD_1080_INTERLACED, HD_20, 74_250_000, 2200, [1600], 0x85072001),
  format('1080p24', HD_1080, HD_20, 74_250_000, 2750, [2000], 0x85c32001),
  format('1080p25', HD_1080, HD_20, 74_250_000, 2640, [1920], 0x85c52001),
  format('1080p30', HD_1080, HD_20, 74_250_000, 2200, [1600], 0x85c72001),
];

/** Studio rates that need a clock of 74.25 MHz / 1.001. */
export const UNREACHABLE_FORMATS = ['720p59.94', '1080i59.94', '1080p23.98', '1080p23.976', '1080p29.97'];
export const UNREACHABLE_REASON = 'needs a 74.25/1.001 MHz clock, which the PLL cannot make exactly from 12 MHz';

export function findFormat(name: string): Format | undefined {
  const wanted = name.trim().toLowerCase();
  return FORMATS.find((format) => format.name === wanted || format.aliases.includes(wanted));
}
