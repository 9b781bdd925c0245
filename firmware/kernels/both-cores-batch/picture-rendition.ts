// The rendition that is loaded: where its rows go in the raster, and how the workspace is shared out for it.

import * as layout from '../../../board/storage/picture-layout';
import { BATCH_LINES, WORKSPACE_BYTES } from '../../../build/generated/board';
import { cellWord, shortCell } from '../../common/video/cells';
import { lineOfRow, Scan } from '../../common/video/format';
import { raster } from '../shared/raster';
import { WORKSPACE } from '../shared/workspace';
import { loadBands } from './picture-bands';
import { decodePairs, decodeRow, headBytes, headCells, lineBytes, PAIR_STEP_BYTES } from './picture-decode';
import { configureStream } from './picture-stream';

/** The batch on the pins, the line before it, and the batch that core 1 is at. */
const LINES_AFTER_CORE_0: u32 = 2 * BATCH_LINES + 1;

@unmanaged
class StoredPlane {
  coding: u32;
  rowBytes: u32;
  /** How many steps of `decodePairs` a row has. */
  steps: u32;
  evenTables: usize;
  oddTables: usize;
  /** A ring of decoded lines. */
  lines: usize;
  lineCount: u32;

  line(index: u32): usize {
    return this.lines + (index % this.lineCount) * rendition.lineBytes;
  }

  decodeSteps(row: usize, line: usize, first: u32, end: u32): void {
    decodePairs(row, line, this.evenTables, this.oddTables, first, end);
    if (end === this.steps) endLine(line);
  }

  decodePart(row: usize, bytes: u32, line: usize): void {
    decodeRow(this.coding, row, row + bytes, line, this.evenTables, this.oddTables);
  }

  decode(row: usize, line: usize): void {
    if (this.coding === layout.CODING_PAIR_10) {
      this.decodeSteps(row, line, 0, this.steps);
      return;
    }
    this.decodePart(row, this.rowBytes, line);
    endLine(line);
  }
}

/** A line of 1280 samples ends with a cell of two. */
function endLine(line: usize): void {
  if (rendition.shortCellAt === 0) return;
  const cell = load<u32>(line + rendition.shortCellAt);
  store<u32>(line + rendition.shortCellAt, shortCell(cellWord(cell, 0), cellWord(cell, 1)));
}

/** Stored rows are numbered in the order in which they are sent. A field's lie on lines that follow each other. */
@unmanaged
export class Field {
  firstLine: i32;
  firstRow: i32;
  rows: i32;
  /** The row of the picture that the first of them is, and the step to the next. */
  top: i32;
  step: i32;

  /** The stored row of a line or, where it has none, the nearest. */
  rowFrom(line: i32): i32 {
    return this.firstRow + min(max(line - this.firstLine, 0), this.rows);
  }
}

@unmanaged
class Rendition {
  /** Where its entry lies in flash. */
  entry: usize;
  recordRows: u32;
  /** How many of each batch's luma rows core 0 decodes. */
  core0Rows: u32;
  /** How much it decodes of the row after those, as stored and as cells. */
  headBytes: u32;
  headLineBytes: u32;
  lineBytes: u32;
  /** The place in a line of its short cell; 0 if it has none. */
  shortCellAt: u32;
  /** The place in a record of its CRC words. */
  crcsAt: u32;
}

export const rendition = changetype<Rendition>(memory.data(offsetof<Rendition>(), 4));
export const luma = changetype<StoredPlane>(memory.data(offsetof<StoredPlane>(), 4));
export const chroma = changetype<StoredPlane>(memory.data(offsetof<StoredPlane>(), 4));
const firstField = changetype<Field>(memory.data(offsetof<Field>(), 4));
const secondField = changetype<Field>(memory.data(offsetof<Field>(), 4));

/** Fields are more than a batch apart, so a batch has rows of one at most. */
export function fieldOfBatch(firstLine: i32): Field {
  return firstLine + BATCH_LINES > secondField.firstLine ? secondField : firstField;
}

/** Returns the end of the plane's tables. */
function describePlane(plane: StoredPlane, fields: usize, tables: usize): usize {
  const bytes = load<u32>(fields, layout.PLANE_TABLES_BYTES);
  plane.coding = load<u32>(fields, layout.PLANE_CODING);
  plane.rowBytes = load<u32>(fields, layout.PLANE_ROW_BYTES);
  plane.steps = (plane.rowBytes + PAIR_STEP_BYTES - 1) / PAIR_STEP_BYTES;
  plane.evenTables = tables;
  plane.oddTables = plane === chroma || plane.coding === layout.CODING_PAIR_10 ? tables + bytes / 2 : tables;
  return tables + bytes;
}

/** Gives a field every `step`th row from `top` up to `bottom`, and returns the first stored row of the next record. */
function placeField(field: Field, firstRow: i32, top: i32, bottom: i32, step: i32): i32 {
  field.firstLine = lineOfRow(raster.format, top);
  field.firstRow = firstRow;
  field.rows = (bottom - top + step - 1) / step;
  field.top = top;
  field.step = step;
  return firstRow + ((field.rows + rendition.recordRows - 1) / rendition.recordRows) * rendition.recordRows;
}

/** Returns the count of records. */
function placeRows(top: i32, bottom: i32): i32 {
  const isProgressive = raster.format.scan === Scan.Progressive;
  let end = placeField(firstField, 0, isProgressive ? top : (top + 1) & ~1, bottom, isProgressive ? 1 : 2);
  if (isProgressive) secondField.firstLine = i32.MAX_VALUE;
  else end = placeField(secondField, end, top | 1, bottom, 2);
  return end / rendition.recordRows;
}

/** Returns the end of the decoded lines, which come first in the workspace. */
function placeLines(recordRows: u32, lumaCoding: u32): usize {
  const cells = raster.activeCells;
  rendition.lineBytes = lineBytes(cells);
  rendition.shortCellAt = 3 * cells === raster.format.width ? 0 : 4 * (cells - 1);
  // Where rows have their own chroma, core 1 decodes it. At 100 frames/s a line leaves it a little too short of time.
  rendition.core0Rows = recordRows === 1 ? 2 : 1;
  rendition.headBytes = raster.format.nominalFrameRate === 100 ? headBytes(lumaCoding) : 0;
  rendition.headLineBytes = 4 * headCells(lumaCoding);
  luma.lines = WORKSPACE;
  luma.lineCount = LINES_AFTER_CORE_0 + rendition.core0Rows + u32(rendition.headBytes > 0);
  chroma.lines = luma.lines + luma.lineCount * rendition.lineBytes;
  // Shared chroma lasts from core 0's batch to the pins, and core 0 works up to a record ahead.
  const sharedLines = 2 + (3 * BATCH_LINES - 1 + recordRows - 1) / recordRows;
  chroma.lineCount = recordRows === 1 ? LINES_AFTER_CORE_0 : sharedLines;
  return chroma.lines + chroma.lineCount * rendition.lineBytes;
}

/** `bands` is the entry's RENDITION_BANDS_OFFSET. Call it only while the stream is stopped. */
export function loadRendition(section: usize, entry: usize, bands: u32): void {
  const recordRows = load<u32>(entry, layout.RENDITION_RECORD_ROWS);
  const top = load<i32>(entry, layout.RENDITION_TOP);
  rendition.entry = entry;
  rendition.recordRows = recordRows;
  const recordCount = placeRows(top, top + load<i32>(entry, layout.RENDITION_ROWS));

  const tables = placeLines(recordRows, load<u32>(entry + layout.RENDITION_LUMA, layout.PLANE_CODING));
  const chromaTables = describePlane(luma, entry + layout.RENDITION_LUMA, tables);
  const ring = describePlane(chroma, entry + layout.RENDITION_CHROMA, chromaTables);
  memory.copy(tables, section + load<u32>(entry, layout.RENDITION_TABLES_OFFSET), ring - tables);
  if (bands !== 0) loadBands(section, section + bands);

  rendition.crcsAt = chroma.rowBytes + recordRows * luma.rowBytes;
  const recordBytes = rendition.crcsAt + (bands === 0 ? 0 : 4 * (1 + recordRows));
  const records = section + load<u32>(entry, layout.RENDITION_RECORDS_OFFSET);
  configureStream(records, recordBytes, recordCount, ring, WORKSPACE + WORKSPACE_BYTES - ring);
}
