// The cells of delimited text, read as strings. rows.ts has the fast path for plain numbers.
import { parseUnit } from '../units.ts';

export interface Dialect {
  /** A space stands for any run of spaces. */
  delimiter: string;
  decimalComma: boolean;
}

/** Where two explain a text equally well, the earlier wins. */
const DELIMITERS = [';', '\t', ',', '|', ' '];
const MAX_CELL_LENGTH = 256;

export function splitCells(line: string, delimiter: string, maxLength = MAX_CELL_LENGTH): string[] {
  const cells: string[] = [];
  const text = delimiter === ' ' ? line.trim() : line;
  let start = 0;
  let inQuotes = false;
  for (let at = 0; at <= text.length; at++) {
    if (
      text[at] === '"' &&
      (inQuotes || text[at - 1] === '"' || (at - start < 3 && text.slice(start, at).trim() === ''))
    )
      inQuotes = !inQuotes;
    if (at < text.length && (inQuotes || text[at] !== delimiter)) continue;
    if (delimiter !== ' ' || at > start) cells.push(unquote(text.slice(start, Math.min(at, start + maxLength))));
    start = at + 1;
  }
  return cells;
}

export function unquote(cell: string): string {
  const text = cell.replaceAll('\u200b', '').replaceAll('\u00a0', ' ').trim();
  return /^=?".*"$/s.test(text)
    ? text
        .slice(text.indexOf('"') + 1, -1)
        .replaceAll('""', '"')
        .trim()
    : text;
}

export function isComment(line: string): boolean {
  return /^\s*"?(?:#(?!N\/A)|\/\/|%|; [A-Za-z])/.test(line);
}

/** An empty cell, an unknown logic level, a word that a decoder did not finish (`? h0`), or a word for "no value" or "out of range". */
export function isGap(cell: string): boolean {
  return /^(?:|[xz?]|\? \w+|[-–—]+|#?n\/?a|null|none|[+\-−]?(?:nan|∞|inf|infinity))$/i.test(cell);
}

/** A bus value such as `0x3FF`, `h3FF` or `b0101`, with the width that its digits imply. */
export function parseBusValue(cell: string): { value: number; width: number } | undefined {
  const [, hex, binary] = /^(?:(?:0x|h)([\da-fA-F]+)|0?b([01]+))$/.exec(cell) ?? [];
  // Three digits are 9 to 12 bits. A value that needs more than the ten of a video bus widens it.
  if (hex) return { value: Number.parseInt(hex, 16), width: hex.length === 3 ? 10 : 4 * hex.length };
  return binary ? { value: Number.parseInt(binary, 2), width: binary.length } : undefined;
}

const PLAIN = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;

/** `1,234` among decimal points, or `1.234` among decimal commas: a fraction or a thousand. */
export function isAmbiguous(cell: string, { decimalComma }: Dialect): boolean {
  return (decimalComma ? /^[+-]?[1-9]\d{0,2}\.\d{3}$/ : /^[+-]?[1-9]\d{0,2},\d{3}$/).test(cell);
}

/** A number as instruments and spreadsheets write them: either decimal mark, grouped digits, a typographic minus. */
export function parseNumber(cell: string): number | undefined {
  let text = cell.normalize('NFKC').replace(/^'/, '').replace(/[−–]/g, '-');
  if (!PLAIN.test(text)) {
    text = text.replace(/(?<=\d)[ '’](?=\d{3}(?!\d))/g, '');
    if (/^[+-]?\d{1,3}(?:,\d{3})+(?:\.\d+|,\d{3})$/.test(text)) text = text.replaceAll(',', '');
    if (/^[+-]?\d{1,3}(?:\.\d{3})+(?:,\d+|\.\d{3})$/.test(text)) text = text.replaceAll('.', '');
    if (!PLAIN.test(text)) return undefined;
  }
  return Number(text.replace(',', '.'));
}

/** A cell that carries its own unit, such as `4.6 ms` or `-20mV`, in units without a prefix. */
export function parseMeasure(cell: string): { value: number; symbol: string } | undefined {
  const [, digits, suffix] = /^(.*\d) ?(\p{L}{1,3})$/u.exec(cell) ?? [];
  const value = digits ? parseNumber(digits) : undefined;
  const unit = suffix ? parseUnit(suffix) : undefined;
  return value !== undefined && unit ? { value: value * unit.scale, symbol: unit.symbol } : undefined;
}

/** An ISO 8601 time in two parts, since one double cannot hold both the date and its nanoseconds. */
export function parseTimestamp(cell: string): { wholeS: number; fractionS: number } | undefined {
  const parts = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(\.\d+)(Z|[+-]\d\d:\d\d)?$/.exec(cell);
  const wholeS = parts ? Date.parse(parts[1] + (parts[3] ?? 'Z')) / 1000 : Number.NaN;
  return parts && Number.isFinite(wholeS) ? { wholeS, fractionS: Number(parts[2]) } : undefined;
}

export function isValue(cell: string | undefined): boolean {
  if (!cell) return false;
  return (parseNumber(cell) ?? parseBusValue(cell) ?? parseMeasure(cell) ?? parseTimestamp(cell)) !== undefined;
}

/** The dialect under which lines from the body of a table give the most numbers and the least else. */
export function detectDialect(lines: string[]): Dialect {
  const scored = DELIMITERS.map((delimiter) => {
    const cells = lines.flatMap((line) => splitCells(line, delimiter)).filter((cell) => !isGap(cell));
    const values = cells.filter(isValue);
    // `1,5;2,5` also splits at its commas, but leaves a cell that holds the true delimiter.
    const misread = cells.filter((cell) => /\d[;,\t| ]+[-+"\d]/.test(cell) && !isValue(cell));
    return { delimiter, values, score: values.length - misread.length };
  });
  const { delimiter, values } = scored.reduce((best, other) => (other.score > best.score ? other : best));
  const ending = (mark: RegExp): number => values.filter((cell) => mark.test(cell)).length;
  return { delimiter, decimalComma: ending(/,[^.]*$/) > ending(/\.[^,]*$/) };
}
