// The names and units of a table's columns, from the one or two lines above its first row.
import { InputError } from '../../common/errors.ts';
import { quoted } from '../limits.ts';
import { parseUnit, splitHeading, type Unit } from '../units.ts';
import { isComment, isValue, parseNumber } from './cells.ts';
import { isKey } from './settings.ts';
import type { Table } from './table.ts';

export interface Heading {
  /** Empty where the file gives none. */
  name: string;
  unit?: Unit;
  /** The cell of the line of units, as written. */
  unitCell: string;
}

export interface Headings {
  columns: Heading[];
  /** The lines above the table that are neither names nor units. */
  rest: string[][];
  /** The column of times gives the time that is left, not the time that has passed. */
  countsDown?: boolean;
}

const TIME_NAME =
  /^(?:(?:t|x|x-axis|x\(.*\))$|(?:time|zeit|temps|tiempo|tempo|tijd|tid|czas|čas|aika|время|час)(?:s|stamp)?(?!\p{L})|时间|時間|시간)/iu;

export function isTimeName(name: string): boolean {
  return TIME_NAME.test(name);
}

/** `underNames` lets a line count as units even if the unit of time is strange, so that millivolts are never missed. */
function isUnitsRow(row: string[], underNames: boolean): boolean {
  const isAxis = (cell: string): boolean =>
    ['s', 'Hz'].includes(parseUnit(cell)?.symbol ?? '') || /^(?:sequence|\(.*\))$/i.test(cell);
  const isUnit = (cell: string): boolean => parseUnit(cell) !== undefined || /^(?:value|\(.*\))$/i.test(cell);
  const isNone = (cell: string): boolean => /^(?:-*|unknown|logic|bit)$/i.test(cell);
  const [first = '', ...others] = row;
  if (isAxis(first)) return others.some(isUnit) || others.every(isNone);
  if (row.every((cell) => isNone(cell) || isUnit(cell)) && (underNames || row.some(isAxis))) return true;
  return underNames && !isTimeName(first) && others.some((cell) => parseUnit(cell)?.symbol === 'V');
}

/** Names with spaces in a table that is itself separated by spaces: `Time (s)  Channel 1 (V)`. */
function rejoined(row: string[], columns: number): string[] {
  const words = row.filter((word) => word !== '#');
  if (words.length <= columns) return words;
  const names: string[] = [];
  for (const word of words) {
    const continues = names.length > 0 && (/^[([]/.test(word) || /^(?:channel|ch)$/i.test(names[names.length - 1]));
    names.push(continues ? `${names.pop()} ${word}` : word);
  }
  return names.length === columns ? names : [];
}

/** A first row whose time is damaged would otherwise pass for the names, as those may be numbers too. */
function refuseDamagedRow([first = '', ...others]: string[], underTimeName: boolean): void {
  const numbers = others.filter((cell) => cell !== '').map(parseNumber);
  const isRow = underTimeName && !isTimeName(first) && numbers.every((number) => number !== undefined);
  if (numbers.length > 0 && (isRow || numbers.some((number) => !Number.isInteger(number ?? 0)))) {
    throw new InputError(`the first row of samples starts with ${quoted(first)}, which is not a time`);
  }
}

export function findHeadings({ above, rows, firstColumn, dialect, sideHeaders }: Table): Headings {
  const width = Math.max(...rows.map((row) => row.findLastIndex(isValue) + 1));
  const lines = dialect.delimiter === ' ' ? above.map((row) => rejoined(row, width)) : above;
  const isNamesRow = (at: number): boolean => {
    const row = lines[at] ?? [];
    const first = row[firstColumn] ?? '';
    const filled = row.slice(firstColumn).filter((cell) => cell !== '').length;
    if (first.endsWith(':') || (isKey(first) && !isKey(first, 'source'))) return false;
    // A comment names the columns only if it has a name for each, as when numpy writes it.
    if (isComment(first)) return filled === width - firstColumn && !/:|^#\d/.test(first);
    return (
      (row[firstColumn + 1] ?? '') !== '' ||
      (width === firstColumn + 1 && filled > 0 && !/[:=]/.test(splitHeading(first).name))
    );
  };
  const isUnderTimeName = (at: number): boolean => isNamesRow(at - 1) && isTimeName(lines[at - 1][firstColumn] ?? '');

  let at = lines.length - 1;
  while (at >= 0 && isComment(above[at][0]) && !isNamesRow(at)) at--;
  const unitsAt = at >= 0 && isUnitsRow(lines[at].slice(firstColumn), isUnderTimeName(at)) ? at-- : -1;
  // Keysight Infiniium puts the names at the top of its header, over an empty first cell.
  const topAt = lines.findIndex((row) => row[0] === '' && row[1]);
  const namesAt = isNamesRow(at) ? at : unitsAt < 0 && sideHeaders.length === 0 ? topAt : -1;
  const names = (lines[namesAt] ?? []).map((cell, column) =>
    column === firstColumn ? cell.replace(/^(?:#|%|\/\/) */, '') : cell,
  );
  const units = lines[unitsAt] ?? [];
  refuseDamagedRow(names.slice(firstColumn), isUnderTimeName(namesAt));
  const columns = Array.from({ length: Math.max(width, names.length) }, (_, column): Heading => {
    const { name, unit } = splitHeading(names[column] ?? '');
    const unitCell = units[column] ?? '';
    return { name, unit: parseUnit(unitCell) ?? unit, unitCell };
  });
  // Rigol writes `t0 = ...` and `tInc = ...` among the names.
  const rest = above.flatMap((row, line) => {
    if (line === namesAt) return [row.filter((cell) => cell.includes('='))];
    return line === unitsAt ? [] : [row];
  });
  return { columns, rest };
}
