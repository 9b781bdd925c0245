import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findFormat } from '../../../board/signal/formats.ts';
import { writeAnalogCsv } from '../../../tools/analyze/export/analog-csv.ts';
import { renderAnalog } from '../../../tools/analyze/export/analog-render.ts';
import { analyzeWords } from '../../../tools/analyze/receiver/index.ts';
import { checkAnalog } from '../../../tools/measure/analog/index.ts';
import { linecast, scratchFolder } from '../../support/cli.ts';
import { bars, makeStream } from '../../support/stream.ts';
import { indexed } from '../parallel/support.ts';
import { BARS_MV } from './waveforms.ts';

const at = scratchFolder();
const LINE = 1188;

function decode(options, white) {
  const frames = [];
  analyzeWords(makeStream(options), { format: options.format, white, onFrame: (frame) => frames.push(frame) });
  return frames[0];
}

/** The index of a time after a line's 0H, at one point for each T. */
const after0H = (line, timeT) => (line - 1) * LINE + 132 + timeT;

/** Where each pulse at -300 mV that outlasts a line sync begins, in lines from the 0H of line 1. */
function broadPulses(mv) {
  const starts = [...mv.keys()].filter(
    (index) => mv[index] <= -150 && mv[index - 1] > -150 && mv[index + 100] === -300,
  );
  return starts.map((index) => (index - 132 - 88) / LINE);
}

describe('one frame of bars', () => {
  const { millivolts, intervalS } = renderAnalog(decode({ format: '625p50' }), 1);

  test('lasts 20 ms and loops without a step', () => {
    expect(millivolts[0].length * intervalS).toBeCloseTo(0.02, 12);
    expect(millivolts.flatMap((mv) => [mv[0], mv.at(-1)])).toEqual([0, 0, 0, 0, 0, 0]);
  });

  test('has the published levels, within a code', () => {
    for (const [bar, expected] of BARS_MV.entries()) {
      const errors = millivolts.map((mv, component) =>
        Math.abs(mv[after0H(100, 96 + 120 * bar + 60)] - expected[component]),
      );
      expect(Math.max(...errors)).toBeLessThan(0.5);
    }
  });

  test('has tri-level sync on all three, crossing zero at 0H, and black in vertical blanking', () => {
    for (const mv of millivolts) {
      const levels = [-60, -44, -22, 0, 22, 44, 60, 600].map((timeT) => mv[after0H(20, timeT)]);
      expect(levels).toEqual([0, -150, -300, 0, 300, 150, 0, 0]);
    }
  });

  test('has five broad pulses, a line apart', () => {
    expect(broadPulses(millivolts[2])).toEqual([0, 1, 2, 3, 4]);
  });
});

test('white at 940 is 700 mV too', () => {
  const [y] = renderAnalog(decode({ format: '625p100', picture: bars({ white: 940 }) }, 940), 1).millivolts;
  expect(y[after0H(100, 150)]).toBeCloseTo(700, 3);
});

test('interlace has broad pulses half a line apart, and weaves the rows into two fields', () => {
  const frame = decode({ format: '625i50', picture: (_, row) => [row % 2 ? 64 : 960, 512, 512] });
  const [y] = renderAnalog(frame, 1).millivolts;
  expect(broadPulses(y)).toEqual([0, 0.5, 1, 1.5, 2, 312.5, 313, 313.5, 314, 314.5]);
  expect([22, 23, 310, 311, 336].map((line) => Math.round(y[after0H(line, 600)]))).toEqual([0, 700, 700, 0, 0]);
});

test('a sine at 0.4 of each sample rate is rebuilt between the samples, with chroma co-sited', () => {
  const wave = (x, cycles) => Math.sin(2 * Math.PI * cycles * x);
  const picture = (x) => [512 + 400 * wave(x, 0.4), 512 + 400 * wave(x, 0.2), 512].map(Math.round);
  const [y, pb] = renderAnalog(decode({ format: '625p50', picture })).millivolts;
  for (let x = 400; x < 410; x += 0.5) {
    const index = 2 * after0H(100, 96 + x);
    expect(Math.abs(y[index] - 350 - 312.5 * wave(x, 0.4))).toBeLessThan(1.8);
    expect(Math.abs(pb[index] - 312.5 * wave(x, 0.2))).toBeLessThan(1.8);
  }
});

test('a whole interlaced white frame, field syncs and all, passes the checker', () => {
  const { millivolts, intervalS } = renderAnalog(decode({ format: '625i50', picture: () => [960, 512, 512] }));
  const components = millivolts.map((mv, index) => ({
    name: `CH${index}`,
    values: mv.map((v) => v / 1000),
    startS: 0,
    intervalS,
  }));
  const setup = { format: findFormat('625i50'), components, picture: 'white', instrument: { timebasePpm: 0 } };
  const { verdict, notCovered, row } = indexed(checkAnalog(setup));
  expect(verdict).toBe('pass');
  expect(notCovered.map(({ id }) => id)).toEqual(['colour-difference-level', 'picture-delay', 'field-sync']);
  expect(row['sync-edge'].value * 18.5625e6).toBeCloseTo(4, 1);
  expect(row['line-blanking'].value * 18.5625e6).toBeCloseTo(234, 1);
});

test('"scope --analog" passes the CSV that "analyze --analog" writes', () => {
  // Edges centred on the even samples, where chroma is sited.
  const hard = bars();
  const picture = (x, row, frame, width) => {
    const [left, right] = [Math.max(0, x - 1), x].map((place) => hard(place, row, frame, width));
    return right.map((code, component) => Math.round((code + left[component]) / 2));
  };
  writeFileSync(at('bars.u16'), makeStream({ format: '625p50', picture }));
  linecast('analyze', at('bars.u16'), '--format', '625p50', '--analog', at('bars.csv'), '--oversample', '1');
  expect(readFileSync(at('bars.csv'), 'latin1').slice(0, 58)).toBe(
    'Time (s),Y (mV),Pb (mV),Pr (mV)\n0.0000000000000,0,0,0\n0.00',
  );

  const run = linecast(
    'scope',
    '--analog',
    at('bars.csv'),
    '--format',
    '625p50',
    '--picture',
    'bars100',
    '--json',
    '--report',
    at('bars.html'),
  );
  const { row, undecided, failed } = indexed(run.json());
  expect({ status: run.status, undecided, failed }).toEqual({ status: 0, undecided: [], failed: [] });
  expect(row['white-level'].value).toBeCloseTo(0.7, 2);
  expect(row['picture-delay'].verdict).toBe('pass');
  expect(readFileSync(at('bars.html'), 'utf8')).toContain('Line sync and its limits');
});

test('a format outside the standard is refused and leaves no file', () => {
  expect(() => writeAnalogCsv(at('none.csv'), decode({ format: '576i50' }))).toThrow(/not for 576i50/);
  expect(existsSync(at('none.csv'))).toBe(false);
});
