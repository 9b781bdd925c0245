// The CTA-861 formats that the bus can carry, as the HDMI driver needs them. The virtual monitor keeps its own table.

/** Horizontal figures are in luma samples, before any is repeated. Vertical ones are a field's. */
export interface HdmiFormat {
  /** Its name in formats.ts, if it is built in. */
  name?: string;
  /** The video identification codes; 0 where the format has no such aspect. */
  vic4By3: number;
  vic16By9: number;
  width: number;
  lineSamples: number;
  lines: number;
  frameRate: number;
  /** The active lines of a field. */
  rows: number;
  hFront: number;
  hSync: number;
  vFront: number;
  vSync: number;
  hasNegativeSyncs: boolean;
}

const SD = { width: 720, hasNegativeSyncs: true };
const LINES_625 = { ...SD, lineSamples: 864, lines: 625, hFront: 12 };
const LINES_525 = { ...SD, lineSamples: 858, lines: 525, hSync: 62 };
const HD = { vic4By3: 0, vSync: 5, hasNegativeSyncs: false };
const P720 = { ...HD, width: 1280, lines: 750, rows: 720, hSync: 40, vFront: 5 };
const P1080 = { ...HD, width: 1920, lines: 1125, rows: 1080, hSync: 44, vFront: 4 };
const I1080 = { ...P1080, rows: 540, vFront: 2 };
const VGA = { ...SD, width: 640, lineSamples: 800, lines: 525, rows: 480, hFront: 16, hSync: 96 };

/** The built-in ones come first, in the order in which `status` suggests them. */
export const HDMI_FORMATS: readonly HdmiFormat[] = [
  { ...P720, name: '720p60', vic16By9: 4, lineSamples: 1650, frameRate: 60, hFront: 110 },
  { ...P720, name: '720p50', vic16By9: 19, lineSamples: 1980, frameRate: 50, hFront: 440 },
  { ...I1080, name: '1080i50', vic16By9: 20, lineSamples: 2640, frameRate: 25, hFront: 528 },
  { ...I1080, name: '1080i60', vic16By9: 5, lineSamples: 2200, frameRate: 30, hFront: 88 },
  { ...P1080, name: '1080p24', vic16By9: 32, lineSamples: 2750, frameRate: 24, hFront: 638 },
  { ...P1080, name: '1080p25', vic16By9: 33, lineSamples: 2640, frameRate: 25, hFront: 528 },
  { ...P1080, name: '1080p30', vic16By9: 34, lineSamples: 2200, frameRate: 30, hFront: 88 },
  { ...LINES_625, name: '576i50', vic4By3: 21, vic16By9: 22, frameRate: 25, rows: 288, hSync: 63, vFront: 2, vSync: 3 },
  {
    ...LINES_525,
    name: '480i59.94',
    vic4By3: 6,
    vic16By9: 7,
    frameRate: 30,
    rows: 240,
    hFront: 19,
    vFront: 4,
    vSync: 3,
  },
  { ...LINES_625, vic4By3: 17, vic16By9: 18, frameRate: 50, rows: 576, hSync: 64, vFront: 5, vSync: 5 },
  { ...LINES_525, vic4By3: 2, vic16By9: 3, frameRate: 60, rows: 480, hFront: 16, vFront: 9, vSync: 6 },
  { ...VGA, vic4By3: 1, vic16By9: 0, frameRate: 60, vFront: 10, vSync: 2 },
];
