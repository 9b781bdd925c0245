// The panel as it treats a real board. The real firmware stands behind a port that comes and goes.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { USB_IDENTITY } from '../../../board/chip/usb.ts';
import { buildImage } from '../../../tools/build/image.ts';
import { LinkClosed } from '../../../tools/device/link.ts';
import { hostSystem } from '../../../tools/device/system.ts';
import { startPanel } from '../../../tools/panel/index.ts';
import { ThreadedBoard } from '../../../tools/panel/virtual-port.ts';

test('it waits for a board, sets its flags once, and finds the board again on another port', async () => {
  const board = new ThreadedBoard({ uf2: (await buildImage({})).uf2, board: 'pico' });
  board.plug();
  let path;
  let skippedMs = 0;
  const ids = { vendorId: USB_IDENTITY.vendorId.toString(16), productId: USB_IDENTITY.productId.toString(16) };
  const system = {
    ...hostSystem,
    listPorts: async () => (path ? [{ path, ...ids, manufacturer: USB_IDENTITY.manufacturer }] : []),
    openPort: async (name) => ({
      name,
      nowMs: () => board.nowMs() + skippedMs,
      write: (bytes) => board.write(bytes),
      async read(ms) {
        if (path !== name) throw new LinkClosed(name);
        // A short wait is for a notice that will not come, and is not worth emulating.
        if (ms > 500) return board.read(ms);
        skippedMs += ms;
        return sleep(20, new Uint8Array());
      },
      async close() {},
    }),
  };
  const said = [];
  const panel = await startPanel({ system, settings: { white: '940' }, say: (text) => said.push(text) });
  onTestFinished(async () => {
    path = undefined;
    await panel.end();
    await board.end();
  });
  const address = (page) => panel.url.replace('/?', `/${page}?`);
  const until = (check) => vi.waitFor(check, { timeout: 300_000, interval: 100 });
  const preset = async () => (await fetch(address('preset'))).json();
  const set = async (name = 'white', value = '960') =>
    (await fetch(address('action'), { method: 'POST', body: JSON.stringify({ kind: 'set', name, value }) })).json();

  await until(() => expect(said).toEqual([expect.stringContaining('--port virtual')]));
  path = 'COM3';
  await until(async () => expect(await preset()).toEqual({ version: 1, white: '940' }));
  expect(await set()).toEqual({ remarks: [] });
  path = undefined;
  await until(() => expect(said[1]).toContain('COM3 went away'));
  expect((await set()).error).toMatch(/went away|no linecast board/);
  path = 'COM4';
  await until(async () => expect(await set('edges', 'hard')).toEqual({ remarks: [] }));
  expect(await preset()).toEqual({ version: 1, edges: 'hard' });
  // No page has been looking, so nothing has been captured.
  expect(await (await fetch(address('frame'))).json()).toBeNull();
});
