import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { linecast, scratchFolder } from '../support/cli.ts';

const at = scratchFolder();

function simulateApp(source, ...flags) {
  writeFileSync(at('app.ts'), source);
  return linecast('simulate', '--app', at('app.ts'), ...flags);
}

test('an app that traps fails, with the cause in the headline', () => {
  const { status, stdout } = simulateApp('export function setup(): void { unreachable(); }');
  expect(stdout.split('\n')[0]).toMatch(/^FAIL: the app stopped: .*unreachable/);
  expect(status).toBe(1);
});

test('an app that overruns fails, with the cause in the JSON', () => {
  const { status, json } = simulateApp('export function frame(count: u32): void { while (true) {} }', '--json');
  expect(json()).toMatchObject({
    pass: false,
    verdict: 'fail',
    app: { state: 'stopped', cause: expect.stringMatching(/time|long/) },
  });
  expect(status).toBe(1);
});
