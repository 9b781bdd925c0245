// The test card's circle. Its rows all differ and would not fit a scene, so core 1 strokes the few cells that it crosses
// as each line goes out, and DMA takes the rest from the stored row. The strokes lie at the start of the workspace,
// which a picture leaves alone until it is shown.
import { BATCH_LINES } from '../../../build/generated/board';
import { cellWord, fullCell } from '../../common/video/cells';
import { rowOfLine } from '../../common/video/format';
import { Drawn, drawn } from '../shared/drawn-line';
import { Plan } from '../shared/plan';
import { MIN_SEGMENT_CELLS, raster } from '../shared/raster';
import { WORKSPACE } from '../shared/workspace';
import { enqueue } from './queue';

/** The outline fades out this many rows from its middle. */
export const OUTLINE_REACH: i32 = 3;
/** Its profile has this many levels to a row, and distances have FRACTION_BITS below those. */
export const LEVELS_PER_ROW: i32 = 16;
export const FRACTION_BITS: i32 = 18;
export const REACH_LEVELS: i32 = OUTLINE_REACH * LEVELS_PER_ROW;
/** The table runs from -HALF_TABLE. A power of two lets one instruction clamp to it. */
export const HALF_TABLE: i32 = 64;
export const TABLE_BYTES: i32 = 2 * 2 * HALF_TABLE;

/** A span is the cells of a row that the left half of the outline crosses, below what both halves add to the CRC. */
export const FIRST_BITS: i32 = 9;
export const COUNT_BITS: i32 = 5;

/** One batch is on the pins while the next is drawn. */
const RING_LINES: u32 = 2 * BATCH_LINES;

export function firstCellOf(span: u32): i32 {
  return span & ((1 << FIRST_BITS) - 1);
}

export function cellsOf(span: u32): i32 {
  return (span >> FIRST_BITS) & ((1 << COUNT_BITS) - 1);
}

/** The right half mirrors the left about the sample at half the width. It takes no cell that the left has taken. */
export function mirroredFirstCell(span: u32): i32 {
  const leftEnd = firstCellOf(span) + cellsOf(span);
  return max((raster.format.width - 3 * leftEnd + 1) / 3, leftEnd);
}

export function mirroredCells(span: u32): i32 {
  return (raster.format.width - 3 * firstCellOf(span)) / 3 + 1 - mirroredFirstCell(span);
}

/** A scene's record. The profile's levels follow it, then a span for each row. */
@unmanaged
export class Circle {
  top: i32;
  rows: i32;
  /** Near the circle, the distance from it is about (x^2 + y^2 - r^2) / 2r. These are that sum's weights and constant. */
  perSample: i32;
  perHalfRow: i32;
  atCentre: i32;
  /** Most of the outline lies on this, and needs no mixing. */
  groundCell: u32;

  /** The middle of the table. */
  get levels(): usize {
    return changetype<usize>(this) + offsetof<Circle>() + TABLE_BYTES / 2;
  }

  spanAt(row: i32): usize {
    return this.levels + TABLE_BYTES / 2 + 4 * row;
  }

  /** The distance from the circle at the middle of one of its rows. */
  distanceAt(row: i32): i32 {
    const halfRows = 2 * row + 1 - this.rows;
    return this.atCentre + this.perHalfRow * halfRows * halfRows;
  }

  stroke(row: i32, from: usize, to: usize, firstCell: i32, cells: i32): void {
    const levels = this.levels;
    const ground = this.groundCell;
    const x = 3 * firstCell - raster.format.width / 2;
    const bend = 2 * this.perSample;
    let distance = this.distanceAt(row) + this.perSample * x * x;
    let slope = this.perSample * (2 * x + 1);
    for (let offset = 4 * firstCell, end = offset + 4 * cells; offset < end; offset += 4) {
      const first = levelAt(levels, distance);
      distance += slope;
      const second = levelAt(levels, distance);
      distance += slope + bend;
      const cell = fullCell(first, second, levelAt(levels, distance));
      distance += slope + 2 * bend;
      slope += 3 * bend;
      const under = load<u32>(from + offset);
      store<u32>(to + offset, under === ground ? cell : brighter(cell, under));
    }
  }

  strokeSpan(row: i32, from: usize, to: usize, span: u32): void {
    this.stroke(row, from, to, firstCellOf(span), cellsOf(span));
    this.stroke(row, from, to, mirroredFirstCell(span), mirroredCells(span));
  }
}

function brighter(one: u32, other: u32): u32 {
  const first = max(cellWord(one, 0), cellWord(other, 0));
  return fullCell(first, max(cellWord(one, 1), cellWord(other, 1)), max(cellWord(one, 2), cellWord(other, 2)));
}

function levelAt(levels: usize, distance: i32): u32 {
  return load<u16>(levels + 2 * min(max(distance >> FRACTION_BITS, -HALF_TABLE), HALF_TABLE - 1));
}

/** The line that has been drawn and not yet queued: its buffer, and the cells at which its strokes start and end. */
let strokes: usize = 0;
let leftStart = 0;
let leftEnd = 0;
let rightStart = 0;
let rightEnd = 0;

function copyCells(from: usize, to: usize, start: i32, end: i32): void {
  for (let offset = 4 * start; offset < 4 * end; offset += 4) store<u32>(to + offset, load<u32>(from + offset));
}

/** Core 1: strokes the line's two pieces of the circle, and widens each to a segment that DMA can take. */
export function drawCircleLine(plan: Plan, line: i32): bool {
  const circle = changetype<Circle>(plan.scene.at(plan.scene.circle));
  const row = rowOfLine(raster.format, line) - circle.top;
  if (u32(row) >= u32(circle.rows)) return true;
  const span = load<u32>(circle.spanAt(row));
  const stored = drawn.luma;
  const buffer = WORKSPACE + 4 * raster.activeCells * (u32(line) % RING_LINES);
  // Worked out before anything is stored, since after a store the compiler would read the format and divide again.
  const leftFirst = firstCellOf(span);
  const leftCells = cellsOf(span);
  const rightFirst = mirroredFirstCell(span);
  const rightCells = mirroredCells(span);
  circle.stroke(row, stored, buffer, leftFirst, leftCells);
  circle.stroke(row, stored, buffer, rightFirst, rightCells);
  drawn.lumaCrc ^= span >> (FIRST_BITS + COUNT_BITS);

  strokes = buffer;
  leftEnd = leftFirst + leftCells;
  leftStart = min(leftFirst, leftEnd - MIN_SEGMENT_CELLS);
  rightStart = rightFirst;
  rightEnd = rightFirst + max(rightCells, MIN_SEGMENT_CELLS);
  copyCells(stored, buffer, leftStart, leftFirst);
  copyCells(stored, buffer, rightFirst + rightCells, rightEnd);
  if (rightStart - leftEnd < MIN_SEGMENT_CELLS) {
    copyCells(stored, buffer, leftEnd, rightStart);
    leftEnd = rightStart;
  }
  return true;
}

/** How many cells `queueStrokes` will queue: none if the line was not drawn. */
export function strokesEnd(): i32 {
  return rightEnd;
}

function queueCells(position: u32, luma: usize, chroma: usize, start: i32, end: i32): u32 {
  return enqueue(position, end - start, luma + 4 * start, chroma + 4 * start);
}

/** Queues the line up to the end of its right stroke, and returns the queue's next position. */
export function queueStrokes(position: u32, line: Drawn): u32 {
  const end = rightEnd;
  if (end === 0) return position;
  rightEnd = 0;
  let at = queueCells(position, line.luma, line.chroma, 0, leftStart);
  at = queueCells(at, strokes, line.chroma, leftStart, leftEnd);
  if (leftEnd < rightStart) at = queueCells(at, line.luma, line.chroma, leftEnd, rightStart);
  return queueCells(at, strokes, line.chroma, rightStart, end);
}
