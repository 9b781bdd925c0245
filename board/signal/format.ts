// What a format is. Each property is stated: no code may work one out from another, as in "525 lines means 59.94 Hz".
// formats.ts has the values, and format-limits.ts says which values the firmware can send.

export type Family = 'gost' | 'sd' | 'hd';
export type Scan = 'progressive' | 'interlaced' | 'segmented';

/** The lines of one field, or of a progressive frame, that have V = 0. */
export interface Field {
  firstActive: number;
  lastActive: number;
}

/** What a standard gives to all of its formats. */
export interface Conventions {
  /** Formats of one family share a stored picture. */
  family: Family;
  /** Whether EAV is followed by the line's number. */
  hasLineNumbers: boolean;
  matrix: 'bt601' | 'bt709';
  /** Whether `white` can be 960. Otherwise it is 940. */
  allowsWhite960: boolean;
  /** The rows of the information strip below the picture; 0 if there is none. */
  stripRows: number;
  /** Whether the picture is always 16:9. Otherwise the `aspect` setting decides. */
  isWidescreen: boolean;
  /** The height of a font pixel, in rows. It is even, so that interlaced text does not flicker. */
  fontPixelRows: number;
  /** The sample rate at which the frequencies and times in the patterns are true. */
  patternRateHz: number;
  /** The half-amplitude width of the 2T pulse; 0 for two and a half samples. */
  pulseNs: number;
  /** The width of the picture's 4:3 part; 0 for four thirds of its rows. */
  fourByThreeSamples: number;
  /** The blanking that carries the time code packet, and its distance in lines from the switching line. */
  timecodeSpace: 'hanc' | 'vanc';
  timecodeAfterSwitch: number;
  afdAfterSwitch: number;
  /** No payload ID is registered for the format, so a user packet marks the one that is sent as our own. */
  hasOwnPayloadId: boolean;
}

/** The lines of a frame, and the active samples of a line. */
export interface Raster extends Conventions {
  scan: Scan;
  width: number;
  lines: number;
  /** The first field holds the top row of the picture. */
  fields: Field[];
  /** F = 0 from `fieldOneStart` up to, but without, `fieldTwoStart`. */
  fieldOneStart: number;
  fieldTwoStart: number;
  /** RP 168 switching lines, one for each field. */
  switchingLines: number[];
  /** The first line of each field's blanking that may carry packets. */
  firstVancLines: number[];
  /** The lines of each field that EDH's picture CRC covers. It is empty where RP 165 does not apply. */
  edhFields: Field[];
  /** The picture row at which the check field's PLL test starts; 0 for the middle. */
  pllTestRow: number;
  /** Width over height of one sample. */
  sampleAspect: number;
}

/** How the words reach the pins. */
export interface Bus {
  busBits: 10 | 20;
  audioStandard: '272M' | '299M';
  /** Whether lines carry CRC-18. The `crc` setting decides where it is optional. */
  lineCrc: 'never' | 'optional' | 'always';
  /** Whether `trs doubled` applies. */
  allowsDoubledTrs: boolean;
}

export interface Format extends Raster, Bus {
  name: string;
  aliases: string[];
  clockHz: number;
  /** Luma samples in a whole line. */
  lineSamples: number;
  /** The count of 48 kHz samples in each frame of the audio sequence. */
  audioSequence: number[];
  /** The four bytes of SMPTE ST 352, the first of them highest. */
  payloadId: number;
}

/** Whether chroma and luma take turns on the same ten wires. */
export function isMultiplexed(format: Format): boolean {
  return format.busBits === 10;
}

/** Bus clocks in one line. A multiplexed bus takes two for each luma sample. */
export function lineClocks(format: Format): number {
  return format.lineSamples * (isMultiplexed(format) ? 2 : 1);
}

export function frameRateHz(format: Format): number {
  return format.clockHz / (lineClocks(format) * format.lines);
}

/** Lines with V = 0, the information strip included. */
export function activeLines(format: Format): number {
  return format.fields.reduce((sum, field) => sum + field.lastActive - field.firstActive + 1, 0);
}
