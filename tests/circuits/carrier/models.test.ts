import { describe, expect, it } from 'vitest';
import { carrierCircuit } from '../../../board/circuits/carrier/circuit.ts';
import { CORNERS } from '../../../tools/circuits/carrier/corners.ts';
import { designFiles } from '../../../tools/circuits/carrier/files.ts';
import { Netlist } from '../../../tools/circuits/carrier/netlist.ts';
import { resample, runSpice } from '../../../tools/circuits/carrier/ngspice.ts';
import { cableModel } from '../../../tools/circuits/carrier/spice-cable.ts';
import { gateModels } from '../../../tools/circuits/carrier/spice-parts.ts';

const STEP_S = 10e-12;
const swing = (volts) => Math.max(...volts) - Math.min(...volts);

function across(vectors, a, b, startS, lengthS) {
  const [first, second] = [a, b].map((node) => resample(vectors, `v(${node})`, startS, STEP_S, lengthS / STEP_S));
  return first.map((volts, index) => volts - second[index]);
}

describe('the SPICE models', () => {
  it('give the rated levels and delays into the test load', async () => {
    const loads = ['t', 'tn', 'b', 'bn', 'r', 'rn'].map((node) => `R${node} ${node} vtt 50`).join('\n');
    const vectors = await runSpice(`gates
${gateModels(CORNERS.find(({ name }) => name === 'strong-early'))}
Vtt vtt 0 -2
Vin in 0 pulse(0 3.3 1n 1n 1n 2n 6n)
Vd d 0 pwl(0 -0.8 4n -0.8 4.2n 0.8 9n 0.8 9.2n -0.8)
Xt in t tn translator delay=0.5n
Xb t tn b bn buffer delay=0.4n
Xr d 0 b bn r rn register delay=0.45n
${loads}
.tran 0.1n 10.5n 0 0.1n
.end`);
    const riseNs = (a, b) => across(vectors, a, b, 0, 10e-9).findLastIndex((volts) => volts < 0.01) * STEP_S * 1e9;
    expect(riseNs('t', 'tn') - 7.5).toBeCloseTo(0.5, 1);
    expect(riseNs('b', 'bn') - riseNs('t', 'tn')).toBeCloseTo(0.4, 1);
    // The register's input rose long before its clock, and has fallen again since.
    expect(riseNs('r', 'rn') - riseNs('b', 'bn')).toBeCloseTo(0.45, 1);
    expect(vectors.get('v(r)').at(-1)).toBeCloseTo(-0.895, 2);
    expect(vectors.get('v(rn)').at(-1)).toBeCloseTo(-1.945, 2);
  });

  it.each([
    [20, 74.25],
    [100, 37.125],
    [170, 74.25],
  ])('lose in %i m at %d MHz what the root of frequency gives', async (lengthM, mhz) => {
    const delayS = lengthM / (0.76 * 3e8);
    const vectors = await runSpice(`cable
${cableModel(lengthM)}
Vin in 0 sin(0 1 ${mhz}meg 0 0 90)
Vgate gate 0 pwl(0 0 30n 1)
Bsource source 0 v=v(in)*v(gate)
Rsource source a 110
Xcable a 0 far_a far_b cable
Rload far_a far_b 110
.tran 0.4n ${delayS + 150e-9} 0 0.4n
.end`);
    const skinDb = (2 * Math.sqrt(mhz) * lengthM) / 100;
    const copperDb = 20 * Math.log10(1 + (2 * 0.084 * lengthM) / 220);
    const lossDb = -20 * Math.log10(swing(across(vectors, 'far_a', 'far_b', delayS + 100e-9, 40e-9)));
    expect(Math.abs(lossDb / (skinDb + copperDb) - 1)).toBeLessThan(0.06);
    expect(swing(across(vectors, 'far_a', 'far_b', delayS - 50e-9, 40e-9))).toBeLessThan(1e-6);
  });

  it('run as the deck that is generated', async () => {
    const vectors = await runSpice(designFiles(new Netlist(carrierCircuit(10)))['carrier.cir']);
    expect(swing(across(vectors, 'load_data_a', 'load_data_b', 150e-9, 300e-9))).toBeGreaterThan(0.6);
  });

  it('do not pass off an earlier result after a failure', async () => {
    await expect(runSpice('broken\nX1 a b missing\n.tran 1n 2n\n.end')).rejects.toThrow('unknown subckt');
  });
});
