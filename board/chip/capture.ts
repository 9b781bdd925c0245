/** What the firmware and the tools agree on for `linecast capture`: see docs/internals/capture.md. */
export const CAPTURE = {
  CAPTURE_PROTOCOL: 1,
  /** A plane's three DMA channels are its data, address and clearing channels. Luma's start here, and chroma's follow. */
  DMA_CAPTURE: 9,
  /** A plane's table has an address for each line to come. It is 2^this bytes, and aligned to its size. */
  CAPTURE_TABLE_BYTES_LOG2: 12,
  /** The most lines in one request. */
  CAPTURE_MAX_LINES: 2000,
  /** A repeated cell is a copy of the one this far back. Twelve words hold a whole number of Cb Y Cr Y. */
  CAPTURE_REPEAT_CELLS: 4,
  /** The capture role's limits on a line and on the clock. */
  CAPTURE_MAX_LINE_WORDS: 3000,
  CAPTURE_MIN_CLOCK_HZ: 1_000_000,
  CAPTURE_MAX_CLOCK_HZ: 40_000_000,
} as const;
