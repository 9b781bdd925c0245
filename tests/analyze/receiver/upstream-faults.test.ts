// Faults that the words report, or that lie between two good signals: no one word is wrong.
import { describe, expect, test } from 'vitest';
import { analyzeWords } from '../../../tools/analyze/receiver/index.ts';
import { makeStream, splice, streamLayout } from '../../support/stream.ts';
import { packet } from '../../support/stream-packets.ts';

const findingsOf = (report) => [...report.errors, ...report.warnings];

describe('the flags of an EDH packet (RP 165)', () => {
  const good = makeStream({ format: '576i50', edh: true });
  const { at, savAt } = streamLayout({ format: '576i50' });
  const packetAt = at(318, savAt - 23);

  function withFlags(word, flags) {
    const bytes = Array.from(good.subarray(packetAt + 6, packetAt + 22), (value) => value & 0xff);
    bytes[word] = flags;
    return findingsOf(analyzeWords(splice(good, packetAt, 23, packet(0xf4, 0, bytes))));
  }

  // Bits 2 to 6 of each flag word are edh, eda, idh, ida and ues.
  test.each([
    ['ancillary data', 6],
    ['the active picture', 7],
    ['the full field', 8],
  ])('report an error in %s', (_, word) => {
    for (const bit of [2, 3, 4, 5]) expect(withFlags(word, 1 << bit)).toMatchObject([{ code: 'edh-flag', line: 318 }]);
  });

  test('say nothing when clear, or when the state upstream is only unknown', () => {
    expect(withFlags(8, 0)).toEqual([]);
    expect(withFlags(8, 1 << 6)).toEqual([]);
  });
});

test('a change of format fails the stream, and names both formats', () => {
  const [first, second] = [makeStream({ format: '576i50' }), makeStream({ format: '625i50' })];
  const report = analyzeWords(splice(first, first.length, 0, second));
  expect(report.pass).toBe(false);
  expect(report.errors.filter(({ code }) => code === 'format-change')).toMatchObject([
    { message: expect.stringContaining('from 576i50 to 625i50') },
  ]);
});
