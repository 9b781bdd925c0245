// Patterns for size, shape and motion. Their middle is the sample at half the width, between the two middle rows.
import { ASPECT_UNIT } from '../../../../build/generated/formats';
import { Component } from '../../../common/video/colour';
import { Scan } from '../../../common/video/format';
import { MOTION_CELLS, MOTION_ROWS, motionCell, motionSteps } from '../../core0-frame/overlay-sizes';
import { OUTLINE_REACH } from '../../core1-batch/circle-strokes';
import { raster } from '../../shared/raster';
import { sceneShow } from '../../shared/scene';
import { brush, brushShape, brushShow, clearTo, fillGrey, greyCode, whiteLine } from '../brush';
import { addCircle } from '../circle';
import { clearRows } from '../overlay-layout';
import { addMotion } from '../overlays';
import { Bar, fillBar, fillBars } from './bars';
import { fillStairs } from './levels';
import { addBursts } from './waves';

const CARD_GREY: i32 = 30;
const MARKER_SAMPLES: i32 = 8;

/** How many samples are as wide as `rows` is high. */
function samplesOf(rows: i32): i32 {
  const aspect = brush.sampleAspect;
  const samples = (abs(rows) * ASPECT_UNIT + aspect / 2) / aspect;
  return rows < 0 ? -samples : samples;
}

/** How many cells of `pitch` rows it takes to reach the side from the middle, with one to spare. */
function cellsEachWay(pitch: i32): i32 {
  return brush.width / 2 / samplesOf(pitch) + 2;
}

function addUprights(pitch: i32, skipped: i32): void {
  for (let cell = -cellsEachWay(pitch); cell <= cellsEachWay(pitch); cell++) {
    const offset = samplesOf(cell * pitch);
    if (abs(offset) >= skipped) whiteLine(brush.width / 2 + offset);
  }
}

/** Each is two rows thick, so that both fields carry it. */
function showCrossLines(pitch: i32): void {
  const id = brushShow(0, 0);
  for (let row = (brush.rows / 2) % pitch; row <= brush.rows; row += pitch) {
    sceneShow(id, row - 1, min(row + 1, brush.rows));
  }
}

export function drawMarkers(): void {
  const fields = raster.format.scan === Scan.Progressive ? 1 : 2;
  clearTo(100);
  brushShow(0, brush.rows);
  clearTo(0);
  whiteLine(0);
  whiteLine(brush.width - 1);
  brushShow(fields, brush.rows - fields);
}

export function drawGrid(): void {
  const pitch = brush.rows / 12;
  clearTo(0);
  addUprights(pitch, 0);
  brushShow(0, brush.rows);
  clearTo(100);
  showCrossLines(pitch);
}

export function drawCheckerboard(): void {
  const pitch = brush.rows / 6;
  const middle = brush.width / 2;
  for (let phase = 0; phase < 2; phase++) {
    for (let cell = -cellsEachWay(pitch); cell < cellsEachWay(pitch); cell++) {
      fillGrey(middle + samplesOf(cell * pitch), middle + samplesOf((cell + 1) * pitch), 100 * ((cell + phase) & 1));
    }
    brushShape();
    const id = brushShow(0, 0);
    for (let band = phase; band < 6; band += 2) sceneShow(id, (band * brush.rows) / 6, ((band + 1) * brush.rows) / 6);
  }
}

/** A ground with a yellow marker just inside each edge of the 4:3 picture. */
function fillCardGround(percent: i32): void {
  const isAnamorphic = brush.sampleAspect !== raster.format.sampleAspect;
  const samples = (raster.format.fourByThreeSamples * (isAnamorphic ? 3 : 4)) / 4;
  const halfWidth = samples > 0 ? samples / 2 : (2 * brush.rows) / 3;
  const left = brush.width / 2 - halfWidth;
  const right = brush.width / 2 + halfWidth;
  clearTo(percent);
  fillBar(left, left + MARKER_SAMPLES, Bar.Yellow, 100);
  fillBar(right - MARKER_SAMPLES, right, Bar.Yellow, 100);
}

export function drawTestCard(): void {
  const radius = clearRows() - OUTLINE_REACH;
  const pitch = (2 * radius) / 7;
  const middle = brush.rows / 2;
  const halfPanel = samplesOf((5 * pitch) / 2);
  const left = brush.width / 2 - halfPanel;

  fillCardGround(CARD_GREY);
  brushShape();
  addUprights(pitch, 0);
  brushShow(0, brush.rows);
  fillCardGround(100);
  brushShape();
  showCrossLines(pitch);

  for (let panel = 0; panel < 3; panel++) {
    fillCardGround(CARD_GREY);
    if (panel === 0) fillBars(left, 2 * halfPanel, 75, false);
    else if (panel === 1) fillGrey(left, left + 2 * halfPanel, 50);
    else fillStairs(left, 2 * halfPanel, 5);
    brushShape();
    if (panel === 1) addBursts(Component.Y, left + MARKER_SAMPLES, left + 2 * halfPanel, 2);
    addUprights(pitch, halfPanel);
    // The bars have the second row of cells above the middle, and the other two panels share the second below it.
    const top = panel === 0 ? middle - 2 * pitch : middle + ((panel + 1) * pitch) / 2;
    brushShow(panel === 2 ? top : top + 1, (panel === 0 ? middle - pitch : middle + 2 * pitch) - 1);
  }
  addCircle(radius, greyCode(CARD_GREY));
}

/** A tick above and below each place that the block stops at; every fifth is longer. */
export function drawMotionScale(): void {
  const top = ((brush.rows - MOTION_ROWS) / 2) & ~1;
  for (let every = 5; every > 0; every -= 4) {
    const length = every === 1 ? MOTION_ROWS : 2 * MOTION_ROWS;
    clearTo(0);
    for (let step = 0; step < motionSteps(); step += every) whiteLine(3 * motionCell(step) + (3 * MOTION_CELLS) / 2);
    brushShow(top - length, top + MOTION_ROWS + length);
  }
  sceneShow(0, top, top + MOTION_ROWS);
  addMotion(top);
}
