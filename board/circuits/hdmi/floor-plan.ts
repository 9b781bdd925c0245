// The positions that the regions of the layout share. The signals run from the Pico on the left to the socket on the right.

import type { Layout, Point } from '../routed/layout.ts';
import { PICO_2 } from './parts.ts';

export const SIZE: Point = [100, 80];
export const PIN_PITCH = 2.54;
/** The Pico's USB socket is at the bottom edge, which puts its pin 1 at the bottom right. */
export const PICO_PIN_1: Point = [28.78, 76.45];
export const PICO_LEFT_X = PICO_PIN_1[0] - 7 * PIN_PITCH;
/** The ADV7513's centre. Turned, it has the pairs on its right, and the bus on its top and left. */
export const CHIP: Point = [74, 44];
/** The middle of the bus's lanes, between the two buffers. */
export const LANES_CENTRE: Point = [55, 39.5];
/** From that centre to where the clock, then bits 9 to 0, branch off to the lower buffer. The upper one has them reversed. */
export const TAP_X = [5.55, 3.75, 2.25, 1.35, 0.45, -0.45, -1.35, -2.25, -3.75, -4.65, -5.55];

/** What one region adds to the layout. */
export type Region = Pick<Layout, 'placements' | 'routes' | 'legends'>;

export function merged(regions: Region[]): Region {
  return {
    placements: Object.assign({}, ...regions.map(({ placements }) => placements)),
    routes: regions.flatMap(({ routes }) => routes),
    legends: regions.flatMap(({ legends }) => legends),
  };
}

export function gpioPad(gpio: number): Point {
  const index = PICO_2.pins.findIndex(({ name }) => name === `GP${gpio}`);
  const [x, y] = PICO_PIN_1;
  return index < 20 ? [x, y - index * PIN_PITCH] : [PICO_LEFT_X, y - (39 - index) * PIN_PITCH];
}

/** A point from the ADV7513's centre. */
export function fromChip(x: number, y: number): Point {
  return [CHIP[0] + x, CHIP[1] + y];
}
