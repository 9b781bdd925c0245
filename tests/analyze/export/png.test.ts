import sharp from 'sharp';
import { expect, test } from 'vitest';
import { frameToPng } from '../../../tools/analyze/export/png.ts';
import { analyzeWords } from '../../../tools/analyze/receiver/index.ts';
import { makeStream } from '../../support/stream.ts';
import { payloadIdPacket } from '../../support/stream-packets.ts';

const WIDE = (line) => (line === 9 ? [{ words: payloadIdPacket([0x81, 0x05, 0x80, 1]) }] : []);

test.each([
  [{ format: '576i50' }, 12 / 11, 785],
  [{ format: '576i50', packets: WIDE }, 16 / 11, 1047],
  [{ format: '480i59.94' }, 10 / 11, 655],
])('the PNG of %o states its pixel aspect, or is resampled', async (options, aspect, squareWidth) => {
  const frames = [];
  analyzeWords(makeStream(options), { onFrame: (frame) => frames.push(frame) });
  const png = await frameToPng(frames[0]);
  const at = png.indexOf('pHYs');
  expect(png.readUInt32BE(at + 8) / png.readUInt32BE(at + 4)).toBeCloseTo(aspect, 6);
  expect((await sharp(png).raw().toBuffer({ resolveWithObject: true })).info.width).toBe(720);
  expect((await sharp(await frameToPng(frames[0], { squarePixels: true })).metadata()).width).toBe(squareWidth);
});
