import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { packagePath } from '../../tools/common/paths.ts';
import { withConsole } from '../../tools/device/ports.ts';
import { hostSystem } from '../../tools/device/system.ts';
import { linecast, scratchFolder } from '../support/cli.ts';

const at = scratchFolder();

test('send reaches the firmware on the virtual port, and stops at its refusal', () => {
  const { status, stdout } = linecast('send', '--port', 'virtual', 'set ident Ж', 'get ident', 'set white 1');
  expect([status, stdout]).toEqual([2, expect.stringMatching(/^ok\nident: Ж\nok\nerror: white cannot be "1"/)]);
});

test('the message for no board offers the virtual one', async () => {
  const noPorts = { ...hostSystem, listPorts: async () => [] };
  await expect(withConsole(undefined, async () => {}, noPorts)).rejects.toThrow('--port virtual');
});

test('simulate records what the typed lines made, as a chosen frame, Y4M and a movie', async () => {
  const lines = ['--send', 'set format 625p100', '--send', 'set pattern motion'];
  const files = ['--png', at('last.png'), '--y4m', at('all.y4m'), '--movie', at('all.webp')];
  const { status, json } = linecast('simulate', ...lines, '--frame', '2', ...files, '--json');
  expect(json()).toMatchObject({ format: '625p100', frames: 3, problems: [], sent: [{ reply: ['ok'] }, {}] });
  expect(status).toBe(0);
  const y4m = readFileSync(at('all.y4m'));
  expect(y4m.length - y4m.indexOf('FRAME')).toBe(3 * (6 + 4 * 960 * 576));
  expect(await sharp(at('all.webp')).metadata()).toMatchObject({ pages: 3, delay: [20, 20, 20] });
  const rgb = (name, page = 0) => sharp(at(name), { page }).removeAlpha().raw().toBuffer();
  const [chosen, first, last] = await Promise.all([rgb('last.png'), rgb('all.webp'), rgb('all.webp', 2)]);
  expect([chosen.equals(first), chosen.equals(last)]).toEqual([false, true]);
});

test.each([
  ['needs --frames 3', '--frame', '2', '--frames', '2'],
  ['must end in .webp or .gif', '--movie', at('x.mp4')],
  ['the board refused "set white 1"', '--send', 'set white 1'],
])('simulate says "%s", and writes nothing', (message, ...flags) => {
  expect(linecast('simulate', '--png', at('none.png'), ...flags)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(at('none.png'))).toBe(false);
});

test('init makes a folder in which tsc finds a mistake and nothing else, and replaces no file', () => {
  expect(linecast('init', at('app')).status).toBe(0);
  cpSync(packagePath('examples'), at('app/examples'), { recursive: true });
  const mine =
    "import { fill } from 'linecast/app';\nconst codes = new StaticArray<u16>(4);\nfill(0, 0, 'all', codes[0]);\n";
  writeFileSync(at('app/app.ts'), mine);
  expect(linecast('init', at('app')).stderr).toContain('Kept as they were: app.ts');
  expect(readFileSync(at('app/app.ts'), 'utf8')).toBe(mine);
  const { stdout } = spawnSync(packagePath('node_modules/.bin/tsc'), [], { cwd: at('app'), encoding: 'utf8' });
  expect(stdout.trim().split('\n')).toEqual([expect.stringMatching(/^app\.ts\(3,12\): error TS2345/)]);
});
