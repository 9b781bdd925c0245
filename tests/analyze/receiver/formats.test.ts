import { describe, expect, test } from 'vitest';
import { analyzeWords, Receiver, VIDEO_FORMATS } from '../../../tools/analyze/receiver/index.ts';
import { makeStream, RASTERS, streamLayout } from '../../support/stream.ts';

const plain = makeStream({ frames: 2 });

describe('every format', () => {
  test('the receiver knows the same formats as the reference', () => {
    expect(VIDEO_FORMATS.map((format) => format.name)).toEqual(Object.keys(RASTERS));
  });

  test.each(Object.keys(RASTERS))('one frame of %s with everything in it passes, and is named', (format) => {
    const options = {
      format,
      payloadId: true,
      timecode: '01:02:03:04',
      audio: true,
      edh: RASTERS[format].width === 720,
    };
    const report = analyzeWords(makeStream(options), { bars: 100 });
    expect(report.errors).toEqual([]);
    expect(report.warnings).toEqual([]);
    expect(report).toMatchObject({ pass: true, format, candidates: [format], frames: 1, corrected: 0 });
    expect(report.timeCode.first).toBe('01:02:03:04');
    expect(report.audio.map((channel) => channel.samples)).toEqual(
      Array(4).fill(Math.ceil(48000 / RASTERS[format].rate)),
    );
  });
});

describe('candidates', () => {
  const progressive = makeStream({ format: '625p50' });
  const doubled = makeStream({ format: '625p50', trs: 'doubled' });

  test('formats with the same words are all listed', () => {
    expect(analyzeWords(plain).candidates).toEqual(['625i50', '625psf25']);
    expect(analyzeWords(progressive).candidates).toEqual(['625p25', '625p50']);
    expect(analyzeWords(doubled)).toMatchObject({
      pass: true,
      format: '625p100',
      candidates: ['625p25', '625p50', '625p100'],
    });
  });

  test('the clock and the bus width narrow them', () => {
    expect(analyzeWords(progressive, { clockHz: 74.25e6 }).candidates).toEqual(['625p50']);
    expect(analyzeWords(doubled, { clockHz: 74.25e6, busBits: 10 }).candidates).toEqual(['625p50']);
    expect(analyzeWords(progressive, { clockHz: 50e6 }).errors[0].code).toBe('clock-rate');
  });

  test.each([{ audio: true }, { timecode: '00:00:00:01', frames: 3 }])('%o picks the rate that fits', (extra) => {
    for (const format of ['625p25', '625p50']) {
      expect(analyzeWords(makeStream({ format, ...extra }))).toMatchObject({ pass: true, format });
    }
  });

  test('a format that is asked for is used if it fits, and fails the stream if not', () => {
    expect(analyzeWords(progressive, { format: '625/50/1:1' })).toMatchObject({ pass: true, format: '625p50' });
    for (const format of ['625i50', '625p100', '576i50']) {
      expect(analyzeWords(progressive, { format }).errors.map((error) => error.code)).toEqual(['format-mismatch']);
    }
    expect(() => new Receiver({ format: '625p60' })).toThrow(/unknown format "625p60"/);
  });

  test('a payload ID for another format is an error', () => {
    const report = analyzeWords(makeStream({ format: '625p25', payloadId: true }), { format: '625p50' });
    expect(report.errors).toMatchObject([{ code: 'payload-id', line: 9 }]);
  });
});

describe('partial captures', () => {
  const { at } = streamLayout();

  test('a capture may start anywhere', () => {
    const report = analyzeWords(plain.subarray(at(400, 1001)));
    expect(report).toMatchObject({ pass: true, frames: 1, lines: 850 });
  });

  test('a few lines lock, and leave the scan open', () => {
    const report = analyzeWords(plain.subarray(at(100, 777), at(104, 55)));
    expect(report).toMatchObject({
      pass: true,
      frames: 0,
      lines: 3,
      candidates: ['625i50', '625p25', '625psf25', '625p50'],
    });
  });

  test('BT.656 lines are numbered from F and V, or said to be unknown', () => {
    const sd = streamLayout({ format: '576i50' });
    const words = makeStream({ format: '576i50' });
    words[sd.at(320, 100)] = 0x155;
    expect(analyzeWords(words.subarray(sd.at(300, 9), sd.at(330))).errors).toMatchObject([{ line: 320, word: 100 }]);
    expect(analyzeWords(words.subarray(sd.at(100), sd.at(110)))).toMatchObject({
      pass: true,
      signal: { linesKnown: false },
    });
  });

  test.each(['625i50', '625p100', '576i50'])('the top eight bits of %s are enough', (format) => {
    const words = makeStream({ format, audio: true, timecode: '00:00:00:00', crc: format === '625p100' });
    const topEight = words.map((word) => word & 0x3fc);
    expect(analyzeWords(topEight).errors).toMatchObject([{ code: 'low-bits' }]);
    const report = analyzeWords(topEight, { bars: 100, wordBits: 8 });
    expect(report.errors).toEqual([]);
    expect(report).toMatchObject({ format, frames: 1, signal: { wordBits: 8 } });
  });

  test('bits above the tenth are ignored', () => {
    expect(analyzeWords(plain.map((word) => word | 0xa400))).toMatchObject({ pass: true, frames: 2 });
  });
});

describe('nothing passes by default', () => {
  test('no words, or less than a line, cannot decide', () => {
    expect(analyzeWords(new Uint16Array())).toMatchObject({ pass: false, verdict: 'inconclusive', format: null });
    expect(analyzeWords(plain.subarray(0, 2000))).toMatchObject({ pass: false, verdict: 'inconclusive' });
  });

  test('noise and a dead bus fail', () => {
    const noise = Uint16Array.from({ length: 200_000 }, (_, at) => Math.imul(at * at + 1, 0x9e3779b1) >>> 22);
    for (const words of [noise, new Uint16Array(200_000)]) {
      expect(analyzeWords(words)).toMatchObject({ verdict: 'fail', slip: null, errors: [{ code: 'no-lock' }] });
    }
  });
});
