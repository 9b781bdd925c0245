// Capture from the pads in every format and on every board, while the transmitter has all the work that it will take.
import { expect, test } from 'vitest';
import { FORMATS } from '../../board/signal/formats.ts';
import { checkSettings } from '../../tools/build/uf2/settings.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { captureLine } from '../../tools/device/capture/index.ts';
import { range, Sampler } from '../../tools/device/capture/sampler.ts';
import { fieldsOf } from '../../tools/device/link.ts';
import { EncoderBoard, HdmiBoard, MONITOR_EDIDS } from '../../tools/virtual-board/index.ts';
import { busyScene } from '../build/picture/pictures.ts';
import { captureWatched, linkTo, Witness } from '../support/capture.ts';
import { boardWith } from '../support/rig.ts';
import { OVERLAYS, stored } from '../support/stored-picture.ts';

const RAISED_COSTS = { costScale: 1.15 };

function withMostAudio(settings) {
  const choices = ['16', '12', '8', '4'].map((channels) => ({ ...OVERLAYS, ...settings, 'audio-channels': channels }));
  const fits = (choice) => {
    try {
      checkSettings({ ...choice, image: 'picture' });
      return true;
    } catch {
      return false;
    }
  };
  return choices.find(fits) ?? choices[3];
}

function plugChipIn(board, name) {
  if (name === 'hdmi') new HdmiBoard(board.header).plug(MONITOR_EDIDS.television);
  if (name === 'adv7391') new EncoderBoard(board.header);
}

/** A whole frame of a picture takes minutes to emulate. These lines keep the sampler and USB busy for two frames or more. */
async function expectLinesUndisturbed(board, format) {
  const link = await linkTo(board);
  const witness = new Witness(board, format);
  const sampler = await Sampler.start(link);
  const period = sampler.number('lines');
  const lines = [period - 4, 100, period >> 1, Math.round(0.8 * period)].flatMap((first) => range(first, 8, period));
  const taken = await sampler.take({ period, lines }, {});
  const status = fieldsOf(await link.command('status'));
  witness.expectClean();
  expect([status.get('stalls'), status.get('late lines')]).toEqual(['0', '0']);
  expect(taken.flatMap(({ words }, index) => witness.strangers(words, lines[index] + 1))).toEqual([]);
}

test.each([
  ['625p100', 'pico'],
  ['720p60', 'hdmi'],
  ['1080i60', 'pico'],
  ['625p50', 'pico'],
  ['576i50', 'adv7391'],
])('a picture streams in %s on the %s board', async (format, name) => {
  const picture = await stored(busyScene(960, 540), { format, board: name });
  const { board } = await picture.boot(withMostAudio({ format, board: name, pattern: 'image' }), RAISED_COSTS);
  plugChipIn(board, name);
  await expectLinesUndisturbed(board, format);
});

test.each(FORMATS.map(({ name }) => name))('the test card in %s', async (format) => {
  const { board } = await boardWith(withMostAudio({ format, pattern: 'testcard' }), RAISED_COSTS);
  await expectLinesUndisturbed(board, format);
});

test('an app, audio and time code send the very words that they send with no capture', async () => {
  const settings = { ...OVERLAYS, format: '625p100', crc: 'on', app: packagePath('examples/rolling-bar.ts') };
  const boot = async () => {
    const { board } = await boardWith(settings);
    return { board, link: await linkTo(board) };
  };
  const busy = await boot();
  const { witness, frame, report } = await captureWatched(busy.board, busy.link, '625p100');
  expect(frame.sourceFrames).toBeGreaterThan(2);
  expect(report.checked.crc).toBeGreaterThan(1000);

  const { board } = await boot();
  const undisturbed = new Witness(board, '625p100');
  board.runUntil(() => undisturbed.frames.length >= witness.frames.length, 5);
  expect(witness.frames.slice(0, -1)).toEqual(undisturbed.frames.slice(0, witness.frames.length - 1));
});

test.each([0, 4])('a pad delay of %i cycles moves no word', async (padDelayCycles) => {
  const { board } = await boardWith({ format: '625p100', pattern: 'toggle' }, { padDelayCycles });
  await expectLinesUndisturbed(board, '625p100');
});

test('at 74.25 MHz a stuck pad reads wrong in both cycles of the word, and the first is kept', async () => {
  const { board } = await boardWith({ format: '625p100' });
  const link = await linkTo(board);
  await Sampler.start(link, 0);
  const { words } = await captureLine(link, 100);
  expect([...words.subarray(0, 8)]).toEqual([0x3ff, 0x3ff, 0, 0, 0, 0, 0x274, 0x274]);
  board.stickPin(12 + 9, 'high');
  const stuck = await captureLine(link, 100);
  expect(stuck.words).toEqual(words.map((word, at) => (at % 2 === 0 ? word | 0x200 : word)));
  expect((await Sampler.start(link)).number('phase')).toBe(0);
});
