// Works out, once for each scene, where the test card's circle crosses each row. Core 1 draws it from that.

import { ASPECT_UNIT } from '../../../build/generated/formats';
import { fullCell } from '../../common/video/cells';
import { Component } from '../../common/video/colour';
import { crcCell, crcMultiply, crcShiftFactor } from '../../common/video/crc18';
import { Source } from '../../common/video/scene-types';
import {
  Circle,
  COUNT_BITS,
  cellsOf,
  FIRST_BITS,
  FRACTION_BITS,
  firstCellOf,
  HALF_TABLE,
  LEVELS_PER_ROW,
  mirroredCells,
  mirroredFirstCell,
  OUTLINE_REACH,
  REACH_LEVELS,
  TABLE_BYTES,
} from '../core1-batch/circle-strokes';
import { crcChange } from '../shared/plan';
import { CRC_HEADER_WORDS, Plane, raster, SCRATCH_WORDS } from '../shared/raster';
import { draftScene, sceneRowSource } from '../shared/scene';
import { BELL_BITS, bell, brush, reserve } from './brush';
import { isComponentOn, PACKED } from './canvas';

function findSpans(circle: Circle): void {
  const reach = REACH_LEVELS << FRACTION_BITS;
  const middle = brush.width / 2;
  let inner = 0;
  let outer = 0;
  for (let row = 0; 2 * row < circle.rows; row++) {
    const distance = circle.distanceAt(row);
    while (distance + circle.perSample * inner * inner < -reach) inner++;
    while (distance + circle.perSample * outer * outer < reach) outer++;
    const firstCell = (middle - outer) / 3;
    const span = firstCell | (((middle - inner) / 3 + 1 - firstCell) << FIRST_BITS);
    store<u32>(circle.spanAt(row), span);
    store<u32>(circle.spanAt(circle.rows - 1 - row), span);
  }
}

/** SCRATCH_WORDS holds, for each cell, the factor that moves a CRC from just before it to the end of the header. */
function crcOfStroke(stored: usize, firstCell: i32, cells: i32): u32 {
  const change = crcChange(stored + 4 * firstCell, PACKED + 4 * firstCell, cells);
  return crcMultiply(change, load<u32>(SCRATCH_WORDS + 4 * (firstCell + cells)));
}

function addCrcs(circle: Circle): void {
  const draft = draftScene();
  const lastCell = raster.activeCells - 1;
  let factor = crcShiftFactor(brush.width - 3 * lastCell + CRC_HEADER_WORDS);
  for (let cell = lastCell; cell >= 0; cell--, factor = crcCell(factor, 0))
    store<u32>(SCRATCH_WORDS + 4 * cell, factor);
  for (let row = 0; row < circle.rows; row++) {
    const span = load<u32>(circle.spanAt(row));
    const stored = draft.cells(Plane.Luma, draft.row(draft.rowIdAt(circle.top + row)).lumaPlane);
    circle.strokeSpan(row, stored, PACKED, span);
    const left = crcOfStroke(stored, firstCellOf(span), cellsOf(span));
    const right = crcOfStroke(stored, mirroredFirstCell(span), mirroredCells(span));
    store<u32>(circle.spanAt(row), span | ((left ^ right) << (FIRST_BITS + COUNT_BITS)));
  }
}

/** Lays a white circle over the middle of the finished draft. It crosses nothing darker than the luma `ground`. */
export function addCircle(radiusRows: i32, ground: i32): void {
  if (!isComponentOn(Component.Y)) return;
  const draft = draftScene();
  const rows = 2 * (radiusRows + OUTLINE_REACH) - (brush.rows & 1);
  draft.circle = reserve(offsetof<Circle>() + TABLE_BYTES + 4 * rows);
  if (draft.circle === 0) return;
  const circle = changetype<Circle>(draft.at(draft.circle));
  const aspect = brush.sampleAspect;
  circle.top = (brush.rows - rows) / 2;
  circle.rows = rows;
  circle.groundCell = fullCell(ground, ground, ground);
  circle.perHalfRow = (LEVELS_PER_ROW << FRACTION_BITS) / (8 * radiusRows);
  circle.perSample = u32(4 * circle.perHalfRow * aspect * aspect) / u32(ASPECT_UNIT * ASPECT_UNIT);
  circle.atCentre = -4 * circle.perHalfRow * radiusRows * radiusRows;
  for (let level = -HALF_TABLE; level < HALF_TABLE; level++) {
    const halves = abs(2 * level + 1);
    const share = brush.isHard ? i32(halves < REACH_LEVELS) << BELL_BITS : bell(halves, 2 * REACH_LEVELS);
    store<u16>(circle.levels + 2 * level, ground + (((brush.white - ground) * share) >> BELL_BITS));
  }
  findSpans(circle);
  if (raster.crc) addCrcs(circle);
  for (let id = 1; id <= brush.rowsUsed; id++) sceneRowSource(id, Source.Circle);
}
