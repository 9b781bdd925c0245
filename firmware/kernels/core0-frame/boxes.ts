// A box is white lettering on black that DMA takes in place of a part of each of its lines.

import { Lettering } from '../../common/text/lettering';
import { crcCells } from '../../common/video/crc18';
import { lineOfRow } from '../../common/video/format';
import { Source } from '../../common/video/scene-types';
import { Content, crcChange, crcInLine, Plan, placeBox } from '../shared/plan';
import { blankPlane, Plane, raster } from '../shared/raster';
import { MAX_ROWS, Scene } from '../shared/scene';
import { copySides, drawBackdrop, spareCells, spareCopy } from './box-sides';

/** How often the row beneath a box may change, from its top to its bottom. Shaping more would take too long. */
const MOST_CHANGES: i32 = 4;

/** No CRC-18 has this value. */
const UNKNOWN_CRC: u32 = 0xffffffff;
/** For each row of the scene, the CRC of what a line with no lettering changes in its luma, and what it does to the chroma's. */
const COVERED: usize = memory.data(MAX_ROWS * 8, 4);

/** Its bands are rows of the font, with a black band above them and another below. */
@unmanaged
export class Box {
  /** The picture row of the upper black band. It is even, so that both fields carry each band. */
  top: i32;
  bandRows: i32;
  firstFontRow: i32;
  fontRows: i32;
  /** Both are even, so that no pair of Cb and Cr is split. A box that is not in use has no cells. */
  firstCell: i32;
  cells: i32;
  /** Where the font rows lie in the scene. Each is its cells, then their CRC. */
  drawing: i32;
  /** In the strip it lies on many rows, but all are black there. */
  coversBlack: bool;
  /** Whether its sides fade into the rows beneath, where they can. */
  isShaped: bool;
  /** The moving block's font rows are all alike. Its drawing is on the pins in several places, so cannot hold the sides. */
  isBlock: bool;
  blackCrc: u32;

  get rows(): i32 {
    return (this.fontRows + 2) * this.bandRows;
  }

  get rowBytes(): i32 {
    return 4 * (this.cells + 1);
  }

  get drawingBytes(): i32 {
    return this.fontRows * this.rowBytes;
  }

  setCells(cells: i32): void {
    this.cells = cells;
    this.blackCrc = crcCells(blankPlane(Plane.Luma), cells);
  }

  draw(drawing: usize, lettering: Lettering): void {
    for (let row = 0; row < this.fontRows; row++) {
      const cells = drawing + row * this.rowBytes;
      lettering.drawRow(cells, this.cells, this.firstFontRow + row);
      // The sides will take the end cells, which only the widest characters reach into.
      if (this.isShaped) copySides(cells, blankPlane(Plane.Luma), this.cells);
      if (raster.crc) store<u32>(cells + 4 * this.cells, crcCells(cells, this.cells));
    }
  }

  /** Whether there is time and memory for shaped sides. The rows of a photograph are not known until they go out. */
  private canShape(scene: Scene, firstRow: i32, rowStep: i32): bool {
    if (!this.isShaped || scene.source === Source.Picture) return false;
    let changes = 0;
    for (let row = this.top + firstRow + rowStep, end = this.top + this.rows; row < end; row += rowStep) {
      changes += i32(scene.rowIdAt(row) !== scene.rowIdAt(row - rowStep));
    }
    // Each change takes a backdrop's two planes, and a copy of the font row that it falls in.
    const lines = 2 + 3 * changes + i32(this.isBlock);
    return changes <= MOST_CHANGES && lines * this.cells <= spareCells();
  }

  /** Cuts every `rowStep`th row of the box, from `firstRow`, into the plan at `firstCell`. */
  cut(plan: Plan, drawing: usize, firstCell: i32, firstRow: i32, rowStep: i32): void {
    if (raster.crc) memory.fill(COVERED, 0xff, MAX_ROWS * 8);
    const cells = this.cells;
    const shapes = this.canShape(plan.scene, firstRow, rowStep);
    let backdrop = blankPlane(Plane.Luma);
    let lastBand = -1;
    let lastUnder = -1;
    let lastId = 0;
    for (let row = firstRow, end = this.rows; row < end; row += rowStep) {
      let band = row / this.bandRows;
      if (this.isBlock && band <= this.fontRows) band = min(band, 1);
      const line = lineOfRow(raster.format, this.top + row);
      const under = plan.contentIdAt(line);
      if (band === lastBand && under === lastUnder) {
        plan.setContentId(line, lastId);
        continue;
      }
      if (shapes && under !== lastUnder) backdrop = drawBackdrop(plan.content(under), firstCell, cells);
      let luma = backdrop;
      let letteringCrc: u32 = 0;
      if (u32(band - 1) < u32(this.fontRows)) {
        luma = drawing + (band - 1) * this.rowBytes;
        letteringCrc = load<u32>(luma + 4 * cells) ^ this.blackCrc;
        if (shapes && (this.isBlock || band === lastBand)) luma = spareCopy(luma, cells);
        if (this.isShaped) copySides(luma, backdrop, cells);
      }
      const chromaOffset = shapes ? (i32(backdrop - luma) >> 2) + cells : 0;
      if (placeBox(plan, line, luma, chromaOffset, firstCell, cells) && raster.crc) {
        this.mendCrcs(plan.contentAt(line), backdrop, letteringCrc);
      }
      lastBand = band;
      lastUnder = under;
      lastId = plan.contentIdAt(line);
    }
  }

  /** `cutIn` would read the box, and what it covers, again for every band. That takes too long for each frame. */
  private mendCrcs(content: Content, backdrop: usize, letteringCrc: u32): void {
    const covered = COVERED + 8 * i32(content.under);
    const firstCell = i32(content.boxFirstCell);
    const endCell = firstCell + this.cells;
    if (this.coversBlack) {
      content.lumaCrc ^= crcInLine(letteringCrc, endCell);
      return;
    }
    if (load<u32>(covered) === UNKNOWN_CRC) {
      const chromaCrc = crcChange(content.chroma + 4 * firstCell, content.boxChroma, this.cells);
      store<u32>(covered, crcChange(content.luma + 4 * firstCell, backdrop, this.cells));
      store<u32>(covered, crcInLine(chromaCrc, endCell), 4);
    }
    content.lumaCrc ^= crcInLine(load<u32>(covered) ^ letteringCrc, endCell);
    content.chromaCrc ^= load<u32>(covered, 4);
  }
}
