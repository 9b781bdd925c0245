// Part of `npm run lint`: fails if imports run in a circle between folders, at any level of the tree.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';

const FOLDERS = ['bench', 'board', 'firmware', 'runtime', 'scripts', 'tools'];
const SOURCE = /\.(ts|c|h)$/;
const IMPORT = /(?:from |import\()'(\.[^']*)'|^#include "(.*)"/gm;

function importsOf(root: string, file: string): string[] {
  return [...readFileSync(posix.join(root, file), 'utf8').matchAll(IMPORT)].flatMap(([, module, header]) => {
    const path = header ? `runtime/${header}` : posix.join(posix.dirname(file), module);
    const spellings = /\.(ts|h)$/.test(path) ? [path] : [`${path}.ts`, `${path}/index.ts`];
    return spellings.filter((spelling) => existsSync(posix.join(root, spelling)));
  });
}

/** Where two paths part: the two files or folders, side by side in one folder, that hold them. */
function siblings(from: string, to: string): [string, string] {
  const [one, other] = [from.split('/'), to.split('/')];
  const depth = one.findIndex((name, index) => name !== other[index]) + 1;
  return [one.slice(0, depth).join('/'), other.slice(0, depth).join('/')];
}

/** For each file or folder, the siblings that it imports, and one import that shows it. */
function importGraph(root: string): Map<string, Map<string, string>> {
  const graph = new Map<string, Map<string, string>>();
  for (const folder of FOLDERS.filter((name) => existsSync(posix.join(root, name)))) {
    const names = readdirSync(posix.join(root, folder), { recursive: true, encoding: 'utf8' });
    for (const name of names.filter((each) => SOURCE.test(each))) {
      const file = `${folder}/${name.replaceAll(sep, '/')}`;
      for (const target of importsOf(root, file)) {
        const [from, to] = siblings(file, target);
        graph.set(from, (graph.get(from) ?? new Map()).set(to, `${file} imports ${target}`));
      }
    }
  }
  return graph;
}

function circles(graph: Map<string, Map<string, string>>): string[] {
  const found: string[] = [];
  const finished = new Set<string>();
  function visit(node: string, path: string[], imports: string[]): void {
    const start = path.indexOf(node);
    // Two files may share types. A circle through a folder hides which of them builds on the other.
    if (start >= 0 && path.slice(start).some((each) => !SOURCE.test(each)))
      found.push([[...path.slice(start), node].join(' -> '), ...imports.slice(start)].join('\n  '));
    if (start >= 0 || finished.has(node)) return;
    for (const [next, example] of graph.get(node) ?? []) visit(next, [...path, node], [...imports, example]);
    finished.add(node);
  }
  for (const node of graph.keys()) visit(node, [], []);
  return found;
}

const found = circles(importGraph(process.argv[2] ?? '.'));
console.log(found.length > 0 ? found.join('\n') : 'No imports run in a circle');
process.exitCode = found.length > 0 ? 1 : 0;
