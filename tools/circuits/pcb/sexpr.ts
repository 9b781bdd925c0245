// KiCad's file syntax: nested lists. A quoted atom keeps its quotes, so what is read is written back unchanged.

import { createHash } from 'node:crypto';

export type Node = string | List;
export type List = Node[];

export function parse(text: string): List {
  const open: List[] = [[]];
  for (const [token] of text.matchAll(/"(?:\\.|[^"\\])*"|[()]|[^\s()]+/g)) {
    const current = open[open.length - 1];
    if (token === '(') {
      const list: List = [];
      current.push(list);
      open.push(list);
    } else if (token === ')') open.pop();
    else current.push(token);
  }
  return open[0][0] as List;
}

export function print(node: Node): string {
  return typeof node === 'string' ? node : `(${node.map(print).join(' ')})`;
}

/** The lists in `list` that start with one of the keywords. */
export function children(list: List, ...keywords: string[]): List[] {
  return list.filter((node): node is List => Array.isArray(node) && keywords.includes(node[0] as string));
}

/** The first list in `list` that starts with the keyword, or an empty one. */
export function child(list: List, keyword: string): List {
  return children(list, keyword)[0] ?? [];
}

/** The numbers after a list's keyword. */
export function numbers(list: List): number[] {
  return list.slice(1).map(Number);
}

export function quoted(text: string): string {
  return JSON.stringify(text);
}

export function unquoted(node: Node): string {
  return (node as string).slice(1, -1);
}

/** Lengths or angles, to a tenth of a micrometre. */
export function figures(...values: number[]): string {
  return values.map((value) => String(Number(value.toFixed(4)))).join(' ');
}

/** KiCad gives a random identifier to whatever lacks one. These come from a name, so that two builds are the same. */
export function uuidOf(name: string): string {
  const hash = createHash('sha256').update(name).digest('hex');
  return hash.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}

export function uuid(name: string): string {
  return `(uuid "${uuidOf(name)}")`;
}
