// KiCad's installed symbols and footprints.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Part } from '../../../board/circuits/routed/circuit.ts';
import { child, children, type List, parse, print, quoted, unquoted } from './sexpr.ts';

export const SYMBOL_FOLDER = process.env.KICAD9_SYMBOL_DIR ?? '/usr/share/kicad/symbols';
export const FOOTPRINT_FOLDER = process.env.KICAD9_FOOTPRINT_DIR ?? '/usr/share/kicad/footprints';
/** The library, inside the project, of the symbols that we draw and the footprints that we alter. */
export const OWN_LIBRARY = 'linecast';

const files = new Map<string, string>();
const symbols = new Map<string, List>();

function read(path: string): string {
  if (!files.has(path)) files.set(path, readFileSync(path, 'utf8'));
  return files.get(path) as string;
}

export function footprintId({ footprint, raised }: Part): string {
  return raised ? footprint.replace(/.*:/, `${OWN_LIBRARY}:`) : footprint;
}

/** A copy, which the caller may change. */
export function footprintOf(part: Part): List {
  const footprint = parse(read(join(FOOTPRINT_FOLDER, `${part.footprint.replace(':', '.pretty/')}.kicad_mod`)));
  if (!part.raised) return footprint;
  return footprint.filter((node) => !/^\((zone|group) |\(layer "(F.CrtYd|Cmts.User|Dwgs.User)"\)/.test(print(node)));
}

/** A symbol as a schematic holds it: under its full name, and with the drawing of any symbol that it extends. */
export function librarySymbol(id: string): List {
  if (!symbols.has(id)) symbols.set(id, readSymbol(id));
  return symbols.get(id) as List;
}

function readSymbol(id: string): List {
  const [library, name] = id.split(':');
  const text = read(join(SYMBOL_FOLDER, `${library}.kicad_sym`));
  const start = text.indexOf(`\n\t(symbol ${quoted(name)}`);
  if (start < 0) throw new Error(`KiCad has no symbol ${id}`);
  const own = parse(text.slice(start, text.indexOf('\n\t)', start) + 3));
  const [, parent] = child(own, 'extends');
  if (!parent) return ['symbol', quoted(id), ...own.slice(2)];
  const inherited = readSymbol(`${library}:${unquoted(parent)}`).slice(2);
  for (const unit of children(inherited, 'symbol')) unit[1] = (unit[1] as string).replace(unquoted(parent), name);
  return ['symbol', quoted(id), ...children(own, 'property'), ...inherited.filter((node) => node[0] !== 'property')];
}
