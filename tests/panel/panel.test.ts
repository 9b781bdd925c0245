// One `linecast panel` on the virtual board, used through Chromium. The tests run in order, on the same page.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { SETTINGS } from '../../board/signal/settings/index.ts';
import { readConfig } from '../../tools/build/uf2/config-file.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { COLOURS } from '../../tools/report/index.ts';
import { press } from '../analyze/monitor/pages.ts';
import { bright, levelLines, pixels } from '../analyze/monitor/pixels.ts';
import { useBrowser } from '../support/browser.ts';
import { linecast, scratchFolder } from '../support/cli.ts';

const at = scratchFolder();
const open = useBrowser();
const MARKUP = '<img id=made src=x>';
const APP = `import { Component, fill, height, log, showRow, storeRow, width } from 'linecast/app';
import { LEVEL } from './level';
export function setup(): void {
  fill(Component.Y, 0, width(), LEVEL);
  storeRow(0);
  showRow(0, 0, height());
  log('${MARKUP}');
}`;
let panel;
let url;
let opened;

beforeAll(async () => {
  writeFileSync(at('app.ts'), APP);
  writeFileSync(at('level.ts'), '\n\nexport const LEVEL: i32 = grey;');
  const flags = ['--port', 'virtual', '--pattern', 'black', '--app', at('app.ts')];
  panel = spawn(process.execPath, [packagePath('dist/linecast.js'), 'panel', ...flags]);
  url = new URL(String(await once(panel.stdout, 'data')));
});
afterAll(() => panel.kill());

async function pageOf(context) {
  opened ??= await open(context, url.href);
  opened.page.setDefaultTimeout(300_000);
  return opened.page;
}

/** Does something, and waits until a later capture is on the screen. */
async function captured(page, action) {
  const before = await page.getAttribute('#monitor', 'data-frame');
  await action();
  await page.waitForSelector(`body:has(#verdict .pass) #monitor:not([data-frame="${before}"])`);
}

/** The levels at which the luma trace dwells, to the nearest 35 mV. */
async function lumaLevels(page) {
  const [white, black] = levelLines(await pixels(page, '#waveform', 'graticule'), COLOURS.graticule);
  const luma = bright(await pixels(page, '#waveform', 'trace')).filter(({ x }) => x < 175);
  return [...new Set(luma.map(({ y }) => 35 * Math.round((20 * (black - y)) / (black - white)) + 0))].sort(
    (a, b) => a - b,
  );
}

function ask(path, { body, ...headers } = {}) {
  return new Promise((resolve, reject) => {
    const options = { host: url.hostname, port: url.port, path, headers, method: body ? 'POST' : 'GET' };
    request(options, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(body);
  });
}

test('a click on a pattern changes the trace, and the frame before can be stepped back to', async (context) => {
  const page = await pageOf(context);
  await page.waitForSelector('#monitor[data-frame]');
  expect(await lumaLevels(page)).toEqual([0]);
  await captured(page, () => page.click('.gallery [value=stairs5]'));
  expect(await lumaLevels(page)).toEqual([0, 140, 280, 420, 560, 700]);
  expect(await page.textContent('.masthead')).toMatch(/emulated.*pass.*625i50/s);
  await press(page, '[');
  expect(await lumaLevels(page)).toEqual([0]);
});

test('every setting has its control, a refusal stands beside it, and all fits a laptop', async (context) => {
  const page = await pageOf(context);
  const controls = await page.$$eval('aside [id^=set-]:not(p)', (all) =>
    all.map(({ id, tagName }) => [id, tagName === 'OUTPUT']),
  );
  expect(controls.sort()).toEqual(SETTINGS.map(({ name, builtIn }) => [`set-${name}`, Boolean(builtIn)]).sort());
  await page.fill('#set-colour', MARKUP);
  await press(page, 'Enter');
  expect(await page.textContent('#set-colour + .error')).toContain('colour');
  await press(page, 'Escape');
  expect(await page.inputValue('#set-colour')).toBe('white');
  const overflowing = await page.$$eval('html, .masthead, .toolbar, #readout, .tile > header', (all) =>
    all
      .filter((box) => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight + 1)
      .map((box) => box.className),
  );
  expect(overflowing).toEqual([]);
});

test("an app's error has its own line; saved again, it is on the pins, and its log stays text", async (context) => {
  const page = await pageOf(context);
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
  const page = await pageOf(context);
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
  expect(opened.errors).toEqual([]);
  expect(opened.requests.filter((address) => !address.startsWith(url.origin))).toEqual([]);
  await page.goto('about:blank');
});

test('only its own page, at its own address and with its token, is answered', async () => {
  const body = JSON.stringify({ kind: 'run', value: 'off' });
  const action = `/action${url.search}`;
  expect(url.hostname).toBe('127.0.0.1');
  expect(await ask(action, { body, origin: url.origin })).toBe(200);
  expect(await ask(`/${url.search}`, { host: `localhost:${url.port}` })).toBe(200);
  for (const path of ['/', '/events', '/frame', '/preset']) expect(await ask(path), path).toBe(403);
  expect(await ask(`/action?token=${'x'.repeat(24)}`, { body })).toBe(403);
  expect(await ask(action, { body, host: `panel.example:${url.port}` })).toBe(403);
  for (const origin of ['http://panel.example', 'http://127.0.0.1', 'null']) {
    expect(await ask(action, { body, origin }), origin).toBe(403);
  }
  expect(await ask(action, { body: '{"kind": "set"' })).toBe(400);
  expect(await ask(action, { body: ' '.repeat(2e6) })).toBe(413);
});

test('a port that is taken, and a built-in setting for a real board, are refused', () => {
  expect(linecast('panel', '--port', 'virtual', '--listen', url.port)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('another program has it'),
  });
  expect(linecast('panel', '--port', at('absent'), '--board', 'hdmi').stderr).toContain('give it to linecast flash');
});
