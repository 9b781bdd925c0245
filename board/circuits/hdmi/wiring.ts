// Which GPIO reaches which input of the ADV7513. The circuit and the virtual board are both built from this.

import { BOARD_PINS, PINS, WORD_BITS } from '../../chip/pins.ts';

/** A word's bits 9 to 2 go to eight inputs from `high` up, and its bits 1 and 0 to two from `low` up. */
function busWiring(firstGpio: number, high: number, low: number): [number, number][] {
  return Array.from({ length: WORD_BITS }, (_, bit) => [bit < 2 ? low + bit : high + bit - 2, firstGpio + bit]);
}

// Input style 1, evenly distributed, which puts Y and the multiplex on the same inputs (hardware guide, pages 22 and 23).
const GPIO_ON_INPUT = new Map([...busWiring(PINS.data, 8, 2), ...busWiring(PINS.chroma, 16, 6)]);

/** GPIO numbers. HSYNC, VSYNC, DE, MCLK, I2S and CEC are grounded, and INT reaches no GPIO. */
export const ADV7513_WIRING = {
  /** The GPIO on each of D0 to D23, or null where the input is grounded. */
  data: Array.from({ length: 24 }, (_, input): number | null => GPIO_ON_INPUT.get(input) ?? null),
  clock: PINS.clockA,
  spdif: BOARD_PINS.hdmi.spdif,
  scl: BOARD_PINS.hdmi.scl,
  sda: BOARD_PINS.hdmi.sda,
  /** The level on PD/AD. Low gives the 7-bit address 0x39, and high 0x3D (hardware guide, page 37). */
  addressStrap: 0 as 0 | 1,
};
