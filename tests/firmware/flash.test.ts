import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildImage } from '../../tools/build/image.ts';
import { flash } from '../../tools/device/flash.ts';
import { VirtualUsb } from '../../tools/device/virtual.ts';
import { VirtualBoard } from '../../tools/virtual-board/index.ts';
import { bench, StandInBoard } from '../device/bench.ts';
import { linecastOnPort } from '../device/pseudo-terminal.ts';
import { linecast, scratchFolder } from '../support/cli.ts';
import { boardWith, Rig } from '../support/rig.ts';

const scratch = scratchFolder();

test('a running board goes to BOOTSEL, and the blocks that its drive receives boot as the new build', async () => {
  let { board } = await boardWith();
  const next = await buildImage({ format: '625p50', pattern: 'bars75' });
  const standIn = new StandInBoard({ mode: 'running', flash: Buffer.from(board.flash) });
  standIn.boot = (received) => {
    if (board.state === 'bootsel') board = new VirtualBoard({ flash: received });
    const transport = new VirtualUsb(board);
    transport.close = async () => {
      if (board.runUntil(() => board.state === 'bootsel', 0.05)) standIn.mode = 'bootsel';
    };
    return transport;
  };

  const result = await flash(bench('linux', standIn), { uf2: next.uf2, name: 'x', onStep() {}, onProgress() {} });
  expect(result).toEqual({ verdict: 'pass', message: `Build ${next.buildId} is running on /dev/ttyACM0.` });
  expect(new Rig(board).capture(1, { format: '625p50', bars: 75 })).toHaveLength(1);
});

test('flash builds from settings, alone or on top of a file', async () => {
  mkdirSync(scratch('drive'));
  writeFileSync(scratch('drive', 'INFO_UF2.TXT'), 'Board-ID: RP2350\n');
  const flashed = (...args) => {
    expect(linecast('flash', ...args, '--drive', scratch('drive')).status).toBe(0);
    return readFileSync(scratch('drive', 'LINECAST.UF2'));
  };
  const first = flashed('--format', '625p50');
  expect(first.equals((await buildImage({ format: '625p50' })).uf2)).toBe(true);

  writeFileSync(scratch('first.uf2'), first);
  const standIn = new StandInBoard();
  const second = flashed(scratch('first.uf2'), '--white', '940');
  for (let at = 0; at < second.length; at += 512) standIn.takeBlock(second.subarray(at, at + 512), 0);
  const rig = new Rig(new VirtualBoard({ flash: standIn.flash })).awaitSignal();
  expect(rig.command('get')).toMatchObject({ format: '625p50', white: '940' });
});

test('send works through a real serial port, and spoils a line that was left half typed', async (context) => {
  const rig = await Rig.start();
  rig.board.uart.send('set white 940');
  const result = await linecastOnPort(context, rig.board, 'send', 'get white', 'set white 1', 'set white 940');
  expect(result).toMatchObject({ status: 2, stdout: expect.stringMatching(/^white: 960\nok\nerror: .*940.*\n$/) });
  expect(rig.command('get white')).toEqual({ white: '960' });
});
