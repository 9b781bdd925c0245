// Each limit of Tables 3, 4 and 7, just inside and just outside, with noise and eight bits.

import { describe, expect, test } from 'vitest';
import { findFormat } from '../../../board/signal/formats.ts';
import { checkAnalog } from '../../../tools/measure/analog/index.ts';
import { indexed } from '../parallel/support.ts';
import { components } from './waveforms.ts';

const WHITE = [[700, 0, 0]];
const NO_SYNC = { negativeMv: 0, positiveMv: 0 };

function check(wave = {}, { format = '625p50', ...setup } = {}) {
  return indexed(
    checkAnalog({ format: findFormat(format), components: components({ density: 4.04, ...wave }), ...setup }),
  );
}

function expectBothSides(id, inside, outside, setup) {
  expect(check(inside, setup).row[id].verdict).toBe('pass');
  const result = check(outside, setup);
  expect([result.row[id].verdict, result.verdict]).toEqual(['fail', 'fail']);
  return result.row[id];
}

test('good bars pass, with what they cannot show listed', () => {
  const result = check({ lines: 16 });
  expect(result).toMatchObject({ verdict: 'pass', slips: [] });
  expect(result.notCovered.map((row) => row.id)).toEqual([
    'line-frequency',
    'front-blanking',
    'line-blanking',
    'field-sync',
  ]);
});

test.each([
  ['sync-negative', 'negativeMv', -297, -291],
  ['sync-negative', 'negativeMv', -303, -309],
  ['sync-positive', 'positiveMv', 297, 291],
  ['sync-positive', 'positiveMv', 303, 309],
  ['sync-negative-width', 'negativeT', 41.2, 40.8],
  ['sync-negative-width', 'negativeT', 46.8, 47.2],
  ['sync-positive-width', 'positiveT', 41.2, 40.8],
  ['sync-positive-width', 'positiveT', 46.8, 47.2],
  ['sync-edge', 'edgeT', 2.75, 2.3],
  ['sync-edge', 'edgeT', 5.2, 5.8],
  ['blanking-level', 'offsetMv', 12, 16],
  ['blanking-level', 'offsetMv', -12, -16],
  ['white-level', 'lumaGain', 1.015, 1.025],
  ['white-level', 'lumaGain', 0.985, 0.975],
  ['colour-difference-level', 'chromaGain', 1.008, 1.032],
  ['colour-difference-level', 'chromaGain', 0.99, 0.97],
  ['back-blanking', 'backT', 95.8, 95.2],
  ['back-blanking', 'backT', 101.7, 102.3],
])('%s passes with %s at %d and fails at %d', (id, key, inside, outside) => {
  expectBothSides(id, { [key]: inside }, { [key]: outside }, { picture: 'bars100' });
});

test.each([
  ['front-blanking', { frontT: 131.8 }, { frontT: 131.2 }],
  ['front-blanking', { frontT: 137.7 }, { frontT: 138.3 }],
  ['line-blanking', { frontT: 131.7, backT: 95.7 }, { frontT: 131.3, backT: 95.3 }],
  ['line-blanking', { frontT: 137.8, backT: 101.8 }, { frontT: 138.2, backT: 102.2 }],
])('%s passes at %o and fails at %o', (id, inside, outside) => {
  expectBothSides(id, { bars: WHITE, ...inside }, { bars: WHITE, ...outside }, { picture: 'white' });
});

test.each([1, -1])('the line frequency, off in direction %d', (sign) => {
  const off = (ppm) => ({ sampleHz: 37.125e6 * (1 + sign * ppm * 1e-6), lines: 24, density: 2.1 });
  expectBothSides('line-frequency', off(7), off(13), { instrument: { timebasePpm: 0.1 } });
});

describe.each([
  ['625p100', 74.25e6, 4e-9],
  ['625p50', 37.125e6, 8e-9],
  ['625i50', 18.5625e6, 16e-9],
])('chroma delay in %s', (format, sampleHz, limitS) => {
  test.each([
    ['luma-chroma-delay', 'chromaDelayS', 1],
    ['luma-chroma-delay', 'chromaDelayS', -1],
    ['picture-delay', 'pictureDelayS', 1],
    ['picture-delay', 'pictureDelayS', -1],
  ])('%s, %s of sign %d', (id, key, sign) => {
    const delayed = (share) => ({ sampleHz, [key]: sign * share * limitS, noiseMv: 1.5, stepMv: 1.25 });
    expect(Math.sign(expectBothSides(id, delayed(0.8), delayed(1.25), { format }).value)).toBe(sign);
  });
});

test.each([
  [
    'no sync on the colour differences',
    { perLine: (_, component) => (component ? NO_SYNC : {}) },
    ['sync-negative', 'sync-positive'],
  ],
  ['two-level sync', { positiveMv: 0 }, ['sync-positive']],
  ['no sync at all', NO_SYNC, ['sync-continuity']],
  ['one lost sync', { perLine: (line) => (line === 3 ? NO_SYNC : {}) }, ['sync-continuity']],
  ['one low sync', { perLine: (line) => (line === 3 ? { positiveMv: 280 } : {}) }, ['sync-positive']],
])('%s fails', (_, wave, failed) => {
  expect(check(wave).failed).toEqual(failed);
});

describe('a picture that is not named', () => {
  test('is not blamed for being dim or having a border, nor passed', () => {
    const result = check({ lumaGain: 0.95, backT: 110, lines: 16 });
    expect(result).toMatchObject({ verdict: 'inconclusive', undecided: ['white-level', 'back-blanking'] });
  });

  test('gives no levels if it is 75% bars, until it is named', () => {
    const wave = { lumaGain: 0.75, chromaGain: 0.75 };
    expect(check(wave).row['white-level'].verdict).toBe('not-measured');
    expect(check(wave, { picture: 'bars75' }).row['white-level'].value).toBeCloseTo(0.7, 2);
  });
});

test.each([
  ['a low sample rate', { density: 0.4 }, /sample rate/],
  ['clipped sync tips', { clipMv: [-280, 900] }, /clipped/],
  ['a record with no sync in it', { lines: 0.15 }, /no whole line sync/],
])('%s cannot decide', (_, wave, reason) => {
  const result = check(wave);
  expect(result.verdict).toBe('inconclusive');
  expect(result.row['sync-edge'].reason).toMatch(reason);
});

test('Y alone leaves the delay not measured', () => {
  expect(check({}, { components: components().slice(0, 1) }).row['luma-chroma-delay'].verdict).toBe('not-measured');
});

describe('slips', () => {
  const times = (factor) => ({
    components: components().map((trace) => ({ ...trace, values: trace.values.map((volts) => volts * factor) })),
  });
  test.each([
    ['termination', {}, times(2)],
    ['termination', {}, times(0.8)],
    ['probe-factor', {}, times(0.1)],
    ['ac-coupling', { offsetMv: -280 }, {}],
    ['wrong-format', {}, { format: '625i50' }],
  ])('%s is named', (id, wave, setup) => {
    expect(check(wave, setup)).toMatchObject({ verdict: 'fail', slipIds: [id] });
  });
});
