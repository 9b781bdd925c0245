// What the collector hands to the page's script.

import type {
  AudioSummary,
  Finding,
  FindingCount,
  GamutLimits,
  PacketCount,
  PacketSummary,
  Signal,
} from '../receiver/types.ts';

/**
 * Words are stored as differences from the word this far back, which is the same component. The low bytes of all the
 * differences come first, then the high bytes. That halves what a photograph deflates to.
 */
export const PREDICTOR_WORDS = 4;

/** Bytes, deflated and then in base 64. */
export type Packed = string;

export interface KeptFrame {
  index: number;
  signal: Signal;
  /** `whole` and `partial` hold every line that was received; an `excerpt` holds only the lines of interest. */
  extent: 'whole' | 'partial' | 'excerpt';
  /** The lines in `words`, in order, each padded to the layout's length. */
  lines: { line: number; receivedWords: number }[];
  words: Packed;
  packets: PacketSummary[];
  timeCode: string | null;
  /** The receiver's own mask, a byte for each sample, and the share of the picture that it marks. Not in an excerpt. */
  gamut?: { mask: Packed; area: number };
}

export interface KeptAudio extends AudioSummary {
  /** The first samples, as 32-bit integers. */
  excerpt: Packed;
}

export interface LoggedFinding extends Finding {
  severity: FindingCount['severity'];
}

export interface MonitorData {
  /** The frame to open on comes first. */
  frames: KeptFrame[];
  findings: LoggedFinding[];
  counts: FindingCount[];
  packetCounts: PacketCount[];
  audio: KeptAudio[];
  gamutLimits: GamutLimits;
  notes: string[];
  /** The frame is still arriving, so it has no findings, packets or audio yet. */
  isUnchecked?: boolean;
}
