import { writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { openPicture } from '../../../tools/build/picture/load.ts';
import { InputError } from '../../../tools/common/errors.ts';
import { scratchFolder } from '../../support/cli.ts';
import { busyScene, paint } from './pictures.ts';

const scratch = scratchFolder();

async function load(name, source) {
  writeFileSync(scratch(name), source instanceof Uint8Array ? source : await source.toBuffer());
  const file = await openPicture(scratch(name));
  const pixels = await file.read(file.size);
  const at = (x, y) => [...pixels.values.subarray(3 * (y * pixels.width + x)).subarray(0, 3)];
  return { ...pixels, at };
}

function expectNear(actual, expected, tolerance) {
  expect(Math.max(...actual.map((value, at) => Math.abs(value - expected[at])))).toBeLessThanOrEqual(tolerance);
}

describe('kinds of file', () => {
  const halves = paint(32, 16, (x) => (x < 16 ? [200, 40, 10] : [0, 90, 255]));

  it('keeps the values of an RGB and of a palette PNG', async () => {
    for (const palette of [false, true]) {
      const { at, full } = await load('rgb.png', halves.image().png({ palette }));
      expect([full, at(0, 0), at(31, 15)]).toEqual([255, [200, 40, 10], [0, 90, 255]]);
    }
  });

  it('spreads grey over three channels', async () => {
    const grey = paint(4, 4, () => [77]).image();
    expect((await load('grey.png', grey.toColourspace('b-w').png())).at(1, 1)).toEqual([77, 77, 77]);
  });

  it('puts alpha over black', async () => {
    const { at } = await load(
      'alpha.png',
      paint(3, 1, (x) => [200, 100, 50, [255, 51, 0][x]])
        .image()
        .png(),
    );
    expectNear([...at(0, 0), ...at(1, 0)], [200, 100, 50, 40, 20, 10], 1);
    expect(at(2, 0)).toEqual([0, 0, 0]);
  });

  it('keeps all 16 bits, in colour and in grey with alpha', async () => {
    const deep = (values, space) => {
      const raw = { width: 1, height: 1, channels: values.length };
      return sharp(Uint16Array.from(values), { raw }).toColourspace(space).png();
    };
    const colour = await load('deep.png', deep([12345, 65535, 1], 'rgb16'));
    expect([colour.full, colour.at(0, 0)]).toEqual([65535, [12345, 65535, 1]]);
    expectNear((await load('deep.png', deep([40002, 32768], 'grey16'))).at(0, 0), [20001, 20001, 20001], 1);
  });

  it('turns a photograph upright', async () => {
    // Orientation 6: the stored left side is the top.
    const { width, height, at } = await load('turned.jpg', halves.image().withMetadata({ orientation: 6 }).jpeg());
    expect([width, height]).toEqual([16, 32]);
    expectNear([...at(8, 2), ...at(8, 29)], [200, 40, 10, 0, 90, 255], 4);
  });

  it('converts CMYK', async () => {
    const inks = paint(16, 16, () => [180, 90, 70]).image();
    expectNear((await load('inks.jpg', inks.toColourspace('cmyk').jpeg())).at(8, 8), [180, 90, 70], 12);
  });

  it('leaves an RGB profile unapplied', async () => {
    const tagged = await halves.image().withIccProfile('p3').png().toBuffer();
    const stored = await sharp(tagged, { ignoreIcc: true }).raw().toBuffer();
    expect([...stored.subarray(0, 3)]).not.toEqual([200, 40, 10]);
    expect((await load('p3.png', tagged)).at(0, 0)).toEqual([...stored.subarray(0, 3)]);
  });

  it('reads a JPEG whose scan header has the slip that some phones make', async () => {
    const bytes = await halves.image().jpeg().toBuffer();
    const scan = bytes.indexOf(Buffer.of(0xff, 0xda));
    bytes[scan + bytes.readUInt16BE(scan + 2)] = 0;
    expectNear((await load('phone.jpg', bytes)).at(2, 2), [200, 40, 10], 4);
  });
});

describe('bad files', () => {
  async function expectRefusal(name, bytes, message) {
    const error = await load(name, bytes).catch((caught) => caught);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(error.message).toContain(name);
    expect(error.message).not.toContain('\n');
  }
  const scene = busyScene(128, 96);

  it.each(['png', 'jpeg'])('refuses a %s that is cut short', async (kind) => {
    const bytes = await scene.image().toFormat(kind).toBuffer();
    for (const length of [20, bytes.length >> 1]) {
      await expectRefusal(`cut.${kind}`, bytes.subarray(0, length), /damaged or cut short/);
    }
  });

  it.each(['png', 'jpeg'])('refuses a %s with a hole in it', async (kind) => {
    const bytes = await scene.image().toFormat(kind).toBuffer();
    const holed = Buffer.concat([bytes.subarray(0, 1000), bytes.subarray(2000)]);
    await expectRefusal(`holed.${kind}`, holed, /damaged or cut short/);
  });

  it('refuses what is not a picture', async () => {
    for (const text of ['', 'plain text']) await expectRefusal('text.png', Buffer.from(text), /is not a PNG/);
  });

  it('refuses too many pixels from the header alone', async () => {
    const bytes = await scene.image().png().toBuffer();
    bytes.writeUInt32BE(60000, 16);
    bytes.writeUInt32BE(50000, 20);
    bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29);
    await expectRefusal('vast.png', bytes, /60000x50000 pixels; the limit is 250 megapixels/);
  });

  it('names a missing file', async () => {
    await expect(openPicture(scratch('absent.png'))).rejects.toThrow(/absent.png: no such file/);
  });
});
