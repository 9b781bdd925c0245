import { expect, test } from 'vitest';
import { unpackLines } from '../../tools/analyze/monitor/page/unpack.ts';
import { liveFrame, partFrame } from '../../tools/panel/live-frame.ts';
import { makeStream, streamLayout } from '../support/stream.ts';

test.each(['625i50', '576i50'])(
  'the lines of %s that have arrived are shown in their places, unjudged',
  async (format) => {
    const { at } = streamLayout({ format });
    const words = makeStream({ format });
    const lineOf = (line) => words.subarray(at(line), at(line + 1));
    const arrived = new Map([400, 401, 402, 403, 404, 405, 30].map((line) => [line, lineOf(line)]));
    const { report, data } = partFrame(arrived, 5, { format });
    expect([report, data.isUnchecked]).toEqual([undefined, true]);
    expect(data.frames[0]).toMatchObject({ index: 5, signal: { format: { name: format } } });
    expect(data.frames[0].lines.map(({ line }) => line)).toEqual([30, 400, 401, 402, 403, 404, 405]);
    expect((await unpackLines(data.frames[0].words, at(2)))[0]).toEqual(lineOf(30));
  },
);

test("a wrong word fails the capture, and its finding has the capture's number", () => {
  const words = makeStream();
  words[streamLayout().at(100, 1001)] = 0x3fe;
  const { report, data } = liveFrame({ words, receiverOptions: {}, sourceFrames: 1, notes: [] }, 7, {});
  expect(report.verdict).toBe('fail');
  expect(data.findings).toContainEqual(expect.objectContaining({ code: 'reserved-code', frame: 7, line: 100 }));
});
