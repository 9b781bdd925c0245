import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyzeWords } from '../../tools/analyze/receiver/index.ts';
import { linecast, scratchFolder } from '../support/cli.ts';
import { makeStream, streamLayout } from '../support/stream.ts';

const scratch = scratchFolder();
const options = { format: '625p100', crc: true, audio: true, timecode: '10:00:00:00' };
const { at, frameWords, activeAt } = streamLayout(options);
const stream = makeStream({ ...options, frames: 2, picture: (_x, _row, frame) => [200 + 100 * frame, 512, 512] });

/** Lines 1 to 299 of the second frame, and the rest of the first. */
function assembled() {
  const words = stream.slice(0, frameWords);
  words.set(stream.subarray(at(1, 0, 1), at(300, 0, 1)));
  return words;
}

const codesOf = (report) => [...new Set(report.errors.map(({ code }) => code))];

test('what a join breaks is not judged, and the report says so', () => {
  expect(codesOf(analyzeWords(assembled()))).toEqual(expect.arrayContaining(['crc', 'audio-continuity']));
  const report = analyzeWords(assembled(), { assembled: [[1, 300]] });
  expect(report.errors).toEqual([]);
  expect(report.checked.crc).toBe(2 * 624 - 1);
  expect(report.notes.join(' ')).toMatch(/put together from several.*Line CRCs that differ.*: 1\./);
});

test('a wrong CRC away from a join still fails, and so does a wrong word', () => {
  const words = assembled();
  words[at(400, activeAt + 11)] ^= 1;
  expect(analyzeWords(words, { assembled: [[1, 300]] }).errors).toMatchObject([{ code: 'crc', line: 401 }]);
  words[at(500, activeAt + 11)] = 0x3fe;
  expect(codesOf(analyzeWords(words, { assembled: true }))).toEqual(['reserved-code']);
});

test('analyze passes a saved capture with --assembled, and suggests that flag without it', () => {
  writeFileSync(scratch('pins.u16'), assembled());
  expect(linecast('analyze', scratch('pins.u16'))).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('add --assembled'),
  });
  expect(linecast('analyze', scratch('pins.u16'), '--assembled').status).toBe(0);
});
