import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import sharp from 'sharp';
import { beforeAll, describe, expect, test } from 'vitest';
import { OutputFile, writeWhole } from '../../tools/common/files.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { linecast, scratchFolder } from '../support/cli.ts';

const at = scratchFolder();
const CLI = packagePath('dist/linecast.js');

describe('an output that is taken', () => {
  const snapshot = () =>
    readdirSync(at('in')).map((name) => [name, existsSync(at('in', name)) && readFileSync(at('in', name), 'latin1')]);

  beforeAll(async () => {
    mkdirSync(at('in'));
    await sharp({ create: { width: 16, height: 9, channels: 3, background: 'red' } }).toFile(at('in/p.png'));
    writeFileSync(at('in/c.json'), '{"image": "p.png"}');
    writeFileSync(at('in/part.ts'), 'export function part(): void {}');
    writeFileSync(at('in/app.ts'), "import { part } from './part';\nexport function setup(): void { part(); }");
    writeFileSync(at('in/w.u16'), 'words');
    linecast('build', '-o', at('in/k.uf2'));
    linkSync(at('in/k.uf2'), at('in/hard.uf2'));
    symlinkSync('w.u16', at('in/soft.u16'));
    symlinkSync('new.x', at('in/dangling.x'));
    symlinkSync('in', at('alias'));
  });

  test.each([
    'simulate k.uf2 --words hard.uf2',
    'simulate --words new.x --png ../alias/new.x',
    'simulate --words new.x --vcd dangling.x',
    'build --config c.json -o ./p.png',
    'build --app app.ts -o part.ts',
    'analyze w.u16 --png soft.u16',
    'analyze - --words w.u16',
    'scope soft.u16 --format 625p50 --report w.u16',
  ])('is refused, and nothing changes: %s', (line) => {
    const before = snapshot();
    const stdio = [openSync(at('in/w.u16'), 'r'), 'pipe', 'pipe'];
    const run = spawnSync(process.execPath, [CLI, ...line.split(' ')], { cwd: at('in'), stdio, encoding: 'utf8' });
    expect(run.stderr).toMatch(/^linecast: .* names the same file as /m);
    expect(run.status).toBe(2);
    expect(snapshot()).toEqual(before);
  });

  test('stops every file of a folder', () => {
    const { files } = linecast('carrier', '-o', at('made/deep'), '--json').json();
    const [first, last] = [files[0], files.at(-1)].map((path) => path.slice(at('made/deep/').length));
    mkdirSync(at('linked'));
    symlinkSync(first, at('linked', last));
    expect(linecast('carrier', '-o', at('linked')).status).toBe(2);
    expect(readdirSync(at('linked'))).toEqual([last]);
  });
});

test('a file is written through a link, and keeps its permissions', () => {
  writeFileSync(at('private'), 'old');
  chmodSync(at('private'), 0o600);
  symlinkSync('private', at('link'));
  writeWhole(at('link'), 'new');
  expect(lstatSync(at('link')).isSymbolicLink()).toBe(true);
  expect([readFileSync(at('private'), 'utf8'), statSync(at('private')).mode & 0o777]).toEqual(['new', 0o600]);
});

test('a long file appears only when complete, with every byte in its place', () => {
  mkdirSync(at('long'));
  const counts = Uint32Array.from({ length: 2_500_001 }, (_, index) => index);
  const file = new OutputFile(at('long/file'));
  file.write(counts);
  counts[1] = 0xffffffff;
  file.write(counts.subarray(1, 2), 4);
  expect(readdirSync(at('long'))).toEqual([]);
  file.commit();
  expect(readFileSync(at('long/file')).equals(Buffer.from(counts.buffer))).toBe(true);
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGKILL'])(
  '%s ends a busy command, and leaves only the old file',
  async (signal) => {
    mkdirSync(at(signal));
    writeFileSync(at(signal, 'old.u16'), 'old');
    const outputs = ['--words', at(signal, 'old.u16'), '--report', at(signal, 'new.html')];
    const child = spawn(process.execPath, [CLI, 'analyze', '-', '--input', 'u16', ...outputs]);
    // More than a pipe holds, so the command is in its loop by the time that this has been taken.
    await new Promise((done) => child.stdin.write(Buffer.alloc(6 << 20), done));
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([null, signal]);
    expect(readdirSync(at(signal))).toEqual(['old.u16']);
    expect(readFileSync(at(signal, 'old.u16'), 'utf8')).toBe('old');
  },
);
