import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EXCERPT_LINE_LIMIT } from '../../../tools/analyze/monitor/collector.ts';
import { MonitorCollector } from '../../../tools/analyze/monitor/index.ts';
import { packLines } from '../../../tools/analyze/monitor/pack.ts';
import { unpackLines } from '../../../tools/analyze/monitor/page/unpack.ts';
import { analyzeWords } from '../../../tools/analyze/receiver/index.ts';
import { makeStream, streamLayout } from '../../support/stream.ts';
import { monitorHtml } from './pages.ts';

const dataOf = (html) => JSON.parse(/id="data">(.*?)<\/script>/s.exec(html)[1]);
const keptOf = (html) => dataOf(html).frames.map(({ index, extent, lines }) => [index, extent, lines.length]);

test('any words come back as they were packed', async () => {
  const lines = fc.array(fc.uint16Array({ minLength: 12, maxLength: 12 }), { maxLength: 5 });
  const property = fc.asyncProperty(lines, async (sent) => {
    expect(await unpackLines(packLines(sent), 12)).toEqual(sent);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('it opens on the first whole frame, and keeps clean frames, the first faulty frame and the lines of later faults', () => {
  const { at } = streamLayout();
  const words = makeStream({ frames: 6 });
  for (const frame of [3, 5]) words[at(100, 50, frame)] = 0x111;
  expect(keptOf(monitorHtml(words.subarray(at(300))))).toEqual([
    [1, 'whole', 625],
    [3, 'whole', 625],
    [2, 'whole', 625],
    [4, 'whole', 625],
    [5, 'excerpt', 2],
  ]);
});

test('the header offers the other candidates only while the format is a guess', () => {
  const words = makeStream().subarray(0, streamLayout().at(30));
  expect(monitorHtml(words)).toContain('>or 625psf25<');
  expect(monitorHtml(words, { format: '625i50' })).not.toContain('>or 625psf25<');
});

test('with no whole frame it opens on the fullest', () => {
  const { at } = streamLayout();
  expect(keptOf(monitorHtml(makeStream({ frames: 2 }).subarray(at(601), at(101, 0, 1))))).toEqual([
    [1, 'partial', 100],
  ]);
});

test('what it keeps stops growing, however many frames have faults', () => {
  let frame = null;
  const report = analyzeWords(makeStream({ audio: true }), { onFrame: (decoded) => (frame = decoded) });
  const collector = new MonitorCollector();
  for (let index = 0; index < EXCERPT_LINE_LIMIT; index++) {
    collector.add({ ...frame, index }, [{ code: 'crc', frame: index, line: 100, word: 6, message: '' }]);
  }
  const html = collector.render(report, { title: 'long' });
  const excerpts = keptOf(html).filter(([, extent]) => extent === 'excerpt');
  const lines = excerpts.reduce((sum, [, , count]) => sum + count, 0);
  expect(lines).toBeLessThanOrEqual(EXCERPT_LINE_LIMIT);
  expect(lines).toBeGreaterThan(0.99 * EXCERPT_LINE_LIMIT);
  expect(keptOf(html).filter(([, extent]) => extent === 'whole')).toHaveLength(8);
  expect(html.length).toBeLessThan(3.2e6);
});

test('an empty stream gives a page that says so', () => {
  expect(monitorHtml(new Uint16Array())).toContain('No video lines were found in 0 words');
});
