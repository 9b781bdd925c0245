// From a click in the panel's gallery to the new picture, with the virtual board and Chromium.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium, type Page } from 'playwright-core';
import { startPanel } from '../tools/panel/index.ts';
import type { Section } from './support.ts';

const LIMIT_SECONDS = 3;
const PATTERNS = ['bars75', 'rp219', 'ramp', 'multiburst', 'sweep', 'grid', 'testcard'];
const HALF_LINES = 313;
const IDLE_SECONDS = 2;
const IDLE_LIMIT_SHARE = 0.02;
const COLUMNS = ['Click', 'Half of the lines', 'CPU until then', 'Whole and judged', 'CPU in all'];

function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** The CPU time is that of the server and the emulator, which run in this process. */
async function timed(work: () => Promise<unknown>): Promise<[seconds: number, cpuSeconds: number]> {
  const [startMs, usage] = [performance.now(), process.cpuUsage()];
  await work();
  const { user, system } = process.cpuUsage(usage);
  return [(performance.now() - startMs) / 1000, (user + system) / 1e6];
}

/** Ends when the browser has painted this many lines of a capture, or else all of it with its verdict. */
async function shown(page: Page, index: number, lines?: number): Promise<void> {
  const dataset = "document.querySelector('#monitor').dataset";
  const hasLines = `${dataset}.lines?.startsWith('${index}:') && ${dataset}.lines.split(':')[1] >= ${lines}`;
  const condition = lines === undefined ? `${dataset}.frame === '${index}'` : hasLines;
  await page.evaluate(`new Promise(function wait(resolve) {
    requestAnimationFrame(() => (${condition} ? setTimeout(resolve) : wait(resolve)));
  })`);
}

export async function benchPanel(): Promise<Section> {
  const section: Section = {
    title: 'The panel in 625i50: seconds from a click',
    columns: COLUMNS,
    rows: [],
    misses: [],
  };
  const executablePath = findChromium();
  if (!executablePath) return { ...section, misses: ['Chromium is not installed'] };
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
  const panel = await startPanel({ port: 'virtual' });
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    await page.goto(panel.url);
    await shown(page, 0);
    for (const [index, pattern] of PATTERNS.entries()) {
      await sleep(500);
      const half = await timed(async () => {
        await page.click(`.gallery [value=${pattern}]`);
        await shown(page, index + 1, HALF_LINES);
      });
      const rest = await timed(() => shown(page, index + 1));
      section.rows.push([
        pattern,
        ...[...half, half[0] + rest[0], half[1] + rest[1]].map((seconds) => seconds.toFixed(1)),
      ]);
      if (half[0] > LIMIT_SECONDS) section.misses.push(`${pattern} takes over ${LIMIT_SECONDS} s to show`);
    }
    await sleep(1000 * IDLE_SECONDS);
    const idle = await timed(() => sleep(1000 * IDLE_SECONDS));
    section.rows.push([`None, for ${IDLE_SECONDS} s`, '', '', '', idle[1].toFixed(2)]);
    if (idle[1] > IDLE_LIMIT_SHARE * idle[0])
      section.misses.push('the panel uses the CPU while nothing is asked of it');
    return section;
  } finally {
    await browser.close();
    await panel.end();
  }
}
