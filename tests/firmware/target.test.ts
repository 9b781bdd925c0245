import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../tools/common/paths.ts';
import { ConsoleLink } from '../../tools/device/link.ts';
import { runSpecs } from '../../tools/device/target-test/driver.ts';
import { SpecReader, TapStream } from '../../tools/device/target-test/tap.ts';
import { VirtualUsb } from '../../tools/device/virtual.ts';
import { linecast, scratchFolder } from '../support/cli.ts';
import { Rig } from '../support/rig.ts';

const scratch = scratchFolder();

test('every spec passes inside wasm3 on the chip', () => {
  const { status, stdout, stderr } = linecast('test-target');
  expect(status, stdout + stderr).toBe(0);
  for (const file of readdirSync(packagePath('tests/specs')).filter((name) => name.endsWith('.spec.ts'))) {
    const declared = readFileSync(packagePath('tests/specs', file), 'utf8').match(/^\s*(it|test)\(/gm);
    const passed = stdout.match(new RegExp(`^ok \\d+ - ${file.replace('.spec.ts', '')}: `, 'gm'));
    expect(passed?.length, file).toBeGreaterThanOrEqual(declared.length);
  }
});

test('failures show both values, a hang times out, and the run goes on and fails', () => {
  const { status, stdout } = linecast('test-target', packagePath('tests/device/specs/failing.spec.ts'));
  expect(stdout).toBe(String.raw`TAP version 13
# on the virtual board's USB port
not ok 1 - failing: wrong > number \#1
  ---
  message: "a \"message\""
  matcher: toBe
  expectation: 2
  expected: 7
  actual: -5000000000
  ...
not ok 2 - failing: wrong > string
  ---
  matcher: not.toBe
  expectation: 1
  expected: "text"
  actual: "text"
  ...
not ok 3 - failing: wrong > element
  ---
  matcher: toStrictEqual
  expectation: 1
  index: 1
  expected: 2
  actual: 4294967295
  ...
not ok 4 - failing: wrong > loop
  ---
  message: "the module stopped: it ran for too long"
  ...
ok 5 - failing: wrong > later # SKIP
ok 6 - failing: wrong > nothing
not ok 7 - failing: (outside a test)
  ---
  matcher: toBeGreaterThan
  expectation: 1
  expected: 0
  actual: 0
  ...
1..7
# 1 passed, 5 failed, 1 skipped
`);
  expect(status).toBe(1);
});

test('a spec that does not compile is shown at its line', () => {
  writeFileSync(scratch('bad.spec.ts'), "it('throws', () => {\n  expect(1).toThrow();\n});\n");
  const { status, stdout, stderr } = linecast('test-target', scratch('bad.spec.ts'));
  expect([status, stderr]).toEqual([2, expect.stringMatching(/toThrow[\s\S]*bad\.spec\.ts\(2,/)]);
  expect(stdout).toMatch(/^Bail out!/m);
});

test('a board that goes away fails the run', async () => {
  const { board } = await Rig.start();
  const link = new ConsoleLink(new VirtualUsb(board));
  board.powerOff();
  const lines = [];
  expect(await runSpecs(link, [packagePath('tests/specs/harness.spec.ts')], (line) => lines.push(line))).toBe(false);
  expect(lines.at(-1)).toMatch(/^Bail out! .* went away/);
});

test.each([
  ['in a test', ['# test: a'], true, 'not ok 1 - x: a'],
  ['in a test that has already failed', ['# test: a', 'not ok'], true, '# then a trap'],
  ['in a hook, which every new run would meet again', ['# test: a', 'ok'], false, 'not ok 2 - x: (outside a test)'],
])('a module that stops %s', (_, heard, goesOn, line) => {
  const lines = [];
  const tap = new TapStream((text) => lines.push(text));
  const reader = new SpecReader(tap, 'x');
  for (const text of heard) reader.take(text);
  expect([reader.stopped('a trap'), tap.failed]).toEqual([goesOn, 1]);
  expect(lines).toContain(line);
  expect(reader.stopped('a trap')).toBe(false);
});
