import { expect, test } from 'vitest';
import { COLOURS } from '../../../tools/report/index.ts';
import { makeStream, streamLayout } from '../../support/stream.ts';
import { press, useMonitor } from './pages.ts';
import { bounds, bright, inside, levelLines, ofColour, pixels } from './pixels.ts';

const show = useMonitor();
const { activeAt } = streamLayout();

test('cursors, the field sweep, safe areas and stepping, on two clean frames', async (context) => {
  // White, then half grey, fills the top left quarter of the picture. The rest is black.
  const picture = (x, row, frame) => [x < 480 && row < 288 ? [960, 512][frame] : 64, 512, 512];
  const page = await show(context, makeStream({ frames: 2, picture }));
  const reading = async (display) => /ΔV.*(?=\. )/.exec(await page.textContent(`${display} canvas.cursor`))[0];
  const select = async (line, sample) => {
    for (const [name, value] of Object.entries({ line, word: activeAt + 2 * sample + 1 })) {
      await page.fill(`#${name}`, String(value));
      await press(page, 'Enter');
    }
    await page.focus('[aria-label^=Waveform]');
  };

  // 297 samples at 18.5625 MHz take 16 µs.
  await select(50, 303);
  await press(page, 'm', 'm', 'a');
  await select(50, 600);
  await press(page, 'b');
  expect(await reading('#waveform')).toBe('ΔV -700.0 mV  Δt +16.000 µs  1/Δt 62.5 kHz');

  // In the next frame, A is dragged to within a few pixels of the grey, and takes its level.
  await page.click('[title^="Next frame"]');
  const [white, black] = levelLines(await pixels(page, '#waveform', 'graticule'), COLOURS.graticule);
  await page.click('#waveform .screen', { position: { x: 100, y: (white + black) / 2 - 4 } });
  expect(await reading('#waveform')).toMatch(/^ΔV -350\.0 mV/);

  // Lines are 64 µs apart. The grey is in lines 23 to 166 of the first field's 312.
  await select(50, 100);
  await press(page, '2', '2', 'a');
  await select(300, 100);
  await press(page, 'b');
  expect(await reading('#field')).toBe('ΔV -350.0 mV  Δt +16.000 ms  1/Δt 62.5 Hz');
  const trace = bright(await pixels(page, '#field', 'trace'));
  const whole = bounds(trace);
  const grey = bounds(inside(trace, { ...whole, bottom: whole.top }, 3));
  const lineAt = (x) => 1 + (312 * (x - whole.left)) / (whole.right - whole.left);
  expect(Math.abs(lineAt(grey.left) - 23)).toBeLessThan(3);
  expect(Math.abs(lineAt(grey.right) - 167)).toBeLessThan(3);

  // The title area is 90% of 960 by 540, and the frame has 576 rows.
  await press(page, 's');
  const frame = bounds((await pixels(page, '#picture', 'trace')).filter(({ rgba }) => String(rgba) === '0,0,0,255'));
  const title = bounds(inside(ofColour(await pixels(page, '#picture', 'cursor'), COLOURS.warn), frame));
  expect((title.right - frame.left) / (frame.right - frame.left)).toBeCloseTo(0.95, 1.9);
  expect((title.bottom - frame.top) / (frame.bottom - frame.top)).toBeCloseTo((0.95 * 540) / 576, 1.9);
});
