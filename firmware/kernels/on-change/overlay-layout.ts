import { DIGIT_ROWS, MOTION_ROWS, pixelRows } from '../core0-frame/overlay-sizes';
import { brush } from './brush';

const GAP_ROWS: i32 = 4;

export function identTop(): i32 {
  return (brush.rows / 20) & ~1;
}

export function timecodeTop(): i32 {
  return (brush.rows - identTop() - (DIGIT_ROWS + 2) * pixelRows()) & ~1;
}

export function motionTop(): i32 {
  return timecodeTop() - GAP_ROWS - MOTION_ROWS;
}

/** How many rows on each side of the picture's middle no box lies on. */
export function clearRows(): i32 {
  return motionTop() - (brush.rows + 1) / 2;
}
