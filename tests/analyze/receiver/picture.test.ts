import { describe, expect, test } from 'vitest';
import { analyzeWords, GAMUT_BITS, GAMUT_PRESETS, gamutMask } from '../../../tools/analyze/receiver/index.ts';
import { bars, makeStream, streamLayout } from '../../support/stream.ts';

function framesOf(words) {
  const frames = [];
  analyzeWords(words, { onFrame: (frame) => frames.push(frame) });
  return frames;
}

/** Bars whose edges are raised cosines, twice as wide in chroma as in luma. */
function shapedBars(x, row, frame, width) {
  const hard = bars();
  const edge = Math.min(7, Math.max(1, Math.round((8 * x) / width))) * (width / 8);
  const [left, right] = [hard(edge - 1, row, frame, width), hard(edge, row, frame, width)];
  return [4, 8, 8].map((span, component) => {
    const phase = Math.min(0.5, Math.max(-0.5, (x - edge) / span));
    return Math.round(left[component] + ((right[component] - left[component]) * (1 + Math.sin(Math.PI * phase))) / 2);
  });
}

describe('frames', () => {
  test.each([
    ['625i50', 576, [23, 336, 24], 623],
    ['625p25', 576, [46, 47, 48], 621],
    ['480i59.94', 487, [20, 283, 21], 263],
  ])('%s planes are in picture order', (format, height, topLines, lastLine) => {
    const [{ picture }] = framesOf(makeStream({ format, picture: (x, row) => [64 + row, 16 + x, 1000 - x] }));
    expect(picture.height).toBe(height);
    expect([...picture.rowLines.slice(0, 3), picture.rowLines.at(-1)]).toEqual([...topLines, lastLine]);
    expect(picture.y.every((code, at) => code === 64 + Math.floor(at / picture.width))).toBe(true);
    expect(picture.cb.every((code, at) => code === 16 + ((2 * at) % picture.width))).toBe(true);
    expect(picture.cr.every((code, at) => code === 1000 - ((2 * at) % picture.width))).toBe(true);
  });

  test('partial frames come too, with the words that they have', () => {
    const { at } = streamLayout();
    const words = makeStream({ frames: 2 });
    const [first, second] = framesOf(words.subarray(at(300, 5), at(100, 700, 1)));
    expect([first, second]).toMatchObject([
      { index: 0, whole: false },
      { index: 1, whole: false },
    ]);
    expect([first.receivedWords[299], first.receivedWords[300], second.receivedWords[99]]).toEqual([0, 2376, 700]);
    expect(first.words.subarray(at(301), at(303))).toEqual(words.subarray(at(301), at(303)));
    expect(first.picture.y[0]).toBe(64);
  });
});

describe('colour bars', () => {
  const swap =
    (picture) =>
    (...place) =>
      [0, 2, 1].map((component) => picture(...place)[component]);

  test.each([
    ['625i50', { level: 75 }, { bars: 75 }],
    ['625i50', { level: 75, white: 940 }, { bars: 75, white: 940 }],
    ['576i50', { level: 75, white: 940, matrix: 601 }, { bars: 75 }],
  ])('%s %o passes', (format, coding, options) => {
    expect(analyzeWords(makeStream({ format, picture: bars(coding) }), options).errors).toEqual([]);
  });

  test.each([
    [/yellow bar is Y Cb Cr 895 553 64, and should be 895 64 553: Cb and Cr are swapped$/, swap(bars())],
    [/: white is at 940$/, bars({ white: 940 })],
    [/: the matrix is BT.601; white is at 940$/, bars({ white: 940, matrix: 601 })],
    [/: these are 75% bars$/, bars({ level: 75 })],
    [/white bar is Y Cb Cr 64 512 512, and should be 960 512 512$/, () => [64, 512, 512]],
  ])('%s', (message, picture) => {
    expect(analyzeWords(makeStream({ picture }), { bars: 100 }).errors).toMatchObject([
      { code: 'bars', message: expect.stringMatching(message) },
    ]);
  });

  test('a few lines are checked too, and a capture with no picture does not pass', () => {
    const { at } = streamLayout();
    const words = makeStream();
    expect(analyzeWords(words.subarray(at(50), at(55)), { bars: 100 }).errors).toEqual([]);
    expect(analyzeWords(words.subarray(at(50), at(55)), { bars: 75 }).errors).toMatchObject([{ code: 'bars' }]);
    expect(analyzeWords(words.subarray(at(5), at(15)), { bars: 100 }).errors).toMatchObject([{ code: 'bars' }]);
  });

  test('shaped edges and a black strip raise nothing, even with gamut enforced', () => {
    const picture = (x, row, ...rest) => (row < 540 ? shapedBars(x, row, ...rest) : [64, 512, 512]);
    expect(analyzeWords(makeStream({ picture }), { bars: 100, enforceGamut: true }).errors).toEqual([]);
  });
});

describe('gamut', () => {
  const flat = makeStream({ format: '625p50' }).subarray(0, streamLayout().at(60));

  /** The kinds that a patch of one colour is outside. */
  function outside(y, cb, cr, options = {}) {
    const { at, activeAt } = streamLayout();
    const words = flat.slice();
    for (let line = 46; line < 60; line++) {
      for (let word = activeAt; word < at(2); word += 4) words.set([cb, y, cr, y], at(line, word));
    }
    return analyzeWords(words, options).warnings.map(({ code }) => code.replace('gamut-', ''));
  }

  test.each([
    [960, 56, 986],
    [940, 56, 966],
  ])('with white at %i, luma runs from %i to %i', (white, low, high) => {
    expect([low - 1, low, high, high + 1].map((y) => outside(y, 512, 512, { white }))).toEqual([
      ['luma'],
      [],
      [],
      ['luma'],
    ]);
  });

  test("grey leaves R'G'B' below 20 and above 1004", () => {
    expect([19, 20, 1004, 1005].map((y) => outside(y, 512, 512).includes('rgb'))).toEqual([true, false, false, true]);
  });

  test('legal components can make an invalid colour', () => {
    expect(outside(512, 512, 850)).toEqual(['rgb']);
    expect(outside(900, 900, 900)).toEqual(['rgb', 'composite']);
  });

  test('100% yellow peaks at 934 mV in composite', () => {
    const limitedTo = (highMv) => ({ gamutLimits: { ...GAMUT_PRESETS.r103, compositeMv: [-250, highMv] } });
    expect([932, 935].map((highMv) => outside(895, 64, 553, limitedTo(highMv)))).toEqual([['composite'], []]);
  });

  test('the mask agrees with the formulas over colours from the whole code range', () => {
    const colour = (x, row) =>
      [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35].map((mix) => 4 + ((Math.imul((x >> 4) + 60 * row, mix) >>> 8) % 1016));
    const mask = gamutMask(framesOf(makeStream({ picture: colour }))[0]);
    const wrong = [];
    for (let at = 8; at < mask.length; at += 16) {
      const [yCode, cb, cr] = colour(at % 960, Math.floor(at / 960));
      const [y, pb, pr] = [yCode - 64, cb - 512, cr - 512].map((code) => (700 * code) / 896);
      const [r, g, b] = [y + 1.5748 * pr, y - 0.187324 * pb - 0.468124 * pr, y + 1.8556 * pb];
      const y601 = 0.299 * r + 0.587 * g + 0.114 * b;
      const swing = Math.hypot(0.493 * (b - y601), 0.877 * (r - y601));
      const marginsMv = {
        rgb: Math.min(Math.min(r, g, b) + 35, 735 - Math.max(r, g, b)),
        luma: Math.min(y + 7, 721 - y),
        composite: Math.min(y601 - swing + 250, 950 - y601 - swing),
      };
      for (const [kind, marginMv] of Object.entries(marginsMv)) {
        if (Math.abs(marginMv) > 0.01 && marginMv < 0 !== Boolean(mask[at] & GAMUT_BITS[kind]))
          wrong.push([kind, yCode, cb, cr]);
      }
    }
    expect(wrong).toEqual([]);
  });

  test('more than 1% of the picture is a warning, and an error only when enforced', () => {
    const withRows = (rows) =>
      makeStream({ picture: (_, row) => [row >= 100 && row < 100 + rows ? 1000 : 500, 512, 512] });
    expect(analyzeWords(withRows(5)).warnings).toEqual([]);
    const words = withRows(6);
    const finding = { code: 'gamut-luma', frame: 0, line: 73, word: 456 };
    expect(analyzeWords(words)).toMatchObject({
      pass: true,
      warnings: [finding],
      gamut: { worstArea: { luma: 6 / 576 } },
    });
    expect(analyzeWords(words, { enforceGamut: true })).toMatchObject({ pass: false, errors: [finding] });
    const mask = gamutMask(framesOf(words)[0]);
    expect(mask.every((bits, at) => bits === (at >= 100 * 960 && at < 106 * 960 ? GAMUT_BITS.luma : 0))).toBe(true);
  });
});
