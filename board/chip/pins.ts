import type { BoardName } from '../signal/settings/boards.ts';

/** The Pico 2's GPIO numbers. A bus is ten consecutive pins from its bit 0. */
export const PINS = {
  uartTx: 0,
  uartRx: 1,
  /** D0-D9: the multiplex, or Y on the 20-bit bus. */
  data: 2,
  /** C0-C9 on the 20-bit bus. */
  chroma: 12,
  frameTrigger: 22,
  /** High puts the Pico 2's regulator in its low-ripple mode. */
  regulatorMode: 23,
  led: 25,
  /** Data changes as A falls; the receiver latches as A rises. */
  clockA: 26,
  clockB: 27,
  reference: 28,
} as const;

/**
 * What each board does with the pins that are not the bus. The header has no pin to spare, so a board with an I2C chip
 * gives up clock B and the reference input, and HDMI audio takes the place of the frame trigger. The self-test needs a
 * trigger at a pad, so there it moves to the LED's, inverted: the LED is still lit while the signal runs.
 */
export const BOARD_PINS = {
  pico: { frameTrigger: PINS.frameTrigger, clockB: PINS.clockB },
  hdmi: { spdif: 22, scl: 27, sda: 28 },
  adv7391: { frameTrigger: PINS.frameTrigger, scl: 27, sda: 28 },
} as const satisfies Record<BoardName, Record<string, number>>;

export const WORD_BITS = 10;
