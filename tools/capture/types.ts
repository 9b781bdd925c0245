/** What an oscilloscope, a logic analyser or a simulator saved, in SI units. */
export interface Capture {
  /** The family of the file, such as `Tektronix ISF` or `CSV`. */
  layout: string;
  /** The model or program, where the file names it. */
  instrument?: string;
  /** In the order of the file, under the file's names. No two share a name. */
  channels: Channel[];
  /** What the user should know about the reading, such as a record shorter than its header states. */
  notes: string[];
}

export type Channel = AnalogChannel | LogicChannel;

export interface AnalogChannel {
  kind: 'analog';
  name: string;
  /** Without a prefix: millivolts are converted to `V`. `null` where the file gives none and is not an oscilloscope's. */
  unit: string | null;
  /** NaN marks a gap: an empty cell, or a sample that the instrument flagged as invalid. */
  values: Float32Array;
  /** The time of the first sample. */
  startS: number;
  /** `null` where samples are not evenly spaced; `timesS` then has the time of each. */
  intervalS: number | null;
  /** Where the interval had to be fitted to times too coarse to tell rows apart: the share by which it may be off. */
  intervalError?: number;
  timesS?: Float64Array;
  /** The file lists changes rather than samples, so each value holds until the next. */
  held?: boolean;
  /** Present when the record is several acquisitions. Time does not run on from one to the next. */
  segments?: Segment[];
  /** Peak detection: `values` holds pairs of extremes, and `intervalS` is the time from one pair to the next. */
  envelope: boolean;
  stated: StatedSettings;
}

export interface Segment {
  firstSample: number;
  samples: number;
  /** The time of the segment's first sample, from the first segment's trigger where the file gives trigger times. */
  startS: number;
}

/** What the file says about how a channel was acquired. Nothing here is inferred from the samples. */
export interface StatedSettings {
  bandwidthHz?: number;
  /** Already applied to the values. */
  probeFactor?: number;
  coupling?: 'DC' | 'AC' | 'GND';
  inputOhms?: number;
  voltsPerDivision?: number;
  /** The lowest and highest value that the converter can give: a sample at or past either may be clipped. */
  rangeV?: [number, number];
  /** One code of the stored samples. The converter's own step may be larger. */
  stepV?: number;
}

/** One wire, or a vector of them. */
export interface LogicChannel {
  kind: 'logic';
  name: string;
  /** Least significant first. */
  wires: Wire[];
  startS: number;
  /** The time of the last sample or time stamp. */
  endS: number;
  /** Both are `null` for a file that lists changes. */
  samples: number | null;
  intervalS: number | null;
  /** Sampled by the design's own clock, inside an FPGA. If `intervalS` is `null`, all times are numbers of samples. */
  synchronous?: boolean;
  /** Present when the record is the windows of several triggers. Time does not run on from one to the next. */
  windowSamples?: number;
  /** Present when the file states no radix and the digits suit several. The wires hold the reading in the first. */
  radixChoices?: Radix[];
}

export interface Wire {
  bank: LogicBank;
  /** 0 to 31. */
  bit: number;
}

/**
 * Up to 32 wires as one list of changes: 12 bytes for each instant at which any of them changes, whatever the sample
 * rate. Row 0 is the state at the start, and each row holds until the next.
 */
export interface LogicBank {
  timesS: Float64Array;
  levels: Uint32Array;
  /** Bits that are neither 0 nor 1. Their bit in `levels` is 0 for unknown (x) and 1 for floating (z). */
  unknown?: Uint32Array;
}

export type Radix = 'hex' | 'decimal' | 'octal' | 'binary';

export interface ReadOptions {
  /** The time between samples, for a file that holds values alone. It replaces the interval that a file states. */
  intervalS?: number;
  /** The code page of a text file that is not Unicode, such as `windows-1251`. */
  encoding?: string;
  /** The radix of a bus whose file states none, and whose digits suit several. */
  radix?: Radix;
  onProgress?: (fraction: number) => void;
}

/** What the reader of one family returns. */
export type Reading = Omit<Capture, 'notes'>;
