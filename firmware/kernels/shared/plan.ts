// A plan is one frame of a scene, worked out so far that core 1 only has to look up what each line carries.
import { BATCH_LINES } from '../../../build/generated/board';
import { MAX_LINES } from '../../../build/generated/formats';
import { crc16Cells, crc16Multiply, crc16ShiftFactor } from '../../common/video/crc16';
import { crcCell, crcMultiply, crcShiftFactor } from '../../common/video/crc18';
import { blankPlane, CRC_HEADER_WORDS, Plane, raster } from './raster';
import { Scene } from './scene';

/** Enough for every row of a scene, and for every line that a box can lie on to differ from the others. */
const MAX_CONTENTS: i32 = 224;
const CONTENT_BYTES: i32 = 28;
/** How many of the latest contents `cutIn` looks through for one that it can use again. */
const RECENT_CONTENTS: i32 = 4;

/** The active part of a line: a row, and perhaps a box that DMA takes from elsewhere. */
@unmanaged
export class Content {
  luma: usize;
  chroma: usize;
  /** These take the box into account. */
  lumaCrc: u32;
  chromaCrc: u32;
  boxLuma: usize;
  boxFirstCell: u16;
  boxCells: u16;
  /** Cells from the box's luma in memory to its chroma; 0 if it has no colour. */
  boxChromaOffset: i16;
  source: u8;
  /** The content that the box was cut into. */
  under: u8;

  get boxChroma(): usize {
    return this.boxChromaOffset !== 0 ? this.boxLuma + 4 * i32(this.boxChromaOffset) : blankPlane(Plane.Chroma);
  }
}

@unmanaged
export class Plan {
  scene: Scene;
  /** 0 or 1, for features that keep memory of their own for each plan. */
  index: i32;
  /** Frames since the signal started. It wraps after 2^32. */
  frame: u32;
  /** Frames since midnight, or NO_TIMECODE. */
  timecode: i32;
  contentCount: i32;
  /** Whether core 0 puts packets into line blanking. */
  hasPackets: bool;
  /** No boxes, no packets and only stored rows, so core 0 has nothing to do for each batch. */
  plain: bool;

  content(id: i32): Content {
    return changetype<Content>(changetype<usize>(this) + CONTENTS_OFFSET + id * CONTENT_BYTES);
  }

  contentIdAt(line: i32): i32 {
    return load<u8>(changetype<usize>(this) + line, MAP_OFFSET);
  }

  contentAt(line: i32): Content {
    return this.content(this.contentIdAt(line));
  }

  /** Whether the batch from `line` only repeats the line before it, and needs nothing else of core 1. */
  repeatsAt(line: i32): bool {
    return load<bool>(changetype<usize>(this) + u32(line) / BATCH_LINES, REPEATS_OFFSET);
  }

  setRepeatsAt(line: i32, repeats: bool): void {
    store<bool>(changetype<usize>(this) + u32(line) / BATCH_LINES, repeats, REPEATS_OFFSET);
  }

  setContentId(line: i32, id: i32): void {
    store<u8>(changetype<usize>(this) + line, id, MAP_OFFSET);
  }
}

const MAP_OFFSET: i32 = offsetof<Plan>();
const REPEATS_OFFSET: i32 = MAP_OFFSET + MAX_LINES + 1;
const CONTENTS_OFFSET: i32 = (REPEATS_OFFSET + MAX_LINES / BATCH_LINES + 3) & ~3;
const PLAN_BYTES: i32 = CONTENTS_OFFSET + MAX_CONTENTS * CONTENT_BYTES;
const PLANS: usize = memory.data(2 * PLAN_BYTES, 4);

export function planAt(index: i32): Plan {
  return changetype<Plan>(PLANS + index * PLAN_BYTES);
}

let shiftWords = -1;
let shiftFactor: u32 = 0;

/** What a CRC of some cells adds to their line's, when `endCell` is the first cell after them. */
export function crcInLine(crc: u32, endCell: i32): u32 {
  const wordsAfter = raster.format.width - 3 * endCell;
  if (wordsAfter !== shiftWords) {
    shiftWords = wordsAfter;
    shiftFactor = crcShiftFactor(wordsAfter + CRC_HEADER_WORDS);
  }
  return crcMultiply(crc, shiftFactor);
}

let edhShiftWords = -1;
let edhShiftFactor: u32 = 0;

/** What a content's box does to the field CRC of EDH, which runs over both planes at once. */
function edhChange(content: Content, wordsAfter: i32): u32 {
  const first = 4 * i32(content.boxFirstCell);
  const boxChroma = content.boxChroma;
  let crc: u32 = 0;
  for (let offset = 0; offset < 4 * i32(content.boxCells); offset += 4) {
    const chroma = load<u32>(content.chroma + first + offset) ^ load<u32>(boxChroma + offset);
    crc = crc16Cells(crc, chroma, load<u32>(content.luma + first + offset) ^ load<u32>(content.boxLuma + offset));
  }
  if (wordsAfter !== edhShiftWords) {
    edhShiftWords = wordsAfter;
    edhShiftFactor = crc16ShiftFactor(2 * wordsAfter);
  }
  return crc16Multiply(crc, edhShiftFactor);
}

/** The CRC of the difference between two runs of full cells. */
export function crcChange(covered: usize, box: usize, cells: i32): u32 {
  let crc: u32 = 0;
  for (let offset = 0; offset < 4 * cells; offset += 4) {
    crc = crcCell(crc, load<u32>(covered + offset) ^ load<u32>(box + offset));
  }
  return crc;
}

/** `cutIn` without the line CRC. Returns true if the line has a new content, whose CRCs do not yet allow for the box. */
export function placeBox(plan: Plan, line: i32, luma: usize, chromaOffset: i32, firstCell: i32, cells: i32): bool {
  const under = plan.contentIdAt(line);
  plan.plain = false;
  for (let id = plan.contentCount - 1; id >= plan.contentCount - RECENT_CONTENTS; id--) {
    const known = plan.content(id);
    if (
      known.under === under &&
      known.boxLuma === luma &&
      known.boxFirstCell === firstCell &&
      known.boxCells === cells
    ) {
      plan.setContentId(line, id);
      return false;
    }
  }
  if (plan.contentCount === MAX_CONTENTS) return false;

  const content = plan.content(plan.contentCount);
  memory.copy(changetype<usize>(content), changetype<usize>(plan.content(under)), CONTENT_BYTES);
  content.under = u8(under);
  content.boxLuma = luma;
  content.boxChromaOffset = i16(chromaOffset);
  content.boxFirstCell = u16(firstCell);
  content.boxCells = u16(cells);
  if (plan.scene.hasEdh) content.lumaCrc ^= edhChange(content, raster.format.width - 3 * (firstCell + cells));
  plan.setContentId(line, plan.contentCount++);
  return true;
}

/**
 * Replaces `cells` cells of a line, from `firstCell`, with those at `luma` and the chroma cells after them. A line
 * takes one box, made of full cells. The box, and what is left on each side of it, is at least MIN_SEGMENT_CELLS
 * long; the left side may also be empty.
 */
export function cutIn(plan: Plan, line: i32, luma: usize, firstCell: i32, cells: i32): void {
  if (!placeBox(plan, line, luma, cells, firstCell, cells) || !raster.crc) return;
  const content = plan.contentAt(line);
  content.lumaCrc ^= crcInLine(crcChange(content.luma + 4 * firstCell, luma, cells), firstCell + cells);
  content.chromaCrc ^= crcInLine(
    crcChange(content.chroma + 4 * firstCell, content.boxChroma, cells),
    firstCell + cells,
  );
}
