import { describe, expect, it } from 'vitest';
import { bareCircuit, carrierCircuit } from '../../../board/circuits/carrier/circuit.ts';
import { Netlist } from '../../../tools/circuits/carrier/netlist.ts';
import { checkRules } from '../../../tools/circuits/carrier/rules.ts';
import { editor } from './editor.ts';

function faultsOf(circuit) {
  return Object.fromEntries(checkRules(new Netlist(circuit)).map(({ id, faults }) => [id, faults.join('\n')]));
}

const BROKEN = [
  ['connections', /GP2 is driven by/, (e) => e.wire('Pico 2', 'GP3', 'GP2')],
  ['connections', /is shorted to GND/, (e) => e.wire('MC100EPT24DG', 'Q', 'GND')],
  ['connections', /NOWHERE reaches only/, (e) => e.wire('Header 1x6', 2, 'NOWHERE')],
  ['connections', /has no pin OE/, (e) => e.wire('MC100EPT24DG', 'OE', 'GND')],
  ['connections', /\(VBB\) must stay open/, (e) => e.wire('MC100EP14DTG', 'VBB', 'GND')],
  ['supplies', /\(VEE\) is on no supply/, (e) => e.wire('MC100EP451FAG', 'VEE', undefined)],
  ['supplies', /\(VCC\) is on \+3V3 but needs 0/, (e) => e.wire('MC100EP451FAG', 'VCC', '+3V3')],
  ['supplies', /\(VOUT\+\) is on -3V3/, (e) => e.swap('TEN 20-2410WIN', 'VOUT+', 'VOUT-')],
  ['supply-current', /-3V3 needs .* and has 0 A/, (e) => e.remove((c) => c.ref === 'PS1')],
  ['supply-current', /-3V3 needs .* and has 5.5 A/, (e) => e.revalue('output bias', 10)],
  [
    'decoupling',
    /U1 pin 8 \(VCC\) has no capacitor/,
    (e) => e.remove((c) => c.beside === 'U1' && c.nets[1] === '+3V3'),
  ],
  ['input-levels', /D0 takes ECL levels but gets CMOS/, (e) => e.wire('MC100EP451FAG', 'D0', 'GP2')],
  ['input-levels', /\/CLK is not driven/, (e) => e.wire('MC100EP451FAG', '/CLK', undefined)],
  ['input-levels', /\(MR\) is not held low/, (e) => e.wire('MC100EP451FAG', 'MR', 'GND')],
  ['output-bias', /U1 Q can cut off/, (e) => e.remove((c) => c.purpose === 'output bias' && c.nets[1] === 'D0_ECL_N')],
  ['output-bias', /can cut off/, (e) => e.revalue('output bias', 330)],
  ['output-bias', /can carry/, (e) => e.revalue('output bias', 33)],
  ['dissipation', /can take more than 125 mW/, (e) => e.revalue('output bias', 39)],
  ['termination', /D3_ECL_P and D3_ECL_N need/, (e) => e.remove((c) => c.nets[2] === 'D3_ECL_N')],
  ['connector-pins', /\(D9\) are swapped/, (e) => e.swap('D-sub 25, socket', 3, 16)],
  ['connector-pins', /\(D0\) carry GP3/, (e) => e.swap('Pico 2', 'GP2', 'GP3')],
  ['connector-pins', /\(D9\) are not a balanced pair/, (e) => e.swap('D-sub 25, socket', 3, 4)],
  ['connector-pins', /pin 15 is not grounded/, (e) => e.wire('D-sub 25, socket', 15, undefined)],
  ['connector-pins', /are not clocked by GP26/, (e) => e.wire('MC100EP451FAG', 'CLK', 'D0_ECL_P')],
  [
    'line-levels',
    /common mode of -1\.[56]/,
    (e) => e.remove((c) => c.purpose === 'line divider' && c.nets[2] === 'GND'),
  ],
  ['line-levels', /amplitude of/, (e) => e.revalue('line divider', 150)],
  ['timing', /74.25 MHz: data-timing/, (e) => e.swap('D-sub 25, socket', 1, 14)],
  ['timing', /74.25 MHz: hold/, (e) => e.swap('MC100EP451FAG', 'CLK', '/CLK')],
  ['clock-accuracy', /65 ppm/, (e) => e.remove((c) => c.ref === 'X1')],
];

describe('the electrical rules', () => {
  it.each([10, 20] as const)('pass the %i-bit carrier', (busBits) => {
    expect(Object.values(faultsOf(carrierCircuit(busBits))).join('')).toBe('');
  });

  it.each(BROKEN)('%s reports %s', (rule, message, breakIt) => {
    const circuit = carrierCircuit(10);
    breakIt(editor(circuit));
    expect(faultsOf(circuit)[rule]).toMatch(message);
  });

  it('are each shown a broken design', () => {
    expect(new Set(BROKEN.map(([rule]) => rule))).toEqual(new Set(Object.keys(faultsOf(carrierCircuit(10)))));
  });

  it('refuse pins wired straight to the connector', () => {
    expect(faultsOf(bareCircuit(10))['line-levels']).toContain('CLK leaves the board at CMOS levels');
  });
});
