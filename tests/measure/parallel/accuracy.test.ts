import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, PERIOD_S } from './support.ts';
import { capture, random, SHAPES } from './waveforms.ts';

const PS_100 = 100e-12;

function expectNear(row, truth, tolerance) {
  expect(Math.abs(row.value - truth), row.id).toBeLessThan(tolerance);
}

describe('at 5 GS/s with noise and eight bits, levels are within 2% and times within 100 ps', () => {
  const cases = Object.keys(SHAPES).flatMap((shape) => [
    { shape, riseS: 0.4e-9, fallS: 0.6e-9, amplitudeV: 1.9, noiseV: 0.01 },
    { shape, riseS: shape === 'ringing' ? 0.9e-9 : 1.5e-9, fallS: 1e-9, amplitudeV: 0.8, noiseV: 0.005 },
  ]);
  test.each(cases)('$shape edges, $amplitudeV V', (wave) => {
    const jitterS = (timeS) => 0.2e-9 * Math.sin(2 * Math.PI * 2e6 * timeS);
    const { row } = check({ ...wave, commonV: -1.2, duty: 0.47, delayS: 0.5e-9, jitterS });
    expectNear(row['common-mode'], -1.2, 0.024);
    expectNear(row.amplitude, wave.amplitudeV, 0.02 * wave.amplitudeV);
    expectNear(row.rise, wave.riseS, PS_100);
    expectNear(row.fall, wave.fallS, PS_100);
    expectNear(row['rise-fall-difference'], Math.abs(wave.riseS - wave.fallS), PS_100);
    expectNear(row['clock-width'], 0.47 * PERIOD_S, PS_100);
    expectNear(row['data-timing'], PERIOD_S / 2 - 0.5e-9, PS_100);
    expectNear(row.jitter, 0.4e-9, PS_100);
  });

  test.each(['linear', 'tanh', 'gaussian', 'rc'])(
    'a clock alone, whose slow %s edges leave it no flat top',
    (shape) => {
      const { row } = check({ shape, riseS: 1.9e-9 }, { data: [] });
      expectNear(row.amplitude, 1.6, 0.032);
      expectNear(row.rise, 1.9e-9, PS_100);
    },
  );

  test('a differential probe gives all but the common mode', () => {
    const { row, verdict } = check({ differential: true });
    expectNear(row.amplitude, 1.6, 0.032);
    expect(row['common-mode']).toMatchObject({ value: null, verdict: 'not-measured' });
    expect(verdict).toBe('pass');
  });

  test('legs on different time grids', () => {
    const [a] = capture().clock;
    const b = capture({ rateHz: 4e9 }).clock[1];
    const later = { ...b, values: b.values.subarray(101), startS: 101 / 4e9 };
    const { row } = check({}, { clock: [a, later] });
    expectNear(row.rise, 1e-9, PS_100);
    expectNear(row['data-timing'], PERIOD_S / 2, PS_100);
  });

  test('noise is not counted as jitter, but one displaced edge is', () => {
    expect(check({ noiseV: 0.015 }).row.jitter.value).toBeLessThan(PS_100);
    const displaced = check({ cycles: 600, jitterS: (_, cycle) => (cycle === 300 ? 0.4e-9 : 0) });
    expectNear(displaced.row.jitter, 0.4e-9, PS_100);
  });

  test('the high-pass is first order: 3 dB down at its corner, and 20 dB a decade below', () => {
    const through = (hertz) => {
      const jitterS = (timeS) => 1e-9 * Math.sin(2 * Math.PI * hertz * timeS);
      return check({ cycles: 600, jitterS }, { data: [], jitterHighPassHz: 5e6 }).row.jitter;
    };
    expectNear(through(5e6), 2e-9 / Math.SQRT2, PS_100);
    expectNear(through(0.5e6), 0.2e-9, PS_100);
  });
});

describe('whatever the capture', () => {
  const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
  const instrument = {
    shape: fc.constantFrom('linear', 'tanh', 'gaussian', 'rc'),
    rateHz: fc.constantFrom(5e9, 5e9, 2.5e9, 1e9, 5e8, 1e8),
    cycles: fc.constantFrom(2, 12, 40, 120),
    noiseV: fc.constantFrom(0, 0.005, 0.02),
    stepV: fc.constantFrom(0, 2 / 256, 4 / 256),
    seed: fc.nat(1e6),
  };

  test('a good signal never fails, and the truth lies within the stated bounds', () => {
    const signal = {
      amplitudeV: between(0.61, 1.99),
      commonV: between(-1.48, -1.1),
      riseS: between(0.3e-9, 2e-9),
      duty: between(0.41, 0.59),
      delayS: between(-0.7e-9, 0.7e-9),
    };
    const property = fc.property(fc.record({ ...instrument, ...signal }), (wave) => {
      const { normal } = random(wave.seed);
      const { failed, row } = check({ ...wave, jitterS: () => 20e-12 * normal() });
      expect(failed).toEqual([]);
      for (const [id, truth] of [
        ['amplitude', wave.amplitudeV],
        ['rise', wave.riseS],
      ]) {
        if (row[id].verdict === 'pass') expectNear(row[id], truth, 1.5 * row[id].uncertainty);
      }
    });
    fc.assert(property, { seed: 53540, numRuns: 60 });
  });

  test('a signal just outside a limit never passes', () => {
    const fault = fc.constantFrom(
      { amplitudeV: 0.595 },
      { amplitudeV: 2.01 },
      { commonV: -1.09 },
      { riseS: 2.05e-9 },
      { duty: 0.385 },
      { delayS: 1.04e-9 },
    );
    const property = fc.property(fc.record(instrument), fault, (wave, changes) => {
      expect(check({ ...wave, ...changes }).verdict).not.toBe('pass');
    });
    fc.assert(property, { seed: 2009, numRuns: 60 });
  });

  test('a frequency just outside never passes its row, nor the whole once the record can show it', () => {
    const property = fc.property(fc.record(instrument), fc.constantFrom(-11, 11, 30, 300), (wave, ppm) => {
      const setup = { data: [], instrument: { timebasePpm: 0 } };
      const { verdict, row } = check({ ...wave, clockHz: 74.25e6 * (1 + ppm * 1e-6) }, setup);
      expect(row['clock-frequency'].verdict).not.toBe('pass');
      // With an exact time base, the uncertainty is the record's own.
      const resolvedPpm = (row['clock-frequency'].uncertainty ?? 0) / 74.25;
      if (Math.abs(ppm) > 10 + 2 * resolvedPpm) expect(verdict).not.toBe('pass');
    });
    fc.assert(property, { seed: 2009, numRuns: 40 });
  });
});
