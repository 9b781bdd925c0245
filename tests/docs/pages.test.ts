import { readFileSync } from 'node:fs';
import { test } from 'vitest';
import { packagePath } from '../../tools/common/paths.ts';
import { pagesIn } from './markdown.ts';
import { follow } from './reader.ts';

for (const page of ['README.md', 'docs/first-steps.md', ...pagesIn('docs/guides')]) {
  test(`${page} works as written`, () => follow(readFileSync(packagePath(page), 'utf8')));
}
