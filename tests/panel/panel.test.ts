// The tests run in order, on the same page.
import { request } from 'node:http';
import { expect, test } from 'vitest';
import { SETTINGS } from '../../board/signal/settings/index.ts';
import { press } from '../analyze/monitor/pages.ts';
import { linecast, scratchFolder } from '../support/cli.ts';
import { captured, lumaLevels, MARKUP, usePanel } from './session.ts';

const at = scratchFolder();
const panel = usePanel('--pattern', 'black');

function ask(path, { body, ...headers } = {}) {
  return new Promise((resolve, reject) => {
    const options = { host: panel.url.hostname, port: panel.url.port, path, headers, method: body ? 'POST' : 'GET' };
    request(options, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(body);
  });
}

test('a click on a pattern changes the trace, and the frame before can be stepped back to', async (context) => {
  const page = await panel.page(context);
  await page.waitForSelector('#monitor[data-frame]');
  expect(await lumaLevels(page)).toEqual([0]);
  await captured(page, () => page.click('.gallery [value=stairs5]'));
  expect(await lumaLevels(page)).toEqual([0, 140, 280, 420, 560, 700]);
  expect(await page.textContent('.masthead')).toMatch(/emulated.*pass.*625i50/s);
  await press(page, '[');
  expect(await lumaLevels(page)).toEqual([0]);
});

test('every setting has its control, a refusal stands beside it, and all fits a laptop', async (context) => {
  const page = await panel.page(context);
  const controls = await page.$$eval('aside [id^=set-]:not(p)', (all) =>
    all.map(({ id, tagName }) => [id, tagName === 'OUTPUT']),
  );
  expect(controls.sort()).toEqual(SETTINGS.map(({ name, builtIn }) => [`set-${name}`, Boolean(builtIn)]).sort());
  await page.fill('#set-colour', MARKUP);
  await press(page, 'Enter');
  expect(await page.textContent('#set-colour + .error')).toContain('colour');
  await press(page, 'Escape');
  await page.fill('#console input', MARKUP.replaceAll(' ', '/'));
  await press(page, 'Enter');
  expect(await page.textContent('#log .error')).toContain('unknown command "<img/id=made');
  expect(await page.locator('#log img').count()).toBe(0);
  expect(await page.inputValue('#set-colour')).toBe('white');
  const overflowing = await page.$$eval('html, .masthead, .toolbar, #readout, .tile > header', (all) =>
    all
      .filter((box) => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight + 1)
      .map((box) => box.className),
  );
  expect(overflowing).toEqual([]);
});

test('only its own page, at its own address and with its token, is answered', async () => {
  const { url } = panel;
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
  expect(linecast('panel', '--port', 'virtual', '--listen', panel.url.port)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('another program has it'),
  });
  expect(linecast('panel', '--port', at('absent'), '--board', 'hdmi').stderr).toContain('give it to linecast flash');
});
