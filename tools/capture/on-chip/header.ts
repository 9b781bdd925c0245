// The lines above the samples in the CSV of an FPGA's own logic analyser: Vivado's ILA, Signal Tap or Gowin's GAO.
import { InputError } from '../../common/errors.ts';
import { splitCells } from '../csv/cells.ts';
import { count, LIMITS } from '../limits.ts';
import type { Radix } from '../types.ts';
import { parseUnit } from '../units.ts';

export interface Probe {
  column: number;
  name: string;
  /** From the range in the name, or the members of a group. */
  width?: number;
  /** As the file words it. Empty where it states none. */
  statedRadix: string;
  /** The columns that hold a group's single bits, least significant first. */
  bitColumns?: number[];
}

export interface Header {
  layout: string;
  delimiter: string;
  /** How many lines it takes. */
  lines: number;
  /** The cells that each row must have. */
  columns: number;
  counterColumn: number;
  /** Vivado's count within one trigger's window, or -1. */
  windowColumn: number;
  /** The stated unit of the counter. */
  tickS?: number;
  probes: Probe[];
}

const COUNTER = /(?:^|[,;\t|])[\s"\ufeff]*(?:Sample in Buffer|time unit: ?\p{L}+)[ "\u00a0]*([,;\t|])/iu;
const RADIX_WORDS: [RegExp, Radix][] = [
  [/^hex/i, 'hex'],
  [/^bin/i, 'binary'],
  [/^oct/i, 'octal'],
  [/^(?:(?:un)?signed(?:[ _]dec(?:imal)?)?|dec(?:imal)?)$/i, 'decimal'],
];

export function isOnChipTable(text: string): boolean {
  return /^"?Groups:/m.test(text) || text.split(/[\r\n]+/).some((line) => COUNTER.test(line));
}

export function radixNamed(word: string): Radix | undefined {
  return RADIX_WORDS.find(([pattern]) => pattern.test(word))?.[1];
}

/** `[9:0]` or `[9..0]` at the end of a name. */
function rangeOf(name: string): { width: number; ascends: boolean } | undefined {
  const [, left, right] = /\[(-?\d+)(?::|\.\.)(-?\d+)\]$/.exec(name)?.map(Number) ?? [];
  return left === undefined ? undefined : { width: Math.abs(left - right) + 1, ascends: left < right };
}

/** Signal Tap and Gowin list each bus above the table: `d[1..0] =, d[1], d[0], hex`. */
function applyGroups(probes: Probe[], rows: string[][]): void {
  const byName = new Map(probes.map((probe) => [probe.name, probe]));
  for (const [first = '', ...cells] of rows.map((row) => row.filter((cell) => cell !== ''))) {
    const group = first.endsWith('=') ? byName.get(first.slice(0, -1).trim()) : undefined;
    const last = cells.at(-1);
    if (!group || !last) continue;
    const range = rangeOf(group.name);
    const isLastOfRange = cells.length === range?.width && !radixNamed(last);
    const endsInRadix = !byName.has(last) && !last.endsWith(']') && !isLastOfRange;
    const members = endsInRadix ? cells.slice(0, -1) : cells;
    if (members.length === 0) continue;
    group.statedRadix = endsInRadix ? last : '';
    group.width = members.length;
    const columns = members.flatMap((name) => byName.get(name)?.column ?? []).reverse();
    // Either end of `d[0..7]` may be the top bit, and only the group's own value shows which.
    const valueDecides = range?.ascends && radixNamed(group.statedRadix);
    if (columns.length === members.length && !valueDecides) group.bitColumns = columns;
  }
}

export function readHeader(text: string): Header {
  const lines = text.split(/\r\n|\n|\r/, LIMITS.headerLines);
  const at = lines.findIndex((line) => COUNTER.test(line));
  if (at < 0)
    throw new InputError('it lists groups of signals, but has no line of names that starts with "time unit:"');
  const delimiter = COUNTER.exec(lines[at])?.[1] ?? ',';
  const split = (line: string): string[] => splitCells(line, delimiter, LIMITS.nameCharacters);
  const names = split(lines[at]);
  if (names.length > LIMITS.probes) throw new InputError(`it has more than ${count(LIMITS.probes, 'column')}`);
  const counterColumn = names.findIndex((name) => /^(?:Sample in Buffer$|time unit:)/i.test(name));
  if (counterColumn < 0) throw new InputError(`line ${at + 1} has a quotation mark that is not closed`);
  const windowColumn = names.findIndex((name) => /^Sample in Window$/i.test(name));
  const next = lines.findIndex((line, index) => index > at && /\w/.test(line));
  const radixes = /\bRadix\s*-/i.test(lines[next] ?? '') ? split(lines[next]) : [];
  const probes = names
    .map((name, column) => ({ column, name, width: rangeOf(name)?.width, statedRadix: radixes[column] ?? '' }))
    .filter(({ column, name }) => name !== '' && column !== counterColumn && column !== windowColumn);
  applyGroups(probes, lines.slice(0, at).map(split));
  const unit = /:\s*(.+)/.exec(names[counterColumn])?.[1];
  return {
    layout: unit ? 'Signal Tap or Gowin CSV' : 'Vivado ILA CSV',
    delimiter,
    lines: (radixes.length > 0 ? next : at) + 1,
    columns: names.findLastIndex((name) => name !== '') + 1,
    counterColumn,
    windowColumn,
    tickS: unit ? parseUnit(unit)?.scale : undefined,
    probes,
  };
}
