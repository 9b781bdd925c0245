import { describe, expect, test } from 'vitest';
import { isClipped } from '../../../tools/measure/core/converter.ts';
import { check } from './support.ts';
import { capture } from './waveforms.ts';

const ppm = (offset) => ({ clockHz: 74.25e6 * (1 + offset * 1e-6) });
const undecided = (why) => ({ verdict: 'inconclusive', value: expect.any(Number), reason: expect.stringMatching(why) });

describe('a good short capture with nothing stated', () => {
  const result = check();

  test('passes, and lists what that does not cover', () => {
    expect(result).toMatchObject({ verdict: 'pass', undecided: [], slips: [] });
    expect(result.notCovered.map((row) => row.id)).toEqual([
      'output-impedance',
      'clock-frequency',
      'jitter',
      'input-level',
      'common-mode-interference',
      'differential-delay',
      'input-impedance',
    ]);
  });

  test('gives frequency and jitter a value but no pass', () => {
    expect(result.row['clock-frequency']).toMatchObject({ ...undecided(/time base/), outOfReach: true });
    expect(result.row.jitter).toMatchObject({ ...undecided(/over a field takes a record of 20 ms/), outOfReach: true });
  });

  test.each(['jitter', 'output-impedance'])('is inconclusive once %s is required', (id) => {
    expect(check({}, { required: [id] })).toMatchObject({ verdict: 'inconclusive', undecided: [id] });
  });
});

describe('the time base', () => {
  const long = (offset, timebasePpm) =>
    check({ ...ppm(offset), cycles: 4000, rateHz: 2e9, differential: true }, { data: [], instrument: { timebasePpm } });

  test("unstated, a stock crystal's 30 ppm is neither passed nor failed", () => {
    expect(check(ppm(30))).toMatchObject({ verdict: 'inconclusive', undecided: ['clock-frequency'] });
  });

  const noisy = { amplitudeV: 0.8, noiseV: 0.02 };
  const wobble = (timeS) => 0.3e-9 * Math.sin(2 * Math.PI * 3e6 * timeS);

  test.each([
    ['50 noisy cycles', { ...noisy, cycles: 50 }],
    ['100 noisy cycles', { ...noisy, cycles: 100 }],
    ['500 noisy cycles', { ...noisy, cycles: 500 }],
    ['jitter that tilts the fit', { jitterS: wobble }],
  ])('a good clock gets the same answer with %s', (_, wave) => {
    for (const timebasePpm of [undefined, 2]) {
      const result = check(wave, { instrument: { timebasePpm } });
      expect([result.verdict, result.row['clock-frequency'].verdict]).toEqual(['pass', 'inconclusive']);
    }
  });

  test.each([
    ['a short, noisy record', { ...noisy, ...ppm(150), cycles: 100 }],
    ['jitter', { ...ppm(150), jitterS: wobble }],
    ['a slow bend', { ...ppm(150), jitterS: (timeS) => wobble(timeS / 6 + 1e-8) }],
  ])('a wrong clock cannot hide behind %s', (_, wave) => {
    expect(check(wave)).toMatchObject({ verdict: 'inconclusive', undecided: ['clock-frequency'] });
  });

  test('stated, it holds back a reading that it puts on both sides of the limit', () => {
    expect(long(9, 2)).toMatchObject({ verdict: 'inconclusive', undecided: ['clock-frequency'] });
    expect(long(5, 2).verdict).toBe('pass');
  });

  test('unstated, what no oscilloscope explains still fails', () => {
    expect(check(ppm(300)).failed).toEqual(['clock-frequency']);
  });

  test('stated, a long record decides both ways', () => {
    expect(long(2, 1).row['clock-frequency'].verdict).toBe('pass');
    expect(long(30, 1).row['clock-frequency'].verdict).toBe('fail');
  });

  test('stated, a short record still cannot confirm 10 ppm', () => {
    expect(check({}, { instrument: { timebasePpm: 1 } }).row['clock-frequency']).toMatchObject(
      undecided(/record of 2/),
    );
  });

  test('slow jitter inside its limit is not taken for a wrong frequency', () => {
    const result = check({ jitterS: (timeS) => 0.45e-9 * Math.sin(2 * Math.PI * 1e5 * timeS) });
    expect(Math.abs(result.row['clock-frequency'].value / 74.25e6 - 1)).toBeGreaterThan(200e-6);
    expect(result.failed).toEqual([]);
  });
});

test('noise on the slow edges of a small signal is not counted as extra pulses', () => {
  const wave = { clockHz: 37.125e6, amplitudeV: 0.31, noiseV: 0.02, riseS: 3.5e-9, cycles: 300 };
  const result = check(wave, { format: '625i50', at: 'receiver', data: [] });
  expect(result.failed).toEqual([]);
  expect(result.row['clock-continuity']).toMatchObject({ value: 0, verdict: 'pass' });
});

test('noise does not inflate the size of periodic jitter', () => {
  const jitterS = (timeS) => 0.3e-9 * Math.sin(2 * Math.PI * 3e6 * timeS);
  const { row } = check({ amplitudeV: 0.8, noiseV: 0.02, riseS: 1.5e-9, cycles: 600, jitterS }, { data: [] });
  expect(Math.abs(row.jitter.value - 0.6e-9)).toBeLessThan(100e-12);
});

describe('a capture that cannot decide says why', () => {
  test.each([1e9, 5e8, 2.5e8, 1e8, 2e7])('at %d samples a second', (rateHz) => {
    const result = check({ rateHz });
    expect(result.verdict).toBe('inconclusive');
    expect(result.row.rise).toMatchObject(undecided(/sample rate/));
  });

  test('but a slow sample rate still fails an edge that it resolves', () => {
    expect(check({ rateHz: 1e9, shape: 'linear', riseS: 3e-9 }).failed).toEqual(['rise', 'fall']);
  });

  test("with a slow edge that could be the oscilloscope's own", () => {
    const wave = { shape: 'linear', riseS: 2.2e-9 };
    expect(check(wave, { instrument: { bandwidthHz: 250e6 } }).row.rise).toMatchObject(undecided(/bandwidth/));
    expect(check(wave, { instrument: { bandwidthHz: 2e9 } }).row.rise.verdict).toBe('fail');
  });

  test('with a bandwidth limit that the file states', () => {
    const clock = capture().clock.map((leg) => ({ ...leg, stated: { bandwidthHz: 20e6 } }));
    expect(check({}, { clock }).row.amplitude).toMatchObject(undecided(/bandwidth of 20 MHz/));
  });

  test('with a level that the gain accuracy puts on either side of the limit', () => {
    expect(check({ amplitudeV: 2.04 }, { instrument: { gainPercent: 3 } }).row.amplitude.verdict).toBe('inconclusive');
  });

  test.each([0.4, 1, 3, 10])('with %d cycles', (cycles) => {
    const result = check({ cycles });
    expect(result.verdict).toBe('inconclusive');
    expect(result.row['clock-width'].reason).toMatch(/too short/);
  });

  test('with noise that crosses the middle of the swing', () => {
    const result = check({ amplitudeV: 0.8, noiseV: 0.1 });
    expect(result.failed).toEqual([]);
    expect(result.row.jitter).toMatchObject(undecided(/noise/));
  });

  test('with data that never changes', () => {
    const result = check({ bit: () => true });
    expect(result).toMatchObject({ verdict: 'inconclusive', undecided: ['data-timing', 'eye-mask'] });
    expect(result.row['data-timing'].reason).toBe('CH3,CH4 does not switch');
  });

  test.each([
    ['both levels', { clipV: [-1.75, -0.85] }],
    ['all 256 codes used and', { clipV: [-460 / 256, -205 / 256], stepV: 1 / 256, noiseV: 0, shape: 'linear' }],
    ['the top', { clipV: [-9, -1] }],
    ['the top of a noiseless trace', { clipV: [-9, -1], noiseV: 0 }],
  ])('with %s clipped, which would hide too large a swing', (_, wave) => {
    const result = check({ amplitudeV: 2.2, ...wave });
    expect(result).toMatchObject({ verdict: 'inconclusive', slipIds: ['clipping'] });
    expect(result.row.amplitude).toMatchObject({ ...undecided(/clipped/), uncertainty: null });
  });

  test("with a noiseless trace at the end of the file's stated range", () => {
    const wave = { shape: 'linear', noiseV: 0, stepV: 0 };
    const clock = capture(wave).clock.map((leg) => ({ ...leg, stated: { rangeV: [-3, -0.9] } }));
    expect(check(wave).slipIds).toEqual([]);
    expect(check(wave, { clock }).slipIds).toEqual(['clipping']);
  });

  test.each([
    [0, false],
    [0.005, true],
  ])('with a still top, uneven edges and %d V of noise on the low level, clipping is %s', (noiseV, clipped) => {
    const values = Float64Array.from({ length: 10_000 }, (_, sample) => {
      const [phase, scatter] = [sample % 134.68, Math.sin(sample * sample)];
      if (phase > 67)
        return -1.6 + 0.6 * Math.exp((67 - phase) / 3) - 0.005 * Math.exp(-sample / 300) + noiseV * scatter;
      return Number((-1 - 0.6 * Math.exp(-phase / 3) + (phase < 5 ? 0.01 * scatter : 0)).toFixed(5));
    });
    expect(isClipped({ values, intervalS: 2e-10 }, 27e-9)).toBe(clipped);
  });

  test('but what is too large even when clipped fails', () => {
    expect(check({ amplitudeV: 3, clipV: [-1.9, -0.7] }).failed).toEqual(['amplitude']);
  });
});

describe('slips', () => {
  const good = capture();
  const times = (factor) => good.clock.map((leg) => ({ ...leg, values: leg.values.map((volts) => volts * factor) }));

  test.each([
    ['swapped-legs', {}, { clock: good.clock.toReversed() }, ['data-timing', 'eye-mask']],
    ['probe-factor', {}, { clock: times(0.1) }, ['common-mode', 'amplitude']],
    ['probe-factor', {}, { clock: times(10) }, ['common-mode', 'amplitude']],
    ['ac-coupling', { commonV: 0 }, {}, ['common-mode']],
    ['wrong-format', {}, { format: '625i50', data: [] }, ['clock-frequency', 'clock-width']],
    ['logic-levels', { amplitudeV: 6.6, commonV: 1.65 }, {}, ['common-mode', 'amplitude']],
    ['one-leg', {}, { clock: [good.clock[0]] }, []],
    ['unequal-legs', {}, { clock: [good.clock[0], times(0.1)[1]] }, ['common-mode']],
  ])('%s is named', (id, wave, setup, failed) => {
    const result = check(wave, setup);
    expect(result).toMatchObject({ slipIds: [id], failed });
    expect(result.verdict).not.toBe('pass');
  });

  test('a data pair named as the clock', () => {
    expect(check({}, { clock: good.data[0], data: [] })).toMatchObject({ verdict: 'fail', slipIds: ['not-a-clock'] });
  });

  test('AC coupling that the file states leaves the common mode undecided', () => {
    const clock = capture({ commonV: 0 }).clock.map((leg) => ({ ...leg, stated: { coupling: 'AC' } }));
    expect(check({}, { clock })).toMatchObject({ undecided: ['common-mode'], slipIds: ['ac-coupling'], failed: [] });
  });
});
