// Eight equal colour bars, and those of SMPTE RP 219.
import { RP219_EDGE_REACH, RP219_EDGE_TAPS } from '../../../../build/generated/tables';
import { Component } from '../../../common/video/colour';
import { BLACK } from '../../../common/video/words';
import { brush, brushFill, brushShape, brushShow, fillGrey, PERCENT } from '../brush';
import { paintRamp, shapeComponent } from '../canvas';

/** In the order of the bars: green, red and blue count down in binary. */
export const enum Bar {
  White,
  Yellow,
  Cyan,
  Green,
  Magenta,
  Red,
  Blue,
  Black,
  Count,
}

export function fillBar(left: i32, right: i32, bar: Bar, percent: i32): void {
  const level = percent * PERCENT;
  brushFill(left, right, bar & 2 ? 0 : level, bar & 4 ? 0 : level, bar & 1 ? 0 : level);
}

export function fillBars(left: i32, width: i32, percent: i32, isReversed: bool): void {
  for (let place = 0; place < Bar.Count; place++) {
    const bar = isReversed ? Bar.Black - place : place;
    fillBar(left + (width * place) / Bar.Count, left + (width * (place + 1)) / Bar.Count, bar, percent);
  }
}

export function drawBars(percent: i32, reversesLowerHalf: bool): void {
  for (let half = 0; half <= i32(reversesLowerHalf); half++) {
    fillBars(0, brush.width, percent, half === 1);
    brushShape();
    brushShow((half * brush.rows) / 2, brush.rows);
  }
}

/** RP 219 gives its widths for a line of this many samples, and the other rasters are scaled from it. */
const RP219_WIDTH: i32 = 1920;
const BAR_EDGES: usize = memory.data<u16>([240, 445, 651, 857, 1063, 1269, 1475, 1680]);
/** The bottom row between the side panels: where each patch ends, and its grey in percent. */
const BOTTOM_EDGES: usize = memory.data<u16>([240, 549, 960, 1131, 1200, 1268, 1337, 1405, 1474, 1680]);
const BOTTOM_GREYS: usize = memory.data<i8>([0, 100, 0, -2, 0, 2, 0, 4, 0]);
const BOTTOM_PATCHES: i32 = 9;

function edge(edges: usize, index: i32): i32 {
  return (i32(load<u16>(edges + 2 * index)) * brush.width + RP219_WIDTH / 2) / RP219_WIDTH;
}

function barEdge(bar: Bar): i32 {
  return edge(BAR_EDGES, bar);
}

/** Adds the side panels, and shows the row from so many twelfths of the height down. */
function showRp219(twelfths: i32, leftBar: Bar, rightBar: Bar, percent: i32): void {
  fillBar(0, barEdge(Bar.White), leftBar, percent);
  fillBar(barEdge(Bar.Black), brush.width, rightBar, percent);
  for (let component = Component.Y; component <= Component.Cr && !brush.isHard; component++) {
    shapeComponent(component, RP219_EDGE_TAPS, RP219_EDGE_REACH);
  }
  brushShow((twelfths * brush.rows) / 12, brush.rows);
}

export function drawRp219(hasIq: bool): void {
  for (let bar = Bar.White; bar < Bar.Black; bar++) fillBar(barEdge(bar), barEdge(bar + 1), bar, 75);
  showRp219(0, Bar.White, Bar.White, 40);

  // -I and +Q are in R'G'B' that gives the published codes with the BT.709 matrix.
  fillGrey(0, brush.width, 75);
  if (hasIq) brushFill(0, barEdge(Bar.Yellow), 0, 2456, 4125);
  showRp219(7, Bar.Cyan, Bar.Blue, 100);

  fillGrey(0, barEdge(Bar.Blue), 0);
  fillGrey(barEdge(Bar.Blue), brush.width, 100);
  if (hasIq) brushFill(0, barEdge(Bar.Yellow), 2531, 0, 4710);
  paintRamp(Component.Y, barEdge(Bar.Yellow), barEdge(Bar.Blue), BLACK, brush.white);
  showRp219(8, Bar.Yellow, Bar.Red, 100);

  for (let patch = 0; patch < BOTTOM_PATCHES; patch++) {
    fillGrey(edge(BOTTOM_EDGES, patch), edge(BOTTOM_EDGES, patch + 1), load<i8>(BOTTOM_GREYS + patch));
  }
  showRp219(9, Bar.White, Bar.White, 15);
}
