// Whole frames of someone else's bus: from another linecast, and from the tests' own reference transmitter.
import { beforeAll, describe, expect, test } from 'vitest';
import { analyzeWords } from '../../tools/analyze/receiver/index.ts';
import { captureFrame, captureLine } from '../../tools/device/capture/index.ts';
import { Cable } from '../../tools/virtual-board/index.ts';
import { Witness } from '../support/capture.ts';
import {
  captureBoard,
  EIGHT_BITS,
  isPartOf,
  noiseWords,
  OutsideBus,
  sameWords,
  TEN_BITS,
} from '../support/outside-bus.ts';
import { Rig } from '../support/rig.ts';
import { makeStream, splice } from '../support/stream.ts';

// At 100 ppm the two clocks pass through every phase of a word once in 10,000 words: over a hundred times in a frame.
test.each([
  ['625i50', 100],
  ['480i59.94', -100],
])('two boards wired pin to pin carry %s with clocks %i ppm apart', async (format, ppm) => {
  const sender = (await Rig.start({ format, pattern: 'walking-bit' })).board;
  const witness = new Witness(sender, format);
  const { board, link } = await captureBoard();
  new Cable(sender, board, { pins: TEN_BITS, ppm });
  const { words, receiverOptions, problem, retries } = await captureFrame(link);
  expect({ problem, retries }).toEqual({ problem: undefined, retries: 0 });
  expect(witness.strangers(words)).toEqual([]);
  expect(analyzeWords(words, receiverOptions)).toMatchObject({ pass: true, frames: 1, format, errors: [] });
});

describe('an 8-bit BT.656 source, with D0 and D1 left open', () => {
  const bus = Object.assign(new OutsideBus(), { pins: EIGHT_BITS, hz: 27e6 * 1.0001 });
  const frame = makeStream({ format: '576i50' }).map((word) => word & 0x3fc);
  let link;
  beforeAll(async () => {
    ({ link } = await captureBoard((board) => board.header.driveFromOutside(bus)));
  });

  test('a frame comes back word for word, and then a line of it', async () => {
    bus.words = frame;
    const { words, receiverOptions, notes } = await captureFrame(link);
    expect(sameWords(words, frame)).toBe(true);
    expect(notes).toEqual(['D0 and D1 never change, so the bus was taken to have 8 bits.']);
    expect(analyzeWords(words, { ...receiverOptions, bars: 100 })).toMatchObject({ pass: true, format: '576i50' });
    expect((await captureLine(link, 336)).words).toEqual(frame.subarray(335 * 1728, 336 * 1728));
  });

  test('a frame that lacks a line is reported, although the lock was kept', async () => {
    bus.words = splice(frame, 100 * 1728, 1728);
    expect((await captureFrame(link)).problem).toBe('a frame has 624 lines, and should have 625');
  });

  test('one short line in each frame is brought back for the analyser', async () => {
    bus.words = splice(frame, 200 * 1728 + 1000, 4);
    const { words, receiverOptions, problem } = await captureFrame(link);
    expect(problem).toBe('the lines do not all have 1728 words');
    expect(analyzeWords(words, receiverOptions).errors.map(({ code }) => code)).toContain('line-length');
  });
});

describe('a source whose data is right only round the edge', () => {
  const noise = noiseWords(997);
  const bus = Object.assign(new OutsideBus(), { words: noise });
  let link;
  beforeAll(async () => {
    ({ link } = await captureBoard((board) => board.header.driveFromOutside(bus)));
  });

  // 100 ppm takes the sampler through every phase of its own clock in 70 us, and a stretch lasts a millisecond.
  test.each([
    [27e6, 5.1, 1.7],
    [37.125e6, 0.1, 6.8],
  ])('at %d Hz it needs a set-up time of %d ns and a hold time of %d ns', async (hz, setUpNs, holdNs) => {
    const reads = async (changes, options = {}) => {
      Object.assign(bus, { hz: hz * 1.0001, setUpNs, holdNs, isInverted: false }, changes);
      const { words, problem } = await captureFrame(link, options);
      expect(problem).toMatch(/^the clock runs at (27.0|37.1) MHz, but the data has no timing references$/);
      return words.length > 30_000 && isPartOf(words, noise);
    };
    expect(await reads({})).toBe(true);
    expect(await reads({ setUpNs: setUpNs - 0.5 })).toBe(false);
    expect(await reads({ holdNs: holdNs - 0.5 })).toBe(false);
    expect(await reads({ hz: hz * 0.9999, isInverted: true }, { edge: 'falling' })).toBe(true);
  });
});
