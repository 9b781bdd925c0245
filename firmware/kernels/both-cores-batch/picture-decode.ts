// Turns one stored row into one line of cells, for each coding of board/storage/picture-layout.ts.
//
// Every loop moves 64 bits at a time, which becomes LDRD and STRD and saves a cycle for each two cells. At 100 frames/s
// a cell has 5.5 cycles in all, so the loops are also unrolled. No decoder branches on the data: noise costs what
// black does.
import {
  CODING_CELL_8,
  CODING_CELL_9,
  CODING_CELL_10,
  CODING_CELL_10_V1,
  CODING_CELL_11,
  CODING_CELL_12,
  CODING_PLAIN,
  CODING_SUM,
} from '../../../board/storage/picture-layout';

/** `decodePairs` works in steps of this many stored bytes, which are this many cells. */
export const PAIR_STEP_BYTES: u32 = 24;
const PAIR_STEP_CELLS: u32 = 36;

function roundUp(cells: u32, group: u32): u32 {
  return ((cells + group - 1) / group) * group;
}

/** The room that a line needs. The decoders work in groups of cells, and so run a little past its end. */
export function lineBytes(cells: u32): u32 {
  return 4 * max(max(roundUp(cells, 14), roundUp(cells, 32)), roundUp(cells, PAIR_STEP_CELLS));
}

const SECOND_TABLE: u32 = 256 * 4;

/** The table entry chosen by `bits` bits of `indices`, from bit `from` up. */
function entry(table: usize, indices: u64, from: u32, bits: u32): u32 {
  return load<u32>(table + (field(indices, from, bits) << 2));
}

/** Written by halves, so that a field within one half takes a single instruction. */
function field(indices: u64, from: u32, bits: u32): u32 {
  const low = <u32>indices;
  const high = <u32>(indices >> 32);
  const mask: u32 = (1 << bits) - 1;
  if (from + bits <= 32) return (low >> from) & mask;
  if (from >= 32) return (high >> (from - 32)) & mask;
  return (low >> from) | ((high << (32 - from)) & mask);
}

function put(line: usize, first: u32, second: u32): void {
  store<u64>(line, <u64>first | ((<u64>second) << 32));
}

/** Copies three cells, and shifts their spare bits into the top of `gathered`. */
function copy3(row: usize, line: usize, gathered: u32): u32 {
  const a = load<u32>(row);
  const b = load<u32>(row, 4);
  const c = load<u32>(row, 8);
  put(line, a & ~3, b & ~3);
  store<u32>(line, c & ~3, 8);
  return (gathered >> 6) | ((a & 3) << 26) | ((b & 3) << 28) | (c << 30);
}

function decodePlain(row: usize, end: usize, line: usize): void {
  do {
    let gathered: u32 = 0;
    for (let offset: u32 = 0; offset < 60; offset += 12) gathered = copy3(row + offset, line + offset, gathered);
    store<u32>(line, gathered, 60);
    row += 60;
    line += 64;
  } while (row < end);
}

function sum(tables: usize, indices: u64, from: u32): u32 {
  return entry(tables, indices, from, 8) + entry(tables + SECOND_TABLE, indices, from + 8, 8);
}

function sum4(row: usize, line: usize, even: usize, odd: usize): void {
  const indices = load<u64>(row);
  put(line, sum(even, indices, 0), sum(odd, indices, 16));
  put(line + 8, sum(even, indices, 32), sum(odd, indices, 48));
}

function decodeSum(row: usize, end: usize, line: usize, even: usize, odd: usize): void {
  do {
    inline.always(sum4(row, line, even, odd));
    inline.always(sum4(row + 8, line + 16, even, odd));
    row += 16;
    line += 32;
  } while (row < end);
}

function decodeCell12(row: usize, end: usize, line: usize, table: usize): void {
  do {
    const a = load<u64>(row);
    const b = between(a, load<u32>(row, 8));
    put(line, entry(table, a, 0, 12), entry(table, a, 12, 12));
    put(line + 8, entry(table, a, 24, 12), entry(table, a, 36, 12));
    put(line + 16, entry(table, a, 48, 12), entry(table, b, 28, 12));
    put(line + 24, entry(table, b, 40, 12), entry(table, b, 52, 12));
    row += 12;
    line += 32;
  } while (row < end);
}

/** Two cells of 11 bits each, from cell `first` of a group. */
function elevens2(row: usize, line: usize, even: usize, odd: usize, first: u32): void {
  const indices = load<u64>(row + 4 * ((11 * first) >> 5));
  const from = (11 * first) & 31;
  put(line + 4 * first, entry(even, indices, from, 11), entry(odd, indices, from + 11, 11));
}

function elevens8(row: usize, line: usize, even: usize, odd: usize, first: u32): void {
  inline.always(elevens2(row, line, even, odd, first));
  inline.always(elevens2(row, line, even, odd, first + 2));
  inline.always(elevens2(row, line, even, odd, first + 4));
  inline.always(elevens2(row, line, even, odd, first + 6));
}

function decodeCell11(row: usize, end: usize, line: usize, even: usize, odd: usize): void {
  do {
    inline.always(elevens8(row, line, even, odd, 0));
    inline.always(elevens8(row, line, even, odd, 8));
    inline.always(elevens8(row, line, even, odd, 16));
    inline.always(elevens8(row, line, even, odd, 24));
    row += 44;
    line += 128;
  } while (row < end);
}

/** The high half of one pair of words, and then the low half of the next. */
function between(first: u64, second: u64): u64 {
  return (first >> 32) | (second << 32);
}

function tens16(row: usize, line: usize, table: usize): void {
  const a = load<u64>(row);
  put(line, entry(table, a, 0, 10), entry(table, a, 10, 10));
  put(line + 8, entry(table, a, 20, 10), entry(table, a, 30, 10));
  put(line + 16, entry(table, a, 40, 10), entry(table, a, 50, 10));
  const b = load<u64>(row, 8);
  put(line + 24, entry(table, between(a, b), 28, 10), entry(table, b, 6, 10));
  put(line + 32, entry(table, b, 16, 10), entry(table, b, 26, 10));
  put(line + 40, entry(table, b, 36, 10), entry(table, b, 46, 10));
  const c = between(b, load<u32>(row, 16));
  put(line + 48, entry(table, c, 24, 10), entry(table, c, 34, 10));
  put(line + 56, entry(table, c, 44, 10), entry(table, c, 54, 10));
}

function decodeCell10(row: usize, end: usize, line: usize, table: usize): void {
  do {
    inline.always(tens16(row, line, table));
    inline.always(tens16(row + 20, line + 64, table));
    row += 40;
    line += 128;
  } while (row < end);
}

function eights8(row: usize, line: usize, even: usize, odd: usize): void {
  const indices = load<u64>(row);
  put(line, entry(even, indices, 0, 8), entry(odd, indices, 8, 8));
  put(line + 8, entry(even, indices, 16, 8), entry(odd, indices, 24, 8));
  put(line + 16, entry(even, indices, 32, 8), entry(odd, indices, 40, 8));
  put(line + 24, entry(even, indices, 48, 8), entry(odd, indices, 56, 8));
}

function decodeCell8(row: usize, end: usize, line: usize, even: usize, odd: usize): void {
  do {
    inline.always(eights8(row, line, even, odd));
    inline.always(eights8(row + 8, line + 32, even, odd));
    inline.always(eights8(row + 16, line + 64, even, odd));
    inline.always(eights8(row + 24, line + 96, even, odd));
    row += 32;
    line += 128;
  } while (row < end);
}

function cells6(row: usize, line: usize, even: usize, odd: usize): void {
  const indices = load<u64>(row);
  put(line, entry(even, indices, 0, 10), entry(odd, indices, 10, 10));
  put(line + 8, entry(even, indices, 20, 10), entry(odd, indices, 32, 10));
  put(line + 16, entry(even, indices, 42, 10), entry(odd, indices, 52, 10));
}

function cells18(row: usize, line: usize, even: usize, odd: usize): void {
  inline.always(cells6(row, line, even, odd));
  inline.always(cells6(row + 8, line + 24, even, odd));
  inline.always(cells6(row + 16, line + 48, even, odd));
}

function decodeCell10V1(row: usize, end: usize, line: usize, even: usize, odd: usize): void {
  do {
    inline.always(cells18(row, line, even, odd));
    inline.always(cells18(row + 24, line + 72, even, odd));
    inline.always(cells18(row + 48, line + 144, even, odd));
    row += 72;
    line += 216;
  } while (row < end);
}

function cells14(row: usize, line: usize, table: usize): void {
  const a = load<u64>(row);
  const b = load<u64>(row, 8);
  put(line, entry(table, a, 0, 9), entry(table, a, 9, 9));
  put(line + 8, entry(table, a, 18, 9), entry(table, a, 27, 9));
  put(line + 16, entry(table, a, 36, 9), entry(table, a, 45, 9));
  put(line + 24, entry(table, a, 54, 9), entry(table, b, 0, 9));
  put(line + 32, entry(table, b, 9, 9), entry(table, b, 18, 9));
  put(line + 40, entry(table, b, 27, 9), entry(table, b, 36, 9));
  put(line + 48, entry(table, b, 45, 9), entry(table, b, 54, 9));
}

/** A row is 23, 31 or 46 groups of 14 cells, so the loop of four groups may be left after the second or the third. */
function decodeCell9(row: usize, end: usize, line: usize, table: usize): void {
  do {
    inline.always(cells14(row, line, table));
    inline.always(cells14(row + 16, line + 56, table));
    if (row + 32 >= end) return;
    inline.always(cells14(row + 32, line + 112, table));
    if (row + 48 >= end) return;
    inline.always(cells14(row + 48, line + 168, table));
    row += 64;
    line += 224;
  } while (row < end);
}

function pair(line: usize, even: usize, odd: usize, indices: u64, from: u32): void {
  put(line, entry(even, indices, from, 10), entry(odd, indices, from, 10));
}

function pairs6(row: usize, line: usize, even: usize, odd: usize): void {
  const indices = load<u64>(row);
  pair(line, even, odd, indices, 0);
  pair(line + 8, even, odd, indices, 10);
  pair(line + 16, even, odd, indices, 20);
  pair(line + 24, even, odd, indices, 32);
  pair(line + 32, even, odd, indices, 42);
  pair(line + 40, even, odd, indices, 52);
}

/** CODING_PAIR_10, from step `first` of a row up to step `end`. */
export function decodePairs(row: usize, line: usize, even: usize, odd: usize, first: u32, end: u32): void {
  const last = row + PAIR_STEP_BYTES * end;
  row += PAIR_STEP_BYTES * first;
  line += 4 * PAIR_STEP_CELLS * first;
  do {
    inline.always(pairs6(row, line, even, odd));
    inline.always(pairs6(row + 8, line + 48, even, odd));
    inline.always(pairs6(row + 16, line + 96, even, odd));
    row += 24;
    line += 144;
  } while (row < last);
}

/** About a third of a 960-sample row, in whole passes of its decoder's loop; 0 for a coding that is quick enough whole. */
export function headBytes(coding: u32): u32 {
  return coding === CODING_CELL_9 ? 128 : coding === CODING_CELL_10 ? 160 : coding === CODING_CELL_10_V1 ? 144 : 0;
}

/** The cells that those bytes become. */
export function headCells(coding: u32): u32 {
  return coding === CODING_CELL_9 ? 112 : coding === CODING_CELL_10 ? 128 : 108;
}

/** Any other coding, from `row` up to `end`. Chroma may take odd cells from `odd`; all else comes from `even`. */
export function decodeRow(coding: u32, row: usize, end: usize, line: usize, even: usize, odd: usize): void {
  if (coding === CODING_CELL_9) decodeCell9(row, end, line, even);
  else if (coding === CODING_CELL_8) decodeCell8(row, end, line, even, odd);
  else if (coding === CODING_CELL_10) decodeCell10(row, end, line, even);
  else if (coding === CODING_CELL_10_V1) decodeCell10V1(row, end, line, even, odd);
  else if (coding === CODING_CELL_11) decodeCell11(row, end, line, even, odd);
  else if (coding === CODING_CELL_12) decodeCell12(row, end, line, even);
  else if (coding === CODING_SUM) decodeSum(row, end, line, even, odd);
  else if (coding === CODING_PLAIN) decodePlain(row, end, line);
}
