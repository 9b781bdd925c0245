// The firmware's font: the characters that it needs of Galmuri Mono 11 (SIL Open Font License 1.1), read from its BDF.
import { readFileSync } from 'node:fs';
import { packagePath } from '../../common/paths.ts';
import { constants, table } from './assembly-text.ts';

const BDF_PATH = 'node_modules/galmuri/dist/GalmuriMono11.bdf';
const GLYPH_COLUMNS = 6;
const GLYPH_ROWS = 14;
/** The BDF's y, which runs upwards, of the bottom row. */
const BOTTOM_Y = -1;

/** ASCII, Latin-1 with Latin Extended-A, and Cyrillic, then the punctuation that their texts use. */
const RANGES = [
  [0x20, 0x7e],
  [0xa0, 0x17f],
  [0x400, 0x45f],
  [0x490, 0x491],
];
const SINGLES = '–—‘’“”„…€№';

/** Rows are from the top, as strings of 0 and 1. */
interface Glyph {
  advance: number;
  left: number;
  bottom: number;
  rows: string[];
}

const MISSING: Glyph = { advance: 6, left: 0, bottom: 1, rows: ['11111', ...Array(8).fill('10001'), '11111'] };

function readGlyphs(): Map<number, Glyph> {
  const pattern =
    /ENCODING (\d+)\s+SWIDTH.*\s+DWIDTH (\d+).*\s+BBX (\d+) \d+ (-?\d+) (-?\d+)\s+BITMAP([\s\S]*?)ENDCHAR/g;
  const glyphs = new Map<number, Glyph>();
  for (const match of readFileSync(packagePath(BDF_PATH), 'utf8').matchAll(pattern)) {
    const [code, advance, width, left, bottom] = match.slice(1, 6).map(Number);
    const bits = (hex: string): string =>
      BigInt(`0x1${hex}`)
        .toString(2)
        .slice(1, 1 + width);
    glyphs.set(code, { advance, left, bottom, rows: (match[6].match(/\w+/g) ?? []).map(bits) });
  }
  return glyphs;
}

/** Each column has the top row in bit 0. A glyph that is too low is raised; one too tall, such as Й, loses a doubled row. */
function columnsOf({ advance, left, bottom, rows }: Glyph): number[] {
  const lines = [...rows, ...Array(Math.max(bottom - BOTTOM_Y, 0)).fill('')];
  while (lines.length > GLYPH_ROWS) {
    const doubled = lines.findIndex((line, index) => line.includes('1') && line === lines[index + 1]);
    if (doubled < 0) throw new Error('a glyph is too tall for the font table');
    lines.splice(doubled, 1);
  }
  const top = GLYPH_ROWS - lines.length;
  return Array.from({ length: advance }, (_, x) =>
    lines.reduce((column, line, row) => column | (Number(line[x - Math.max(left, 0)] === '1') << (top + row)), 0),
  );
}

/** Characters with consecutive code points that each take as many places. A wide one, such as №, takes two. */
type Run = [first: number, count: number, places: number];

function runsOf(characters: { code: number; columns: number[] }[]): Run[] {
  const runs: Run[] = [];
  for (const { code, columns } of characters) {
    const places = columns.length / GLYPH_COLUMNS;
    const last = runs.at(-1);
    if (last && last[0] + last[1] === code && last[2] === places) last[1]++;
    else runs.push([code, 1, places]);
  }
  return runs;
}

/** A place's columns as 9-bit indexes into `shapes`: a byte of their top bits, then the low byte of each. */
function packPlace(columns: number[], shapes: number[]): number[] {
  const indexes = columns.map((column) => shapes.indexOf(column));
  if (indexes.some((index) => index >= 512)) throw new Error('the font has more than 512 different columns');
  return [indexes.reduce((bits, index, x) => bits | ((index >> 8) << x), 0), ...indexes.map((index) => index & 0xff)];
}

/** The font lies in RAM, so each different column is stored once. PLACES ends with the box for all other characters. */
export function fontModule(): string {
  const glyphs = readGlyphs();
  const codes = [
    ...RANGES.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, index) => first + index)),
    ...[...SINGLES].map((character) => character.charCodeAt(0)),
  ];
  const characters = codes.map((code) => {
    const glyph = glyphs.get(code);
    if (!glyph) throw new Error(`the font has no U+${code.toString(16)}`);
    return { code, columns: columnsOf(glyph) };
  });
  const runs = runsOf(characters);
  const columns = [...characters.flatMap((character) => character.columns), ...columnsOf(MISSING)];
  const shapes = [...new Set(columns)];
  const places: number[] = [];
  while (columns.length > 0) places.push(...packPlace(columns.splice(0, GLYPH_COLUMNS), shapes));
  return [
    constants({ GLYPH_COLUMNS, GLYPH_ROWS, RUN_COUNT: runs.length }),
    table('RUNS', 'u16', runs.flat()),
    table('COLUMN_SHAPES', 'u16', shapes),
    table('PLACES', 'u8', places),
  ].join('\n');
}
