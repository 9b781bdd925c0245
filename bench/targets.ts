// The targets that the firmware benchmarks check.

/** DMA and flash costs at which the output must still be clean. A word from flash then takes 23 cycles. */
export const RAISED_COSTS = 1.15;
/** Cycles for a word from flash at which a picture must still be clean with `picture-coding light`. */
export const LIGHT_WORD_CYCLES = 28;
export const LIMITS = { scanOut: 0.05, worstLine: 0.85, changeSeconds: 0.1 };
