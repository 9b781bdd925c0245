// The canvas: one line of Y, Cb and Cr codes, all at the luma rate, that is painted and then stored as a row.
// Chroma is thinned out only when it is packed, after its edges have been shaped, so they stay centred on luma's.
// Every function takes any arguments without harm, because apps reach them.
import { MAX_WIDTH } from '../../../build/generated/formats';
import {
  CHROMA_EDGE_REACH,
  CHROMA_EDGE_TAPS,
  LUMA_EDGE_REACH,
  LUMA_EDGE_TAPS,
  TAP_BITS,
} from '../../../build/generated/tables';
import { packCells } from '../../common/video/cells';
import { Component } from '../../common/video/colour';
import { legalCode, NO_COLOUR } from '../../common/video/words';
import { blankPlane, PLANE_BYTES, Plane, raster, SCRATCH_WORDS } from '../shared/raster';
import { MAX_ROWS, setRowPlane } from '../shared/scene';

const CANVAS: usize = memory.data(3 * 2 * MAX_WIDTH, 4);
/** A plane's cells on their way into the scene. */
export const PACKED: usize = memory.data(PLANE_BYTES, 4);

let componentsOff = 0;

/** Bit n is for Component n. `paintStore` stores black, or no colour, in place of a component that is off. */
export function switchComponentsOff(bits: i32): void {
  componentsOff = bits;
}

export function isComponentOn(component: Component): bool {
  return ((componentsOff >> component) & 1) === 0;
}

/** The address of a sample. Only legal codes are ever stored there. */
export function canvasAt(component: Component, x: i32): usize {
  return CANVAS + 2 * (min<u32>(component, Component.Cr) * MAX_WIDTH + x);
}

/** Sets the samples from `left` up to, but without, `right`. */
export function paintFill(component: Component, left: i32, right: i32, code: i32): void {
  const legal = legalCode(code);
  const line = canvasAt(component, 0);
  for (let x = max(left, 0), end = min(right, raster.format.width); x < end; x++) store<u16>(line + 2 * x, legal);
}

/** A straight line whose first sample is `first` and whose last is `last`. */
export function paintRamp(component: Component, left: i32, right: i32, first: i32, last: i32): void {
  const from = legalCode(first);
  const to = legalCode(last);
  const start = max(left, -MAX_WIDTH);
  const steps = max(min(max(right, 0), 2 * MAX_WIDTH) - 1 - start, 1);
  for (let x = max(start, 0), end = min(right, raster.format.width); x < end; x++) {
    const step = x - start;
    store<u16>(canvasAt(component, x), (from * (steps - step) + to * step + steps / 2) / steps);
  }
}

function filtered(x: i32, taps: usize, reach: i32): i32 {
  const last = raster.format.width - 1;
  let sum = 1 << (TAP_BITS - 1);
  for (let tap = -reach; tap <= reach; tap++) {
    sum += i32(load<i16>(taps + 2 * (tap + reach))) * i32(load<u16>(SCRATCH_WORDS + 2 * min(max(x + tap, 0), last)));
  }
  return sum >> TAP_BITS;
}

export function shapeComponent(component: Component, taps: usize, reach: i32): void {
  const line = canvasAt(component, 0);
  const width = raster.format.width;
  memory.copy(SCRATCH_WORDS, line, 2 * width);
  // The filter leaves a flat stretch as it is, so only the samples near a step need it.
  let done = 0;
  let previous = load<u16>(SCRATCH_WORDS);
  for (let x = 1; x < width; x++) {
    const code = load<u16>(SCRATCH_WORDS + 2 * x);
    if (code === previous) continue;
    previous = code;
    const end = min(x + reach, width);
    for (done = max(done, x - reach); done < end; done++) store<u16>(line + 2 * done, filtered(done, taps, reach));
  }
}

/** Band-limits all that has been painted. What is band-limited already, such as a sine wave, is painted afterwards. */
export function paintShape(): void {
  shapeComponent(Component.Y, LUMA_EDGE_TAPS, LUMA_EDGE_REACH);
  shapeComponent(Component.Cb, CHROMA_EDGE_TAPS, CHROMA_EDGE_REACH);
  shapeComponent(Component.Cr, CHROMA_EDGE_TAPS, CHROMA_EDGE_REACH);
}

/** Stores the canvas as row `id` of the draft, from 1 up. Returns false if the scene has no room for it. */
export function paintStore(id: i32): bool {
  if (id < 1 || id >= MAX_ROWS) return false;
  const width = raster.format.width;
  packCells(PACKED, canvasAt(Component.Y, 0), 2, width);
  const lumaFits = setRowPlane(id, Plane.Luma, isComponentOn(Component.Y) ? PACKED : blankPlane(Plane.Luma));
  const hasCb = isComponentOn(Component.Cb);
  const hasCr = isComponentOn(Component.Cr);
  for (let x = 0; x < width; x += 2) {
    store<u16>(SCRATCH_WORDS + 2 * x, hasCb ? i32(load<u16>(canvasAt(Component.Cb, x))) : NO_COLOUR);
    store<u16>(SCRATCH_WORDS + 2 * x, hasCr ? i32(load<u16>(canvasAt(Component.Cr, x))) : NO_COLOUR, 2);
  }
  packCells(PACKED, SCRATCH_WORDS, 2, width);
  return setRowPlane(id, Plane.Chroma, PACKED) && lumaFits;
}
