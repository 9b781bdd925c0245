import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { kernelPlacements, translateKernels } from '../../scripts/cross-compile/kernels.ts';
import { rewrite } from '../../scripts/cross-compile/rewrite.ts';
import { WASM3_FOLDER } from '../../scripts/cross-compile/runtime.ts';
import { adaptWasm3 } from '../../scripts/cross-compile/wasm3.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { scratchFolder } from '../support/cli.ts';

const scratch = scratchFolder();

test('a string is rewritten wherever it stands, whatever its spacing', () => {
  expect(rewrite('it', 'f  (a*); f(a*); f(aa)', [{ from: 'f (a*)', to: 'g' }])).toBe('g; g; f(aa)');
});

test('each rewrite must match, and the error names the one that does not', () => {
  const rewrites = [
    { from: /one/g, to: '1' },
    { from: /two/g, to: '2' },
  ];
  expect(() => rewrite('the file', 'one three', rewrites)).toThrow('the file no longer has /two/g');
});

test('a change in wasm3 stops the build', () => {
  cpSync(WASM3_FOLDER, scratch('changed'), { recursive: true });
  const path = join(scratch('changed'), 'm3_exec.h');
  writeFileSync(path, readFileSync(path, 'utf8').replaceAll('GreaterThanOrEqual', 'AtLeast'));
  expect(() => adaptWasm3(scratch('changed'), scratch('adapted'))).toThrow(
    /m3_exec\.h no longer has .*GreaterThanOrEqual/,
  );
});

test('renaming a kernel that is placed by name stops the build', () => {
  const wasm = readFileSync(packagePath('build/generated/kernel.wasm'), 'latin1');
  const renamed = Buffer.from(wasm.replaceAll('on-change/brush/', 'on-change/broom/'), 'latin1');
  expect(() => translateKernels(renamed, scratch('kernel'), kernelPlacements())).toThrow(/no longer has .*brush/);
});
