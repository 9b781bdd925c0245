// The rendition that is loaded: where its rows go in the raster, and how the workspace is shared out for it.

import * as layout from '../../../board/storage/picture-layout';
import { BATCH_LINES, WORKSPACE_BYTES } from '../../../build/generated/board';
import { lineOfRow, Scan } from '../../common/video/format';
import { raster } from '../shared/raster';
import { WORKSPACE } from '../shared/workspace';
import { decodeRow, LINE_BYTES } from './picture-decode';
import { configureStream } from './picture-stream';

/** One batch is on the pins, core 1 is at the next and core 0 at a third. */
export const LINES_IN_HAND: u32 = 3 * BATCH_LINES + 1;
/** Core 0 decodes chroma only where lines share it, so two batches' worth is enough. */
const CHROMA_BUFFERS: u32 = 2 * BATCH_LINES + 1;
/** The workspace holds luma lines, chroma lines, the tables, and in what is left the stream's ring. */
const CHROMA_LINES: usize = WORKSPACE + LINES_IN_HAND * LINE_BYTES;
const TABLES: usize = CHROMA_LINES + CHROMA_BUFFERS * LINE_BYTES;

export function lumaLine(serial: u32): usize {
  return WORKSPACE + (serial % LINES_IN_HAND) * LINE_BYTES;
}

export function chromaLine(record: u32): usize {
  return CHROMA_LINES + (record % CHROMA_BUFFERS) * LINE_BYTES;
}

@unmanaged
export class StoredPlane {
  coding: u32;
  rowBytes: u32;
  evenTables: usize;
  oddTables: usize;

  decode(row: usize, line: usize): void {
    decodeRow(this.coding, row, row + this.rowBytes, line, this.evenTables, this.oddTables);
  }
}

/** Rows are numbered in the order in which they are sent. */
@unmanaged
export class Rendition {
  /** Where its entry lies in flash. */
  entry: usize;
  rows: i32;
  recordRows: i32;
  firstLine: i32;
  firstFieldRows: i32;
  secondFieldLine: i32;

  /** The number of a line's row or, where it has none, of the next row to be sent. */
  rowFrom(line: i32): i32 {
    if (line < this.secondFieldLine) return min(max(line - this.firstLine, 0), this.firstFieldRows);
    return min(this.firstFieldRows + line - this.secondFieldLine, this.rows);
  }

  lineOf(row: i32): i32 {
    return row < this.firstFieldRows ? this.firstLine + row : this.secondFieldLine + row - this.firstFieldRows;
  }
}

export const rendition = changetype<Rendition>(memory.data(offsetof<Rendition>(), 4));
export const luma = changetype<StoredPlane>(memory.data(offsetof<StoredPlane>(), 4));
export const chroma = changetype<StoredPlane>(memory.data(offsetof<StoredPlane>(), 4));

/** Returns the end of the plane's tables. */
function describePlane(plane: StoredPlane, fields: usize, tables: usize, isChroma: bool): usize {
  const bytes = load<u32>(fields, layout.PLANE_TABLES_BYTES);
  plane.coding = load<u32>(fields, layout.PLANE_CODING);
  plane.rowBytes = load<u32>(fields, layout.PLANE_ROW_BYTES);
  plane.evenTables = tables;
  plane.oddTables = isChroma ? tables + bytes / 2 : tables;
  return tables + bytes;
}

function placeRows(top: i32, rows: i32): void {
  const format = raster.format;
  const isProgressive = format.scan === Scan.Progressive;
  const firstEven = (top + 1) & ~1;
  rendition.rows = rows;
  rendition.firstLine = lineOfRow(format, isProgressive ? top : firstEven);
  rendition.firstFieldRows = isProgressive ? rows : (top + rows + 1 - firstEven) / 2;
  rendition.secondFieldLine = isProgressive ? format.lines + 1 : lineOfRow(format, top | 1);
}

/** Call it only while the stream is stopped. */
export function loadRendition(section: usize, entry: usize): void {
  const rows = load<i32>(entry, layout.RENDITION_ROWS);
  const recordRows = load<i32>(entry, layout.RENDITION_RECORD_ROWS);
  rendition.entry = entry;
  rendition.recordRows = recordRows;
  placeRows(load<i32>(entry, layout.RENDITION_TOP), rows);

  const chromaTables = describePlane(luma, entry + layout.RENDITION_LUMA, TABLES, false);
  const ring = describePlane(chroma, entry + layout.RENDITION_CHROMA, chromaTables, true);
  memory.copy(TABLES, section + load<u32>(entry, layout.RENDITION_TABLES_OFFSET), ring - TABLES);

  const records = section + load<u32>(entry, layout.RENDITION_RECORDS_OFFSET);
  const recordBytes = chroma.rowBytes + recordRows * luma.rowBytes;
  configureStream(records, recordBytes, (rows + recordRows - 1) / recordRows, ring, WORKSPACE + WORKSPACE_BYTES - ring);
}
