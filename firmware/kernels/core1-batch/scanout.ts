// Core 1: queues each batch of lines while the batch before it is on the pins.
import { BATCH_LINES, FLAG_CALL } from '../../../build/generated/board';
import { Source } from '../../common/video/scene-types';
import { drawPictureLine } from '../both-cores-batch/picture';
import { awaitFullRing } from '../both-cores-batch/picture-stream';
import { prepareBatch, resetBlanking } from '../core0-batch/interrupt';
import { composeFirstFrame } from '../core0-frame/composer';
import { asksForPlan, endsFrame, FRAME_CLEAR_LINE } from '../shared/batches';
import { barrier, write32 } from '../shared/chip';
import { Drawn, drawn } from '../shared/drawn-line';
import { Shared, share, shared } from '../shared/handoff';
import { Content, Plan } from '../shared/plan';
import {
  blankCell,
  lumaTail,
  MIN_SEGMENT_CELLS,
  Plane,
  raster,
  TAIL_BYTES,
  writeHeader,
  writeHeaders,
  writePreamble,
} from '../shared/raster';
import { PIO_IRQ_FORCE_OFFSET, PIO0_BASE } from '../shared/registers';
import { slotFor } from '../shared/slots';
import { drawCircleLine, queueStrokes, strokesEnd } from './circle-strokes';
import { enqueue, REPEAT_BYTES, RING_BYTES, repeatAddresses, repeatLengths, segmentsWaiting } from './queue';

/** With fewer segments waiting there may be less than a line's time to draw in, so the line is given up. */
const SAFE_SEGMENTS: u32 = 8;
/** The queue never holds this many, so such a count means that DMA has passed its end. */
const OVERRUN_SEGMENTS: u32 = RING_BYTES / 4 / 2;
/** Running counts start just short of their wrap, so that every run proves that they survive it. */
const FIRST_SERIAL: u32 = -1000;
const FIRST_COUNT: u32 = -4;

/** Heads for lines without packets: a header, and fill to make the segment long enough. */
const HEAD_COUNT: u32 = 3 * BATCH_LINES;
const HEAD_BYTES: u32 = 4 * (3 + MIN_SEGMENT_CELLS);
const HEADS: usize = memory.data(HEAD_COUNT * 2 * HEAD_BYTES, 4);

let plan = changetype<Plan>(0);
let frame: u32 = 0;
let nextLine = 1;
let nextSerial: u32 = 0;
let position: u32 = 0;
/** The first of this batch's heads. */
let firstHead: u32 = 0;
let batchSegments: u32 = 0;
/** Of the line queued last, for the header of the next. */
let lumaCrc: u32 = 0;
let chromaCrc: u32 = 0;

function plainHead(index: u32): usize {
  return HEADS + index * 2 * HEAD_BYTES;
}

function queuePlainBlanking(at: u32, line: i32): u32 {
  const head = plainHead(firstHead + (u32(line - 1) % BATCH_LINES));
  writeHeader(line, head, head + HEAD_BYTES, lumaCrc, chromaCrc);
  const tail = lumaTail(line) + 4 * MIN_SEGMENT_CELLS;
  const afterHead = enqueue(at, raster.headerCells + MIN_SEGMENT_CELLS, head, head + HEAD_BYTES);
  return enqueue(afterHead, raster.tailCells - MIN_SEGMENT_CELLS, tail, tail + TAIL_BYTES);
}

function queuePlainLine(line: i32): void {
  const content = plan.contentAt(line);
  position = enqueue(queuePlainBlanking(position, line), raster.activeCells, content.luma, content.chroma);
  lumaCrc = content.lumaCrc;
  chromaCrc = content.chromaCrc;
}

function finishBatch(queuedBytes: u32, lineAfter: i32): void {
  batchSegments = queuedBytes / 4;
  nextLine = lineAfter;
  nextSerial += BATCH_LINES;
  firstHead = firstHead === HEAD_COUNT - BATCH_LINES ? 0 : firstHead + BATCH_LINES;
}

/** What `queuePlainLine` would do for a batch of lines that differ only in their headers, as most lines of a pattern do. */
function queueRepeats(): void {
  const at = position;
  const line = nextLine;
  const head = plainHead(firstHead);
  position = at + REPEAT_BYTES;
  finishBatch(REPEAT_BYTES, line + BATCH_LINES);
  writeHeaders(line, BATCH_LINES, head, HEAD_BYTES, lumaCrc, chromaCrc);
  const content = plan.contentAt(line);
  const tail = lumaTail(line) + 4 * MIN_SEGMENT_CELLS;
  repeatAddresses(at, Plane.Luma, head, 2 * HEAD_BYTES, tail, content.luma);
  repeatAddresses(at, Plane.Chroma, head + HEAD_BYTES, 2 * HEAD_BYTES, tail + TAIL_BYTES, content.chroma);
  repeatLengths(at, raster.headerCells + MIN_SEGMENT_CELLS, raster.tailCells - MIN_SEGMENT_CELLS, raster.activeCells);
}

/** Returns false if the line's packets were not ready, and it went without them. */
function queueBlanking(line: i32, serial: u32): bool {
  const slot = slotFor(serial);
  const ready = slot.serial === serial;
  barrier();
  if (plan.hasPackets && ready && slot.headCells > 0) {
    writeHeader(line, slot.luma, slot.chroma, lumaCrc, chromaCrc);
    position = enqueue(position, slot.headCells, slot.luma, slot.chroma);
    position = enqueue(position, slot.tailCells, slot.lumaTail, slot.chromaTail);
  } else {
    position = queuePlainBlanking(position, line);
  }
  return ready || !plan.hasPackets;
}

function queueActive(content: Content, line: Drawn): void {
  let at = position;
  let done = 0;
  if (content.boxCells > 0) {
    if (content.boxFirstCell > 0) at = enqueue(at, content.boxFirstCell, line.luma, line.chroma);
    at = enqueue(at, content.boxCells, content.boxLuma, content.boxChroma);
    done = i32(content.boxFirstCell) + content.boxCells;
  } else if (content.source === Source.Circle) {
    done = strokesEnd();
    at = queueStrokes(at, line);
  }
  position = enqueue(at, raster.activeCells - done, line.luma + 4 * done, line.chroma + 4 * done);
  lumaCrc = line.lumaCrc;
  chromaCrc = line.chromaCrc;
}

/** Returns false if there was no time to draw, or nothing to draw from; `drawn` then holds the stored row. */
function draw(content: Content, line: i32, serial: u32): bool {
  drawn.luma = content.luma;
  drawn.chroma = content.chroma;
  drawn.lumaCrc = content.lumaCrc;
  drawn.chromaCrc = content.chromaCrc;
  if (content.source === Source.Stored) return true;
  // Too few segments make the unsigned difference wrap, so this one test catches too few and an overrun.
  if (segmentsWaiting(position) - SAFE_SEGMENTS >= OVERRUN_SEGMENTS) return false;
  return content.source === Source.Picture ? drawPictureLine(serial) : drawCircleLine(plan, line);
}

function queueLine(line: i32, serial: u32): void {
  const content = plan.contentAt(line);
  const isDrawn = draw(content, line, serial);
  const hasBlanking = queueBlanking(line, serial);
  queueActive(content, drawn);
  if (!isDrawn || !hasBlanking) share(Shared.LateLines, shared(Shared.LateLines) + 1);
}

/** The plan for the next frame. If core 0 has not finished it, this frame goes out again and counts as late. */
function takeNextPlan(): Plan {
  frame++;
  if (shared(Shared.FramePlanned) !== frame) {
    share(Shared.LateLines, shared(Shared.LateLines) + raster.format.lines);
    return plan;
  }
  barrier();
  return changetype<Plan>(shared(Shared.NextPlan));
}

function announce(ahead: Plan, line: i32, serial: u32): void {
  share(Shared.AheadPlan, changetype<u32>(ahead));
  share(Shared.AheadLine, line);
  barrier();
  share(Shared.AheadSerial, serial);
}

function queueBatch(): void {
  const firstLine = nextLine;
  const firstSerial = nextSerial;
  const isLast = endsFrame(firstLine);
  const ahead = isLast ? takeNextPlan() : plan;
  const lineAfter = isLast ? 1 : firstLine + BATCH_LINES;

  let hasNews = !ahead.plain || isLast;
  if (firstLine === FRAME_CLEAR_LINE) {
    share(Shared.ShownScene, changetype<u32>(plan.scene));
    share(Shared.Frames, shared(Shared.Frames) + 1);
    hasNews = true;
  } else if (asksForPlan(firstLine)) {
    share(Shared.FrameWanted, frame + 1);
    hasNews = true;
  }
  if (hasNews) {
    announce(ahead, lineAfter, firstSerial + BATCH_LINES);
    write32(PIO0_BASE + PIO_IRQ_FORCE_OFFSET, 1 << FLAG_CALL);
  }

  const start = position;
  if (plan.plain) for (let index = 0; index < BATCH_LINES; index++) queuePlainLine(firstLine + index);
  else for (let index = 0; index < BATCH_LINES; index++) queueLine(firstLine + index, firstSerial + index);
  finishBatch((position - start) % RING_BYTES, lineAfter);
  plan = ahead;
}

/** Runs at each tick. It goes by where DMA is and not by counting ticks, so a missed tick does no harm. */
export function scanOut(): void {
  let waiting = segmentsWaiting(position);
  for (; waiting < batchSegments; waiting = segmentsWaiting(position)) {
    if (plan.repeatsAt(nextLine) && position + REPEAT_BYTES < RING_BYTES) queueRepeats();
    else queueBatch();
  }
  if (waiting >= OVERRUN_SEGMENTS) share(Shared.Overrun, 1);
}

/** Plans frame 0 of the presented scene and queues its first two batches. Core 0 runs it while the signal is stopped. */
export function scanPrime(): void {
  for (let index: u32 = 0; index < HEAD_COUNT; index++) {
    for (let plane = Plane.Luma; plane <= Plane.Chroma; plane++) {
      const head = plainHead(index) + plane * HEAD_BYTES;
      for (let offset: u32 = 0; offset < HEAD_BYTES; offset += 4) store<u32>(head + offset, blankCell(plane));
      writePreamble(head);
    }
  }
  composeFirstFrame();
  plan = changetype<Plan>(shared(Shared.NextPlan));
  frame = 0;
  nextLine = 1;
  nextSerial = FIRST_SERIAL;
  position = 0;
  lumaCrc = plan.content(0).lumaCrc;
  chromaCrc = plan.content(0).chromaCrc;
  share(Shared.FrameWanted, 0);
  share(Shared.Overrun, 0);
  share(Shared.ShownScene, 0);
  resetBlanking(nextSerial);
  announce(plan, nextLine, nextSerial);
  for (let batch = 0; batch < 2; batch++) {
    prepareBatch();
    queueBatch();
  }
  prepareBatch();
  // These batches took no time, so the first frame's picture would otherwise lack a part of its head start.
  if (plan.scene.source === Source.Picture) awaitFullRing();
}

export function framesSent(): u32 {
  return FIRST_COUNT + shared(Shared.Frames);
}

export function lateLines(): u32 {
  return FIRST_COUNT + shared(Shared.LateLines);
}

export function queueOverrun(): bool {
  return shared(Shared.Overrun) !== 0;
}
