import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../../tools/common/paths.ts';
import { linecast, scratchFolder } from '../../support/cli.ts';
import { requireProgram } from '../../support/programs.ts';
import { makeStream, splice, streamLayout, tone } from '../../support/stream.ts';
import { wireVcd } from '../../support/stream-files.ts';

const scratch = scratchFolder();
const { at } = streamLayout();
const sample = (index, channel) => tone(1000 * (channel + 1))(index) & ~15;
const stream = makeStream({ frames: 2, timecode: '10:00:00:00', audio: { sample } });

function saved(name, content) {
  writeFileSync(scratch(name), content);
  return scratch(name);
}

function ffmpeg(context, ...args) {
  return execFileSync(requireProgram(context, 'ffmpeg'), ['-v', 'error', ...args, '-'], { maxBuffer: 1 << 28 });
}

const good = saved('good.u16', stream);

describe('the command', () => {
  test('a sound stream passes, with the promised JSON', () => {
    const run = linecast('analyze', good, '--json');
    expect(run).toMatchObject({ status: 0, stderr: '' });
    const report = run.json();
    expect(report).toMatchObject({
      pass: true,
      format: '625i50',
      candidates: ['625i50', '625psf25'],
      frames: 2,
      corrected: 0,
      errors: [],
    });
    expect(report.packets.find(({ did }) => did === 0x60)).toMatchObject({
      sdid: 0x60,
      frame: 0,
      line: 10,
      checksumOk: true,
    });
  });

  test('a fault fails, and the text says where', () => {
    const run = linecast('analyze', saved('short.u16', splice(stream, at(200, 999, 1), 2)));
    expect(run.status).toBe(1);
    expect(run.stdout).toMatch(/^FAIL: 625i50, 2 frames, 1 error\n.*line-length at frame 1, line 200, word 2374/s);
  });

  test('a corrected timing code is a warning, and fails with --strict', () => {
    const path = saved('mended.u16', stream.subarray(0, at(60)).with(at(50, 3), 0x270));
    expect(linecast('analyze', path, '--json').json()).toMatchObject({
      pass: true,
      corrected: 1,
      warnings: [{ line: 50 }],
    });
    expect(linecast('analyze', path, '--strict').status).toBe(1);
  });

  test('too short a capture cannot decide, and leaves no picture', () => {
    const run = linecast('analyze', saved('tiny.u16', stream.subarray(0, 1000)), '--png', scratch('tiny.png'));
    expect(run.status).toBe(3);
    expect(run.stderr).toMatch(/tiny.png was not written: no frame was decoded/);
    expect(existsSync(scratch('tiny.png'))).toBe(false);
  });

  test.each([
    [['--format', '625p60'], /unknown format "625p60"/],
    [['--y4m', good], /--y4m names the same file as the input/],
    [['--y4m', scratch('bad.y4m'), '--wav', scratch('absent', 'a.wav')], /cannot write .*a.wav: no such file/],
  ])('%o is one message, and leaves no file', (flags, message) => {
    const run = linecast('analyze', good, ...flags);
    expect(run).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
    expect(readdirSync(scratch()).filter((name) => name.startsWith('bad.'))).toEqual([]);
  });

  test('a VCD gives the clock, its words and the page', () => {
    const words = makeStream({ format: '625p50' }).subarray(at(40), at(50));
    const path = saved('bus.vcd', wireVcd(words, { clockHz: 74.25e6 }));
    const run = linecast('analyze', path, '--json', '--words', scratch('bus.u16'), '--report', scratch('bus.html'));
    expect(run.json()).toMatchObject({ pass: true, format: '625p50', candidates: ['625p50'], lines: 10 });
    expect(readFileSync(scratch('bus.u16')).equals(Buffer.from(words.slice().buffer))).toBe(true);
    expect(readFileSync(scratch('bus.html'), 'utf8')).toMatch(/<title>[^<]*bus\.vcd/);
  });

  test('a serial stream, read back through a pipe, is the same words', () => {
    linecast('analyze', good, '--serial', scratch('good.sdi'));
    const command = [packagePath('dist/linecast.js'), 'analyze', '-', '--words', scratch('back.u16')];
    expect(spawnSync(process.execPath, command, { input: readFileSync(scratch('good.sdi')) }).status).toBe(0);
    expect(readFileSync(scratch('back.u16')).equals(readFileSync(good))).toBe(true);
  });
});

describe('exports', () => {
  test('a PNG of 100% bars has the eight pure colours', async () => {
    linecast('analyze', good, '--png', scratch('bars.png'), '--frame', '1');
    const { data, info } = await sharp(scratch('bars.png')).raw().toBuffer({ resolveWithObject: true });
    expect([info.width, info.height]).toEqual([960, 576]);
    const colours = [0, 1, 2, 3, 4, 5, 6, 7].map((bar) =>
      data.toString('hex', 3 * (120 * bar + 60), 3 * (120 * bar + 61)),
    );
    expect(colours).toEqual(['ffffff', 'ffff00', '00ffff', '00ff00', 'ff00ff', 'ff0000', '0000ff', '000000']);
  });

  test('the analogue form is a frame of millivolts', () => {
    expect(linecast('analyze', good, '--analog', scratch('good.csv'), '--oversample', '1').status).toBe(0);
    const rows = readFileSync(scratch('good.csv'), 'utf8').trimEnd().split('\n');
    expect(rows[0]).toMatch(/^Time \(s\),.*\(mV\)$/);
    expect(rows).toHaveLength(1 + 625 * 1188);
  });

  test('ffmpeg reads every audio sample from the WAV', (context) => {
    linecast('analyze', good, '--wav', scratch('good.wav'));
    const sent = Int32Array.from({ length: 4 * 3840 }, (_, index) => sample(index >> 2, index & 3) << 8);
    const read = ffmpeg(context, '-i', scratch('good.wav'), '-ar', '48000', '-ac', '4', '-f', 's32le');
    expect(read.equals(Buffer.from(sent.buffer))).toBe(true);
  });

  test.for([
    ['625i50', 960, 576, 'bt709', 'F25:1 It A1:1'],
    ['576i50', 720, 576, 'bt601', 'F25:1 It A12:11'],
    ['720p60', 1280, 720, 'bt709', 'F60:1 Ip A1:1'],
  ])(
    'ffmpeg reads %s from Y4M and v210, and converts it to the colours of the PNG',
    async ([format, width, height, matrix, shape], context) => {
      const picture = (x, row) => [64 + ((x + row) >> 2) + (row % 2) * 300, 300 + (x >> 2), 700 - (row >> 1)];
      const [y4m, v210, png] = ['y4m', 'v210', 'png'].map((kind) => scratch(`${format}.${kind}`));
      linecast(
        'analyze',
        saved(`${format}.u16`, makeStream({ format, picture })),
        '--white',
        '940',
        '--y4m',
        y4m,
        '--v210',
        v210,
        '--png',
        png,
      );

      const planes = new Uint16Array(2 * width * height);
      for (let index = 0; index < width * height; index++) {
        const [y, cb, cr] = picture(index % width, Math.floor(index / width));
        planes[index] = y;
        if (index % 2) continue;
        planes[width * height + index / 2] = cb;
        planes[1.5 * width * height + index / 2] = cr;
      }
      expect(readFileSync(y4m).toString('latin1', 0, 80)).toContain(shape);
      for (const input of [
        ['-i', y4m],
        ['-f', 'v210', '-s', `${width}x${height}`, '-i', v210],
      ]) {
        expect(
          ffmpeg(context, ...input, '-f', 'rawvideo', '-pix_fmt', 'yuv422p10le').equals(Buffer.from(planes.buffer)),
        ).toBe(true);
      }

      const convert = `scale=in_color_matrix=${matrix}:in_range=tv:flags=bilinear+accurate_rnd+full_chroma_int`;
      const theirs = ffmpeg(context, '-i', y4m, '-vf', convert, '-f', 'rawvideo', '-pix_fmt', 'rgb24');
      const ours = await sharp(png).raw().toBuffer();
      expect(ours.length).toBe(theirs.length);
      expect(
        ours.reduce((worst, value, index) => Math.max(worst, Math.abs(value - theirs[index])), 0),
      ).toBeLessThanOrEqual(1);
    },
  );
});
