import { describe, expect, it } from 'vitest';
import { carrierCircuit } from '../../../board/circuits/carrier/circuit.ts';
import { Netlist } from '../../../tools/circuits/carrier/netlist.ts';
import { reviewDesign } from '../../../tools/circuits/carrier/review.ts';

const netlist = new Netlist(carrierCircuit());
const review = reviewDesign(netlist);
const netOn = (ref, pin) => netlist.circuit.components.find((component) => component.ref === ref).nets[pin];

// Table 15: the contacts of legs A and B for bits 0 to 9.
const TABLE_15 = [12, 11, 10, 9, 8, 7, 6, 5, 4, 3].map((a, bit) => [a, [25, 24, 23, 22, 21, 20, 19, 18, 17, 16][bit]]);
// The conductors of a ribbon, in order, reach these contacts of a 25-pin D connector.
const RIBBON = [1, 14, 2, 15, 3, 16, 4, 17, 5, 18, 6, 19, 7, 20, 8, 21, 9, 22, 10, 23, 11, 24, 12, 25, 13];
// The Pico 2's header pins for GP2 to GP21.
const HEADER = [4, 5, 6, 7, 9, 10, 11, 12, 14, 15, 16, 17, 19, 20, 21, 22, 24, 25, 26, 27];

describe.each([
  ['J1', 2, (contact) => contact],
  ['J2', 12, (contact) => RIBBON.indexOf(contact) + 1],
])('connector %s', (ref, firstGpio, pinOf) => {
  const signalOn = (contact) => netlist.trace(netOn(ref, pinOf(contact)));

  it.each(TABLE_15.map((contacts, bit) => [bit, ...contacts]))('has bit %i on contacts %i and %i', (bit, a, b) => {
    const gpio = firstGpio + bit;
    const origin = { pin: { name: `GP${gpio}`, number: HEADER[gpio - 2] } };
    expect(signalOn(a)).toMatchObject({ origin, inverted: false });
    expect(signalOn(b)).toMatchObject({ origin, inverted: true });
    expect(signalOn(a).stages.map((stage) => stage.gate.kind)).toEqual(['translator', 'register']);
    expect(signalOn(a).retimedBy).toMatchObject({ origin: { pin: { name: 'GP26' } }, inverted: false });
  });

  it('has a clock that falls as the registers change', () => {
    expect(signalOn(1)).toMatchObject({ origin: { pin: { name: 'GP26', number: 31 } }, inverted: true });
    expect(signalOn(14)).toMatchObject({ origin: { pin: { name: 'GP26' } }, inverted: false });
  });

  it('grounds contacts 2, 13 and 15', () => {
    expect([2, 13, 15].map((contact) => netOn(ref, pinOf(contact)))).toEqual(['GND', 'GND', 'GND']);
  });
});

describe('the budgets', () => {
  const budget = (id, clockHz) => review.timing.find((entry) => entry.id === id && entry.clockHz === clockHz);

  it.each([
    [37.125e6, 2.02],
    [74.25e6, 1.01],
  ])('at %d Hz close only with the register', (clockHz, allowedNs) => {
    expect(budget('data-timing', clockHz).allowedS * 1e9).toBeCloseTo(allowedNs, 2);
    expect(budget('without-register', clockHz).usedS * 1e9).toBeGreaterThan(allowedNs);
    expect(budget('data-timing', clockHz).usedS * 1e9).toBeLessThan(allowedNs);
    for (const id of ['setup', 'hold']) expect(budget(id, clockHz).usedS).toBeLessThan(0.5 / clockHz);
  });

  it('add up as by hand', () => {
    const usedNs = (id) => budget(id, 74.25e6).usedS * 1e9;
    const pins = 1.725 + 0.4 + 0.1;
    expect(usedNs('without-register')).toBeCloseTo(pins + 0.8 - 0.3, 6);
    expect(usedNs('data-timing')).toBeCloseTo(0.59 - 0.275 + 0.05 + 0.4 + 0.1, 6);
    expect(usedNs('setup')).toBeCloseTo(pins + 0.8 - 0.3 - 0.275 + 0.1, 6);
    expect(usedNs('hold')).toBeCloseTo(pins + 0.8 + 0.525 - 0.3 + 0.1, 6);
  });

  it('count every load on the negative rail', () => {
    const { partsA, outputsA } = review.supplies.find(({ rail }) => rail === '-3V3');
    expect(partsA).toBeCloseTo(21 * 0.038 + 4 * 0.135 + 2 * 0.1, 6);
    // Each bias resistor has about 3.465 - 1.3 V across it, on average over its pair.
    expect(outputsA / (2.165 * (52 / 100 + 44 / 91))).toBeCloseTo(1, 1);
  });

  it('keep the levels inside Table 13 and the clock inside 10 ppm', () => {
    expect(review.commonModeV[0]).toBeGreaterThan(-1.4835);
    expect(review.commonModeV[1]).toBeLessThan(-1.0965);
    expect(review.amplitudeV[0]).toBeGreaterThan(0.6);
    expect(review.amplitudeV[1]).toBeLessThan(2);
    expect(review.clockErrorPpm).toBeLessThan(10);
  });
});
