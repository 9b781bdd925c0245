// The ECL parts, all of the 100EP family on a -3.3 V rail. A name that starts with / is a complement.

import { pinsInOrder } from './pinout.ts';
import { atMost, between, exactly, type Rating } from './sources.ts';
import type { Gate, Pair, Part } from './types.ts';

/** What the family's outputs have in common. */
export const ECL_OUTPUT = {
  high: between('output high, into 50 Ω to -2 V', -1.145, -0.895, 'V', 'unconfirmed'),
  low: between('output low, into 50 Ω to -2 V', -1.945, -1.695, 'V', 'unconfirmed'),
  // An emitter follower that carries no current lets go of the line.
  current: between('output current', 0.5e-3, 50e-3, 'A', 'unconfirmed'),
  resistance: exactly('output resistance', 5, 'Ω', 'unconfirmed'),
};

export const ECL_TEST_LOAD = { ohms: 50, volts: -2 };

export const REGISTER_TIMING = {
  setup: atMost('set-up time', 0.1e-9, 's', 'unconfirmed'),
  hold: atMost('hold time', 0.1e-9, 's', 'unconfirmed'),
};

export const FANOUT_SKEW = atMost('skew between outputs', 0.05e-9, 's', 'unconfirmed');

const TRANSLATOR_DELAY = between('delay', 0.3e-9, 0.8e-9, 's', 'unconfirmed');
const REGISTER_DELAY = between('clock to output', 0.33e-9, 0.59e-9, 's', 'unconfirmed');
const FANOUT_DELAY = between('delay', 0.275e-9, 0.525e-9, 's', 'unconfirmed');

export function pinPair(name: string): Pair {
  return [name, `/${name}`];
}

function grounded(pin: string): Rating {
  return exactly(pin, 0, 'V', 'requirement');
}

function gates(count: number, gate: (index: number) => Gate): Gate[] {
  return Array.from({ length: count }, (_, index) => gate(index));
}

const ECL_PINS = {
  supply: /^(VCC|VEE|GND)$/,
  'ecl-out': /Q/,
  'ecl-control': /^(MR|CLK_SEL|\/EN)$/,
  open: /^(NC|VBB)$/,
  'ecl-in': /D|CLK/,
};
const NEGATIVE_SUPPLY = { VCC: grounded('VCC'), VEE: between('VEE', -5.5, -3, 'V', 'unconfirmed') };

export const TRANSLATOR: Part = {
  name: 'MC100EPT24DG',
  maker: 'onsemi',
  description: '3.3 V CMOS to differential negative ECL translator',
  prefix: 'U',
  footprint: 'Package_SO:SOIC-8_3.9x4.9mm_P1.27mm',
  pins: pinsInOrder('VEE D NC NC GND /Q Q VCC', { 'cmos-in': /^D$/, ...ECL_PINS }),
  pinout: 'element14',
  gates: [{ kind: 'translator', input: ['D'], output: pinPair('Q'), delay: TRANSLATOR_DELAY }],
  needs: {
    VCC: between('VCC', 3, 3.6, 'V', 'unconfirmed'),
    GND: grounded('GND'),
    VEE: between('VEE', -3.6, -3, 'V', 'unconfirmed'),
  },
  draws: { VCC: atMost('ICC', 4e-3, 'A', 'unconfirmed'), VEE: atMost('IEE', 38e-3, 'A', 'unconfirmed') },
  ratings: Object.values(ECL_OUTPUT),
};

export const REGISTER: Part = {
  name: 'MC100EP451FAG',
  maker: 'onsemi',
  description: '6-bit differential ECL register',
  prefix: 'U',
  footprint: 'Package_QFP:LQFP-32_7x7mm_P0.8mm',
  pins: pinsInOrder(
    `/D1 D0 /D0 CLK /CLK VCC Q0 /Q0 Q1 /Q1 Q2 /Q2 VCC Q3 /Q3 VCC
     Q4 /Q4 VEE Q5 /Q5 D5 /D5 D4 /D4 D3 /D3 VEE MR D2 /D2 D1`,
    ECL_PINS,
  ),
  pinout: 'element14',
  gates: gates(6, (bit) => ({
    kind: 'register',
    input: pinPair(`D${bit}`),
    clock: pinPair('CLK'),
    output: pinPair(`Q${bit}`),
    delay: REGISTER_DELAY,
  })),
  needs: NEGATIVE_SUPPLY,
  draws: { VEE: atMost('IEE', 135e-3, 'A', 'unconfirmed') },
  ratings: [...Object.values(REGISTER_TIMING), ...Object.values(ECL_OUTPUT)],
};

export const FANOUT: Part = {
  name: 'MC100EP14DTG',
  maker: 'onsemi',
  description: '1-to-5 differential ECL clock driver',
  prefix: 'U',
  footprint: 'Package_SO:TSSOP-20_4.4x6.5mm_P0.65mm',
  pins: pinsInOrder('Q0 /Q0 Q1 /Q1 Q2 /Q2 Q3 /Q3 Q4 /Q4 VEE CLK_SEL CLK0 /CLK0 VBB CLK1 /CLK1 VCC /EN VCC', ECL_PINS),
  pinout: 'element14',
  gates: gates(5, (index) => ({
    kind: 'buffer',
    input: pinPair('CLK0'),
    output: pinPair(`Q${index}`),
    delay: FANOUT_DELAY,
  })),
  needs: NEGATIVE_SUPPLY,
  draws: { VEE: atMost('IEE', 100e-3, 'A', 'unconfirmed') },
  ratings: [FANOUT_SKEW, ...Object.values(ECL_OUTPUT)],
};
