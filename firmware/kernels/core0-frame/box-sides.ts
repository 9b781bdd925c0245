// A box's shaped sides. In its black margins the row beneath fades out and in again, so the box keeps its size.
// The lines that this needs depend on where the box lies, so they go in memory that the scene has left free.
import { cellWord, fullCell } from '../../common/video/cells';
import { BLACK, NO_COLOUR } from '../../common/video/words';
import { Content, Plan } from '../shared/plan';
import { blankPlane, Plane } from '../shared/raster';

/** How much of the row is kept in three samples, from the outside in: a raised cosine, in 256ths. */
const OUTER: i32 = 219;
const MIDDLE: i32 = 128;
const INNER: i32 = 37;

let spareAt: usize = 0;
let spareEnd: usize = 0;

/** Each plan has half of the free memory, since one is on the pins while the other is composed. */
export function openSpareCells(plan: Plan): void {
  const scene = plan.scene;
  const half = ((scene.reservedFrom - scene.freeFrom) >> 1) & ~3;
  spareAt = scene.at(scene.freeFrom + plan.index * half);
  spareEnd = spareAt + half;
}

export function spareCells(): i32 {
  return i32(spareEnd - spareAt) >> 2;
}

/** Copies cells into the spare memory, which must have room. */
export function spareCopy(from: usize, cells: i32): usize {
  const copy = spareAt;
  spareAt += 4 * cells;
  memory.copy(copy, from, 4 * cells);
  return copy;
}

function fadeWord(cell: u32, index: i32, idle: i32, kept: i32): u32 {
  return idle + (((i32(cellWord(cell, index)) - idle) * kept + 128) >> 8);
}

function fadeCell(to: usize, from: usize, idle: i32, first: i32, second: i32, third: i32): void {
  const cell = load<u32>(from);
  const faded = fullCell(
    fadeWord(cell, 0, idle, first),
    fadeWord(cell, 1, idle, second),
    fadeWord(cell, 2, idle, third),
  );
  store<u32>(to, faded);
}

/** A line of the box with no lettering, over `row`: its luma cells, then its chroma cells. */
export function drawBackdrop(row: Content, firstCell: i32, cells: i32): usize {
  const luma = spareCopy(blankPlane(Plane.Luma), cells);
  const chroma = spareCopy(blankPlane(Plane.Chroma), cells);
  const rowLuma = row.luma + 4 * firstCell;
  const rowChroma = row.chroma + 4 * firstCell;
  const last = 4 * (cells - 1);
  fadeCell(luma, rowLuma, BLACK, OUTER, MIDDLE, INNER);
  fadeCell(luma + last, rowLuma + last, BLACK, INNER, MIDDLE, OUTER);
  // Three samples each of Cb and Cr fill two cells.
  fadeCell(chroma, rowChroma, NO_COLOUR, OUTER, OUTER, MIDDLE);
  fadeCell(chroma + 4, rowChroma + 4, NO_COLOUR, MIDDLE, INNER, INNER);
  fadeCell(chroma + last - 4, rowChroma + last - 4, NO_COLOUR, INNER, INNER, MIDDLE);
  fadeCell(chroma + last, rowChroma + last, NO_COLOUR, MIDDLE, OUTER, OUTER);
  return luma;
}

/** Gives a line of a box's luma the sides of another. */
export function copySides(to: usize, from: usize, cells: i32): void {
  const last = 4 * (cells - 1);
  store<u32>(to, load<u32>(from));
  store<u32>(to + last, load<u32>(from + last));
}
