// The verdict must fail when the firmware or the board is broken on purpose.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { simulate } from '../../tools/simulate/simulate.ts';
import { expectationsOf } from '../../tools/simulate/verdict.ts';
import { scratchFolder } from '../support/cli.ts';
import { boardWith } from '../support/rig.ts';

const scratch = scratchFolder();
const SETTINGS = { format: '625p100' };

function judge(board, options = {}) {
  const { pass, problems, report } = simulate(board, { ...expectationsOf(SETTINGS), frames: 2, ...options });
  return { pass, problems: problems.join('\n'), codes: report.errors.map(({ code }) => code), report };
}

/** Replaces a run of bytes wherever it stands in the runtime. */
async function patched(from, to) {
  const { board } = await boardWith(SETTINGS);
  const flash = Buffer.from(board.flash.buffer, board.flash.byteOffset, 0x40000);
  expect(flash.includes(from)).toBe(true);
  for (let at = flash.indexOf(from); at >= 0; at = flash.indexOf(from, at + 1)) flash.set(to, at);
  return board;
}

const numbers = (...values) => Buffer.from(Int32Array.from(values).buffer).subarray(0, -2);

test('unbroken, it passes', async () => {
  expect(judge((await boardWith(SETTINGS)).board)).toMatchObject({ pass: true, problems: '', codes: [] });
});

test('V is wrong on one line', async () => {
  const { pass, report } = judge(await patched(numbers(576, 46, 621), numbers(576, 45, 621)));
  expect(pass).toBe(false);
  expect(new Set(report.errors.filter(({ code }) => code !== 'bars').map(({ line }) => line))).toContain(45);
});

test('lines are short', async () => {
  const { pass, report } = judge(await patched(numbers(1188, 960, 625), numbers(1187, 960, 625)));
  expect({ pass, verdict: report.verdict }).toEqual({ pass: false, verdict: 'fail' });
});

test('Cb and Cr are swapped', async () => {
  writeFileSync(
    scratch('swapped.ts'),
    `import { fill, showRow, storeRow } from 'linecast/app';
    const codes: StaticArray<i32> = [960,512,512, 895,553,64, 770,64,615, 705,105,167, 319,919,857, 254,960,409, 129,471,960, 64,512,512];
    export function setup(): void {
      for (let at = 0; at < 24; at++) fill(at % 3, 120 * (at / 3), 960, codes[at]);
      storeRow(0);
      showRow(0, 0, 540);
    }`,
  );
  const { pass, report } = judge((await boardWith({ ...SETTINGS, app: scratch('swapped.ts') })).board);
  expect(pass).toBe(false);
  expect(report.errors[0].message).toMatch(/Cb and Cr/);
});

test('a FIFO is starved', async () => {
  const { board } = await boardWith(SETTINGS);
  let isStarved = false;
  const onProgress = (fraction) => {
    if (fraction > 0.2 && !isStarved) board.starveDma(100);
    isStarved ||= fraction > 0.2;
  };
  expect(judge(board, { onProgress })).toMatchObject({
    pass: false,
    problems: expect.stringMatching(/PIO stalled[\s\S]*uneven/),
  });
});

test('a block is left in reset', async () => {
  const { board } = await boardWith(SETTINGS);
  board.holdInReset('DMA');
  expect(judge(board)).toMatchObject({ pass: false, problems: expect.stringMatching(/reset/) });
});

test('the PLL is set for the wrong clock', async () => {
  const board = await patched(numbers(99, 4, 2, 12), numbers(98, 4, 2, 12));
  expect(judge(board)).toMatchObject({ pass: false, problems: 'the clock is 73.5 MHz, and 625p100 needs 74.25 MHz' });
});
