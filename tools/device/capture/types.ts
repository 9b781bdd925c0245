import type { ReceiverOptions } from '../../analyze/receiver/index.ts';
import { InputError } from '../../common/errors.ts';

export interface CaptureOptions {
  onProgress?: (fraction: number) => void;
  /** Gets each line as it arrives. Only on a transmitter's own pads is `line` the line's number. */
  onLine?: (line: number, words: Uint16Array) => void;
  /** An abort rejects with the signal's reason, and leaves the link ready for the next command. */
  signal?: AbortSignal;
  /** The capture role's latching edge. Rising by default. */
  edge?: 'rising' | 'falling';
  /** The width of the capture role's bus. By default 8 if bits 0 and 1 never change, and otherwise 10. */
  bits?: 8 | 10;
}

export interface CapturedLine {
  /** From the EAV, in the order of a .u16 file. */
  words: Uint16Array;
  /** What the board knows about the words. */
  receiverOptions: ReceiverOptions;
}

export interface CapturedFrame extends CapturedLine {
  /** How many of the signal's frames its lines came from. */
  sourceFrames: number;
  /** Requests that were repeated because a reply was damaged. */
  retries: number;
  notes: string[];
  /** What is wrong with the timing of someone else's bus. Without lock, the words are an unbroken stretch of it. */
  problem?: string;
}

/** The board could not read the bus at all. */
export class NoCapture extends InputError {}
