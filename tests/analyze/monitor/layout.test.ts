import { expect, test } from 'vitest';
import { press, shapedBars, someLines, useMonitor } from './pages.ts';
import { pixels } from './pixels.ts';

const show = useMonitor();

/** Runs in the page: from now on, keeps the box of each text that the lightning display draws. */
function recordText() {
  const { fillText } = CanvasRenderingContext2D.prototype;
  window.texts = new Map();
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
    const size = this.measureText(text);
    const box = [x - size.actualBoundingBoxLeft, x + size.actualBoundingBoxRight, y - 4, y + 4];
    if (this.canvas.closest('#lightning')) window.texts.set(`${text} at ${x},${y}`, box);
    fillText.call(this, text, x, y);
  };
}

test('on a small screen no lightning labels collide, and a magnified parade keeps every trace', async (context) => {
  const page = await show(context, someLines({ picture: shapedBars() }, 23, 30));
  await page.setViewportSize({ width: 1366, height: 650 });
  await page.evaluate(recordText);
  await press(page, '3', '3');
  await page.waitForFunction(() => window.texts.size > 12);
  const texts = await page.evaluate(() => [...window.texts]);
  const meet = (a, b) => a[0] < b[1] && b[0] < a[1] && a[2] < b[3] && b[2] < a[3];
  expect(texts.filter(([name, box]) => texts.some(([other, its]) => other !== name && meet(box, its)))).toEqual([]);

  // In the white bar Y is at 700 mV, and Pb and Pr are 350 mV below it.
  await page.fill('#word', '557');
  await press(page, 'Enter', 'Tab', '2', 'v', '+', '+', '+', '+');
  const { width } = await page.locator('#waveform').boundingBox();
  const lanes = new Set((await pixels(page, '#waveform', 'trace')).map(({ x }) => Math.floor((3 * x) / width)));
  expect([...lanes].sort()).toEqual([0, 1, 2]);
});
