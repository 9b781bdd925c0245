// The regulators, the ADV7513's filters and what lies at its supply pins, and the planes.

import { GND } from '../routed/board.ts';
import { type Placement, type Point, type Pour, type Route, type Step, type Turn, VIA } from '../routed/layout.ts';
import { FILTERS, type Filter, TEST_POINTS } from './circuit.ts';
import { fromChip, merged, type Region, SIZE } from './floor-plan.ts';

const [DVDD, PVDD, AVDD, DVDD_3V] = FILTERS;
const PIN_WIDTH = 0.25;

/** The rail runs from the inductor, past the capacitors, to its test point at `top`. */
function filterRegion({ rail, choke, reservoir, damper }: Filter, top: Point, side: 1 | -1, onwards: Step[]): Region {
  const at = (x: number, y: number): Point => [top[0] + side * x, top[1] + side * y];
  const place = (x: number, y: number, turn: Turn): Placement => ({
    at: at(x, y),
    turn: ((turn + (side > 0 ? 0 : 180)) % 360) as Turn,
  });
  return {
    placements: {
      [TEST_POINTS[rail]]: { at: top },
      [reservoir]: place(-0.95, 3.2, 180),
      [damper[0]]: place(1.9, 3.5, 0),
      [damper[1]]: place(2.41, 1.1, 90),
      [choke]: place(0, 7.2, 90),
    },
    routes: [
      { path: [`${choke}.2`, `${reservoir}.1`, `${TEST_POINTS[rail]}.1`], width: 1 },
      { path: [`${TEST_POINTS[rail]}.1`, ...onwards], width: 0.5 },
      { path: [`${reservoir}.1`, `${damper[0]}.1`], width: 0.4 },
      { path: [`${damper[0]}.2`, `${damper[1]}.1`], width: 0.4 },
    ],
    legends: [{ text: rail, at: at(-1.2 - 0.36 * rail.length, -0.9) }],
  };
}

/** A supply pin's capacitor, outside the package, and the via that feeds the pin. Positions are from the chip's centre. */
function supplyPin(
  { bypass }: Filter,
  pin: number,
  capacitor: Point,
  turn: Turn,
  via: Point,
  leave: Step[] = [],
): Region {
  const ref = bypass[pin];
  return {
    placements: { [ref]: { at: fromChip(...capacitor), turn } },
    routes: [
      { path: [`U1.${pin}`, ...leave, `${ref}.1`], width: PIN_WIDTH },
      { path: [`U1.${pin}`, fromChip(...via), VIA], width: PIN_WIDTH },
    ],
    legends: [],
  };
}

const SUPPLY_PINS = merged([
  supplyPin(DVDD, 1, [-3.75, 7.75], 270, [-4.85, 7.7]),
  supplyPin(DVDD, 11, [-0.2, 7.3], 180, [1.45, 4.1], [fromChip(1.25, 6.6), fromChip(0.55, 7.3)]),
  supplyPin(DVDD, 31, [7.7, -3.4], 0, [4.05, -3.55]),
  supplyPin(DVDD, 51, [-7.7, -2.9], 180, [-4.1, -2.75]),
  supplyPin(AVDD, 15, [4.1, 8], 270, [3.25, 4.1], [fromChip(3.25, 6.55), fromChip(4.1, 7.4)]),
  supplyPin(AVDD, 19, [7.7, 2.75], 0, [4.1, 2.75]),
  supplyPin(AVDD, 25, [7.7, -0.25], 0, [4.1, -0.25]),
  supplyPin(DVDD_3V, 29, [7.7, -2.25], 0, [4.05, -2.05]),
]);

const QUIET_PINS: Region = {
  placements: {
    [PVDD.bypass[12]]: { at: fromChip(1.42, 8.4), turn: 180 },
    [PVDD.bypass[13]]: { at: fromChip(1.42, 9.5), turn: 180 },
    R3: { at: fromChip(3, 8), turn: 270 },
  },
  routes: [
    { path: ['U1.12', fromChip(1.9, 7)], width: PIN_WIDTH },
    { path: ['U1.13', fromChip(1.9, 7)], width: PIN_WIDTH },
    { path: [fromChip(1.9, 7), `${PVDD.bypass[12]}.1`, `${PVDD.bypass[13]}.1`], width: 0.5 },
    { path: ['U1.R_EXT', 'R3.1'], width: PIN_WIDTH },
  ],
  legends: [],
};

/** Sixteen vias stand around the exposed pad and not in it, where they would drain its solder. */
function chipGround(): Route[] {
  const ring = [-2.1, -0.7, 0.7, 2.1].flatMap((along) =>
    [-1, 1].flatMap((side): Step[][] => [
      [fromChip(along, 2.5 * side), fromChip(along, 3.25 * side), VIA],
      [fromChip(2.5 * side, along), fromChip(3.25 * side, along), VIA],
    ]),
  );
  const inward = (pins: number[], by: Point) => pins.map((pin): Step[] => [`U1.${pin}`, { by }]);
  const pins: Step[][] = [
    ...inward([2, 4, 5, 6, 7, 8, 9, 10], [0, -2]),
    ...inward([57, 58, 61, 62, 63, 64], [2, 0]),
    ['U1.30', fromChip(3.25, -2.1)],
    ['U1.32', { y: 39.3 }, { x: 80.9 }, VIA],
  ];
  return [
    { path: ['U1.EPAD'] },
    ...ring.map((path) => ({ path, net: GND, width: 0.6 })),
    ...pins.map((path) => ({ path, width: 0.2 })),
  ];
}

const REGULATORS: Region = {
  placements: {
    U8: { at: [84, 71.5], turn: 90, label: [-5, 3] },
    C51: { at: [89.2, 75.6], turn: 270 },
    C52: { at: [78.6, 70.4], turn: 270 },
    U9: { at: [85, 6.5], turn: 180, label: [3, 4.8] },
    C53: { at: [90.8, 5.15], turn: 270 },
    C54: { at: [78.6, 8.4], turn: 270 },
    [TEST_POINTS['+1V8']]: { at: [90.6, 67.5] },
    [TEST_POINTS['+5V']]: { at: [93, 14] },
    [TEST_POINTS['+3V3']]: { at: [12, 6] },
    R50: { at: [20, 6] },
    D1: { at: [23, 6], turn: 180 },
  },
  routes: [
    { path: ['U8.OUT', { by: [0, -6.3] }], width: 1.2 },
    { path: ['U8.IN', 'C51.1', { by: [0, -1.3] }, VIA, { by: [0, -0.9] }, VIA], width: 0.8 },
    { path: ['U9.OUT', { by: [-6.3, 0] }], width: 1.2 },
    { path: ['U9.IN', 'C53.1', { by: [0, -1.3] }, VIA, { by: [0, -0.9] }, VIA], width: 0.8 },
    ...[77.6, 78.6, 79.6].map((x): Route => ({ path: [[x, 4.6], VIA], net: '+3V3' })),
    { path: ['R50.2', 'D1.A'], width: PIN_WIDTH },
  ],
  legends: [
    { text: '+1V8', at: [93.6, 67.5] },
    { text: '+5V', at: [95.8, 14] },
    { text: '+3V3', at: [12, 4.2] },
    { text: 'POWER', at: [22, 4.2] },
  ],
};

const TO_ISLAND: Step[] = [{ by: [0, -1.7] }, VIA, { by: [0, -0.8] }, VIA];

export const POWER = merged([
  filterRegion(DVDD, [71, 56.4], 1, TO_ISLAND),
  filterRegion(PVDD, [78.5, 56.4], 1, [{ slant: `${PVDD.bypass[13]}.1` }]),
  filterRegion(AVDD, [86, 56.4], 1, TO_ISLAND),
  filterRegion(DVDD_3V, [84, 22], -1, [{ y: 24 }, VIA, { slant: [79.2, 41.2] }, { slant: fromChip(4.05, -2.05) }]),
  SUPPLY_PINS,
  QUIET_PINS,
  REGULATORS,
  { placements: {}, routes: chipGround(), legends: [] },
]);

function rectangle(left: number, top: number, right: number, bottom: number): Point[] {
  return [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
}

/** In1 is all ground. In2 is +3V3 wherever the bus runs on the back, so that no fast signal crosses a split. */
export const POURS: Pour[] = [
  { net: GND, layer: 'F.Cu' },
  { net: GND, layer: 'In1.Cu' },
  { net: GND, layer: 'B.Cu' },
  { net: '+3V3', layer: 'In2.Cu' },
  { net: '+5V', layer: 'In2.Cu', corners: [[87, 0], [SIZE[0], 0], SIZE, [0, SIZE[1]], [0, 66], [87, 66]] },
  {
    net: 'DVDD',
    layer: 'In2.Cu',
    corners: [
      [68.4, 38.4],
      [79.4, 38.4],
      [79.4, 41.4],
      [76, 41.4],
      [76, 55.6],
      [68.4, 55.6],
    ],
  },
  { net: 'AVDD', layer: 'In2.Cu', corners: rectangle(76.3, 43.1, 87, 55.6) },
  {
    net: '+1V8',
    layer: 'F.Cu',
    corners: [
      [68.8, 64.2],
      [92, 64.2],
      [92, 70.4],
      [77, 70.4],
      [77, 68],
      [68.8, 68],
    ],
  },
  { net: '+3V3', layer: 'F.Cu', corners: rectangle(76.8, 2, 85, 8.4) },
];
