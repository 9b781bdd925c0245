import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../tools/common/paths.ts';

function checkImports(files) {
  const root = mkdtempSync(join(tmpdir(), 'linecast-imports-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const script = packagePath('scripts/check-imports.ts');
  return spawnSync(process.execPath, ['--import', 'tsx', script, root], { cwd: packagePath(), encoding: 'utf8' });
}

const ONE_WAY = {
  'tools/a/top.ts': "import { b } from '../b/middle.ts';",
  'tools/a/leaf.ts': '',
  'tools/b/middle.ts': "import { c } from '../c/bottom.ts';",
  'tools/c/bottom.ts': '',
};

test('imports that run one way pass', () => {
  expect(checkImports(ONE_WAY)).toMatchObject({ status: 0, stdout: 'No imports run in a circle\n' });
});

test('a circle through three folders is named, though no file is in a circle', () => {
  const { status, stdout } = checkImports({ ...ONE_WAY, 'tools/c/bottom.ts': "import { a } from '../a/leaf.ts';" });
  expect(status).toBe(1);
  expect(stdout).toContain('tools/a -> tools/b -> tools/c -> tools/a');
  expect(stdout).toContain('tools/c/bottom.ts imports tools/a/leaf.ts');
});

test('circles are found in AssemblyScript, which leaves out the extension, and in C', () => {
  const { status, stdout } = checkImports({
    'firmware/a/one.ts': "import { b } from '../b/two';",
    'firmware/b/two.ts': "import { a } from '../a/one';",
    'runtime/a/one.h': '#include "b/two.h"',
    'runtime/b/two.h': '#include "a/one.h"',
  });
  expect(status).toBe(1);
  expect(stdout).toContain('firmware/a -> firmware/b -> firmware/a');
  expect(stdout).toContain('runtime/a -> runtime/b -> runtime/a');
});
