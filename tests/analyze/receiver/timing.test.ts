import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyzeWords, Receiver, summarise } from '../../../tools/analyze/receiver/index.ts';
import { makeStream, splice, streamLayout } from '../../support/stream.ts';
import { crc } from '../../support/stream-packets.ts';

const { at, savAt, activeAt, lineWords, frameWords } = streamLayout();
const two = makeStream({ frames: 2 });
const one = two.subarray(0, frameWords);
const sd = streamLayout({ format: '576i50' });
const sdFrames = makeStream({ format: '576i50', frames: 3 });

function changed(words, changes) {
  const copy = words.slice();
  for (const [index, value] of changes) copy[index] = value;
  return copy;
}

const brief = (findings) => findings.map(({ code, frame, line, word }) => [code, frame, line, word]);
const errorsOf = (words, options = {}) => brief(analyzeWords(words, options).errors);

/** Table 12 as printed: a row for each P3..P0, a column for each received F V H. */
const TABLE_12 = `
  000 000 000 --- 000 --- --- 111
  000 --- --- 111 --- 111 111 111
  000 --- --- 011 --- 101 --- ---
  --- --- 010 --- 100 --- --- 111
  000 --- --- 011 --- --- 110 ---
  --- 001 --- --- 100 --- --- 111
  --- 011 011 011 100 --- --- 011
  100 --- --- 011 100 100 100 ---
  000 --- --- --- --- 101 110 ---
  --- 001 010 --- --- --- --- 111
  --- 101 010 --- 101 101 --- 101
  010 --- 010 010 --- 101 010 ---
  --- 001 110 --- 110 --- 110 110
  001 001 --- 001 --- 001 110 ---
  --- --- --- 011 --- 101 110 ---
  --- 001 010 --- 100 --- --- ---`
  .trim()
  .split(/\s+/);

describe('timing codes', () => {
  test('all 128 entries of Table 12', () => {
    const lineWithFlags = { '00': 100, '01': 10, 10: 400, 11: 320 };
    const tally = { sound: 0, corrected: 0, flagged: 0 };
    for (const [index, entry] of TABLE_12.entries()) {
      const xyz = 0x200 | ((index % 8) << 6) | ((index >> 3) << 2);
      const line = lineWithFlags[entry.slice(0, 2)] ?? 100;
      const word = entry.endsWith('0') ? savAt + 3 : 3;
      const words = changed(one.subarray(at(line - 3), at(line + 4)), [[at(4, word), xyz]]);
      const report = analyzeWords(words, { lenient: true });
      const kind = entry === '---' ? 'flagged' : xyz === one[at(line, word)] ? 'sound' : 'corrected';
      tally[kind]++;
      expect(brief(report.errors)).toEqual(kind === 'flagged' ? [['trs-uncorrectable', 0, line, word]] : []);
      expect(brief(report.warnings)).toEqual(kind === 'corrected' ? [['trs-corrected', 0, line, word]] : []);
      expect(report).toMatchObject({ corrected: kind === 'corrected' ? 1 : 0, lines: 7 });
    }
    expect(tally).toEqual({ sound: 8, corrected: 56, flagged: 64 });
  });

  test('a corrected code fails unless the receiver is lenient, and a habit always does', () => {
    expect(errorsOf(changed(one, [[at(50, 3), 0x270]]))).toEqual([['trs-corrected', 0, 50, 3]]);
    const habit = one.map((word, index) => (index % lineWords === 3 && word === 0x3c4 ? 0x3c0 : word));
    expect(errorsOf(habit, { lenient: true })).toEqual([['trs-protection', 0, 313, 3]]);
  });

  test('a damaged preamble, fixed bit or H is reported, and lock holds', () => {
    expect(errorsOf(changed(one, [[at(70, 1), 0x010]]))).toEqual([['trs-damaged', 0, 70, 0]]);
    expect(errorsOf(changed(one, [[at(70, savAt), 0x200]]))).toEqual([['trs-damaged', 0, 70, savAt]]);
    expect(errorsOf(changed(one, [[at(70, 3), 0x275]]))).toEqual([['trs-damaged', 0, 70, 3]]);
    expect(errorsOf(changed(one, [[at(70, 3), 0x200]]))).toEqual([['h-flag', 0, 70, 3]]);
  });

  test.each([1, 625])('a damaged EAV on line %i of a lone frame is not overlooked', (line) => {
    expect(errorsOf(changed(one, [[at(line), 0x200]]))).toEqual([['trs-damaged', 0, line, 0]]);
  });

  test('each half of a doubled code is checked', () => {
    const words = makeStream({ format: '625p100' }).subarray(0, at(60));
    for (const word of [6, 7]) {
      expect(errorsOf(changed(words, [[at(50, word), 0x264]]))).toEqual([['trs-corrected', 0, 50, word]]);
    }
    expect(errorsOf(changed(words, [[at(50, 9), 0x204]]))).toEqual([['line-number', 0, 50, 9]]);
  });
});

describe('F, V and line numbers', () => {
  test.each([
    ['625i50', 23, 0x2d8, 0x2ac, 'v-flag'],
    ['625i50', 313, 0x2d8, 0x2ac, 'f-flag'],
    ['576i50', 23, 0x2d8, 0x2ac, 'v-flag'],
    ['576i50', 624, 0x368, 0x31c, 'v-flag'],
    ['576i50', 313, 0x2d8, 0x2ac, 'f-flag'],
  ])('%s with a wrong flag on line %i', (format, line, eav, sav, code) => {
    const layout = streamLayout({ format });
    const words = changed(format === '576i50' ? sdFrames.subarray(0, sd.frameWords) : one, [
      [layout.at(line, 3), eav],
      [layout.at(line, layout.savAt + 3), sav],
    ]);
    expect(errorsOf(words)).toEqual([
      [code, 0, line, 3],
      [code, 0, line, layout.savAt + 3],
    ]);
  });

  test('525-line V may clear from line 10, as in older equipment, but not before', () => {
    const layout = streamLayout({ format: '480i59.94' });
    const words = makeStream({ format: '480i59.94' });
    const clearFrom = (first) =>
      Array.from({ length: 20 - first }, (_, index) => [
        [layout.at(first + index, 3), 0x274],
        [layout.at(first + index, layout.savAt + 3), 0x200],
      ]).flat();
    expect(errorsOf(changed(words, clearFrom(10)))).toEqual([]);
    expect(errorsOf(changed(words, clearFrom(9)))[0]).toEqual(['v-flag', 0, 9, 3]);
  });

  test('line number words are those of the standard, and a wrong one is a single error', () => {
    const pairs = [1, 23, 64, 313, 625].flatMap((line) => [...one.subarray(at(line, 4), at(line, 6))]);
    expect(pairs).toEqual([0x204, 0x200, 0x25c, 0x200, 0x100, 0x200, 0x2e4, 0x208, 0x1c4, 0x210]);
    expect(errorsOf(changed(two, [[at(64, 4, 1), 0x25c]]))).toEqual([['line-number', 1, 64, 4]]);
    expect(errorsOf(changed(one, [[at(1, 4), 0x25c]]))).toEqual([['line-number', 0, 1, 4]]);
    const [error] = analyzeWords(changed(one.subarray(0, at(70)), [[at(64, 4), 0x25c]])).errors;
    expect(error.message).toBe('the line number reads 23 on line 64: it has 25C in place of 100');
  });

  test('a stream with no line numbers is a flood, which is summarised', () => {
    const words = two.map((word, index) => ({ 4: 0x200, 5: 0x040 })[index % lineWords] ?? word);
    const report = analyzeWords(words);
    expect(report.counts).toMatchObject([{ code: 'line-number', count: 1250, last: { frame: 1, line: 625 } }]);
    expect(report.errors).toHaveLength(200);
    expect(summarise(report)).toMatch(/^FAIL: 625i50, 2 frames, 1,250 errors\n.*1,247 more, to frame 1, line 625/s);
    expect(summarise(report).split('\n').length).toBeLessThan(10);
  });
});

describe('lengths', () => {
  test.each([
    ['one word lost in the picture', activeAt + 99, 1, []],
    ['words lost in blanking', 50, 7, []],
    ['words gained', 1000, 0, [0x200, 0x200, 0x200]],
  ])('%s is one error, and lock returns on the next line', (_, word, lost, gained) => {
    const report = analyzeWords(splice(two, at(200, word), lost, gained));
    expect(report.errors).toMatchObject([{ code: 'line-length', frame: 0, line: 200 }]);
    expect(report).toMatchObject({ pass: false, frames: 2, lines: 1250 });
  });

  test('a transmitter whose every line is short is named as such', () => {
    const report = analyzeWords(one.subarray(0, at(50, 20)).filter((_, index) => index % lineWords !== 100));
    expect(report.counts).toMatchObject([{ code: 'line-length', count: 49 }]);
  });

  test('lost and repeated lines', () => {
    expect(errorsOf(splice(two, at(200), 3 * lineWords))).toEqual([['frame-length', 0, 203, 0]]);
    expect(errorsOf(splice(two, at(625), lineWords))).toEqual([['frame-length', 1, 1, 0]]);
    expect(errorsOf(splice(two, at(201), 0, one.subarray(at(200), at(201))))).toEqual([['frame-length', 0, 200, 0]]);
  });

  test('without line numbers, a lost line shows at the next change of V', () => {
    const report = analyzeWords(splice(sdFrames, sd.at(200, 0, 1), sd.lineWords));
    expect(brief(report.errors)).toEqual([['frame-length', 1, 311, 0]]);
    expect(report.frames).toBe(2);
  });

  test('nor does a loss in the first frame renumber the lines before it', () => {
    expect(errorsOf(splice(sdFrames, sd.at(60, 500), 20 * sd.lineWords + 77))).toEqual([
      ['line-length', 0, 60, sd.lineWords - 77],
      ['frame-length', 0, 311, 0],
    ]);
  });

  test('lock returns after a dead stretch, and a dead end fails', () => {
    const report = analyzeWords(two.slice().fill(0x200, at(100), at(300)));
    expect(report.errors.map((error) => error.code)).toEqual(['lock-lost', 'no-lock', 'frame-length']);
    expect(report.frames).toBe(1);
    expect(errorsOf(two.slice().fill(0x200, at(100, 0, 1)))[0]).toEqual(['lock-lost', 1, 99, 0]);
  });

  test('a change of format is reported, and the new one is decoded', () => {
    const report = analyzeWords(splice(sdFrames, 0, 0, one));
    expect(report.errors.at(-1).message).toBe('the stream changes from 625i50 to 576i50');
    expect(report.frames).toBe(3);
  });

  test('any loss of words fails with few errors, however the stream is cut into pieces', () => {
    const words = one.subarray(0, at(80));
    const loss = [fc.integer({ min: at(5), max: at(60) }), fc.integer({ min: 1, max: 9000 })];
    fc.assert(
      fc.property(...loss, fc.integer({ min: 1, max: 50_000 }), (start, count, piece) => {
        const damaged = splice(words, start, count);
        const receiver = new Receiver();
        for (let from = 0; from < damaged.length; from += piece) receiver.push(damaged.subarray(from, from + piece));
        const report = receiver.finish();
        expect(report).toEqual(analyzeWords(damaged));
        expect(report.pass).toBe(false);
        expect(report.errors.length).toBeLessThan(6);
      }),
      { seed: 1, numRuns: 40 },
    );
  });
});

describe('words', () => {
  test.each([0x000, 0x003, 0x3fc, 0x3ff])('%i is reserved in luma, chroma and blanking', (value) => {
    for (const word of [activeAt + 400, activeAt + 403, 77]) {
      expect(errorsOf(changed(one.subarray(0, at(60)), [[at(50, word), value]]))).toEqual([
        ['reserved-code', 0, 50, word],
      ]);
    }
  });

  test('004 and 3FB are not', () => {
    expect(
      errorsOf(
        changed(one, [
          [at(50, 1000), 4],
          [at(50, 1001), 0x3fb],
        ]),
      ),
    ).toEqual([]);
  });

  test('blanking must be idle, except that BT.656 field blanking may carry a waveform', () => {
    expect(errorsOf(changed(one, [[at(50, 451), 0x041]]))).toEqual([['blanking', 0, 50, 451]]);
    expect(errorsOf(changed(one, [[at(12, 2375), 0x100]]), { lenient: true })).toEqual([['blanking', 0, 12, 2375]]);
    const teletext = analyzeWords(changed(sdFrames, [[sd.at(12, 901), 0x280]]), { lenient: true });
    expect(teletext).toMatchObject({ pass: true, warnings: [{ code: 'vbi-data', line: 12, word: 901 }] });
  });
});

describe('CRC-18 and EDH', () => {
  test('the reference gives the known CRC words', () => {
    expect([...makeStream({ format: '625p100', crc: true }).subarray(12, 16)]).toEqual([0x2c7, 0x27d, 0x2fb, 0x21e]);
    expect([...makeStream({ format: '1080i60' }).subarray(12, 16)]).toEqual([0x2f7, 0x2bb, 0x1e8, 0x23c]);
    expect(crc(0x8408, 0, one, at(1, activeAt), at(2))).toBe(0x22d2);
  });

  test('one wrong bit in the picture fails the CRC of its stream on the next line', () => {
    const words = makeStream({ format: '625p100', crc: true });
    expect(analyzeWords(words)).toMatchObject({ pass: true, checked: { crc: 2 * 624 } });
    for (const stream of [0, 1]) {
      const index = at(300, 1000 + stream);
      expect(errorsOf(changed(words, [[index, words[index] ^ 1]]))).toEqual([['crc', 0, 301, 12 + stream]]);
    }
  });

  test('HD must have a CRC', () => {
    const layout = streamLayout({ format: '720p60' });
    const words = makeStream({ format: '720p60' }).subarray(0, layout.at(30));
    for (let line = 1; line < 30; line++) words.set([0x200, 0x040, 0x200, 0x040], layout.at(line, 12));
    expect(analyzeWords(words).counts).toMatchObject([{ code: 'crc', count: 56 }]);
  });

  test('a CRC behind four-word codes is accepted, and checked if it is over the multiplex', () => {
    const words = makeStream({ crc: true, payloadId: true });
    expect(errorsOf(changed(words, [[at(300, 1000), 0x123]]))).toEqual([['crc', 0, 301, 6]]);
    const report = analyzeWords(words.map((word, index) => ([6, 7].includes(index % lineWords) ? 0x155 : word)));
    expect(report).toMatchObject({ pass: true, notes: ['The lines carry a CRC that could not be checked.'] });
  });

  test.each([
    ['576i50', 318, 5],
    ['480i59.94', 272, 9],
  ])('EDH in %s tells the picture from the rest of the field', (format, firstPacket, secondPacket) => {
    const layout = streamLayout({ format });
    const words = makeStream({ format, frames: 2, edh: true });
    const [picture, full] = [layout.savAt - 17, layout.savAt - 14];
    expect(analyzeWords(words)).toMatchObject({ pass: true, checked: { edh: 6 } });
    expect(errorsOf(changed(words, [[layout.at(400, 1000), 0x123]]))).toEqual([
      ['edh', 1, secondPacket, picture],
      ['edh', 1, secondPacket, full],
    ]);
    const blanking = changed(words, [[layout.at(15, 1001), 0x123]]);
    expect(errorsOf(blanking, { lenient: true })).toEqual([['edh', 0, firstPacket, full]]);
  });
});
