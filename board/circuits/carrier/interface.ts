// GOST R 53540-2009 Table 15, and what lies beyond the connector.

import { PINS, WORD_BITS } from '../../chip/pins.ts';
import { atMost, exactly } from './sources.ts';
import type { Line } from './types.ts';

/** One 10-bit bus with its clock. */
export interface Port {
  connector: string;
  /** The letter in front of a bit's number. */
  bus: string;
  clock: string;
  firstGpio: number;
  /** The connector's pin for a contact of Table 15. */
  pinOf(contact: number): number;
}

const CLOCK_CONTACT = 1;
const BIT_0_CONTACT = 12;
/** Leg B lies this many contacts after leg A, in the connector's second row. */
const SECOND_ROW = 13;
/** System grounds A and B, and the cable's screen. */
export const GROUND_CONTACTS = [2, 15, 13];

const MAIN_PORT: Port = { connector: 'J1', bus: 'D', clock: 'CLK', firstGpio: PINS.data, pinOf: (contact) => contact };

/** Wired so that a straight ribbon to a 25-pin D connector gives Table 15 again, for C0-C9. */
const CHROMA_PORT: Port = {
  connector: 'J2',
  bus: 'C',
  clock: 'CCLK',
  firstGpio: PINS.chroma,
  pinOf: (contact) => (contact <= SECOND_ROW ? 2 * contact - 1 : 2 * (contact - SECOND_ROW)),
};

export function portsOf(busBits: 10 | 20): Port[] {
  return busBits === 10 ? [MAIN_PORT] : [MAIN_PORT, CHROMA_PORT];
}

/** The clock, then the bits from 0. */
export function linesOf(port: Port): Line[] {
  const line = (name: string, role: Line['role'], gpio: number, contact: number): Line => ({
    name,
    role,
    gpio,
    connector: port.connector,
    pins: [port.pinOf(contact), port.pinOf(contact + SECOND_ROW)],
  });
  const bits = Array.from({ length: WORD_BITS }, (_, bit) =>
    line(`${port.bus}${bit}`, 'data', port.firstGpio + bit, BIT_0_CONTACT - bit),
  );
  return [line(port.clock, 'clock', PINS.clockA, CLOCK_CONTACT), ...bits];
}

/** A screened pair of 24 AWG wires, with about the loss of Category 5 cable. */
export const CABLE = {
  loss: exactly('loss of 100 m at 1 MHz, rising as the root of frequency', 2, 'dB', 'unconfirmed'),
  resistance: exactly('resistance of 100 m of one wire', 8.4, 'Ω', 'unconfirmed'),
  velocity: exactly('velocity', 0.76, 'c', 'unconfirmed'),
  receiver: exactly("capacitance across the receiver's input", 2e-12, 'F', 'unconfirmed'),
};

export const LAYOUT_SKEW = atMost('track mismatch between a bit and its clock (15 mm)', 0.1e-9, 's', 'requirement');
