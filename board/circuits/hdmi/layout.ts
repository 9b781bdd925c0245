// The HDMI board's layout: its regions together, with the slow signals and the mechanical parts.

import { PINS } from '../../chip/pins.ts';
import { type Layout, VIA } from '../routed/layout.ts';
import { CHROMA, CLOCK, LUMA, PAIRS, TEST_POINTS } from './circuit.ts';
import { fromChip, gpioPad, merged, PICO_PIN_1, PIN_PITCH, type Region, SIZE } from './floor-plan.ts';
import { BUS } from './layout-bus.ts';
import { HDMI } from './layout-hdmi.ts';
import { HEADERS } from './layout-ports.ts';
import { POURS, POWER } from './layout-power.ts';
import { BUS_TRACK_MM } from './track-lengths.ts';
import { ADV7513_WIRING } from './wiring.ts';

export const REVISION = 'A';

const { scl, sda } = ADV7513_WIRING;
const [SCL_PAD, SDA_PAD] = [`${TEST_POINTS.SCL}.1`, `${TEST_POINTS.SDA}.1`];
const HOLE_INSET = 4;

/** I2C goes around the bus on the back. */
const CONTROL: Region = {
  placements: {
    R1: { at: [14.4, gpioPad(scl)[1]], turn: 180 },
    R2: { at: [14.4, gpioPad(sda)[1]], turn: 180 },
    R5: { at: [81.8, 38.3], turn: 180 },
    [TEST_POINTS.SCL]: { at: [78, 26] },
    [TEST_POINTS.SDA]: { at: [74, 26] },
  },
  routes: [
    { path: [`A1.GP${scl}`, 'R1.2'] },
    { path: [`A1.GP${sda}`, 'R2.2'] },
    { path: ['A1.3V3', { x: 15.9 }, { y: 'R1.1' }, 'R1.1'], width: 0.3 },
    { path: ['R2.1', { x: 15.9 }], width: 0.3 },
    {
      back: true,
      path: [
        `A1.GP${scl}`,
        { x: 8.8 },
        { y: 14.9 },
        { x: SCL_PAD },
        { y: 23 },
        VIA,
        SCL_PAD,
        { y: 28 },
        { slant: 'U1.SCL' },
      ],
    },
    {
      back: true,
      path: [`A1.GP${sda}`, { x: 8.1 }, { y: 14.2 }, { x: SDA_PAD }, VIA, SDA_PAD, { y: 27.5 }, { slant: 'U1.SDA' }],
    },
    { path: ['U1.INT', fromChip(4.05, -1.2), VIA, { x: 80 }, { y: 'R5.2' }, VIA, 'R5.2'] },
  ],
  legends: [
    { text: 'SCL', at: [78, 24.3] },
    { text: 'SDA', at: [74, 24.3] },
  ],
};

/** The console's two wires pass between the pins of the Pico's far column. */
const CONSOLE: Region = {
  placements: { J4: { at: [3.5, 62.5] } },
  routes: [
    {
      path: [`A1.GP${PINS.uartTx}`, { slant: [11, PICO_PIN_1[1] - PIN_PITCH / 2] }, { x: 8.2 }, { y: 'J4.3' }, 'J4.3'],
    },
    {
      path: [
        `A1.GP${PINS.uartRx}`,
        { slant: [11, PICO_PIN_1[1] - 1.5 * PIN_PITCH] },
        { x: 8.9 },
        { y: 'J4.2' },
        'J4.2',
      ],
    },
  ],
  legends: [
    { text: 'J4 UART', at: [4.4, 59.8] },
    ...['GND', 'RX', 'TX'].map((text, index) => ({ text, at: [6.7, 62.5 + index * PIN_PITCH] as [number, number] })),
  ],
};

const FIXTURES: Region = {
  placements: {
    A1: { at: PICO_PIN_1, turn: 180 },
    H1: { at: [HOLE_INSET, HOLE_INSET] },
    H2: { at: [SIZE[0] - HOLE_INSET, HOLE_INSET] },
    H3: { at: [HOLE_INSET, SIZE[1] - HOLE_INSET] },
    H4: { at: [SIZE[0] - HOLE_INSET, SIZE[1] - HOLE_INSET] },
    FID1: { at: [5, 11] },
    FID2: { at: [95, 10] },
    FID3: { at: [5, 52] },
    TP14: { at: [69, 20.5] },
    TP15: { at: [95, 63.5] },
  },
  routes: [],
  legends: [
    { text: 'linecast', at: [20, 11.5], height: 3 },
    { text: `HDMI board, revision ${REVISION}`, at: [20, 16.5], height: 1.2 },
    { text: 'Pico 2', at: [20, 38], height: 2 },
    { text: 'USB THIS END', at: [20, 68], height: 1 },
    { text: 'Power by USB only', at: [20, 19.6], height: 1 },
    { text: 'GND', at: [69, 18.3] },
    { text: 'GND', at: [95, 61.3] },
  ],
};

export const LAYOUT: Layout = {
  size: SIZE,
  ...merged([BUS, HEADERS, HDMI, POWER, CONTROL, CONSOLE, FIXTURES]),
  pours: POURS,
  pairs: PAIRS,
  lengths: [
    { nets: [...LUMA, ...CHROMA].map(({ net }) => net), ...BUS_TRACK_MM.data },
    { nets: [CLOCK.net], ...BUS_TRACK_MM.clock },
    { nets: PAIRS.flatMap((pair) => [`${pair}_P`, `${pair}_N`]), min: 11.5, max: 12.5 },
  ],
};
