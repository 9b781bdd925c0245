// From UTF-8 to columns of font pixels, and from those to cells of white on black.
import { COLUMN_SHAPES, GLYPH_COLUMNS, PLACES, RUN_COUNT, RUNS } from '../../../build/generated/font';
import { fullCell } from '../video/cells';
import { BLACK } from '../video/words';

const COLUMN_BYTES: i32 = 2;
export const CHARACTER_BYTES: i32 = GLYPH_COLUMNS * COLUMN_BYTES;
/** tools/build/generate/font.ts describes the tables. */
const RUN_BYTES: i32 = 6;
const PACKED_BYTES: i32 = 1 + GLYPH_COLUMNS;
const ELLIPSIS: i32 = 0x2026;
const ELLIPSIS_PLACES: i32 = 2;

/** A cell depends on its three samples and the one on each side, so there are 2^5 of them. */
const INK_COUNT: i32 = 32;
export const INKS_BYTES: i32 = 4 * INK_COUNT;

function unpackPlace(columns: usize, packed: usize): void {
  let topBits = i32(load<u8>(packed)) << 8;
  for (let x = 0; x < GLYPH_COLUMNS; x++, topBits >>= 1) {
    const shape = (topBits & 0x100) | i32(load<u8>(packed + x, 1));
    store<u16>(columns + COLUMN_BYTES * x, load<u16>(COLUMN_SHAPES + COLUMN_BYTES * shape));
  }
}

/** Writes a character at `place`, unless that is past `room`. Returns the next place: a few characters take two. */
export function putGlyph(columns: usize, place: i32, room: i32, codePoint: i32): i32 {
  let packed = PLACES;
  let end = place + 1;
  // ASCII is the first run, so the time code's digits need no search.
  for (let run = RUNS; run < RUNS + RUN_COUNT * RUN_BYTES; run += RUN_BYTES) {
    const index: u32 = codePoint - i32(load<u16>(run));
    const count: u32 = load<u16>(run, 2);
    const places = i32(load<u16>(run, 4));
    packed += min(index, count) * places * PACKED_BYTES;
    if (index < count) {
      end = place + places;
      break;
    }
  }
  for (let at = place; at < min(end, room); at++, packed += PACKED_BYTES) {
    unpackPlace(columns + at * CHARACTER_BYTES, packed);
  }
  return end;
}

/** Lays out at most `room` places, and returns how many columns they have. A text that is cut ends in an ellipsis. */
export function layOutText(columns: usize, room: i32, text: usize, bytes: i32): i32 {
  let places = 0;
  for (let index = 0; index < bytes && places <= room; ) {
    let codePoint = i32(load<u8>(text + index++));
    if (codePoint >= 0x80) codePoint &= 0x7f >> clz(~codePoint << 24);
    for (; index < bytes && (load<u8>(text + index) & 0xc0) === 0x80; index++) {
      codePoint = (codePoint << 6) | i32(load<u8>(text + index) & 0x3f);
    }
    places = putGlyph(columns, places, room, codePoint);
  }
  if (places > room) places = putGlyph(columns, room - ELLIPSIS_PLACES, room, ELLIPSIS);
  return places * GLYPH_COLUMNS;
}

/** The patterns' filter would blur strokes this thin, so text has 1-2-1, which has a null at half the sample rate. */
function inkLevel(samples: i32, white: i32, isHard: bool): u32 {
  const middle = (samples >> 1) & 1;
  const quarters = isHard ? 4 * middle : (samples & 1) + 2 * middle + ((samples >> 2) & 1);
  return BLACK + ((white - BLACK) * quarters) / 4;
}

export function mixInks(inks: usize, white: i32, isHard: bool): void {
  for (let samples = 0; samples < INK_COUNT; samples++) {
    const first = inkLevel(samples >> 2, white, isHard);
    const second = inkLevel(samples >> 1, white, isHard);
    store<u32>(inks + 4 * samples, fullCell(first, second, inkLevel(samples, white, isHard)));
  }
}

/** Text that has been laid out, and how to draw it. */
@unmanaged
export class Lettering {
  columns: usize;
  columnCount: i32;
  /** The width of a font pixel, and the black before the text, in samples. */
  pixelSamples: i32;
  left: i32;
  inks: usize;

  /** Fills `count` full cells with one row of the font, from 0 at the top. */
  drawRow(cells: usize, count: i32, row: i32): void {
    const width = this.pixelSamples;
    const solid: u32 = (1 << width) - 1;
    const inks = this.inks;
    const lastColumn = this.columns + COLUMN_BYTES * this.columnCount;
    let column = this.columns;
    // One bit a sample, of which the lowest `pending` are not in a cell yet.
    let samples: u32 = 0;
    let pending = this.left;
    for (let at = cells, end = cells + 4 * count; at < end; at += 4) {
      for (; pending <= 3; pending += width, column += COLUMN_BYTES) {
        samples <<= width;
        if (column < lastColumn && (i32(load<u16>(column)) >> row) & 1) samples |= solid;
      }
      pending -= 3;
      store<u32>(at, load<u32>(inks + 4 * ((samples >> (pending - 1)) & (INK_COUNT - 1))));
    }
  }
}
