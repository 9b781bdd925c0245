import { describe, expect, it } from 'vitest';
import { findFormat } from '../../../board/signal/formats.ts';
import { mergeRows, psnrDb, spreadRows, toPlanes } from '../../../tools/build/picture/planes.ts';
import { fitInto, pictureArea } from '../../../tools/build/picture/raster.ts';

/** One row, whose pixels `colour(x)` gives from 0 to 1. */
function convert(colour, { name = '625p25', white = 960, left = 0, width = findFormat(name).width } = {}) {
  const values = Uint16Array.from({ length: 3 * width }, (_, at) =>
    Math.round(65535 * colour(Math.floor(at / 3))[at % 3]),
  );
  return toPlanes(
    { width, height: 1, values, full: 65535 },
    { left, top: 0, width, height: 1 },
    findFormat(name),
    white,
  );
}

describe('fitting', () => {
  it.each([
    ['625i50', 540, 1920, 1080, [0, 0, 960, 540]],
    ['625i50', 540, 600, 400, [75, 0, 810, 540]],
    ['625i50', 540, 3000, 4000, [277, 0, 405, 540]],
    ['625i50', 576, 640, 480, [96, 0, 768, 576]],
    ['625i50', 576, 960, 540, [0, 18, 960, 540]],
    ['625i50', 540, 1, 1, [210, 0, 540, 540]],
    ['625i50', 540, 20000, 1, [0, 269, 960, 1]],
    ['576i50', 540, 640, 480, [8, 0, 704, 576]],
    ['576i50', 540, 720, 576, [0, 0, 720, 576]],
    ['480i59.94', 540, 640, 480, [8, 6, 704, 480]],
  ])('%s, active %i: %ix%i', (name, active, width, height, expected) => {
    const format = findFormat(name);
    const area = fitInto({ width, height }, pictureArea(format, active), format.sampleAspect);
    expect([area.left, area.top, area.width, area.height]).toEqual(expected);
  });
});

describe('levels', () => {
  // The published 10-bit values of 100% bars.
  it.each([
    ['625p25', 960, [1, 1, 1], [960, 512, 512]],
    ['625p25', 940, [1, 1, 1], [940, 512, 512]],
    ['625p25', 940, [1, 1, 0], [877, 64, 553]],
    ['625p25', 940, [0, 1, 0], [691, 167, 105]],
    ['625p25', 960, [1, 0, 0], [254, 409, 960]],
    ['625p25', 960, [0, 0, 1], [129, 960, 471]],
    ['625p25', 960, [0, 0, 0], [64, 512, 512]],
    ['576i50', 940, [1, 0, 0], [326, 361, 960]],
    ['576i50', 940, [0, 1, 0], [578, 215, 137]],
  ])('%s, white %i: %j', (name, white, colour, expected) => {
    const { luma, chroma } = convert(() => colour, { name, white });
    expect([luma.codes[0], chroma.codes[0], chroma.codes[1]]).toEqual(expected);
  });

  it('keeps the overshoot of a saturated edge off the reserved codes', () => {
    const { codes } = convert((x) => ((x + 1) % 8 < 4 ? [0, 0, 1] : [1, 1, 0])).chroma;
    expect([Math.min(...codes), Math.max(...codes)]).toEqual([4, 1019]);
  });

  it('leaves the border black beside a picture at an odd place', () => {
    const { luma, chroma } = convert(() => [1, 0, 0], { left: 5, width: 4 });
    expect([...luma.codes.subarray(3, 11)]).toEqual([64, 64, 254, 254, 254, 254, 64, 64]);
    expect([...chroma.codes.subarray(4, 12)]).toEqual([512, 512, 409, 960, 409, 960, 512, 512]);
  });
});

describe('the chroma filter', () => {
  /** Gain and delay for a wave in blue of `cycles` to the 840 samples that are measured. */
  function response(cycles) {
    const angle = (x) => (2 * Math.PI * cycles * x) / 840;
    const { codes } = convert((x) => {
      const blue = 0.5 + 0.5 * Math.cos(angle(x));
      return [1 - blue, 1 - blue, blue];
    }).chroma;
    let inPhase = 0;
    let quadrature = 0;
    for (let x = 60; x < 900; x += 2) {
      inPhase += ((codes[x] - 512) / 448 / 210) * Math.cos(angle(x));
      quadrature += ((codes[x] - 512) / 448 / 210) * Math.sin(angle(x));
    }
    // At a quarter of the luma rate a wave lies on its own alias.
    const gain = Math.hypot(inPhase, quadrature) / (cycles === 210 ? 2 : 1);
    return { db: 20 * Math.log10(gain), delaySamples: Math.atan2(quadrature, inPhase) / angle(1) };
  }
  const sweep = (from, to) =>
    Array.from({ length: 25 }, (_, step) => Math.round(840 * (from + ((to - from) * step) / 24)));

  it('is flat to 0.05 dB up to 0.2 of the luma rate, and co-sited', () => {
    for (const { db, delaySamples } of sweep(0.01, 0.204).map(response)) {
      expect(Math.abs(db)).toBeLessThan(0.05);
      expect(Math.abs(delaySamples)).toBeLessThan(0.01);
    }
  });

  it('is 6 dB down at 0.25, 40 dB from 0.296 and 50 dB from 0.37', () => {
    expect(response(210).db).toBeCloseTo(-6.02, 1);
    for (const { db } of sweep(0.296, 0.37).map(response)) expect(db).toBeLessThan(-40);
    for (const { db } of sweep(0.37, 0.499).map(response)) expect(db).toBeLessThan(-50);
  });
});

describe('measuring', () => {
  const plane = { width: 2, codes: Int16Array.of(0, 100, 0, 110, 0, 300), left: 1, right: 2, range: 896 };
  const groups = [[0, 1], [2]];

  it('merges rows, with a short last group', () => {
    expect([...mergeRows(plane, groups).codes]).toEqual([0, 105, 0, 300]);
  });

  it('takes PSNR over the picture alone', () => {
    expect(psnrDb(plane, plane.codes)).toBe(Infinity);
    expect(psnrDb(plane, spreadRows(plane, Int16Array.of(9, 105, 9, 305), groups))).toBeCloseTo(
      20 * Math.log10(896 / 5),
    );
  });
});
