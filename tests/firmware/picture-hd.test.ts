// Pictures in HD, at the pins of the real image, with a word from flash taking 23 cycles. The receiver checks every CRC.
import { describe, expect, it } from 'vitest';
import * as layout from '../../board/storage/picture-layout.ts';
import { simulate } from '../../tools/simulate/simulate.ts';
import { expectationsOf } from '../../tools/simulate/verdict.ts';
import { busyScene, compare, sourceOf } from '../build/picture/pictures.ts';
import { OVERLAYS, showing, stored } from '../support/stored-picture.ts';

const TARGET_DB = 32;

/** The rows from `top` up to `bottom`, which are clear of the boxes. */
function rowsOf({ width, y, cb, cr, ...rest }, top, bottom) {
  const cut = (plane) => plane.subarray((top * plane.length) / rest.height, (bottom * plane.length) / rest.height);
  return { ...rest, width, height: bottom - top, y: cut(y), cb: cut(cb), cr: cut(cr) };
}

describe('a busy picture of 1920x1080', async () => {
  const picture = busyScene(1920, 1080);
  const source = rowsOf(sourceOf(picture, 'hd'), 120, 940);
  const image = await stored(picture, { format: '1080i50' });

  it.each(['1080i50', '1080i60', '1080p30'])('meets the target in %s, beside boxes and audio', async (format) => {
    const [received] = await image.send({ ...OVERLAYS, format });
    const figures = compare(rowsOf(received, 120, 940), source);
    expect(figures.lumaDb).toBeGreaterThan(TARGET_DB);
    expect(figures.chromaDb).toBeGreaterThan(TARGET_DB - 3);
  });

  it('has right CRCs in 720p60 under the shortest and longest ident, as the block moves', async () => {
    const rig = await image.rig({ ...OVERLAYS, format: '720p60', ident: '.' });
    rig.watch(() => rig.command(`set ident ${'W'.repeat(60)}`), 0);
    expect(rig.command('selftest')['flash rate']).toBe('23.0 cycles a word');
    rig.expectNoLoss();
  });

  it('fails at the receiver if what the ident hides is stored wrongly', async () => {
    const section = Buffer.from(image.parts.picture);
    // The first entry is that of 720p50, and its first band is the ident's.
    const band = section.readUInt32LE(layout.HEADER_BYTES + layout.RENDITION_BANDS_OFFSET);
    const tableOf = (at) => section.readUInt32LE(at + layout.BAND_TABLE_OFFSET);
    section.fill(0, tableOf(band), tableOf(band + layout.BAND_BYTES));
    const broken = await showing({ ...image.parts, picture: section }).boot({ format: '720p50', ident: 'A' });
    const { report } = simulate(broken.board, { ...expectationsOf(broken.image.settings), frames: 1 });
    expect(report.errors.map(({ code }) => code)).toContain('crc');
  });
});

it('shows 1280 samples to the last, between borders that are exactly black', async () => {
  const picture = busyScene(1280, 27);
  const source = sourceOf(picture, 'hd');
  const [received] = await (await stored(picture, { format: '720p50' })).send();
  const figures = compare(received, source, 0, 346);
  expect(figures.strayBorderSamples).toBe(0);
  expect(figures.lumaDb).toBeGreaterThan(TARGET_DB);
  const lastColumn = ({ y }, top) => Array.from({ length: 27 }, (_, row) => y[(top + row) * 1280 + 1279]);
  const wanted = lastColumn(source, 0);
  expect(Math.max(...lastColumn(received, 346).map((code, row) => Math.abs(code - wanted[row])))).toBeLessThan(50);
});
