// Flat colours, steps and ramps.

import { Colour } from '../../../common/text/colour-text';
import { Component } from '../../../common/video/colour';
import { NO_COLOUR } from '../../../common/video/words';
import { brush, brushFill, brushShape, brushShow, clearTo, fillGrey } from '../brush';
import { paintFill, paintRamp } from '../canvas';

const LOWEST_CHROMA: i32 = 64;
export const HIGHEST_CHROMA: i32 = 960;
const SHALLOW_CODES: i32 = 64;

/** A colour inside black margins. */
export function drawPatch(colour: Colour, marginSamples: i32, marginRows: i32): void {
  const right = brush.width - marginSamples;
  clearTo(0);
  if (colour.isCodes) {
    paintFill(Component.Y, marginSamples, right, colour.first);
    paintFill(Component.Cb, marginSamples, right, colour.second);
    paintFill(Component.Cr, marginSamples, right, colour.third);
  } else {
    brushFill(marginSamples, right, colour.first, colour.second, colour.third);
  }
  brushShape();
  brushShow(marginRows, brush.rows - marginRows);
}

function fillSixteenths(from: i32, to: i32, percent: i32): void {
  fillGrey((from * brush.width) / 16, (to * brush.width) / 16, percent);
}

export function drawPluge(): void {
  for (let patch = 0; patch < 4; patch++) {
    clearTo(0);
    fillSixteenths(2, 3, -2);
    fillSixteenths(4, 5, 2);
    fillSixteenths(6, 7, 4);
    fillSixteenths(10, 14, 100 - 25 * patch);
    brushShape();
    brushShow(((patch + 1) * brush.rows) / 6, ((patch + 2) * brush.rows) / 6);
  }
}

export function fillStairs(left: i32, width: i32, steps: i32): void {
  for (let step = 0; step <= steps; step++) {
    fillGrey(left + (width * step) / (steps + 1), left + (width * (step + 1)) / (steps + 1), (100 * step) / steps);
  }
}

export function drawStairs(steps: i32): void {
  fillStairs(0, brush.width, steps);
  brushShape();
  brushShow(0, brush.rows);
}

/** A ramp in the middle of the line, from a co-sited sample. Its ends are held. */
function fillRamp(component: Component, length: i32, first: i32, last: i32): void {
  const left = ((brush.width - length) / 2) & ~i32(component !== Component.Y);
  paintFill(component, 0, left, first);
  paintFill(component, left, brush.width, last);
  paintRamp(component, left, left + length, first, last);
}

export function drawRamp(first: i32, last: i32): void {
  clearTo(0);
  fillRamp(Component.Y, min(last - first + 1, brush.width), first, last);
  brushShow(0, brush.rows);
}

export function drawShallowRamp(): void {
  for (let step = 0; step < SHALLOW_CODES; step++) {
    const left = (step * brush.width) / SHALLOW_CODES;
    const right = ((step + 1) * brush.width) / SHALLOW_CODES;
    for (let component = Component.Y; component <= Component.Cr; component++) {
      paintFill(component, left, right, NO_COLOUR - SHALLOW_CODES / 2 + step);
    }
  }
  brushShow(0, brush.rows);
}

export function drawChromaRamps(): void {
  // One code for each chroma sample if the line has room, or else two.
  const codes = HIGHEST_CHROMA - LOWEST_CHROMA;
  const length = min(brush.width > 2 * codes ? 2 * codes + 1 : codes + 1, brush.width - 1);
  for (let component = Component.Cb; component <= Component.Cr; component++) {
    clearTo(50);
    fillRamp(component, length, LOWEST_CHROMA, HIGHEST_CHROMA);
    brushShow(component === Component.Cb ? 0 : brush.rows / 2, brush.rows);
  }
}
