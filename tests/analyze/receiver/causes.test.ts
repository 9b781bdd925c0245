// Mistakes that a home-made transmitter makes on every line or every frame, and what it is told.
import { describe, expect, test } from 'vitest';
import { analyzeWords, Receiver, summarise } from '../../../tools/analyze/receiver/index.ts';
import { makeStream, streamLayout } from '../../support/stream.ts';
import { timeCodePacket } from '../../support/stream-packets.ts';

const XYZ = [0x200, 0x274, 0x2ac, 0x2d8, 0x31c, 0x368, 0x3b0, 0x3c4];
const [F, V] = [4, 2];
const made = new Map();

/** Two frames, in which `change(words of a line, line, layout, flagsOn)` has edited every line. */
function faulty(format, change) {
  if (!made.has(format)) made.set(format, makeStream({ format, frames: 2 }));
  const good = made.get(format);
  const layout = streamLayout({ format });
  const { lines } = layout.raster;
  const flagsOn = (line) => (good[layout.at(((line - 1 + lines) % lines) + 1, 4 * layout.copies - 1)] >> 6) & 6;
  const words = good.slice();
  for (let line = 1; line <= 2 * lines; line++) {
    change(words.subarray(layout.at(line), layout.at(line + 1)), ((line - 1) % lines) + 1, layout, flagsOn);
  }
  return words;
}

/** `xyzOf(F V H, line, flagsOn)` gives the word to send. */
const withXyz = (format, xyzOf) =>
  faulty(format, (words, line, { copies, savAt }, flagsOn) => {
    words.fill(xyzOf(flagsOn(line) | 1, line, flagsOn), 3 * copies, 4 * copies);
    words.fill(xyzOf(flagsOn(line), line, flagsOn), savAt + 3 * copies, savAt + 4 * copies);
  });
const delayed = (flag, by) => (fvh, line, flagsOn) => XYZ[(fvh & ~flag) | (flagsOn(line - by) & flag)];
const codesOf = (report) => report.counts.map(({ code }) => code);
const reversed = (xyz) => (xyz & 0x3c0) | ((xyz & 4) << 3) | ((xyz & 8) << 1) | ((xyz & 16) >> 1) | ((xyz & 32) >> 3);

describe('protection bits', () => {
  test.each([
    ['576i50', 'all 0: EAV 2C0 should be 2D8', (fvh) => 0x200 | (fvh << 6)],
    ['625p50', 'all 0', (fvh) => 0x200 | (fvh << 6)],
    ['625p100', 'inverted', (fvh) => XYZ[fvh] ^ 0x3c],
    ['480i59.94', 'in reverse order', (fvh) => reversed(XYZ[fvh])],
    ['625i50', 'wrong: EAV 3F4 should be 3C4', (fvh) => (fvh === 7 ? 0x3f4 : XYZ[fvh])],
  ])('%s: %s', (format, cause, xyzOf) => {
    const report = analyzeWords(withXyz(format, xyzOf), { lenient: true });
    expect(report).toMatchObject({ verdict: 'fail', frames: 2, slip: null, causes: [expect.stringContaining(cause)] });
    expect(codesOf(report)).toEqual(['trs-protection']);
  });

  test('an 8-bit stream is answered in bytes', () => {
    const words = withXyz('576i50', (fvh) => 0x200 | (fvh << 6)).subarray(50 * 1728, 54 * 1728);
    const report = analyzeWords(
      words.map((word) => word & 0x3fc),
      { wordBits: 8 },
    );
    expect(summarise(report)).toMatch(/Likely cause +.*P3-P0.* all 0: EAV 90 should be 9D/);
  });
});

describe('F and V', () => {
  test.each([
    ['576i50', 'v-flag', 'V goes to 0 on line 24, 1 line late: it should on line 23', delayed(V, 1)],
    ['576i50', 'v-flag', 'V goes to 1 on line 309, 2 lines early: it should on line 311', delayed(V, -2)],
    ['576i50', 'f-flag', 'F goes to 1 on line 314, 1 line late: it should on line 313', delayed(F, 1)],
    ['480i59.94', 'f-flag', 'F goes to 0 on line 1, 3 lines early: it should on line 4', delayed(F, -3)],
    ['625i50', 'v-flag', 'V goes to 0 on line 25, 2 lines late: it should on line 23', delayed(V, 2)],
    ['625p50', 'v-flag', 'is 1 line early, or else the line numbers are 1 too low', delayed(V, -1)],
    ['576i50', 'f-flag', 'F is always 0', (fvh) => XYZ[fvh & ~F]],
    ['576i50', 'v-flag', 'V is always 0', (fvh) => XYZ[fvh & ~V]],
    ['576i50', 'v-flag', 'V is inverted', (fvh) => XYZ[fvh ^ V]],
    ['625i50', 'f-flag', 'F is inverted', (fvh) => XYZ[fvh ^ F]],
    ['576i50', 'v-flag', 'V changes at an SAV', (fvh, ...rest) => delayed(V, fvh & 1)(fvh, ...rest)],
  ])('%s has %s alone when %s', (format, code, cause, xyzOf) => {
    const report = analyzeWords(withXyz(format, xyzOf));
    expect(codesOf(report)).toEqual([code]);
    expect(report.causes.join('\n')).toContain(cause);
  });

  test.each([40, 1050])('V that clears on line 23 of 525 loses none of %i lines', (lines) => {
    const words = withXyz('480i59.94', (fvh, line) => XYZ[line >= 20 && line <= 22 ? fvh | V : fvh]);
    const report = analyzeWords(words.subarray(0, lines * 1716));
    expect(codesOf(report)).toEqual(['v-flag']);
    expect([...new Set(report.errors.map(({ line }) => line))]).toEqual([20, 21, 22]);
    expect(report.causes).toEqual(['V goes to 0 on line 23, 3 lines late: it should on line 20']);
  });
});

test.each([
  ['H is inverted', (fvh) => XYZ[fvh ^ 1]],
  ['there is no SAV', (fvh) => XYZ[fvh | 1]],
  ['there is no EAV', (fvh) => XYZ[fvh & 6]],
  ['the top bit of XYZ must be 1', (fvh) => XYZ[fvh] & 0x1ff],
])('no lock, because %s', (cause, xyzOf) => {
  const report = analyzeWords(withXyz('576i50', xyzOf).subarray(30 * 1728, 60 * 1728));
  expect(report).toMatchObject({ slip: null, errors: [{ code: 'no-lock', message: expect.stringContaining(cause) }] });
});

test('an SAV after 284 words of blanking is late, and no more', () => {
  const report = analyzeWords(
    faulty('576i50', (words, _, { savAt }) => words.copyWithin(savAt + 4, savAt, savAt + 4).copyWithin(savAt, 4, 8)),
  );
  expect(codesOf(report)).toEqual(['sav-position']);
  expect(report.errors[0].message).toBe('the SAV is 4 words late, which leaves 1436 active words in place of 1440');
});

test.each([
  [624, '1 too few'],
  [626, '1 too many'],
])('a frame of %i lines has %s', (lines, cause) => {
  const frame = faulty('576i50', () => {});
  const words = new Uint16Array(3 * lines * 1728);
  for (let line = 0; line < 3 * lines; line++) {
    const from = Math.min(line % lines, 624) * 1728;
    words.set(frame.subarray(from, from + 1728), line * 1728);
  }
  const report = analyzeWords(words);
  expect(codesOf(report)).toEqual(['frame-length']);
  expect(report.errors[0].message).toContain(cause);
});

describe('time code that repeats for a pair of frames, with no flag', () => {
  function check(format, rate, values) {
    const packets = (line, frame) =>
      line === 10 ? [{ words: timeCodePacket(`01:00:00:${values[frame]}`, 0, rate) }] : [];
    return analyzeWords(makeStream({ format, frames: values.length, packets, picture: () => [64, 512, 512] }));
  }

  test.each([
    ['720p60', 60, [10, 10, 12], '01:00:00:12'],
    ['625p50', 50, [10, 12, 12, 14], '01:00:00:14'],
    ['625p50', 50, [10, 10], '01:00:00:11'],
  ])('passes in %s at %i as %o', (format, rate, values, last) => {
    expect(check(format, rate, values)).toMatchObject({ pass: true, format, timeCode: { last } });
  });

  test.each([[[10, 10, 10]], [[10, 12, 14]], [[11, 12, 12]]])('fails as %o', (values) => {
    expect(check('720p60', 60, values).errors).toMatchObject([{ code: 'timecode-continuity', frame: 2 }]);
  });
});

describe('bytes in place of words', () => {
  const words = faulty('576i50', () => {}).slice(0, 30 * 1728);
  const bytes = Buffer.concat([Buffer.of(0), Buffer.from(words.buffer)]).subarray(1);

  test('are read as a .u16 file, in pieces of any size', () => {
    const receiver = new Receiver();
    for (let at = 0; at < bytes.length; at += 4097) receiver.push(bytes.subarray(at, at + 4097));
    expect(receiver.finish()).toEqual(analyzeWords(words));
    expect(analyzeWords(bytes)).toMatchObject({ pass: true, lines: 30 });
  });

  test('are refused if they are an 8-bit dump, as is a file name', () => {
    expect(() => analyzeWords(Buffer.from(words.map((word) => word >> 2)))).toThrow(/8-bit dump/);
    expect(() => analyzeWords('frame.u16')).toThrow(/must be a Uint16Array/);
  });
});
