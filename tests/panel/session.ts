import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { afterAll, beforeAll, expect } from 'vitest';
import { packagePath } from '../../tools/common/paths.ts';
import { COLOURS } from '../../tools/report/index.ts';
import { bright, levelLines, pixels } from '../analyze/monitor/pixels.ts';
import { useBrowser } from '../support/browser.ts';

export const MARKUP = '<img id=made src=x>';

/** One `linecast panel` on the virtual board for a test file, and one page of it. Call it at the top of the file. */
export function usePanel(...flags) {
  const open = useBrowser();
  let child;
  let opened;
  const panel = {
    url: undefined,
    /** The test fails if the page has an error, or asks for anything from elsewhere. */
    async page(context) {
      opened ??= await open(context, panel.url.href);
      opened.page.setDefaultTimeout(300_000);
      context.onTestFinished(() => {
        expect(opened.errors).toEqual([]);
        expect(opened.requests.filter((address) => !address.startsWith(panel.url.origin))).toEqual([]);
      });
      return opened.page;
    },
  };
  beforeAll(async () => {
    child = spawn(process.execPath, [packagePath('dist/linecast.js'), 'panel', '--port', 'virtual', ...flags]);
    panel.url = new URL(String(await once(child.stdout, 'data')));
  });
  afterAll(() => child.kill());
  return panel;
}

/** Does something, and waits until a later capture is on the screen. */
export async function captured(page, action) {
  const before = await page.getAttribute('#monitor', 'data-frame');
  await action();
  await page.waitForSelector(`body:has(#verdict .pass) #monitor:not([data-frame="${before}"])`);
}

/** The levels at which the luma trace dwells, to the nearest 35 mV. */
export async function lumaLevels(page) {
  const [white, black] = levelLines(await pixels(page, '#waveform', 'graticule'), COLOURS.graticule);
  const luma = bright(await pixels(page, '#waveform', 'trace')).filter(({ x }) => x < 175);
  return [...new Set(luma.map(({ y }) => 35 * Math.round((20 * (black - y)) / (black - white)) + 0))].sort(
    (a, b) => a - b,
  );
}
