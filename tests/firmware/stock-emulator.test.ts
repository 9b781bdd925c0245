import { GPIOPinState, RP2350 } from 'rp2350js';
import { expect, test } from 'vitest';
import { analyzeWords } from '../../tools/analyze/receiver/index.ts';
import { buildImage } from '../../tools/build/image.ts';
import { uf2ToFlash } from '../../tools/build/uf2/uf2.ts';

const LINE_WORDS = 2376;

// A second opinion: nothing of the project's own board model is in this run.
test('the image runs on an unmodified rp2350js, and its console changes the format', async () => {
  const chip = new RP2350({ coreArch: 'arm' });
  chip.logger = { debug() {}, info() {}, warn() {}, error: (block, message) => expect.fail(`${block}: ${message}`) };
  chip.flash.set(uf2ToFlash((await buildImage({ format: '625p50', audio: 'tone', timecode: '10:00:00:00' })).uf2));
  chip.reset();

  let words = [];
  let buses = [2];
  const busAt = (first) =>
    chip.gpio
      .slice(first, first + 10)
      .reduce((word, pin, bit) => word | (Number(pin.value === GPIOPinState.High) << bit), 0);
  chip.gpio[26].addListener((state) => {
    if (state === GPIOPinState.High) words.push(...buses.map(busAt));
  });
  const runUntil = (isDone) => {
    const limit = chip.cycles + 40e6;
    while (!isDone() && chip.cycles < limit) chip.step();
  };

  runUntil(() => words.length >= 625 * LINE_WORDS);
  const first = analyzeWords(Uint16Array.from(words.slice(0, 625 * LINE_WORDS)), { format: '625p50', bars: 100 });
  expect(first).toMatchObject({ errors: [], frames: 1, pass: true });
  expect(first.audio.map(({ samples }) => samples)).toEqual([960, 960, 960, 960]);

  let reply = '';
  chip.uart[0].onByte = (byte) => {
    reply += String.fromCharCode(byte);
  };
  for (const byte of Buffer.from('set format 625p100\r')) chip.uart[0].feedByte(byte);
  runUntil(() => reply.includes('\n'));
  expect(reply).toBe('ok\r\n');
  [words, buses] = [[], [12, 2]];
  runUntil(() => words.length >= 100 * LINE_WORDS);
  expect(analyzeWords(Uint16Array.from(words), { format: '625p100' })).toMatchObject({ errors: [], pass: true });
});
