// Each limit of Tables 6, 13 and 14 and Figure 11, just inside and just outside, at both clock rates.

import { describe, expect, test } from 'vitest';
import { check } from './support.ts';
import { capture } from './waveforms.ts';

const RECEIVER = { at: 'receiver' };
const SMALL = { noiseV: 0.001, stepV: 0.4 / 256 };

describe.each([
  ['625p50', 74.25e6],
  ['625i50', 37.125e6],
])('%s', (format, clockHz) => {
  const T = 1 / clockHz;
  const run = (wave, setup) => check({ clockHz, cycles: 40, ...wave }, { format, ...setup });
  const sine = (peak) => (timeS) => peak * T * Math.sin((2 * Math.PI * timeS) / (14.3 * T));
  const divided = (openV, sourceOhms, loadOhms) => (openV * loadOhms) / (sourceOhms + loadOhms);
  const twoLoads = (ohms) => [
    { amplitudeV: divided(3, ohms, 110) },
    { secondLoad: { ohms: Infinity, clock: capture({ clockHz, cycles: 60, amplitudeV: 3, seed: 2 }).clock } },
  ];
  const knownSource = (ohms) => [
    { amplitudeV: divided(3, 100, ohms) },
    { ...RECEIVER, source: { volts: 3, ohms: 100 } },
  ];
  const frequency = (ppm) => [
    { clockHz: clockHz * (1 + ppm * 1e-6), cycles: 400, differential: true },
    { data: [], instrument: { timebasePpm: 0 } },
  ];

  test.each([
    ['common-mode', -1.48, -1.487, (commonV) => [{ commonV }]],
    ['common-mode', -1.1, -1.093, (commonV) => [{ commonV }]],
    ['amplitude', 0.615, 0.585, (amplitudeV) => [{ amplitudeV }]],
    ['amplitude', 1.98, 2.02, (amplitudeV) => [{ amplitudeV }]],
    ['rise', 0.145, 0.155, (periods) => [{ shape: 'linear', riseS: periods * T, fallS: 0.12 * T }]],
    ['fall', 0.145, 0.155, (periods) => [{ shape: 'linear', riseS: 0.12 * T, fallS: periods * T }]],
    ['rise-fall-difference', 0.068, 0.082, (periods) => [{ riseS: 0.05 * T, fallS: (0.05 + periods) * T }]],
    ['output-impedance', 106, 114, twoLoads],
    ['clock-frequency', 9, 11, frequency],
    ['clock-frequency', -9, -11, frequency],
    ['clock-width', 0.395, 0.385, (duty) => [{ duty }]],
    ['clock-width', 0.605, 0.615, (duty) => [{ duty }]],
    [
      'jitter',
      0.037,
      0.044,
      (peak) => [
        { cycles: 200, jitterS: sine(peak) },
        { data: [], jitterHighPassHz: clockHz / 150 },
      ],
    ],
    ['data-timing', 0.07, 0.08, (periods) => [{ delayS: periods * T }]],
    ['data-timing', -0.07, -0.08, (periods) => [{ delayS: periods * T }]],
    ['input-level', 0.19, 0.18, (amplitudeV) => [{ amplitudeV, ...SMALL }, RECEIVER]],
    ['input-level', 1.98, 2.02, (amplitudeV) => [{ amplitudeV }, RECEIVER]],
    ['differential-delay', 0.295, 0.305, (periods) => [{ delayS: periods * T }, RECEIVER]],
    ['differential-delay', -0.295, -0.305, (periods) => [{ delayS: periods * T }, RECEIVER]],
    ['input-impedance', 102, 98, knownSource],
    ['input-impedance', 118, 122, knownSource],
    ['eye-mask', 0.104, 0.096, (amplitudeV) => [{ amplitudeV, noiseV: 0.0002, stepV: 0.1 / 256 }, RECEIVER]],
    // A straight 1 ns edge of 1.6 V is 50 mV from zero 52 ps after its middle.
    ['eye-mask', 0.34, 0.352, (periods) => [{ shape: 'linear', delayS: periods * T }, RECEIVER]],
  ])('%s passes at %d and fails at %d', (id, inside, outside, make) => {
    expect(run(...make(inside)).row[id].verdict).toBe('pass');
    const result = run(...make(outside));
    expect(result.row[id].verdict).toBe('fail');
    expect(result.verdict).toBe('fail');
  });
});

describe('common-mode interference', () => {
  const interference = (wave, setup) =>
    check(wave, { ...RECEIVER, data: [], ...setup }).row['common-mode-interference'];

  test.each([1, -1])('an offset of sign %d', (sign) => {
    expect(interference({ commonV: -1.29 + sign * 0.295 })).toMatchObject({
      verdict: 'inconclusive',
      outOfReach: true,
    });
    expect(interference({ commonV: -1.29 + sign * 0.305 }).verdict).toBe('fail');
  });

  test("counts from the driver's own level when that is given", () => {
    expect(interference({ commonV: -0.9 }, { driverCommonModeV: -1.15 }).value).toBeCloseTo(0.25, 2);
  });

  test('leaves out what lies far above the line rate', () => {
    const humV = (timeS) => 0.5 * Math.sin(2 * Math.PI * 20e6 * timeS);
    expect(Math.abs(interference({ humV }).value)).toBeLessThan(0.01);
  });

  test.each([
    [0.295, 'pass'],
    [0.305, 'fail'],
  ])('mains hum of %d V over 20 ms: %s', (peakV, verdict) => {
    const values = Float32Array.from(
      { length: 20_100 },
      (_, index) => -1.29 + peakV * Math.sin((2 * Math.PI * index) / 20_000),
    );
    const clock = ['A', 'B'].map((name) => ({ name, values, startS: 0, intervalS: 1e-6 }));
    expect(interference({}, { clock }).verdict).toBe(verdict);
  });
});

test('output impedance from a heavier second load', () => {
  const secondLoad = { ohms: 55, clock: capture({ amplitudeV: (2 * 55) / (55 + 30), seed: 2 }).clock };
  const { value } = check({ amplitudeV: (2 * 110) / (110 + 30) }, { secondLoad }).row['output-impedance'];
  expect(Math.abs(value - 30)).toBeLessThan(1);
});

test("captures given for each other's loads yield no verdict", () => {
  const secondLoad = { ohms: 55, clock: capture({ amplitudeV: 1.9 }).clock };
  expect(check({}, { secondLoad }).row['output-impedance']).toMatchObject({
    verdict: 'inconclusive',
    reason: expect.stringContaining('which load'),
  });
});

test.each([
  ['one lost pulse', (cycle) => cycle === 70],
  ['a clock that stops', (cycle) => cycle > 100],
  ['a clock that starts late', (cycle) => cycle < 30],
])('%s fails continuity alone', (_, skip) => {
  expect(check({ skip }, { data: [] }).failed).toEqual(['clock-continuity']);
});

test('a dead clock fails', () => {
  expect(check({ amplitudeV: 0 }).failed).toEqual(['amplitude']);
});

test('the worst of several data pairs is the row, and each is listed', () => {
  const [late] = capture({ delayS: 1.5e-9 }).data;
  const data = [...capture().data, late.map((leg) => ({ ...leg, name: `late ${leg.name}` }))];
  const row = check({}, { data }).row['data-timing'];
  expect(row).toMatchObject({ verdict: 'fail', on: 'late CH3,late CH4' });
  expect(row.each.map((part) => part.verdict)).toEqual(['pass', 'fail']);
});
