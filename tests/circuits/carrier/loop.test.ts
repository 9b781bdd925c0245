import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { carrierCircuit } from '../../../board/circuits/carrier/circuit.ts';
import { findFormat } from '../../../board/signal/formats.ts';
import { casesFor } from '../../../tools/circuits/carrier/cases.ts';
import { firmwarePins } from '../../../tools/circuits/carrier/firmware-pins.ts';
import { Loop } from '../../../tools/circuits/carrier/loop.ts';
import { Netlist } from '../../../tools/circuits/carrier/netlist.ts';
import { reviewDesign } from '../../../tools/circuits/carrier/review.ts';
import { linecast, scratchFolder } from '../../support/cli.ts';
import { editor } from './editor.ts';

const scratch = scratchFolder();
const row = (result, id) => result.scope.checks.find((check) => check.id === id);

describe("the firmware's pins at 74.25 MHz, through the carrier (simulated)", () => {
  const format = findFormat('625p50');
  const caseNamed = (name) => casesFor(format.clockHz).find((test) => test.name === name);
  let pins: Awaited<ReturnType<typeof firmwarePins>>;
  let loop: Loop;
  const run = (name) => loop.run(caseNamed(name));
  beforeAll(async () => {
    pins = await firmwarePins(format);
    loop = new Loop(format, pins, scratch());
  });

  it('meet Table 13 at the lowest and latest corner, as the budgets calculate', async () => {
    const result = await run('driver-low-late');
    expect(result).toMatchObject({ verdict: 'pass', bitsIntact: true, scope: { verdict: 'pass' } });
    const review = reviewDesign(new Netlist(carrierCircuit(10)));
    const budget = review.timing.find(({ id, clockHz }) => id === 'data-timing' && clockHz === 74.25e6);
    expect(row(result, 'common-mode').value).toBeCloseTo(review.commonModeV[0], 2);
    expect((0.5 / 74.25e6 - row(result, 'data-timing').value) * 1e9).toBeCloseTo(budget.usedS * 1e9, 1);
  });

  it('meet Table 13 at the highest and earliest corner', async () => {
    const result = await run('driver-high-early');
    expect(result.verdict).toBe('pass');
    expect(row(result, 'data-timing').value).toBeGreaterThan(0.55 / 74.25e6);
  });

  it('arrive whole through 20 m of cable at the weakest corner', async () => {
    expect(await run('cable-weak-late')).toMatchObject({ verdict: 'pass', bitsIntact: true });
  });

  it('find a termination of 110 Ω', async () => {
    expect(row(await run('termination'), 'input-impedance').value / 110).toBeCloseTo(1, 1);
  });

  it.each([
    ['bare-gpio', 'common-mode', 1.6, 1.7],
    ['bare-gpio', 'amplitude', 2, 6.6],
    ['no-termination', 'input-impedance', 1000, Infinity],
    ['open-cable', 'input-level', 2, 4],
    ['long-cable', 'input-level', 0, 0.185],
    ['stock-crystal', 'clock-frequency', 74.25e6 * 1.00002, 74.25e6 * 1.00004],
  ])('fail as %s on %s', async (name, id, above, below) => {
    const result = await run(name);
    expect(result).toMatchObject({ expected: 'fail', verdict: 'pass', scope: { verdict: 'fail' } });
    expect(row(result, id).verdict).toBe('fail');
    expect(row(result, id).value).toBeGreaterThan(above);
    expect(row(result, id).value).toBeLessThan(below);
  });

  it('do not count a fault as caught when its row passes', async () => {
    expect((await loop.run({ ...caseNamed('termination'), fault: true })).verdict).toBe('fail');
  });

  describe('with a mistake on the board', () => {
    async function runBroken(breakIt) {
      const circuit = carrierCircuit(10);
      breakIt(editor(circuit));
      return new Loop(format, pins, scratch(), new Netlist(circuit)).run({ ...caseNamed('driver-typical'), rows: [] });
    }

    it('fail on data timing if the clock leaves uninverted', async () => {
      const result = await runBroken((board) => board.swap('D-sub 25, socket', 1, 14));
      expect(result.verdict).toBe('fail');
      expect(row(result, 'data-timing').verdict).toBe('fail');
    });

    it("fail on the bits, which no electrical row shows, if the data's legs are swapped", async () => {
      const result = await runBroken((board) => {
        for (let pin = 3; pin <= 12; pin++) board.swap('D-sub 25, socket', pin, pin + 13);
      });
      expect(result).toMatchObject({ verdict: 'fail', bitsIntact: false, scope: { verdict: 'pass' } });
    });
  });
});

describe('linecast carrier simulate', () => {
  const simulate = (...flags) => linecast('carrier', 'simulate', '-o', scratch('out'), ...flags);

  it('passes at 37.125 MHz, and leaves a capture that scope reads alike', () => {
    const run = simulate('--format', '625i50', '--case', 'driver-weak-late,bare-gpio', '--json');
    expect(run.status).toBe(0);
    const { basis, cases, notCovered } = run.json();
    expect(basis).toBe('simulated');
    expect(notCovered).toContain('jitter');
    expect(cases.map(({ scope }) => scope.verdict)).toEqual(['pass', 'fail']);
    expect(readFileSync(cases[0].capture, 'utf8')).toMatch(/^# Simulated/);
    const pairs = ['--clock', 'CLK_A,CLK_B', '--data', 'DATA_A,DATA_B'];
    const again = linecast('scope', cases[0].capture, '--format', '625i50', ...pairs, '--json');
    expect(row({ scope: again.json() }, 'amplitude')).toEqual(row(cases[0], 'amplitude'));
  });

  it("fails on the user's cable when it is too long, on the 20-bit bus too", () => {
    const { status, stdout } = simulate('--format', '625p100', '--case', 'cable-weak-late', '--cable', '90');
    expect(status).toBe(1);
    expect(stdout).toMatch(/cable-weak-late .* 90 m +FAIL .*input-level/);
    expect(stdout).toContain('Verdict: FAIL (simulated');
  });

  it.each([
    ['--case', 'hot', 'no case is named "hot"'],
    ['--format', '625p60', 'unknown format "625p60"'],
    ['--cable', '5000', 'from 0.1 to 300 metres'],
  ])('refuses %s %s', (flag, value, message) => {
    expect(simulate(flag, value)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
