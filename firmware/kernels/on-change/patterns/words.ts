// Patterns that are exact words on the bus: the check field of SMPTE RP 178 and RP 198, and tests of the wires.
import { Component } from '../../../common/video/colour';
import { NO_COLOUR } from '../../../common/video/words';
import { isMultiplexed, raster } from '../../shared/raster';
import { brush, brushShow } from '../brush';
import { canvasAt, paintFill } from '../canvas';
import { alternateFirstLine } from '../overlays';

const WORD_BITS: i32 = 10;
const ALL_BITS: i32 = 0x3ff;
const EVEN_BITS: i32 = 0x155;
/** A lone one in bit 0 or 1 would be a reserved code, so bit 9 stays set. */
const WALK_GROUND: i32 = 0x200;

function fillWords(chroma: i32, luma: i32): void {
  paintFill(Component.Y, 0, brush.width, luma);
  paintFill(Component.Cb, 0, brush.width, chroma);
  paintFill(Component.Cr, 0, brush.width, chroma);
}

/** Sets the chroma word and the luma word of sample `x`. */
function setWords(x: i32, chroma: i32, luma: i32): void {
  store<u16>(canvasAt(x & 1 ? Component.Cr : Component.Cb, x & ~1), chroma);
  store<u16>(canvasAt(Component.Y, x), luma);
}

/** One word on the first line has the other parity, so that the serial link carries the long runs in both polarities. */
export function drawCheckField(): void {
  const pllTestRow = raster.format.pllTestRow > 0 ? raster.format.pllTestRow : brush.rows / 2;
  fillWords(NO_COLOUR, 0x110);
  brushShow(pllTestRow, brush.rows);
  fillWords(0x300, 0x198);
  brushShow(0, pllTestRow);
  if (isMultiplexed()) {
    setWords(brush.width - 1, 0x300, 0x080);
    brushShow(0, 1);
  } else {
    setWords(0, 0x300, 0x190);
    alternateFirstLine(brushShow(0, 0));
  }
}

function walkingWord(bit: i32, inversion: i32): i32 {
  return (u32(bit) < u32(WORD_BITS) ? WALK_GROUND | (1 << bit) : WALK_GROUND) ^ inversion;
}

/** On the 20-bit bus the bit walks up the luma wires and then up the chroma wires. */
export function drawWalkingBit(): void {
  for (let half = 0; half < 2; half++) {
    const inversion = half * ALL_BITS;
    for (let x = 0; x < brush.width; x++) {
      const wire = isMultiplexed() ? (2 * x + 1) % WORD_BITS : x % (2 * WORD_BITS);
      setWords(x, walkingWord(wire - (isMultiplexed() ? 1 : WORD_BITS), inversion), walkingWord(wire, inversion));
    }
    brushShow((half * brush.rows) / 2, brush.rows);
  }
}

export function drawToggle(): void {
  for (let x = 0; x < brush.width; x++) {
    if (isMultiplexed()) setWords(x, EVEN_BITS << 1, EVEN_BITS);
    else setWords(x, EVEN_BITS << (~x & 1), EVEN_BITS << (~x & 1));
  }
  brushShow(0, brush.rows);
}
