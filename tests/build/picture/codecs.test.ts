import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findFormat } from '../../../board/signal/formats.ts';
import * as layout from '../../../board/storage/picture-layout.ts';
import { encodePlane } from '../../../tools/build/picture/codings.ts';
import { buildPicture, describePicture } from '../../../tools/build/picture/index.ts';
import { NearestSearch } from '../../../tools/build/picture/nearest.ts';
import { toPlanes } from '../../../tools/build/picture/planes.ts';
import { scratchFolder } from '../../support/cli.ts';
import { busyScene, noise, paint } from './pictures.ts';

const scratch = scratchFolder();
const settings = (name) => ({ format: findFormat(name), active: 540, white: 960 });
const CODINGS = Object.entries(layout).filter(([name]) => name.startsWith('CODING_') && !name.endsWith('_V1'));

async function build(picture, name = '625i50') {
  await picture.image().toFile(scratch('picture.png'));
  return buildPicture(scratch('picture.png'), settings(name));
}

it('finds the nearest allowed entry, as a full search does', () => {
  const vector = fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 3, maxLength: 3 });
  const property = fc.property(
    fc.array(vector, { size: 'large' }),
    fc.array(vector),
    fc.nat(50),
    (rest, queries, limit) => {
      const entries = [[0, 0, 0], ...rest];
      const search = new NearestSearch({ size: 3, values: Int16Array.from(entries.flat()) });
      search.highest[1] = limit;
      // Entries that are met often are searched by another method.
      for (const query of Array(9).fill(queries).flat()) {
        const distance = (entry) =>
          entry[1] > limit ? Infinity : entry.reduce((sum, v, i) => sum + (v - query[i]) ** 2, 0);
        search.query.set(query);
        expect(distance(entries[search.find()])).toBe(Math.min(...entries.map(distance)));
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

describe.each(CODINGS)('%s', (_, coding) => {
  it('keeps borders exact and makes no reserved code, wherever the edges fall', () => {
    for (const [left, width] of [
      [0, 95],
      [1, 94],
      [2, 93],
      [3, 92],
      [4, 91],
      [5, 90],
      [7, 1],
      [8, 1],
    ]) {
      const area = { left, top: 0, width, height: 40 };
      const planes = toPlanes({ ...noise(width, 40), full: 255 }, area, { family: 'gost', width: 96 }, 960);
      for (const plane of [planes.luma, planes.chroma]) {
        const { decoded } = encodePlane(plane, coding);
        const outside = decoded.filter((_, at) => at % 96 < plane.left || at % 96 >= plane.right);
        expect(outside.filter((code) => code !== plane.border)).toHaveLength(0);
        expect(decoded.filter((code) => code < 4 || code > 1019)).toHaveLength(0);
      }
    }
  });
});

describe('buildPicture', () => {
  it('gives the same bytes every time, and in every format of a family', async () => {
    const strip = busyScene(960, 12);
    const [first, second] = [await build(strip), await build(strip, '625p100')];
    expect(Buffer.compare(first.section, second.section)).toBe(0);
    expect(first.formats.map(({ format }) => format)).toEqual(['625i50', '625p25', '625psf25', '625p50', '625p100']);
    expect(describePicture(second)).toMatch(/^960x12 in 625p100, luma PSNR \d\d\.\d dB, chroma PSNR \d\d\.\d dB$/);
  });

  it('is exact for flat colours at every rate', async () => {
    const { formats } = await build(paint(960, 8, (x) => [x & 0x80 ? 255 : 0, x & 0x100 ? 191 : 0, 30]));
    for (const quality of formats) expect(describePicture(quality)).toMatch(/luma lossless, chroma lossless$/);
  });

  it('leaves out the formats that flash has no room for, but never the one asked for', async () => {
    await busyScene(960, 12).image().toFile(scratch('picture.png'));
    const within = (roomBytes) => buildPicture(scratch('picture.png'), settings('625p50'), { roomBytes });
    const { section, leftOut } = await within(90_000);
    expect(section.length).toBeLessThanOrEqual(90_000);
    expect(leftOut).toEqual(['625p25', '625p100']);
    expect((await within(0)).formats.map(({ format }) => format)).toEqual(['625p50']);
  });
});

const folder = process.env.LINECAST_PICTURES;
it.skipIf(!folder).each(['coffee.png', 'rocket.jpg'])('meets the targets on %s in LINECAST_PICTURES', async (name) => {
  const { formats } = await buildPicture(join(folder, name), settings('625i50'));
  for (const [at, targetDb] of [48, 48, 48, 38, 32].entries()) {
    expect(formats[at].lumaPsnrDb).toBeGreaterThan(targetDb);
    expect(formats[at].chromaPsnrDb).toBeGreaterThan(targetDb - 3);
  }
});
