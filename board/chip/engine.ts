/** Numbers that the C runtime, the AssemblyScript firmware and the tools must agree on. Both headers come from here. */
export const ENGINE = {
  /** Core 1 wakes once for this many lines. It divides every format's line count, and queue.ts unrolls it. */
  BATCH_LINES: 5,
  /** Each ring of segment counts or addresses is 2^this bytes, and aligned to its size. */
  RING_BYTES_LOG2: 10,
  /** A plane's three DMA channels are its data, count and address channels, in that order from these. */
  DMA_LUMA: 0,
  DMA_CHROMA: 3,
  DMA_PICTURE: 6,
  DMA_SELF_TEST: 7,
  /** Hands DMA_PICTURE the place for each record. */
  DMA_PICTURE_LIST: 8,
  /** On the HDMI board: its channel, and the size of the ring of subframes that it sends, as for the other rings. */
  DMA_SPDIF: 15,
  SPDIF_RING_BYTES_LOG2: 9,
  /** PIO interrupt flags: the tick that wakes core 1, and core 1's call to core 0. */
  FLAG_TICK: 0,
  FLAG_CALL: 1,
  /** The longest console line. It has room for the largest packet in hex. */
  MAX_LINE_BYTES: 1024,
  PORT_UART: 0,
  PORT_USB: 1,
  /** Why the chip last started. */
  START_POWER: 0,
  START_COMMAND: 1,
  START_WATCHDOG: 2,
  START_FAULT: 3,
  /** RAM that the picture decoder, the test card's circle or an app has to itself, one at a time. */
  WORKSPACE_BYTES: 80 * 1024,
  /** An app's linear memory, the largest module, and how long one call into it may take. */
  APP_MEMORY_BYTES: 24 * 1024,
  APP_MODULE_BYTES: 16 * 1024,
  APP_TIME_LIMIT_MS: 100,
  /** The self-test reads the pins at every this many clocks. It is odd, to meet both planes on the 10-bit bus. */
  READ_BACK_STRIDE: 3,
} as const;
