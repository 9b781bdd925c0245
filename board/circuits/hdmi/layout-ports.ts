// The two buffers and their headers, one above the lanes and one below. Each is the other turned by 180°.

import { type Placement, type Point, type Route, type Turn, VIA } from '../routed/layout.ts';
import { PORTS, type Port } from './circuit.ts';
import { LANES_CENTRE, merged, PIN_PITCH, type Region, TAP_X } from './floor-plan.ts';
import { laneY } from './layout-bus.ts';

/** Distances from the middle of the lanes. */
const ROW = {
  vias: 8.2,
  inner: 10.3,
  innerVias: 13.7,
  buffer: 16,
  outerVias: 18.3,
  outer: 21.7,
  resistors: 27,
  header: 32.8,
};
/** Where the outputs turn towards the header: the clock, then bits 9 to 0. */
const FAN_Y = [21.6, 22.3, 23.9, 24.5, 25.1, 25.1, 24.5, 23.9, 22.8, 22.2, 21.6];
/** The grounded pins on the input side, which are too close for a via each, by the via that they share. */
const GROUND_VIAS: [x: number, pins: number[]][] = [
  [4.6, [3, 4]],
  [3.75, [6]],
  [1.75, [8, 10]],
  [-1.75, [15, 17]],
  [-3.75, [19, 21]],
];
const VCC_X = 2.75;

function portRegion({ buffer, header, capacitors, signals }: Port, side: 1 | -1, title: string): Region {
  const at = (x: number, y: number): Point => [LANES_CENTRE[0] + side * x, LANES_CENTRE[1] + side * y];
  const place = (x: number, y: number, turn: Turn): Placement => ({
    at: at(x, y),
    turn: ((turn + (side > 0 ? 0 : 180)) % 360) as Turn,
  });
  const headerX = (pin: number) => ((13 - pin) / 2) * PIN_PITCH;

  const lines = signals.map(({ line, input, output, resistor, headerPin }, index): Region => {
    const row = at(TAP_X[index], ROW.vias);
    return {
      placements: { [resistor]: place(headerX(headerPin), ROW.resistors, 270) },
      routes: [
        { path: [[row[0], laneY(line)], VIA, row, VIA, { slant: `${buffer}.${input}` }] },
        { path: [`${buffer}.${output}`, { y: at(0, FAN_Y[index])[1] }, { x: `${resistor}.1` }, `${resistor}.1`] },
        { path: [`${resistor}.2`, `${header}.${headerPin}`] },
      ],
      legends: [{ text: line.net, at: at(headerX(headerPin), ROW.resistors - 2.2), turn: 90 }],
    };
  });
  const supplies = [7, 18, 31, 42].map((pin, index): Region => {
    const [x, isInput] = [pin === 7 || pin === 42 ? VCC_X : -VCC_X, pin < 25];
    const via = at(x, isInput ? ROW.innerVias : ROW.outerVias);
    return {
      placements: { [capacitors[index]]: isInput ? place(x, ROW.inner, 90) : place(x, ROW.outer, 270) },
      routes: [{ path: [`${capacitors[index]}.1`, `${buffer}.${pin}`, via, VIA], width: 0.3 }],
      legends: [],
    };
  });
  const grounds = GROUND_VIAS.flatMap(([x, pins]) =>
    pins.map(
      (pin, index): Route => ({
        path: [`${buffer}.${pin}`, at(x, ROW.innerVias), ...(index ? [] : [VIA])],
        width: 0.25,
      }),
    ),
  );
  const own: Region = {
    placements: {
      [buffer]: { ...place(0, ROW.buffer, 270), label: [-side * 8.2, 0] },
      [header]: place(headerX(1), ROW.header, 270),
    },
    routes: grounds,
    legends: [
      { text: `${header} ${title}`, at: at(-17.4, 23.6), height: 1 },
      ...signals.map(({ line, headerPin }) => ({
        text: line.net,
        at: at(headerX(headerPin), 29.8),
        turn: 90 as const,
        back: true,
      })),
      { text: `${header}: 3.3 V outputs. Other pins are ground`, at: at(0, 37.6), back: true },
    ],
  };
  return merged([own, ...lines, ...supplies]);
}

export const HEADERS = merged([portRegion(PORTS[0], 1, 'Y BUS'), portRegion(PORTS[1], -1, 'C BUS')]);
