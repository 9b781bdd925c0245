import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { analyzeWords } from '../../tools/analyze/receiver/index.ts';
import { buildImage } from '../../tools/build/image.ts';
import { captureFrame } from '../../tools/device/capture/index.ts';
import { BusProbe } from '../../tools/simulate/probe.ts';
import { Cable } from '../../tools/virtual-board/index.ts';
import { captureBoard, isPartOf, OutsideBus, TEN_BITS } from '../support/outside-bus.ts';
import { Rig } from '../support/rig.ts';
import { makeStream } from '../support/stream.ts';

test('two boards 100 ppm apart agree on every word, and an open wire reads high', async () => {
  const sender = (await Rig.start({ pattern: 'walking-bit' })).board;
  const { board, link } = await captureBoard();
  const open = 1 << 5;
  const sent = [];
  const probe = new BusProbe(sender, (words) => sent.push(Buffer.from(words.map((word) => word | open).buffer)));
  sender.runUntil(() => probe.clocks > 0, 1);
  new Cable(sender, board, { pins: TEN_BITS & ~(open << 2), ppm: 100 });
  const { words, receiverOptions } = await captureFrame(link);
  expect(words.length).toBeGreaterThan(30_000);
  expect(isPartOf(words, new Uint16Array(Uint8Array.from(Buffer.concat(sent)).buffer))).toBe(true);
  expect(analyzeWords(words, receiverOptions).slip?.kind).toBe('stuck-bit');
  // The rule that watches over the capture role's pins does catch an output.
  expect(() => sender.header.driveFromOutside(new OutsideBus())).toThrow(/GPIO 2 is an output/);
});

test('the capture role takes no settings of a signal, and no output board', async () => {
  await expect(buildImage({ role: 'capture', format: '576i50' })).rejects.toThrow('so it takes no format');
  await expect(buildImage({ role: 'capture', board: 'hdmi' })).rejects.toThrow('needs a bare Pico 2');
});

describe('the capture role, with a bus on its pins from before reset', () => {
  const bus = new OutsideBus();
  let board;
  let link;
  beforeAll(async () => {
    ({ board, link } = await captureBoard((wired) => wired.header.driveFromOutside(bus)));
  });
  beforeEach(() => {
    Object.assign(bus, new OutsideBus());
  });

  test('it says what it is, and sends nothing', async () => {
    expect(await link.command('status')).toContain('role: capture');
    expect((await link.send('set pattern black')).error).toMatch(/--role capture/);
  });

  test.each([
    [0.1, 'there is no clock on GPIO 26: it stays low'],
    [300e3, 'there is no clock on GPIO 26: it changes, but at under 1 MHz'],
    [54e6, 'the clock on GPIO 26 is too fast, at 54 MHz or more; the limit is 40 MHz'],
    [74.25e6, 'the clock on GPIO 26 is too fast, at 74 MHz or more; the limit is 40 MHz'],
    [120e6, 'the clock on GPIO 26 is too fast, or not steady; the limit is 40 MHz'],
    [148.5e6, 'the clock on GPIO 26 is too fast, at 41 MHz or more; the limit is 40 MHz'],
  ])('a clock of %d Hz gets its own message', async (hz, message) => {
    bus.hz = hz * 1.0001;
    await expect(captureFrame(link)).rejects.toThrow(message);
  });

  test('without lock, the raw words let the analyser name the wiring mistake', async () => {
    const reversed = (word) => Number.parseInt([...word.toString(2).padStart(10, '0')].reverse().join(''), 2);
    const codes = Array.from({ length: 1024 }, (_, word) => reversed(word));
    bus.words = makeStream({ format: '576i50' }).map((word) => codes[word]);
    const { words, receiverOptions, problem } = await captureFrame(link);
    expect(problem).toMatch(/no timing references/);
    expect(analyzeWords(words, receiverOptions).slip?.kind).toBe('reversed-bits');
  });

  test('it drives no pin after a restart either', async () => {
    await link.send('reboot').catch(() => {});
    board.runSeconds(0.15);
    board.uart.send('status\r\n');
    board.runSeconds(0.02);
    expect(board.uart.takeText()).toMatch(/started by: reboot\r\nrole: capture/);
    expect(board.watchdogResets).toBe(1);
  });
});
