// The tests run in order, on the same page.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readConfig } from '../../../tools/build/uf2/config-file.ts';
import { press } from '../../analyze/monitor/pages.ts';
import { scratchFolder } from '../../support/cli.ts';
import { captured, lumaLevels, MARKUP, usePanel } from '../session.ts';

const APP = `import { Component, fill, height, log, showRow, storeRow, width } from 'linecast/app';
import { LEVEL } from './level';
export function setup(): void {
  fill(Component.Y, 0, width(), LEVEL);
  storeRow(0);
  showRow(0, 0, height());
  log('${MARKUP}');
}`;
const at = scratchFolder();
writeFileSync(at('app.ts'), APP);
writeFileSync(at('level.ts'), '\n\nexport const LEVEL: i32 = grey;');
const panel = usePanel('--app', at('app.ts'));

test("an app's error has its own line; saved again, it is on the pins, and its log stays text", async (context) => {
  const page = await panel.page(context);
  await page.waitForSelector('#monitor[data-frame]');
  await page.waitForSelector('#app .badge.fail');
  expect(await page.textContent('#app pre')).toMatch(/Cannot find name 'grey'.*level\.ts\(3,27\)/s);
  writeFileSync(at('level.new'), 'export const LEVEL: i32 = 512;');
  await captured(page, () => renameSync(at('level.new'), at('level.ts')));
  // The information strip is black.
  expect((await lumaLevels(page)).filter(Boolean)).toEqual([350]);
  expect(await page.textContent('#log')).toContain(`app: ${MARKUP}`);
  expect(await page.locator('#made').count()).toBe(0);
});

test('a preset is a config file, and what Save keeps is there when the USB port comes back', async (context) => {
  const page = await panel.page(context);
  const load = async (text) => {
    await page.setInputFiles('#preset', { name: 'mine.json', mimeType: 'application/json', buffer: Buffer.from(text) });
    return page.textContent('#outcome:is(.good, .error)');
  };
  expect(await load('{"pattern": "ramp", "white": 950}')).toContain('white cannot be "950"');
  expect(await page.inputValue('#set-pattern')).toBe('app');
  const preset = { pattern: 'bars75', ident: MARKUP };
  expect(await load(JSON.stringify(preset))).toBe('Loaded mine.json.');
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('text=Download preset')]);
  writeFileSync(at('preset.json'), readFileSync(await download.path()));
  expect(readConfig(at('preset.json'))).toEqual(preset);

  for (const [button, outcome] of Object.entries({
    'Self-test': 'The self-test passed.',
    Save: 'Saved on the board.',
  })) {
    await page.click(`button:text-is("${button}")`);
    expect(await page.textContent('#outcome:is(.good, .error)')).toBe(outcome);
  }
  await page.fill('#console input', 'reboot');
  await press(page, 'Enter');
  await page.waitForSelector('#trouble:has-text("Waiting for a board")');
  await page.waitForSelector('#status :text-is("reboot")', { state: 'attached' });
  await page.waitForFunction(() => document.querySelector('#set-pattern').value === 'app');
  expect(await page.inputValue('#set-ident')).toBe(MARKUP);
});
