import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { ProgressBar } from '../../../tools/common/terminal.ts';
import { linecast, scratchFolder } from '../../support/cli.ts';

const scratch = scratchFolder();

function built(name, ...flags) {
  expect(linecast('build', ...flags, '-o', scratch(name))).toMatchObject({ status: 0, stdout: '' });
  return readFileSync(scratch(name));
}

describe('build', () => {
  test('the same settings give the same bytes, from flags in any order or from a file as Windows saves it', () => {
    writeFileSync(
      scratch('config.json'),
      Buffer.from('\ufeff{"version": 1,\r\n"white": 960, "format": "625p50"}', 'utf16le'),
    );
    const first = built('a.uf2', '--format', '625p50', '--white', '940');
    expect(built('b.uf2', '--white', '940', '--config', scratch('config.json')).equals(first)).toBe(true);
    expect(built('c.uf2', '--format', '625p50').equals(first)).toBe(false);
  });

  writeFileSync(scratch('typo.json'), '{"fromat": "625p50"}');
  writeFileSync(scratch('broken.json'), '{"format": ');
  writeFileSync(scratch('later.json'), '{"version": 2}');
  writeFileSync(scratch('broken.png'), '\x89PNG\r\n\x1a\nnothing');
  test.each([
    [['--format', '625p60'], /format cannot be "625p60"; it takes: 625i50/],
    [['--format', '720p59.94'], /74.25\/1.001 MHz/],
    [['--crc', 'on'], /20-bit bus/],
    [['--timecode', '00:00:00:25'], /up to 23:59:59:24/],
    [['--white', '940\nformat 625p50'], /control character/],
    [['--sparkle', 'on'], /unknown option/],
    [['--config', scratch('typo.json')], /typo.json: unknown setting "fromat"/],
    [['--config', scratch('broken.json')], /not valid JSON/],
    [['--config', scratch('later.json')], /version 2/],
    [['--image', scratch('broken.png')], /broken.png/],
    [['--image', scratch('absent.png')], /no such file/],
  ])('%j gets one message and exit 2, and no file', (flags, message) => {
    const { status, stderr } = linecast('build', ...flags, '-o', scratch('never.uf2'));
    expect({ status, lines: stderr.trim().split('\n') }).toEqual({
      status: 2,
      lines: [expect.stringMatching(message)],
    });
    expect(existsSync(scratch('never.uf2'))).toBe(false);
  });
});

describe('simulate', () => {
  test('runs an image with further settings, and its words, PNG and VCD agree with analyze', async () => {
    built('run.uf2', '--format', '625p100');
    const outputs = ['--words', scratch('f.u16'), '--png', scratch('f.png'), '--vcd', scratch('f.vcd')];
    const run = linecast('simulate', scratch('run.uf2'), '--pattern', 'bars75', ...outputs, '--json');
    expect({ status: run.status, ...run.json() }).toMatchObject({
      status: 0,
      pass: true,
      format: '625p100',
      frames: 1,
    });

    expect(statSync(scratch('f.u16')).size).toBe(2 * 625 * 2376);
    expect([...new Uint16Array(new Uint8Array(readFileSync(scratch('f.u16'))).buffer, 0, 8)]).toEqual([
      0x3ff, 0x3ff, 0, 0, 0, 0, 0x2d8, 0x2d8,
    ]);
    for (const name of ['f.u16', 'f.vcd']) {
      expect(linecast('analyze', scratch(name), '--json').json()).toMatchObject({
        pass: true,
        format: '625p100',
        frames: 1,
      });
    }
    const { data, info } = await sharp(scratch('f.png')).raw().toBuffer({ resolveWithObject: true });
    expect([info.width, info.height, ...data.subarray(3 * 180, 3 * 181)]).toEqual([960, 576, 191, 191, 0]);
  });

  test('leaves nothing behind when one of its outputs cannot be written', () => {
    const { status, stderr } = linecast(
      'simulate',
      '--words',
      scratch('left.u16'),
      '--png',
      scratch('absent', 'f.png'),
    );
    expect({ status, stderr }).toEqual({
      status: 2,
      stderr: expect.stringMatching(/cannot write .*no such file or folder/),
    });
    expect(readdirSync(scratch()).filter((name) => name.startsWith('left'))).toEqual([]);
  });

  test('the progress bar draws on a terminal, and nowhere else', () => {
    const drawn = [true, false].map((isTTY) => {
      const written = [];
      new ProgressBar('Simulating', { isTTY, write: (text) => written.push(text) }).update(0.5);
      return written.join('');
    });
    expect(drawn).toEqual([expect.stringMatching(/Simulating \[#{15}\.{15}\] 50%/), '']);
  });
});
