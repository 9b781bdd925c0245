// The sizes of the overlays, and the path of the moving block.
import { MIN_SEGMENT_CELLS, raster } from '../shared/raster';

/** The font's rows that digits use. */
export const FIRST_DIGIT_ROW: i32 = 2;
export const DIGIT_ROWS: i32 = 10;
export const MOTION_ROWS: i32 = 32;
export const MOTION_CELLS: i32 = 12;

/** The height of a font pixel. It is even, so that text does not flicker when interlaced. */
export function pixelRows(): i32 {
  return raster.format.fontPixelRows;
}

export function pixelSamples(): i32 {
  return (3 * pixelRows()) / 2;
}

function motionStepCells(): i32 {
  return 2 * ((raster.format.width + 240) / 480);
}

/** How many steps the moving block takes to cross the picture. */
export function motionSteps(): i32 {
  return (raster.activeCells - MOTION_CELLS - 2 * MIN_SEGMENT_CELLS) / motionStepCells() + 1;
}

export function motionCell(step: u32): i32 {
  return MIN_SEGMENT_CELLS + i32(step % u32(motionSteps())) * motionStepCells();
}
