// Pictures at the pins of the real image. Unless a test says otherwise, flash and DMA cost 15% more than modelled, so that
// a word from flash takes 23 cycles.
import { describe, expect, it } from 'vitest';
import { partsInFlash } from '../../tools/build/uf2/layout.ts';
import { busyScene, compare, fineTexture, noise, paint, sourceOf } from '../build/picture/pictures.ts';
import { Rig } from '../support/rig.ts';
import { OVERLAYS, stored } from '../support/stored-picture.ts';

const TARGET_DB = { '625i50': 48, '625p25': 48, '625psf25': 48, '625p50': 38, '625p100': 32 };
/** Half a code, and the rounding of the reference. */
const EXACT = 0.501;

function expectTargets(figures, format) {
  expect(figures.lumaDb).toBeGreaterThan(TARGET_DB[format]);
  expect(figures.chromaDb).toBeGreaterThan(TARGET_DB[format] - 3);
}

function sameRow(first, second, row) {
  const rowOf = ({ y, width }) => Buffer.from(y.buffer, y.byteOffset + 2 * row * width, 2 * width);
  return rowOf(first).equals(rowOf(second));
}

function isBlack({ y, width }, row) {
  return y.subarray(row * width, (row + 1) * width).every((code) => code === 64);
}

describe('a busy picture on all 576 lines', async () => {
  const picture = busyScene(960, 576);
  const source = sourceOf(picture);
  const image = await stored(picture, { active: '576', format: '625p100' });
  let sent = null;
  const firstFrames = () => (sent ??= image.send({ format: '625p100' }, 3));

  it.each(['625i50', '625p25', '625psf25'])('keeps every luma code, on the right line, in %s', async (format) => {
    const figures = compare((await image.send({ format }))[0], source);
    expect(figures.worstLumaError).toBeLessThan(EXACT);
    expectTargets(figures, format);
  });

  it('meets the targets in 625p50, which a picture one line out of place does not', async () => {
    const [received] = await image.send({ format: '625p50' });
    expectTargets(compare(received, source), '625p50');
    expect(compare(received, source, 0, 1).lumaDb).toBeLessThan(30);
  });

  it('meets the targets in 625p100, frame after frame, as the build said', async () => {
    const [first, , third] = await firstFrames();
    const figures = compare(first, source);
    expectTargets(figures, '625p100');
    expect(compare(third, source)).toEqual(figures);
    expect(image.notes[0]).toContain(
      `luma PSNR ${figures.lumaDb.toFixed(1)} dB, chroma PSNR ${figures.chromaDb.toFixed(1)} dB`,
    );
  });

  it('keeps up in 625p100 beside an ident, time code and four audio channels', async () => {
    const [plain] = await firstFrames();
    const rig = await image.rig({ format: '625p100', ident: 'CAMERA 1', timecode: '23:59:59:00', audio: 'tone' });
    const [{ picture, audio, timeCode }] = rig.capture();
    const changed = plain.y.filter((code, at) => code !== picture.y[at]).length / plain.y.length;
    expect(changed).toBeGreaterThan(0);
    expect(changed).toBeLessThan(0.1);
    expect([audio.length, timeCode === null]).toEqual([4, false]);
    rig.expectNoLoss();
  });

  it('has right line CRCs in 625p100, under an ident and the moving block too', async () => {
    await image.send({ format: '625p100', crc: 'on', ident: 'CAMERA 1', motion: 'on' }, 2);
  });

  it('sends a line as black, and counts it, when the flash is too slow', async () => {
    const [whole] = await firstFrames();
    const rig = await image.rig({ format: '625p100' }, { flashWordCycles: 26 });
    for (const { picture } of rig.capture(2)) {
      const rows = Array.from({ length: 576 }, (_, row) =>
        isBlack(picture, row) ? 'black' : sameRow(picture, whole, row),
      );
      expect([rows[0], rows[575], rows.includes(false)]).toEqual([true, 'black', false]);
    }
    expect(Number(rig.command('status')['late lines'])).toBeGreaterThan(0);
  });
});

it('meets the targets on a picture of fine texture', async () => {
  const picture = fineTexture(960, 576);
  const [source, image] = [sourceOf(picture), await stored(picture, { active: '576' })];
  for (const format of ['625p50', '625p100']) expectTargets(compare((await image.send({ format }))[0], source), format);
});

it('sends noise on time, between side borders that are exactly black', async () => {
  const picture = noise(121, 540);
  const [source, image] = [sourceOf(picture), await stored(picture)];
  for (const format of ['625p50', '625p100']) {
    const figures = compare((await image.send({ format }))[0], source, 419, 0);
    expect(figures.strayBorderSamples).toBe(0);
    expect(figures.lumaDb).toBeGreaterThan(29);
  }
});

it.each([
  ['576i50', 576, 0],
  ['480i59.94', 480, 6],
])('shows a picture in %s with the BT.601 matrix, and with EDH', async (format, rows, top) => {
  const picture = busyScene(720, rows);
  const image = await stored(picture, { format });
  const [received] = await image.send();
  const figures = compare(received, sourceOf(picture, 'sd'), 0, top);
  expect(figures.worstLumaError).toBeLessThan(EXACT);
  expect(figures.chromaDb).toBeGreaterThan(45);
  // The receiver checks both field CRCs.
  await image.send({ ...OVERLAYS, edh: 'on' }, 2);
});

it('squeezes a picture by a quarter for anamorphic SD, and keeps to that aspect', async () => {
  const image = await stored(
    paint(40, 30, () => [255, 255, 255]),
    { format: '576i50', aspect: '16:9' },
  );
  const rig = await image.rig();
  const row = rig.capture()[0].picture.y.subarray(0, 720);
  expect([row.indexOf(940), row.lastIndexOf(940)]).toEqual([96, 623]);
  expect(rig.send('set aspect 4:3').pop()).toMatch(/^error: the picture was built for the other aspect/);
  await expect(image.boot({ aspect: '4:3' })).rejects.toThrow(/was built for aspect 16:9/);
});

describe('a strip that starts on an odd row, from the console', async () => {
  const TOP = 251;
  const picture = busyScene(960, 37);
  const source = sourceOf(picture);
  const image = await stored(picture, { format: '625p100' });

  /** A letter for each frame: black, the picture, or anything else. */
  function outline(frames) {
    const letters = frames.map(({ picture }) => {
      if (picture.y.every((code) => code === 64)) return '.';
      return compare(picture, source, 0, TOP).lumaDb > 32 ? 'P' : '?';
    });
    return letters.join('');
  }

  it('follows a change of format, with the fields in order', async () => {
    const rig = await image.rig();
    rig.command('set format 625i50');
    const figures = compare(rig.capture()[0].picture, source, 0, TOP);
    expect(figures.worstLumaError).toBeLessThan(EXACT);
    expect(figures.strayBorderSamples).toBe(0);
    rig.expectNoLoss();
  });

  it('comes and goes at frame boundaries', async () => {
    const rig = await image.rig({ pattern: 'black' });
    const { frames } = rig.watch(() => {
      for (const pattern of ['image', 'black', 'image']) rig.command(`set pattern ${pattern}`);
    });
    expect(outline(frames)).toMatch(/^\.*P+\.+P+$/);
    rig.expectNoLoss();
  });

  it('is made ready without harm to a test card that is still on the pins', async () => {
    const rig = await image.rig({ pattern: 'testcard' });
    const [card] = rig.capture();
    const { frames } = rig.watch(() => rig.command('set pattern image'));
    const others = frames.filter(({ picture }) => picture.y.some((code, at) => code !== card.picture.y[at]));
    expect(outline(others)).toMatch(/^P+$/);
    rig.expectNoLoss();
  });

  it('is black while settings are saved, and comes back', async () => {
    const rig = await image.rig();
    expect(outline(rig.watch(() => rig.command('save')).frames)).toMatch(/^P+\.+P+$/);
    rig.expectNoLoss();
  });

  it('says why a setting does not suit the picture, and keeps the signal up', async () => {
    const rig = await image.rig();
    const { frames } = rig.watch(() => {
      expect(rig.send('set white 940').pop()).toMatch(/^error: the picture was built for white 960/);
      expect(rig.send('set active 576').pop()).toMatch(/^error: the picture was built for active 540/);
      expect(rig.send('set format 576i50').pop()).toMatch(/^error: the picture was built for other formats/);
      expect(rig.send('set format 720p50').pop()).toMatch(/^error: the picture was built for other formats/);
    }, 0);
    expect(frames.filter(({ picture }) => isBlack(picture, TOP))).toEqual([]);
    rig.expectNoLoss();
  });

  it('is not built into an image with settings that do not suit it', async () => {
    await expect(image.boot({ white: '940' })).rejects.toThrow(/has white 960, not 940/);
    await expect(image.boot({ active: '576' })).rejects.toThrow(/has active 540, not 576/);
    await expect(image.boot({ format: '576i50' })).rejects.toThrow(/was not built for 576i50/);
  });

  it('refuses a picture whose end was never written', async () => {
    const { board } = await image.boot({ pattern: 'black' });
    const { byteOffset, length } = partsInFlash(board.flash).picture;
    board.flash.fill(0xff, byteOffset + length - 4096, byteOffset + length);
    expect(new Rig(board).awaitSignal().send('set pattern image').pop()).toMatch(/^error: .* is incomplete/);
  });
});
