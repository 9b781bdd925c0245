// Kinds of picture file that are written here byte by byte.
import { writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { openPicture } from '../../../tools/build/picture/load.ts';
import { scratchFolder } from '../../support/cli.ts';
import { busyScene } from './pictures.ts';

const scratch = scratchFolder();
const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
afterEach(() => printed.mockClear());

async function load(name, bytes, size) {
  writeFileSync(scratch(name), bytes);
  const file = await openPicture(scratch(name));
  return [...(await file.read(size ?? file.size)).values];
}

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const longs = (...values) => Buffer.from(Int32Array.from(values).buffer);
const shorts = (...values) => Buffer.from(Uint16Array.from(values).buffer);

describe('BMP', () => {
  /** Each is 3 by 2: red, blue, blue above blue, red, red. `extra` is the masks or the palette. */
  const [RED, BLUE] = [
    [255, 0, 0],
    [0, 0, 255],
  ];
  const PALETTE = '0000ff00 ff000000';
  function bmp({ bits, coding = 0, height = 2, size = 40, extra = '' }, pixels) {
    const fields =
      size === 12 ? [shorts(3, 2, 1, bits)] : [longs(3, height), shorts(1, bits), longs(coding, 0, 0, 0, 0, 0)];
    const header = Buffer.concat(
      [longs(size), ...fields, hex(extra)],
      Math.max(size, Math.min(size, 40) + hex(extra).length),
    );
    return Buffer.concat([Buffer.from('BM'), longs(0, 0, 14 + header.length), header, hex(pixels)]);
  }

  test.each([
    [{ bits: 24 }, 'ff0000 0000ff 0000ff 000000  0000ff ff0000 ff0000 000000'],
    [{ bits: 32, height: -2 }, '0000ff00 ff000000 ff000000  ff000000 0000ff00 0000ff00'],
    [{ bits: 16 }, '1f00 007c 007c 0000  007c 1f00 1f00 0000'],
    [{ bits: 16, coding: 3, extra: '00f80000 e0070000 1f000000' }, '1f00 00f8 00f8 0000  00f8 1f00 1f00 0000'],
    [
      { bits: 32, coding: 3, size: 124, extra: '000000ff 0000ff00 00ff0000 ff000000' },
      'ffff0000 ff0000ff ff0000ff  ff0000ff ffff0000 ffff0000',
    ],
    [{ bits: 8, extra: PALETTE }, '01000000 00010100'],
    [{ bits: 4, extra: PALETTE }, '10000000 01100000'],
    [{ bits: 1, size: 12, extra: '0000ff ff0000' }, '80000000 60000000'],
    [{ bits: 8, coding: 1, extra: PALETTE }, '0101 0200 0000  0003 00010100 0001'],
    [{ bits: 4, coding: 2, extra: PALETTE }, '0210 0100 0000  0003 0110 0001'],
  ])('reads %o', async (kind, pixels) => {
    expect(await load('a.bmp', bmp(kind, pixels))).toEqual([RED, BLUE, BLUE, BLUE, RED, RED].flat());
  });

  test('tells a rare kind from a damaged file', async () => {
    await expect(load('a.bmp', bmp({ bits: 64 }, '00'))).rejects.toThrow(/kind that cannot be read .*64 bits/);
    await expect(load('a.bmp', bmp({ bits: 24 }, '00'))).rejects.toThrow(/damaged or cut short/);
  });
});

describe('JPEG', () => {
  const jpeg = () => busyScene(64, 48).image().jpeg().toBuffer();

  test.each(['ffc4', 'ffda', 'ffd9'])('spare bytes before the marker %s change nothing', async (marker) => {
    const bytes = await jpeg();
    const at = bytes.indexOf(hex(marker));
    const padded = Buffer.concat([bytes.subarray(0, at), Buffer.alloc(40, 1), bytes.subarray(at)]);
    expect(await load('padded.jpg', padded)).toEqual(await load('plain.jpg', bytes));
  });

  test('a hierarchical one is not called damaged', async () => {
    const bytes = await jpeg();
    bytes[bytes.indexOf(hex('ffc0')) + 1] = 0xc5;
    await expect(load('rare.jpg', bytes)).rejects.toThrow(/kind that cannot be read(?!.*corrupt)/);
  });
});

describe('SVG', () => {
  const svg = (body) => `<svg xmlns="http://www.w3.org/2000/svg" width="2" height="1">${body}</svg>`;

  test('is drawn at the size wanted, so its edges stay sharp', async () => {
    const values = await load('a.svg', svg('<rect width="1" height="1" fill="#fff"/>'), { width: 8, height: 4 });
    expect(values.slice(0, 24)).toEqual([...Array(12).fill(255), ...Array(12).fill(0)]);
  });

  test.each([
    ['UTF-16', 'utf16le', '\ufeff'],
    ['windows-1251', 'latin1', ''],
  ])('may be in %s', async (name, encoding, mark) => {
    const body = '<title>\xcc\xe8\xf0</title><rect width="1" height="1" fill="red"/>';
    const bytes = Buffer.from(`${mark}<?xml version="1.0" encoding="${name}"?>${svg(body)}`, encoding);
    expect(await load('coded.svg', bytes)).toEqual([255, 0, 0, 0, 0, 0]);
  });

  test('loads nothing that it links to, and says so', async () => {
    await sharp({ create: { width: 2, height: 1, channels: 3, background: 'red' } }).toFile(scratch('red.png'));
    const links = ['red.png', scratch('red.png'), `file://${scratch('red.png')}`];
    const body = links.map((link) => `<image href="${link}" width="2" height="1"/>`).join('');
    expect(await load('linked.svg', svg(body))).toEqual(Array(6).fill(0));
    expect(printed.mock.calls.join()).toMatch(/links to red.png, which was left out/);
  });
});

describe('TIFF', () => {
  /** One row of 32-bit samples; format 3 is floating point, and 2 is signed. */
  function tiff(samples, channels, format = 3) {
    const tags = {
      256: samples.length / channels,
      257: 1,
      258: 32,
      259: 1,
      262: channels > 1 ? 2 : 1,
      273: 134,
      277: channels,
      278: 1,
      279: 4 * samples.length,
      339: format,
    };
    const entries = Object.entries(tags).map(([tag, value]) => shorts(Number(tag), 3, 1, 0, value, 0));
    return Buffer.concat([
      hex('49492a00 08000000 0a00'),
      ...entries,
      longs(0),
      Buffer.from(Float32Array.from(samples).buffer),
    ]);
  }

  test('floating-point samples run from black at 0 to white at 1', async () => {
    const words = [0, 16384, 65535];
    expect(await load('rgb.tiff', tiff([-0.1, 0.25, 1], 3))).toEqual(words);
    expect(await load('grey.tiff', tiff([0, 0.25, 1.1], 1))).toEqual(words.flatMap((word) => [word, word, word]));
    expect(printed.mock.calls.join()).toMatch(/floating-point samples/);
  });

  test('samples with no known white are refused, and not called damaged', async () => {
    await expect(load('a.tiff', tiff([0, 255], 1))).rejects.toThrow(/floating-point samples up to 255/);
    await expect(load('a.tiff', tiff([0, 1], 1, 2))).rejects.toThrow(/kind that cannot be read/);
  });
});
