import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import Slugger from 'github-slugger';
import { marked } from 'marked';
import { packagePath } from '../../tools/common/paths.ts';

/** Every Markdown file under a folder, as a path from the package's root. */
export function pagesIn(folder) {
  return readdirSync(packagePath(folder), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name.replaceAll(sep, '/')}`)
    .sort();
}

function tokensOf(markdown, ...types) {
  const found = [];
  marked.walkTokens(marked.lexer(markdown), (token) => void (types.includes(token.type) && found.push(token)));
  return found;
}

/** The fenced blocks. "sh board exit=1" has the language `sh`, and the marks `{ board: true, exit: '1' }`. */
export function blocksOf(markdown) {
  return tokensOf(markdown, 'code').map(({ lang = '', text }) => {
    const [language, ...words] = lang.split(/\s+/);
    const marks = Object.fromEntries(
      words.map((word) => word.split('=')).map(([name, value]) => [name, value ?? true]),
    );
    return { language, marks, text };
  });
}

function plainText({ tokens, text }) {
  return tokens ? tokens.map(plainText).join('') : text;
}

function anchorsOf(path) {
  const slugger = new Slugger();
  return tokensOf(readFileSync(path, 'utf8'), 'heading').map((heading) => slugger.slug(plainText(heading)));
}

/** The page's links and pictures that lead to no file, or to no heading as GitHub names them. */
export function brokenLinks(path) {
  return tokensOf(readFileSync(path, 'utf8'), 'link', 'image')
    .map(({ href }) => href)
    .filter((href) => {
      if (/^[a-z]+:/.test(href)) return false;
      const [file, anchor] = href.split('#').map(decodeURIComponent);
      const target = file ? join(dirname(path), file) : path;
      if (!existsSync(target)) return true;
      return anchor !== undefined && target.endsWith('.md') && !anchorsOf(target).includes(anchor);
    });
}
