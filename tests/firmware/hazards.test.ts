// States that silicon, or an unlucky order of events, would not forgive.
import { writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { beforeAll, describe, expect, test } from 'vitest';
import { compileApp } from '../../tools/build/app.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { uploadLines } from '../../tools/device/upload.ts';
import { scratchFolder } from '../support/cli.ts';
import { Rig, sampleAt } from '../support/rig.ts';

const scratch = scratchFolder();
const DMA_AL1_CTRL = 0x50000010;
const PIO0_TXF0 = 0x50200010;
const XIP_STREAM_CTR = 0x400c8018;

/** The DREQ that each of the 16 channels selects, idle or not. */
const requestsOf = ({ chip }) =>
  Array.from({ length: 16 }, (_, channel) => (chip.readUint32(DMA_AL1_CTRL + 0x40 * channel) >> 17) & 0x3f);

describe('on a running board', () => {
  let rig;
  beforeAll(async () => {
    rig = await Rig.start({ format: '625p100' });
  });

  test("no other DMA channel selects a plane's DREQ", () => {
    rig.command('selftest');
    const requests = requestsOf(rig.board);
    expect([0, 3].map((plane) => requests.filter((request) => request === requests[plane]).length)).toEqual([1, 1]);
  });

  test('a change of format after an upload that was given up leaves the signal running', async () => {
    for (const line of uploadLines(await compileApp(packagePath('examples', 'flag.ts')))) rig.command(line);
    rig.command('load app');
    rig.command('load begin 100');
    expect(rig.send('set format 625p50').at(-1)).toMatch(/there is no app/);
    expect(sampleAt(rig.capture(1, { format: '625p100' })[0], 100, 90)).toEqual([64, 512, 512]);
    expect(rig.command('status')).toMatchObject({ pattern: 'black', 'started by': 'power-on' });
  });

  test('a cell that is lost to a full FIFO counts as a stall, and the signal mends itself', () => {
    const [lumaMachine] = requestsOf(rig.board);
    for (let cell = 0; cell < 9; cell++) rig.board.chip.writeUint32(PIO0_TXF0 + 4 * lumaMachine, 0);
    rig.board.runSeconds(0.02);
    expect(rig.capture()).toHaveLength(1);
    expect(rig.command('status').stalls).toBe('1');
  });
});

test("a stall in a picture's last frame does not leave its stream running", async () => {
  const image = scratch('grey.png');
  await sharp({ create: { width: 960, height: 540, channels: 3, background: '#888' } }).toFile(image);
  const rig = await Rig.start({ format: '625p25', image });
  rig.board.uart.send('set pattern black\r\n');
  rig.board.runSeconds(0.015);
  expect(rig.board.chip.readUint32(XIP_STREAM_CTR)).toBeGreaterThan(0);
  rig.board.starveDma(500);
  expect(rig.reply()).toEqual(['ok']);
  expect(rig.board.chip.readUint32(XIP_STREAM_CTR)).toBe(0);
});

test('an app that recurses through many loops is stopped before the C stack runs out', async () => {
  const app = scratch('loops.ts');
  // The loops make no call, since a call checks the stack.
  const source = `function deeper(depth: i32): i32 {
      if (depth < 0) return 0;
      ${'while (++depth < 0);'.repeat(200)}
      return deeper(depth + 1) * 3 + deeper(depth + 2);
    }
    export function setup(): void { deeper(0); }`;
  writeFileSync(app, source);
  const rig = await Rig.start({ format: '625p100', app });
  expect(rig.command('status')).toMatchObject({
    app: expect.stringMatching(/stack overflow/),
    'started by': 'power-on',
  });
});
