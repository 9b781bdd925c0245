// GOST R 53540-2009 section 10, the information strip; and the boxes that go over the picture.
import { GLYPH_COLUMNS, GLYPH_ROWS } from '../../../build/generated/font';
import { INKS_BYTES, Lettering, layOutText, mixInks } from '../../common/text/lettering';
import { Box } from '../core0-frame/boxes';
import * as sizes from '../core0-frame/overlay-sizes';
import { BOX_MARGIN, Overlay, Overlays, overlaysOf, TIMECODE_PLACES } from '../core0-frame/overlays';
import { MIN_SEGMENT_CELLS, Plane, raster, SCRATCH_WORDS } from '../shared/raster';
import { draftScene, sceneShow, setRowPlane } from '../shared/scene';
import { brush, reserve } from './brush';
import { PACKED } from './canvas';
import * as layout from './overlay-layout';

/** Rows of the strip above the caption, and samples on each side of it. */
const CAPTION_TOP: i32 = 4;
const CAPTION_MARGIN: i32 = 2;
const MAX_IDENT_CELLS: i32 = 200;
const BLOCK_SAMPLES: i32 = 24;
const BLOCK_BAND_ROWS: i32 = 4;
const SOLID_COLUMN: usize = memory.data<u16>([0xffff]);

const lettering = changetype<Lettering>(memory.data(offsetof<Lettering>(), 4));

/** Gives the draft its record if it has none. Returns false if there is no room. */
function openOverlays(): bool {
  const draft = draftScene();
  if (draft.overlays === 0) {
    draft.overlays = reserve(offsetof<Overlays>() + Overlay.Count * offsetof<Box>() + INKS_BYTES);
    if (draft.overlays === 0) return false;
    mixInks(overlaysOf(draft).inks, brush.white, brush.isHard);
  }
  lettering.inks = overlaysOf(draft).inks;
  return true;
}

function draftBox(overlay: Overlay): Box {
  return overlaysOf(draftScene()).box(overlay);
}

/** Sizes and centres a box, and reserves `copies` of its drawing. If there is no room the box stays out of use. */
function openBox(box: Box, samples: i32, fontRows: i32, copies: i32): bool {
  box.setCells(max(2 * ((samples + 5) / 6), MIN_SEGMENT_CELLS));
  box.firstCell = ((raster.activeCells - box.cells) / 2) & ~1;
  box.fontRows = fontRows;
  box.isShaped = !brush.isHard;
  box.drawing = reserve(copies * box.drawingBytes);
  if (box.drawing === 0) box.cells = 0;
  return box.drawing !== 0;
}

/** Sets text in `room` samples, with `spareColumns` beside it. It is condensed if it must be, and after that cut. */
function fitText(text: usize, bytes: i32, room: i32, spareColumns: i32): void {
  const narrowest = (sizes.pixelSamples() + 1) / 2;
  lettering.columns = SCRATCH_WORDS;
  lettering.columnCount = layOutText(SCRATCH_WORDS, (room / narrowest - spareColumns) / GLYPH_COLUMNS, text, bytes);
  lettering.pixelSamples = min(room / (lettering.columnCount + spareColumns), sizes.pixelSamples());
}

/** Call it after `overlayTimecode`, which may take the end of the strip. The text is not empty. */
export function overlayCaption(text: usize, bytes: i32): void {
  if (!openOverlays()) return;
  const timecode = draftBox(Overlay.Timecode);
  const room = timecode.top >= brush.rows ? 3 * timecode.firstCell : brush.width;
  fitText(text, bytes, room - 2 * CAPTION_MARGIN, 0);
  lettering.left = (room - lettering.columnCount * lettering.pixelSamples) / 2;
  for (let row = 0; row < GLYPH_ROWS; row++) {
    const id = ++brush.rowsUsed;
    const top = brush.rows + CAPTION_TOP + row * sizes.pixelRows();
    lettering.drawRow(PACKED, raster.activeCells, row);
    if (!setRowPlane(id, Plane.Luma, PACKED)) brush.allFit = false;
    sceneShow(id, top, top + sizes.pixelRows());
  }
}

export function overlayIdent(text: usize, bytes: i32): void {
  if (!openOverlays()) return;
  const box = draftBox(Overlay.Ident);
  fitText(text, bytes, min(brush.width / 2, 3 * MAX_IDENT_CELLS), 2 * BOX_MARGIN - 1);
  if (!openBox(box, (lettering.columnCount + 2 * BOX_MARGIN - 1) * lettering.pixelSamples, GLYPH_ROWS, 1)) return;
  box.top = layout.identTop();
  box.bandRows = sizes.pixelRows();
  lettering.left = (3 * box.cells - (lettering.columnCount - 1) * lettering.pixelSamples) / 2;
  box.draw(draftScene().at(box.drawing), lettering);
}

export function overlayTimecode(inStrip: bool): void {
  if (!openOverlays()) return;
  const box = draftBox(Overlay.Timecode);
  const samples = (TIMECODE_PLACES * GLYPH_COLUMNS + 2 * BOX_MARGIN - 1) * sizes.pixelSamples();
  // One plan's digits are on the pins while the other's are drawn.
  if (!openBox(box, samples, sizes.DIGIT_ROWS, 2)) return;
  box.bandRows = sizes.pixelRows();
  box.firstFontRow = sizes.FIRST_DIGIT_ROW;
  box.top = inStrip ? brush.rows + CAPTION_TOP + (sizes.FIRST_DIGIT_ROW - 1) * box.bandRows : layout.timecodeTop();
  box.coversBlack = inStrip;
  if (inStrip) box.isShaped = false;
  if (inStrip) box.firstCell = raster.activeCells - MIN_SEGMENT_CELLS - box.cells;
}

/** Adds the moving block, unless the pattern has put it somewhere already. */
export function addMotion(top: i32): void {
  if (!openOverlays()) return;
  const box = draftBox(Overlay.Motion);
  if (box.cells > 0 || !openBox(box, 3 * sizes.MOTION_CELLS, sizes.MOTION_ROWS / BLOCK_BAND_ROWS - 2, 1)) return;
  box.top = top;
  box.isBlock = true;
  box.bandRows = BLOCK_BAND_ROWS;
  lettering.columns = SOLID_COLUMN;
  lettering.columnCount = 1;
  lettering.pixelSamples = BLOCK_SAMPLES;
  lettering.left = (3 * box.cells - BLOCK_SAMPLES) / 2;
  box.draw(draftScene().at(box.drawing), lettering);
  draftScene().animated = true;
}

export function overlayMotion(): void {
  addMotion(layout.motionTop());
}

/** Has every other frame show row `id` on the picture's first line. */
export function alternateFirstLine(id: i32): void {
  if (!openOverlays()) return;
  overlaysOf(draftScene()).alternateRow = id;
  draftScene().animated = true;
}
