import { beforeAll, describe, expect, test } from 'vitest';
import { analyzeWords } from '../../tools/analyze/receiver/index.ts';
import { captureFrame, captureLine } from '../../tools/device/capture/index.ts';
import { captureWatched, linkTo, Witness } from '../support/capture.ts';
import { boardWith } from '../support/rig.ts';

describe('a transmitter reads its own pads', () => {
  let board;
  let link;
  let bars;
  let tamper = (bytes) => bytes;
  beforeAll(async () => {
    ({ board } = await boardWith({ format: '576i50' }));
    link = await linkTo(board, (bytes) => tamper(bytes));
  });

  test('bars come back as the probe saw them, in the time of one frame', async () => {
    const { frame, report } = await captureWatched(board, link, '576i50');
    expect(frame).toMatchObject({ sourceFrames: 2, retries: 0 });
    expect(report.notes.join()).toMatch(/put together from several/);
    expect(analyzeWords(frame.words, { bars: 100 }).pass).toBe(true);
    bars = frame.words;
  });

  test('a changed character and a lost packet are caught, and their lines are asked for again', async () => {
    let packets = 0;
    let column = 0;
    tamper = (bytes) =>
      Uint8Array.from(
        [...bytes].flatMap((byte) => {
          column = byte === 0x3d ? 0 : column + 1;
          if (byte === 0x3d) packets++;
          if (packets === 20) return [];
          return packets === 2 && column === 100 ? [byte === 0x41 ? 0x42 : 0x41] : [byte];
        }),
      );
    const frame = await captureFrame(link);
    tamper = (bytes) => bytes;
    expect(frame.retries).toBeGreaterThan(0);
    expect(Buffer.from(frame.words.buffer).equals(Buffer.from(bars.buffer))).toBe(true);
  });

  test('an abort ends the capture at once, and the link carries on', async () => {
    const controller = new AbortController();
    const start = board.seconds;
    const capturing = captureFrame(link, { signal: controller.signal, onProgress: () => controller.abort('enough') });
    await expect(capturing).rejects.toBe('enough');
    expect(board.seconds - start).toBeLessThan(0.02);
    expect(await link.command('get role')).toEqual([expect.stringMatching(/transmit$/)]);
  });

  test('a stuck pad shows in the words', async () => {
    board.stickPin(2 + 4, 'low');
    const { words } = await captureLine(link, 100);
    board.mend();
    expect(words).toEqual(bars.subarray(99 * 1728, 100 * 1728).map((word) => word & ~0x10));
  });

  test('bad requests are refused', async () => {
    await expect(captureLine(link, 626)).rejects.toThrow('there is no line 626; the signal has lines 1 to 625');
    for (const line of ['', 'start 2', 'take', 'take 625 0 00', 'take 625 0 0', 'take 8 0 0101', 'take 9999 0 01'])
      expect((await link.send(`capture ${line}`)).error, line).toMatch(/^capture (start |take )?(takes|needs)/);
  });

  test('a new format stops the sampler, and a line that does not fill its last cell is read on both buses', async () => {
    await link.command('set format 1080i60');
    expect((await link.send('capture take 1125 0 01')).error).toMatch(/^the sampler is not running/);
    const witness = new Witness(board, '1080i60');
    const { words } = await captureLine(link, 150);
    witness.expectClean();
    expect(words.length).toBe(4400);
    expect(witness.strangers(words, 150)).toEqual([]);
    expect(witness.strangers(words, 149)).toEqual([149]);
  });
});
