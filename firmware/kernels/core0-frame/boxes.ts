// A box is white lettering on black that DMA takes in place of a part of each of its lines.

import { Lettering } from '../../common/text/lettering';
import { crcCells } from '../../common/video/crc18';
import { lineOfRow } from '../../common/video/format';
import { crcInLine, Plan, placeBox } from '../shared/plan';
import { blankPlane, Plane, raster } from '../shared/raster';
import { MAX_ROWS } from '../shared/scene';

/** No CRC-18 has this value. */
const UNKNOWN_CRC: u32 = 0xffffffff;
/** For each row of the scene, the CRC of the luma that the box covers, and what the box does to the chroma's. */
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
  blackCrc: u32;
  greyCrc: u32;

  get rowBytes(): i32 {
    return 4 * (this.cells + 1);
  }

  get drawingBytes(): i32 {
    return this.fontRows * this.rowBytes;
  }

  setCells(cells: i32): void {
    this.cells = cells;
    this.blackCrc = crcCells(blankPlane(Plane.Luma), cells);
    this.greyCrc = crcCells(blankPlane(Plane.Chroma), cells);
  }

  draw(drawing: usize, lettering: Lettering): void {
    for (let row = 0; row < this.fontRows; row++) {
      const cells = drawing + row * this.rowBytes;
      lettering.drawRow(cells, this.cells, this.firstFontRow + row);
      if (raster.crc) store<u32>(cells + 4 * this.cells, crcCells(cells, this.cells));
    }
  }

  /** Cuts every `rowStep`th row of the box, from `firstRow`, into the plan at `firstCell`. */
  cut(plan: Plan, drawing: usize, firstCell: i32, firstRow: i32, rowStep: i32): void {
    if (raster.crc) memory.fill(COVERED, 0xff, MAX_ROWS * 8);
    for (let row = firstRow, end = (this.fontRows + 2) * this.bandRows; row < end; row += rowStep) {
      const fontRow = row / this.bandRows - 1;
      const isBlack = u32(fontRow) >= u32(this.fontRows);
      const luma = isBlack ? blankPlane(Plane.Luma) : drawing + fontRow * this.rowBytes;
      const line = lineOfRow(raster.format, this.top + row);
      if (placeBox(plan, line, luma, false, firstCell, this.cells) && raster.crc) {
        this.mendCrcs(plan, line, isBlack ? this.blackCrc : load<u32>(luma + 4 * this.cells));
      }
    }
  }

  /** `cutIn` would read the box, and what it covers, again for every band. That takes too long for each frame. */
  private mendCrcs(plan: Plan, line: i32, lumaCrc: u32): void {
    const content = plan.contentAt(line);
    const covered = COVERED + 8 * i32(content.under);
    const firstCell = i32(content.boxFirstCell);
    const endCell = firstCell + this.cells;
    if (this.coversBlack) {
      content.lumaCrc ^= crcInLine(this.blackCrc ^ lumaCrc, endCell);
      return;
    }
    if (load<u32>(covered) === UNKNOWN_CRC) {
      store<u32>(covered, crcCells(content.luma + 4 * firstCell, this.cells));
      store<u32>(covered, crcInLine(crcCells(content.chroma + 4 * firstCell, this.cells) ^ this.greyCrc, endCell), 4);
    }
    content.lumaCrc ^= crcInLine(load<u32>(covered) ^ lumaCrc, endCell);
    content.chromaCrc ^= load<u32>(covered, 4);
  }
}
