// What an HDMI cable carries, above the level of TMDS symbols. Times and widths are in TMDS clocks.

/** The state of the link, which changes only when the transmitter is written to or its input changes. */
export interface LinkState {
  clockHz: number;
  /** Whether it has HDMI's guard bands and packets, which DVI has not. */
  isHdmi: boolean;
  hsyncPositive: boolean;
  vsyncPositive: boolean;
  isMuted: boolean;
  /** Type, version, length, checksum and data. */
  aviInfoFrame?: Uint8Array;
  audioInfoFrame?: Uint8Array;
  audioClock?: { n: number; cts: number };
}

/** A monitor, as a transmitter meets it. */
export interface Sink {
  /** Undefined if nothing answers on the DDC lines. */
  readonly edid: Uint8Array | undefined;
  /** The TMDS clock has stopped. */
  lose(): void;
  hsync(at: number, clocks: number): void;
  vsync(at: number, clocks: number, state: LinkState): void;
  /**
   * A run of DE, with three 12-bit numbers for each clock: red or Cr, green or Y, blue or Cb. In 4:2:2 the first is Cb
   * and Cr in turn, and the last is unused. The array is reused after the call.
   */
  pixels(at: number, channels: Uint16Array): void;
  /** IEC 60958 subframes, with time slot n in bit n. */
  audio(left: number, right: number, startsBlock: boolean): void;
}
