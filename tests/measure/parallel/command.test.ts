import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { useBrowser } from '../../support/browser.ts';
import { linecast, scratchFolder } from '../../support/cli.ts';
import { indexed } from './support.ts';
import { capture, writeCsv } from './waveforms.ts';

const at = scratchFolder();
const open = useBrowser();
const PAIRS = ['--format', '625p50', '--clock', 'CH1,CH2', '--data', 'CH3,CH4'];

function save(name, wave) {
  const { clock, data } = capture(wave);
  return writeCsv(at(name), [...clock, ...data[0]]);
}

const good = save('good.csv');

test('the table gives value, uncertainty, limit, margin and verdict, then what is not covered', () => {
  const { status, stdout, stderr } = linecast('scope', good, ...PAIRS);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/^amplitude +1\.(59|60)\d V +±0\.0\d\d V +0\.6 to 2 V +0\.\d+ V +pass/m);
  expect(stdout).toMatch(
    /^Verdict: PASS \(\d+ checks pass, 0 fail, \d not covered; 4 others belong to the receiver\)/m,
  );
  expect(stdout).toMatch(/^Verdict: PASS .*\nNot covered:\n {2}output-impedance: /m);
});

test.each([
  ['fail', 1, { amplitudeV: 6.6, commonV: 1.65 }],
  ['inconclusive', 3, { rateHz: 2.5e8 }],
])('%s exits with %d, and the JSON is in SI units', (verdict, status, wave) => {
  const run = linecast('scope', save(`${verdict}.csv`, wave), ...PAIRS, '--json');
  const result = indexed(run.json());
  expect([run.status, result.verdict]).toEqual([status, verdict]);
  expect(result.row['clock-frequency'].value / 74.25e6).toBeCloseTo(1, 3);
  expect(result.row.rise.limit.max * 1e9).toBeCloseTo(2.02, 2);
  expect(result.row['output-impedance']).toMatchObject({ value: null, verdict: 'not-measured' });
});

test('a file for each channel, all with one channel name, at a tenth of their size and with late data probes', () => {
  const { clock, data } = capture({ delayS: 2e-9 });
  const files = [...clock, ...data[0]].map((leg, index) =>
    writeCsv(at(`leg${index}.csv`), [{ ...leg, name: 'Ampl', values: leg.values.map((volts) => volts / 10) }]),
  );
  const flags = ['--format', '625/50/1:1', '--scale', '10', '--deskew', '2ns'];
  expect(linecast('scope', ...files, ...flags, '--clock', 'leg0,leg1.csv', '--data', '3:Ampl,leg3:Ampl').status).toBe(
    0,
  );
  expect(linecast('scope', ...files, ...flags, '--clock', 'Ampl').stderr).toMatch(/several files.*1:Ampl, 2:Ampl/);
});

test('both impedances', () => {
  const ohms = (id, ...flags) => indexed(linecast('scope', good, ...PAIRS, '--json', ...flags).json()).row[id].value;
  const unloaded = save('open.csv', { amplitudeV: (1.6 * (110 + 22)) / 110 });
  expect(ohms('output-impedance', '--second-load', 'open', '--second-capture', unloaded)).toBeCloseTo(22, 0);
  expect(ohms('input-impedance', '--at', 'receiver', '--source-volts', '2.4', '--source-ohms', '55')).toBeCloseTo(
    110,
    0,
  );
});

test.each([
  [['--clock', 'CH1'], /--format is needed; the formats are 625i50/],
  [['--format', '625p50'], /--clock is needed; the channels are: CH1, CH2, CH3, CH4/],
  [['--format', '625p50', '--clock', 'CH9'], /no channel is named "CH9"/],
  [['--format', '625p50', '--clock', 'CH1,CH1'], /named twice/],
  [['--format', '625p50', '--clock', 'CH1,CH2,CH3'], /one name or two/],
  [[...PAIRS, '--bandwidth', 'fast'], /--bandwidth takes a number in Hz/],
  [[...PAIRS, '--source-volts', '2'], /needs --at receiver/],
  [[...PAIRS, '--second-load', '55'], /go together/],
  [[...PAIRS, '--require', 'jiter'], /no check is named "jiter"/],
  [[...PAIRS, '--report', good], /--report names the same file as the input/],
])('%j is refused', (flags, message) => {
  const { status, stdout, stderr } = linecast('scope', good, '--report', at('none.html'), ...flags);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(existsSync(at('none.html'))).toBe(false);
});

describe('the report', () => {
  /** Whether any of the trace is drawn inside the mask. */
  function traceEntersMask() {
    const mask = document.querySelector('.mask');
    const { x, y, width, height } = mask.getBBox();
    const paths = [...mask.parentNode.querySelectorAll('path[stroke-opacity]')];
    const strokes = paths.flatMap((path) => [...path.getAttribute('d').matchAll(/M([\d.]+) (\d+)v(\d+)/g)]);
    return strokes.some(
      ([, left, top, length]) => left > x && left < x + width && top < y + height && +top + +length > y,
    );
  }

  test.for([
    ['pass', {}, false],
    ['fail', { delayS: 5.5e-9 }, true],
  ])('shows a %s with its eye, edges and histogram, offline', async ([verdict, wave, hit], context) => {
    linecast('scope', save('page.csv', wave), ...PAIRS, '--report', at('page.html'));
    const { page, errors, requests } = await open(context, at('page.html'));
    expect(await page.locator('.masthead .badge').textContent()).toBe(verdict);
    expect(await page.locator('tbody tr').count()).toBe(16);
    const eye = await page.locator('svg:has(.mask)').first().boundingBox();
    expect(eye.y + eye.height).toBeLessThan(650);
    expect(await page.evaluate(traceEntersMask)).toBe(hit);
    expect(await page.locator('[aria-label=Edges] polyline').count()).toBeGreaterThan(60);
    expect(await page.locator('[aria-label="Jitter histogram"] .bin').count()).toBeGreaterThan(0);
    expect({ errors, requests }).toEqual({ errors: [], requests: [] });
  });

  test('keeps a channel name as text', async (context) => {
    const name = '<img src=x onerror=alert(1)>';
    const [leg] = capture({ differential: true }).clock;
    linecast(
      'scope',
      writeCsv(at('name.csv'), [{ ...leg, name }]),
      '--format',
      '625p50',
      '--clock',
      name,
      '--report',
      at('name.html'),
    );
    const { page } = await open(context, at('name.html'));
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.locator('tbody').textContent()).toContain(name);
  });

  test('is written for a capture with no signal in it', () => {
    linecast('scope', save('dead.csv', { amplitudeV: 0, noiseV: 0 }), ...PAIRS, '--report', at('dead.html'));
    expect(readFileSync(at('dead.html'), 'utf8')).not.toMatch(/NaN|Infinity|undefined/);
  });
});
