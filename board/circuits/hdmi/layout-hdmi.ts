// From the ADV7513 to the socket. The chip, the clamps and the socket all have their pairs 1.5 mm apart, so these run straight.

import { type Route, type Step, VIA } from '../routed/layout.ts';
import { PAIR } from '../routed/process.ts';
import { PAIRS, TEST_POINTS } from './circuit.ts';
import { CHIP, fromChip, merged, type Region, SIZE } from './floor-plan.ts';

const CLAMP_X = 87.6;
/** How far each track of a pair moves in from pads that are 0.5 mm apart. */
const CLOSE_UP = (0.5 - PAIR.width - PAIR.gap) / 2;

function pairRoutes(pair: string, index: number): Route[] {
  return ['+', '-'].map((leg, legIndex) => {
    const outward = legIndex ? 1 : -1;
    const jog = (away: number): Step => ({ by: [Math.abs(away), outward * away] });
    const [clamp, clampPin] = [index < 2 ? 'U4' : 'U5', 1 + 3 * (index % 2) + legIndex];
    return {
      width: PAIR.width,
      path: [
        `U1.${pair}${leg}`,
        ...[{ x: CHIP[0] + 6.5 }, jog(-CLOSE_UP), { x: CLAMP_X - 0.8 }, jog(CLOSE_UP)],
        `${clamp}.${clampPin}`,
        `${clamp}.${11 - clampPin}`,
        ...[{ x: CLAMP_X + 0.7 }, jog(-CLOSE_UP), { x: 90.1 }, jog(CLOSE_UP + 0.25)],
        `J1.${1 + 3 * index + 2 * legIndex}`,
      ],
    };
  });
}

const PAIR_REGION: Region = {
  placements: {
    U1: { at: CHIP, turn: 90, label: [-8.2, 6] },
    U4: { at: [CLAMP_X, CHIP[1] - 0.25], label: [0, -2.8] },
    U5: { at: [CLAMP_X, CHIP[1] + 2.75] },
    U6: { at: [CLAMP_X, CHIP[1] + 6.5], label: [0.4, 2.7] },
    J1: { at: [SIZE[0] - 3.5, CHIP[1] + 3.25], turn: 90 },
  },
  routes: PAIRS.flatMap(pairRoutes),
  legends: [{ text: 'J1 HDMI OUT', at: [94.8, 58.2], height: 0.9 }],
};

/** DDC and +5 V pass under the pairs on the back, with the ground plane between. */
const CONTROL_REGION: Region = {
  placements: {
    R4: { at: fromChip(7.7, 1.25) },
    R6: { at: [87, 36.4], turn: 180 },
    R7: { at: [87, 32.4], turn: 180 },
    R8: { at: [84.2, 52.71], turn: 270 },
    U7: { at: [93, 26.5], turn: 180, label: [0, -2.9] },
    R9: { at: [89.6, 26.5], turn: 180 },
    C55: { at: [94.62, 29.3] },
    C56: { at: [91.86, 31.2], turn: 270 },
    [TEST_POINTS.DDC_SCL]: { at: [81, 36.4] },
    [TEST_POINTS.DDC_SDA]: { at: [81, 32.4] },
    [TEST_POINTS.HDMI_5V]: { at: [88.6, 29.6] },
    [TEST_POINTS.HPD]: { at: [82, 52.2] },
  },
  routes: [
    { path: ['U1.PD', 'R4.1'] },
    { path: ['J1.SCL', 'U6.10', 'U6.1', { slant: [83.8, 49] }, VIA, { y: 'R6.2' }, VIA] },
    { path: ['J1.SDA', 'U6.9', 'U6.2', { x: 86.85 }, { slant: [84.5, 49.7] }, VIA, { y: 'R7.2' }, VIA] },
    { path: ['U1.DDCSCL', { y: 'R6.2' }, `${TEST_POINTS.DDC_SCL}.1`, 'R6.2'] },
    { path: ['U1.DDCSDA', { y: 'R7.2' }, `${TEST_POINTS.DDC_SDA}.1`, 'R7.2'] },
    { path: [[93.1, 50.5], VIA], net: 'GND' },
    { path: [[93.1, 50.5], 'J1.17', 'U6.8', 'U6.3', { x: 86.2 }, VIA], width: 0.3 },
    { path: ['J1.+5V', 'U6.7', 'U6.4', { x: 86.85 }, { slant: [85.4, 51.3] }, VIA], width: 0.3 },
    { path: [[85.4, 51.3], { y: 29.6 }, VIA, `${TEST_POINTS.HDMI_5V}.1`, 'C56.1', 'U7.OUT'], back: true, width: 0.5 },
    { path: [`${TEST_POINTS.HDMI_5V}.1`, { y: 'R6.1' }, 'R6.1'], width: 0.3 },
    { path: ['R7.1', { x: `${TEST_POINTS.HDMI_5V}.1` }], width: 0.3 },
    { path: ['J1.HPD', 'U6.6', 'U6.5', { slant: 'R8.1' }, `${TEST_POINTS.HPD}.1`, { slant: 'U1.HPD' }] },
    { path: ['U7.ILIM', 'R9.1'] },
    { path: ['U7.IN', 'C55.1', { by: [0, 1] }, VIA], width: 0.5 },
  ],
  legends: [
    { text: 'DDC SCL', at: [81, 34.7] },
    { text: 'DDC SDA', at: [81, 30.7] },
    { text: 'HDMI 5V', at: [87.6, 27.9] },
    { text: 'HPD', at: [82, 54] },
  ],
};

export const HDMI = merged([PAIR_REGION, CONTROL_REGION]);
