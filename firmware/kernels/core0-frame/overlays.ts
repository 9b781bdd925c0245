// Lays the ident, the time code and the moving block over each frame.
import { GLYPH_COLUMNS } from '../../../build/generated/font';
import { TimecodePart, timecodePart } from '../../common/ancillary/timecode';
import { CHARACTER_BYTES, Lettering, putGlyph } from '../../common/text/lettering';
import { Scan } from '../../common/video/format';
import { Plan } from '../shared/plan';
import { raster } from '../shared/raster';
import { Scene } from '../shared/scene';
import { openSpareCells } from './box-sides';
import { Box } from './boxes';
import * as sizes from './overlay-sizes';

/** Font pixels of black before a box's text. One fewer follows it, since a character ends in a blank column. */
export const BOX_MARGIN: i32 = 2;
export const TIMECODE_PLACES: i32 = 11;

export const enum Overlay {
  Ident,
  Timecode,
  Motion,
  Count,
}

/** A scene's record. Its boxes follow it, then the inks. */
@unmanaged
export class Overlays {
  /** If not 0, the row that takes the place of the picture's first on every other frame. */
  alternateRow: i32;

  box(overlay: Overlay): Box {
    return changetype<Box>(changetype<usize>(this) + offsetof<Overlays>() + overlay * offsetof<Box>());
  }

  get inks(): usize {
    return changetype<usize>(this.box(Overlay.Count));
  }
}

/** The composer interrupts painting, so the time code has its own. */
const digits = changetype<Lettering>(memory.data(offsetof<Lettering>(), 4));
const DIGIT_COLUMNS: usize = memory.data(TIMECODE_PLACES * CHARACTER_BYTES, 4);

export function overlaysOf(scene: Scene): Overlays {
  return changetype<Overlays>(scene.at(scene.overlays));
}

function composeTimecode(plan: Plan, box: Box, inks: usize): void {
  let place = 0;
  for (let part = TimecodePart.Hours; part <= TimecodePart.Frames; part++) {
    const value = timecodePart(plan.timecode, part, raster.format.nominalFrameRate);
    place = putGlyph(DIGIT_COLUMNS, place, TIMECODE_PLACES, 0x30 + value / 10);
    place = putGlyph(DIGIT_COLUMNS, place, TIMECODE_PLACES, 0x30 + (value % 10));
    place = putGlyph(DIGIT_COLUMNS, place, TIMECODE_PLACES, 0x3a);
  }
  digits.columns = DIGIT_COLUMNS;
  digits.columnCount = TIMECODE_PLACES * GLYPH_COLUMNS;
  digits.pixelSamples = sizes.pixelSamples();
  digits.left = BOX_MARGIN * digits.pixelSamples;
  digits.inks = inks;
  const drawing = plan.scene.at(box.drawing + plan.index * box.drawingBytes);
  box.draw(drawing, digits);
  box.cut(plan, drawing, box.firstCell, 0, 1);
}

function composeMotion(plan: Plan, box: Box): void {
  const fields = raster.format.scan === Scan.Interlaced ? 2 : 1;
  for (let field = 0; field < fields; field++) {
    box.cut(plan, plan.scene.at(box.drawing), sizes.motionCell(plan.frame * fields + field), field, fields);
  }
}

/** Cuts the scene's boxes into the plan. */
export function composeOverlays(plan: Plan): void {
  if (plan.scene.overlays === 0) return;
  const overlays = overlaysOf(plan.scene);
  openSpareCells(plan);
  const ident = overlays.box(Overlay.Ident);
  if (overlays.alternateRow > 0 && plan.frame & 1)
    plan.setContentId(raster.format.firstActiveOne, overlays.alternateRow);
  if (ident.cells > 0) ident.cut(plan, plan.scene.at(ident.drawing), ident.firstCell, 0, 1);
  if (overlays.box(Overlay.Timecode).cells > 0) composeTimecode(plan, overlays.box(Overlay.Timecode), overlays.inks);
  if (overlays.box(Overlay.Motion).cells > 0) composeMotion(plan, overlays.box(Overlay.Motion));
}
