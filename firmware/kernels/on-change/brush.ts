// Painting in R'G'B' and in band-limited shapes, on the painter's canvas, with the levels that the settings call for.
import { COLOUR_UNIT, SINE_BITS } from '../../../build/generated/tables';
import { sine } from '../../common/sine';
import { Component, encodeColour } from '../../common/video/colour';
import { legalCode } from '../../common/video/words';
import { raster } from '../shared/raster';
import { sceneReserve, sceneShow } from '../shared/scene';
import { canvasAt, paintFill, paintShape, paintStore, switchComponentsOff } from './canvas';

export const PERCENT: i32 = COLOUR_UNIT / 100;
/** Pulses are placed and sized in these parts of a sample. */
export const SUBSAMPLES: i32 = 16;
/** The half-amplitude width of a 2T pulse, for a bandwidth of 0.4 of the sample rate. */
export const PULSE_WIDTH: i32 = (5 * SUBSAMPLES) / 2;
export const BELL_BITS: i32 = 14;

@unmanaged
class Brush {
  weights: usize;
  white: i32;
  /** The picture's size. The information strip lies below it. */
  width: i32;
  rows: i32;
  /** Width over height of a sample, in ASPECT_UNITs. */
  sampleAspect: i32;
  isHard: bool;
  allFit: bool;
  rowsUsed: i32;
}

export const brush = changetype<Brush>(memory.data(offsetof<Brush>(), 4));

/** Call it for each new scene. */
export function brushStart(
  weights: usize,
  white: i32,
  rows: i32,
  isHard: bool,
  isAnamorphic: bool,
  componentsOff: i32,
): void {
  brush.weights = weights;
  brush.white = white;
  brush.width = raster.format.width;
  brush.rows = rows;
  brush.sampleAspect = isAnamorphic ? (4 * raster.format.sampleAspect) / 3 : raster.format.sampleAspect;
  brush.isHard = isHard;
  brush.allFit = true;
  brush.rowsUsed = 0;
  switchComponentsOff(componentsOff);
}

export function brushFits(): bool {
  return brush.allFit;
}

/** `sceneReserve`, with a failure noted for `brushFits`. */
export function reserve(bytes: i32): i32 {
  const offset = sceneReserve(bytes);
  if (offset === 0) brush.allFit = false;
  return offset;
}

/** R'G'B' is in COLOUR_UNITs. */
export function brushFill(left: i32, right: i32, red: i32, green: i32, blue: i32): void {
  for (let component = Component.Y; component <= Component.Cr; component++) {
    paintFill(component, left, right, encodeColour(component, brush.weights, brush.white, red, green, blue));
  }
}

export function fillGrey(left: i32, right: i32, percent: i32): void {
  brushFill(left, right, percent * PERCENT, percent * PERCENT, percent * PERCENT);
}

export function clearTo(percent: i32): void {
  fillGrey(0, brush.width, percent);
}

export function greyCode(percent: i32): i32 {
  return encodeColour(Component.Y, brush.weights, brush.white, percent * PERCENT, percent * PERCENT, percent * PERCENT);
}

export function brushShape(): void {
  if (!brush.isHard) paintShape();
}

/** Stores the canvas as a new row, and shows it from picture row `top` up to `bottom`. Returns the row's id. */
export function brushShow(top: i32, bottom: i32): i32 {
  const id = ++brush.rowsUsed;
  if (!paintStore(id)) brush.allFit = false;
  sceneShow(id, top, bottom);
  return id;
}

/** A raised cosine: 2^BELL_BITS where `distance` is 0, half of that at half of `reach`, and 0 from `reach` on. */
export function bell(distance: i32, reach: i32): i32 {
  if (distance >= reach) return 0;
  const cosine = sine(u32(distance) * (0x7fffffff / reach) + (1 << 30));
  return (cosine + (1 << SINE_BITS) + (1 << (SINE_BITS - BELL_BITS))) >> (SINE_BITS + 1 - BELL_BITS);
}

/** A sine-squared pulse from what is on the canvas to `peak`. `width` is at half amplitude. */
export function pulse(component: Component, centre: i32, width: i32, peak: i32): void {
  const end = min((centre + width) / SUBSAMPLES + 1, brush.width);
  for (let x = max((centre - width) / SUBSAMPLES, 0); x < end; x++) {
    const under = i32(load<u16>(canvasAt(component, x)));
    const rise = (peak - under) * bell(abs(x * SUBSAMPLES - centre), width);
    store<u16>(canvasAt(component, x), legalCode(under + ((rise + (1 << (BELL_BITS - 1))) >> BELL_BITS)));
  }
}

/** The thinnest white line: a 2T pulse or, with hard edges, one sample. */
export function whiteLine(x: i32): void {
  pulse(Component.Y, x * SUBSAMPLES, brush.isHard ? SUBSAMPLES : PULSE_WIDTH, brush.white);
}
