import { expect, test } from 'vitest';
import { parseQuantity } from '../../../tools/common/units.ts';
import { toTrace } from '../../../tools/measure/index.ts';
import { check } from './support.ts';
import { capture } from './waveforms.ts';

const [probe] = capture({ differential: true }).clock;
const channel = (changes) => ({ kind: 'analog', unit: 'V', envelope: false, stated: {}, ...probe, ...changes });
const checked = (trace) => check({}, { clock: [trace], data: [] });

test("a simulator's uneven steps are resampled", () => {
  const kept = [...probe.values.keys()].filter((index) => Math.abs(probe.values[index]) < 0.77 || index % 3 === 0);
  const uneven = channel({
    intervalS: null,
    values: Float32Array.from(kept, (index) => probe.values[index]),
    timesS: Float64Array.from(kept, (index) => index * probe.intervalS),
  });
  const { row } = checked(toTrace(uneven));
  expect(Math.abs(row.rise.value - 1e-9)).toBeLessThan(100e-12);
  expect(row['clock-frequency'].value / 74.25e6).toBeCloseTo(1, 4);
});

test("a VCD's real values hold until the next change", () => {
  const volts = probe.values.map((value) => Math.round(value * 10) / 10);
  const changes = [...volts.keys()].filter((index) => volts[index] !== volts[index - 1]);
  const held = channel({
    intervalS: null,
    held: true,
    values: Float32Array.from(changes, (index) => volts[index]),
    timesS: Float64Array.from(changes, (index) => index * probe.intervalS),
  });
  const { values } = toTrace(held);
  expect(volts.length - values.length).toBeLessThan(40);
  expect(values.every((value, index) => value === volts[index])).toBe(true);
});

test('an interval fitted to coarse times cannot pass the frequency, but still fails a clock that is far off', () => {
  const verdictOf = (changes) => {
    const setup = { clock: [toTrace(channel(changes))], data: [], instrument: { timebasePpm: 0 } };
    return check({ cycles: 1 }, setup).row['clock-frequency'];
  };
  expect(verdictOf({}).verdict).toBe('pass');
  expect(verdictOf({ intervalError: 1e-7 })).toMatchObject({
    verdict: 'inconclusive',
    reason: expect.stringContaining('--interval'),
  });
  expect(verdictOf({ intervalError: 1e-3, intervalS: 2.001e-10 }).verdict).toBe('inconclusive');
  expect(verdictOf({ intervalError: 1e-3, intervalS: 2.01e-10 }).verdict).toBe('fail');
});

test('one gap costs the shorter side of the record, and is noted', () => {
  const notes = [];
  const trace = toTrace(channel({ values: probe.values.slice().fill(Number.NaN, 500, 900) }), notes);
  expect(trace.startS).toBeCloseTo(900 * probe.intervalS, 15);
  expect(notes).toEqual([expect.stringContaining('gaps')]);
  expect(checked(trace).failed).toEqual([]);
});

test('samples dropped as over range decide nothing', () => {
  const result = checked(
    toTrace(channel({ values: probe.values.map((volts) => (volts > -0.4 ? Number.NaN : volts)) })),
  );
  expect(result.verdict).toBe('inconclusive');
  expect(result.row.amplitude.reason).toMatch(/over range/);
});

test('only the first of several acquisitions is read, since time does not run on between them', () => {
  const segments = [0, 5000].map((firstSample) => ({ firstSample, samples: 5000, startS: firstSample }));
  expect(toTrace(channel({ segments })).values).toHaveLength(5000);
});

test.each([
  [{ kind: 'logic' }, /linecast analyze/],
  [{ envelope: true }, /peak detection/],
  [{ unit: 'A' }, /not volts/],
  [{ values: new Float32Array(3) }, /only 3 samples/],
  [{ values: new Float32Array(100).fill(Number.NaN) }, /only 0 samples/],
])('a channel with %o is refused', (changes, message) => {
  expect(() => toTrace(channel(changes))).toThrow(message);
});

test.each([
  ['1GHz', 'Hz', 1e9],
  ['500 mhz', 'Hz', 5e8],
  ['2.5e8', 'Hz', 2.5e8],
  ['100K', 'Hz', 1e5],
  ['-120ps', 's', -120e-12],
  ['2us', 's', 2e-6],
  ['800mV', 'V', 0.8],
  ['2ppm', 'ppm', 2],
  ['1.5%', '%', 1.5],
])('%s', (text, unit, value) => {
  expect(parseQuantity(text, unit, '--flag') / value).toBeCloseTo(1, 12);
});
