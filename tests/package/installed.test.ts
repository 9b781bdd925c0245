// The package as users get it: installed in an empty folder outside the checkout.
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../../tools/common/paths.ts';
import { busyScene } from '../build/picture/pictures.ts';
import { capture, writeCsv } from '../measure/parallel/waveforms.ts';
import { linecast, scratchFolder } from '../support/cli.ts';

const scratch = scratchFolder();
// What `npm run` passes down, such as this project's .npmrc, must not help the install.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache|userconfig)$)/.test(name)),
);
const npm = (cwd, ...args) => execFileSync('npm', [...args, '--loglevel=error'], { cwd, env, encoding: 'utf8' });

const SOURCES = {
  tarball: () => scratch(npm(packagePath(), 'pack', '--pack-destination', scratch()).trim().split('\n').at(-1)),
  git: () => `git+${pathToFileURL(packagePath())}`,
};

describe.each(Object.keys(SOURCES))('installed from %s', (source) => {
  const at = (...parts) => scratch(source, ...parts);
  const run = (...args) => spawnSync(at('node_modules/.bin/linecast'), args, { cwd: at(), encoding: 'utf8' });

  beforeAll(async () => {
    mkdirSync(at());
    writeFileSync(at('package.json'), '{"type": "module"}');
    npm(at(), 'install', '--no-audit', '--no-fund', SOURCES[source]());
    await busyScene(640, 480).image().jpeg().toFile(at('photo.jpg'));
  });

  test('it brings no C compiler, and has the notices of the firmware', () => {
    expect(existsSync(at('node_modules/@zigc'))).toBe(false);
    for (const name of ['LICENSE', 'THIRD-PARTY.md', 'dist/licenses/galmuri.txt']) {
      expect(existsSync(at('node_modules/linecast', name)), name).toBe(true);
    }
  });

  test('simulate sends a photograph, and analyze passes its words', () => {
    expect(run('simulate', '--image', 'photo.jpg', '--words', 'frame.u16')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^PASS/),
    });
    const { stdout } = run('analyze', 'frame.u16', '--report', 'frame.html', '--json');
    expect(JSON.parse(stdout)).toMatchObject({ pass: true, format: '625i50', frames: 1 });
    expect(readFileSync(at('frame.html'), 'utf8')).toContain('<script');
  });

  test('build --app gives the same bytes as the checkout does', () => {
    copyFileSync(at('node_modules/linecast/examples/rolling-bar.ts'), at('rolling-bar.ts'));
    expect(run('build', '--app', 'rolling-bar.ts', '-o', 'theirs.uf2').status).toBe(0);
    expect(linecast('build', '--app', packagePath('examples/rolling-bar.ts'), '-o', at('ours.uf2')).status).toBe(0);
    expect(readFileSync(at('theirs.uf2')).equals(readFileSync(at('ours.uf2')))).toBe(true);
  });

  test("init makes a folder that passes the editor's type-checking", () => {
    expect(run('init', 'my-app').status).toBe(0);
    const tsc = spawnSync(packagePath('node_modules/.bin/tsc'), ['-p', at('my-app')], { encoding: 'utf8' });
    expect(tsc).toMatchObject({ status: 0, stdout: '' });
  });

  test('board writes the files for ordering', () => {
    expect(run('board', 'hdmi', '--prebuilt').status).toBe(0);
    expect(existsSync(at('hdmi-board/gerbers/hdmi-F_Cu.gtl'))).toBe(true);
  });

  test('scope passes a good capture', () => {
    const { clock, data } = capture();
    writeCsv(at('bus.csv'), [...clock, ...data[0]]);
    const { status, stdout } = run(
      'scope',
      'bus.csv',
      '--format',
      '625p50',
      '--clock',
      'CH1,CH2',
      '--data',
      'CH3,CH4',
      '--json',
    );
    expect([status, JSON.parse(stdout).verdict]).toEqual([0, 'pass']);
  });

  test('test-target runs a spec that it ships', () => {
    expect(run('test-target', 'node_modules/linecast/tests/specs/sine.spec.ts')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^ok 1/m),
    });
  });

  test("the manual's API example type-checks and runs", () => {
    const [, example] = /## Build an image and run it\s+```ts\n([\s\S]*?)```/.exec(
      readFileSync(at('node_modules/linecast/docs/reference/api.md'), 'utf8'),
    );
    writeFileSync(
      at('example.ts'),
      `${example}\n// @ts-expect-error The types are real ones.\nconst wrong: string = report.frames;`,
    );
    const flags = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022', '--types', 'node'];
    const typeRoots = ['--typeRoots', packagePath('node_modules/@types')];
    const tsc = spawnSync(join(packagePath('node_modules/.bin'), 'tsc'), [...flags, ...typeRoots, 'example.ts'], {
      cwd: at(),
      encoding: 'utf8',
    });
    expect(tsc).toMatchObject({ status: 0, stdout: '' });
    expect(execFileSync(process.execPath, ['example.js'], { cwd: at(), encoding: 'utf8' })).toBe(
      'frame 0: luma 736\ntrue 625p100\n',
    );
  });
});
