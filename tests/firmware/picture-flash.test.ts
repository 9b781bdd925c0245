// Pictures on boards whose flash is slow, small or without quad mode; and pictures stored by the first release.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { FLASH_MAP } from '../../board/storage/flash-map.ts';
import { buildImage } from '../../tools/build/image.ts';
import { partsInFlash } from '../../tools/build/uf2/layout.ts';
import { uf2ToFlash } from '../../tools/build/uf2/uf2.ts';
import { busyScene, compare, paint, sourceOf } from '../build/picture/pictures.ts';
import { showing, stored } from '../support/stored-picture.ts';

const TWO_MB = 2 << 20;
const LOSSLESS_DB = 70;
/** It fills the raster, and is quick to encode. */
const STRIPES = paint(960, 540, (x, y) => [x & 0x80 ? 255 : 0, y & 0x40 ? 191 : 0, 30]);

it('keeps a lightly coded picture clean when a word from flash takes 28 cycles', async () => {
  const image = await stored(STRIPES, { format: '625p50', 'picture-coding': 'light' });
  const [received] = await image.send({}, 1, { flashWordCycles: 28 });
  expect(compare(received, sourceOf(STRIPES)).lumaDb).toBeGreaterThan(60);
});

describe('on a board with 2 MB of flash', async () => {
  const image = await stored(STRIPES, { format: '625p100', 'flash-size': '2MB' });

  it('the build says which formats it has left out, and refuses them', async () => {
    expect(image.notes).toContain('Flash has no room for the picture in 625p25');
    await expect(image.boot({ format: '625p25' })).rejects.toThrow(/was not built for 625p25/);
  });

  it('the picture shows, and saved settings lie inside the chip and outlast a power cycle', async () => {
    const rig = await image.rig({}, { flashBytes: TWO_MB });
    rig.command('set ident SMALL');
    rig.command('save');
    expect(rig.board.flashOperations[0]).toMatchObject({ kind: 'erase', offset: FLASH_MAP.FLASH_SAVED_2MB });
    expect(rig.board.earlyFlashTimingChanges).toBe(0);
    rig.board.powerCycle();
    expect(rig.awaitSignal().command('get')).toMatchObject({ ident: 'SMALL', pattern: 'image' });
    rig.expectNoLoss();
  });

  it('an image that is too large for it is refused', async () => {
    const picture = Buffer.concat([image.parts.picture, Buffer.alloc(TWO_MB)]);
    await expect(showing({ ...image.parts, picture }).boot()).rejects.toThrow(/bytes of flash, and there are 2084864/);
  });

  it('with quad mode off, the format stays, and the board says why there is no picture', async () => {
    const rig = await image.rig({}, { quadEnabled: false });
    const status = rig.command('status');
    expect(status).toMatchObject({
      format: '625p100',
      pattern: 'bars100',
      'flash read': 'dual, too slow for a picture',
    });
    expect(rig.send('set pattern image')).toEqual([expect.stringMatching(/^error: a picture needs quad reads/)]);
    // Sixteen clocks of data and two of gap, at half the system clock.
    expect(rig.command('selftest')['flash rate']).toBe('36.0 cycles a word');
  });
});

describe('a section of version 1', async () => {
  // What version 0.1.0 stored for this picture, and the PSNR that it printed.
  const source = sourceOf(busyScene(960, 7));
  const section = gunzipSync(readFileSync(new URL('./picture-v1.bin.gz', import.meta.url)));
  const parts = partsInFlash(uf2ToFlash((await buildImage({})).uf2));
  const image = showing({ ...parts, settings: Buffer.from('pattern "image"\nimage "old.png"\n'), picture: section });

  it.each([
    ['625i50', Infinity, 65.2],
    ['625p50', Infinity, Infinity],
    ['625p100', 36.8, 37.1],
  ])('shows in %s as it did', async (format, lumaDb, chromaDb) => {
    const figures = compare((await image.send({ format }))[0], source, 0, 266);
    expect(figures.strayBorderSamples).toBe(0);
    // The reference rounds a few codes the other way, so lossless shows as a very high figure.
    expect(Math.min(figures.lumaDb, LOSSLESS_DB)).toBeCloseTo(Math.min(lumaDb, LOSSLESS_DB), 0);
    expect(Math.min(figures.chromaDb, LOSSLESS_DB)).toBeCloseTo(Math.min(chromaDb, LOSSLESS_DB), 0);
  });

  it('has no CRCs, and says so', async () => {
    await expect(image.boot({ format: '625p100', crc: 'on' })).rejects.toThrow(/was built without CRCs/);
    const rig = await image.rig({ format: '625p100' });
    expect(rig.send('set crc on').pop()).toMatch(/^error: the picture was built without the CRCs/);
  });
});
