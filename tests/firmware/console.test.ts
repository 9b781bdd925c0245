import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { Receiver } from '../../tools/analyze/receiver/index.ts';
import { BusProbe } from '../../tools/simulate/probe.ts';
import { wireProblems } from '../../tools/simulate/simulate.ts';
import { Rig, sampleAt } from '../support/rig.ts';

const digest = ({ words }) => Buffer.from(words.buffer, words.byteOffset, words.byteLength);
const distinct = (frames) =>
  frames.filter((frame, index) => index === 0 || !digest(frame).equals(digest(frames[index - 1])));

describe('on a running board', () => {
  let rig;
  beforeAll(async () => {
    rig = await Rig.start({ format: '625p100', 'first-count': '4294967294' });
  });

  test('lines end in CR, LF or both, and an empty one gets no reply', () => {
    rig.board.uart.send('get white\rget trs\n\r\n\nGET  actx\bive \r\n');
    expect([rig.reply(), rig.reply(), rig.reply()]).toEqual([
      ['white: 960', 'ok'],
      ['trs: single', 'ok'],
      ['active: 540', 'ok'],
    ]);
  });

  test('status gives the format, counters that pass 32 bits, load and memory', () => {
    const first = rig.command('status');
    const seconds = rig.board.seconds;
    rig.board.resetMeters();
    const second = rig.command('status');
    expect(second).toMatchObject({ format: '625p100', stalls: '0', 'late lines': '0', memory: first.memory });
    expect(Number(second.frames)).toBeGreaterThan(2 ** 32);
    expect(Math.abs(second.frames - first.frames - 100 * (rig.board.seconds - seconds))).toBeLessThanOrEqual(1);
    const { awakeCycles, cycles } = rig.board.meters;
    expect(Math.abs(Number.parseFloat(second['load core 1']) - (100 * awakeCycles[1]) / cycles)).toBeLessThan(0.6);
  });

  test.each([
    ['launch', /unknown command "launch"/],
    ['status now', /too many words/],
    ['set', /takes a name and a value/],
    ['set white 950', /white cannot be "950"; it takes: 960 940/],
    ['set format 1080i59.94', /PLL cannot make/],
    ['set timecode 10:61:00:00', /HH:MM:SS:FF/],
    ['set pattern image', /needs a picture/],
    ['set pattern app', /there is no app/],
    ['set image cat.png', /fixed when the firmware is built/],
  ])('"%s" is refused with its cause', (line, cause) => {
    expect(rig.send(line)).toEqual([expect.stringMatching(new RegExp(`^error: .*${cause.source}`))]);
  });

  test('a refused value leaves the setting as it was', () => {
    expect([rig.command('get timecode'), rig.command('get pattern')]).toEqual([
      { timecode: 'off' },
      { pattern: 'bars100' },
    ]);
  });

  test('an over-long line, binary noise and a flood are refused while frames stay identical', () => {
    const noise = fc.sample(
      fc.integer({ min: 0, max: 255 }).filter((byte) => byte !== 10 && byte !== 13),
      { seed: 1, numRuns: 200 },
    );
    const { frames } = rig.watch(() => {
      expect(rig.send(`set pattern black${' '.repeat(1010)}`)).toEqual(['error: the line is longer than 1024 bytes']);
      rig.board.uart.send(Uint8Array.from([...noise, 13]));
      expect(rig.reply()).toEqual([expect.stringMatching(/^error: the line is not UTF-8/)]);
      rig.board.uart.send('?\n'.repeat(80));
      for (let count = 0; count < 80; count++) expect(rig.reply()).toEqual(['error: unknown command "?"; try help']);
    }, 0);
    expect(frames.length).toBeGreaterThan(30);
    expect(distinct(frames)).toHaveLength(1);
    rig.expectNoLoss();
  });

  test('changes of pattern and level land on frame boundaries', () => {
    const { frames } = rig.watch(() => {
      rig.command('set pattern bars75');
      rig.command('set white 940');
      rig.command('set active 576');
    });
    const column = (frame) => [0, 539, 575].map((row) => sampleAt(frame, 60, row)[0]);
    expect(distinct(frames).map(column)).toEqual([
      [960, 960, 64],
      [736, 736, 64],
      [721, 721, 64],
      [721, 721, 721],
    ]);
  });
});

test('a change of format restarts cleanly at line 1, from any point in a line', async () => {
  const rig = await Rig.start({ format: '625p100' });
  const { board } = rig;
  const formats = ['625p50', '480i59.94', '720p60', '625p100'];
  for (let turn = 0; turn < 12; turn++) {
    const format = formats[turn % formats.length];
    board.run(turn * 397);
    board.uart.send(`set format ${format}\n`);
    // The LED is lit while the signal runs.
    expect(board.runUntil(() => !(board.levels & (1 << 25)), 0.1)).toBe(true);
    board.resetWire();
    const receiver = new Receiver({ format });
    let opening;
    const probe = new BusProbe(board, (words) => {
      opening ??= words[0];
      receiver.push(words);
    });
    board.runUntil(() => probe.clocks > 200_000, 0.2);
    expect(probe.clocks, 'every clock belongs to a frame').toBe(board.wire.risingEdges);
    expect(wireProblems({ ...board.wire, strayDataChanges: 0 })).toEqual([]);
    board.onLatch(undefined);
    expect({ opening, ...receiver.finish() }).toMatchObject({ opening: 0x3ff, errors: [], pass: true });
    expect(rig.reply()).toEqual(['ok']);
  }
  rig.expectNoLoss();
});

test('after a stall the signal mends itself, and status counts it', async () => {
  const rig = await Rig.start({ format: '625p50' });
  rig.board.starveDma(300);
  rig.board.runSeconds(0.03);
  expect(rig.capture(1, { bars: 100 })).toHaveLength(1);
  expect(rig.command('status').stalls).toBe('1');
});

test('reboot and bootsel answer first', async () => {
  const rig = await Rig.start({ format: '625p100' });
  rig.command('reboot');
  rig.board.runUntil(() => rig.board.watchdogResets > 0, 0.1);
  expect(rig.awaitSignal().command('status')['started by']).toBe('reboot');
  rig.command('bootsel');
  expect(rig.board.runUntil(() => rig.board.state === 'bootsel', 0.2)).toBe(true);
});

test.each([0, 1])('the watchdog recovers from a hang of core %i, and status says so', async (core) => {
  const rig = await Rig.start({ format: '576i50' });
  rig.board.freezeCore(core);
  expect(rig.board.runUntil(() => rig.board.watchdogResets > 0, 0.7)).toBe(true);
  expect(rig.awaitSignal().command('status')['started by']).toBe('watchdog');
  expect(rig.capture(1, { bars: 100 })).toHaveLength(1);
});
