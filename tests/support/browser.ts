import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll } from 'vitest';
import { requireProgram } from './programs.ts';

/**
 * One Chromium for a test file. Call it at the top of the file; it returns `open(context, path, viewport?)`, which
 * loads an HTML file offline, or a test's own server by its address, and gives `{ page, errors, requests }`. `errors` gathers exceptions and console errors,
 * breaches of the page's security policy among them; `requests` gathers every address asked for besides the file.
 * A new tab costs as much as a page, so each call replaces the page before it.
 */
export function useBrowser() {
  let browser = null;
  let page = null;
  let current = null;
  afterAll(() => browser?.close());

  async function start(context) {
    const executablePath = requireProgram(context, 'chromium', 'chromium-browser', 'google-chrome');
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
    page = await browser.newPage({ offline: true });
    page.on('pageerror', (error) => current.errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && current.errors.push(message.text()));
    page.on('request', (request) => request.url() !== current.address && current.requests.push(request.url()));
  }

  return async function open(context, path, viewport = { width: 1366, height: 768 }) {
    if (!page) await start(context);
    const isServed = path.startsWith('http://127.0.0.1:');
    await page.context().setOffline(!isServed);
    current = { address: isServed ? path : pathToFileURL(path).href, errors: [], requests: [] };
    await page.setViewportSize(viewport);
    await page.goto(current.address);
    return { page, errors: current.errors, requests: current.requests };
  };
}
