import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../tools/common/paths.ts';
import { scratchFolder } from '../support/cli.ts';
import { brokenLinks, pagesIn } from './markdown.ts';

const scratch = scratchFolder();

test.each(['README.md', 'THIRD-PARTY.md', ...pagesIn('docs')])('the links of %s lead somewhere', (page) => {
  expect(brokenLinks(packagePath(page))).toEqual([]);
});

test('the README lists every page', () => {
  const readme = readFileSync(packagePath('README.md'), 'utf8');
  expect(pagesIn('docs').filter((page) => !readme.includes(`(${page})`))).toEqual([]);
});

test('a missing file, picture or heading is found', () => {
  writeFileSync(scratch('other.md'), '# What `flash` does\n\n```sh\n# a comment\n```\n');
  const good = ['other.md', 'other.md#what-flash-does', '#top', 'https://example.com/a.md#b'];
  const bad = ['gone.md', 'other.md#a-comment', '#bottom'];
  const rows = [...good, ...bad].map((href) => `| [${basename(href)}](${href}) |`);
  writeFileSync(scratch('page.md'), ['# Top', '', '| A |', '|---|', ...rows, '', '![](gone.png)'].join('\n'));
  expect(brokenLinks(scratch('page.md'))).toEqual([...bad, 'gone.png']);
});
