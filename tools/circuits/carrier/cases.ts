// What is simulated at each clock rate, and which rows of `linecast scope` decide it.

import { STOCK_CRYSTAL } from '../../../board/circuits/carrier/pico.ts';
import { CORNERS, type Corner } from './corners.ts';
import { cableDelayS } from './spice-cable.ts';

export const USUAL_CABLE_M = 20;
const OVER_LONG_CABLE_M = 170;

export interface Case {
  name: string;
  at: 'driver' | 'receiver';
  corner: Corner;
  cableM: number;
  /** A sound design must pass these rows and fail none; a fault must fail them all. */
  rows: string[];
  fault?: true;
  bare?: true;
  unterminated?: true;
  clockPpm?: number;
  /** The carrier serves as the known source, as measured into two loads. */
  knownSource?: true;
}

const DRIVER_ROWS = [
  'common-mode',
  'amplitude',
  'rise',
  'fall',
  'rise-fall-difference',
  'output-impedance',
  'clock-frequency',
  'clock-continuity',
  'clock-width',
  'data-timing',
  'eye-mask',
];
const RECEIVER_ROWS = ['input-level', 'differential-delay', 'eye-mask', 'clock-continuity', 'clock-width'];

export function casesFor(clockHz: number, cableM = USUAL_CABLE_M): Case[] {
  const [typical] = CORNERS;
  const driver = { at: 'driver', corner: typical, cableM: 0 } as const;
  const receiver = { ...driver, at: 'receiver' } as const;
  const impedance = { ...receiver, knownSource: true, rows: ['input-impedance'] } satisfies Partial<Case>;
  // An open cable rings most when it is a quarter of the clock's wavelength.
  const ringingM = Number((1 / (4 * clockHz * cableDelayS(1))).toFixed(2));
  return [
    ...CORNERS.map((corner) => ({ ...driver, name: `driver-${corner.name}`, corner, rows: DRIVER_ROWS })),
    ...CORNERS.map((corner) => ({ ...receiver, name: `cable-${corner.name}`, corner, cableM, rows: RECEIVER_ROWS })),
    { ...impedance, name: 'termination' },
    { ...driver, name: 'bare-gpio', fault: true, bare: true, rows: ['common-mode', 'amplitude'] },
    { ...impedance, name: 'no-termination', fault: true, unterminated: true },
    { ...receiver, name: 'open-cable', fault: true, unterminated: true, cableM: ringingM, rows: ['input-level'] },
    { ...receiver, name: 'long-cable', fault: true, cableM: OVER_LONG_CABLE_M, rows: ['input-level'] },
    { ...driver, name: 'stock-crystal', fault: true, clockPpm: STOCK_CRYSTAL[0].max, rows: ['clock-frequency'] },
  ];
}
