// Shows the stored picture. Core 0, a batch ahead, runs the stream and writes a job for each line; core 1 does the jobs.
// Core 1 alone would not keep up, so core 0 also decodes some of each batch's luma, and any chroma that lines share.
import { BATCH_LINES } from '../../../build/generated/board';
import { Source } from '../../common/video/scene-types';
import { barrier } from '../shared/chip';
import { drawn } from '../shared/drawn-line';
import { Plan } from '../shared/plan';
import { raster } from '../shared/raster';
import { presentedScene } from '../shared/scene';
import { flashWordTenths, measureFlash } from './flash-rate';
import { hiddenCrcs } from './picture-bands';
import { chroma, Field, fieldOfBatch, loadRendition, luma, rendition } from './picture-rendition';
import { recordAddress, recordsArrived, releaseRecords, startStream, stopStream } from './picture-stream';

/** By the time core 0 prepares this line, core 1 has finished with the records of the frame before. */
const STREAM_START_LINE: i32 = BATCH_LINES + 1;
const DECODED: usize = 0;

@unmanaged
class Job {
  /** The line's running number, written last. Core 1 takes any other to mean that the line is late. */
  serial: u32;
  lumaLine: usize;
  chromaLine: usize;
  /** What core 1 is to decode for each plane, or DECODED. */
  lumaRow: usize;
  chromaRow: usize;
  /** Whether core 0 has decoded the head of the luma row. */
  hasHead: u32;
  /** What the picture changes in the CRCs that the plan has for the line, which are those of black under any box. */
  lumaCrc: u32;
  chromaCrc: u32;
}

/** Enough for three batches. It divides 2^32, so that the running number may wrap. */
const JOB_COUNT: u32 = 16;
const JOB_BYTES: u32 = offsetof<Job>();
const JOBS: usize = memory.data(JOB_COUNT * JOB_BYTES, 8);

/** Steps of shared chroma that core 0 has decoded in this frame. */
let chromaSteps: u32 = 0;
/** The first record of the batch that core 1 is at. */
let recordInUse = 0;

function jobFor(serial: u32): Job {
  return changetype<Job>(JOBS + (serial % JOB_COUNT) * JOB_BYTES);
}

/** Core 0: makes ready the rendition whose entry lies at `entry`. One that is on the pins carries on undisturbed. */
export function pictureLoad(section: usize, entry: usize, bands: u32): void {
  if (presentedScene().source === Source.Picture && entry === rendition.entry) return;
  stopStream();
  measureFlash();
  loadRendition(section, entry, bands);
  // No line's number can match these, so no job is left over from before.
  for (let serial: u32 = 0; serial < JOB_COUNT; serial++) jobFor(serial).serial = serial + 1;
}

/** Tenths of a cycle for a word from flash. A picture on the pins has the stream, so its figure is from when it started. */
export function timeFlash(): u32 {
  if (presentedScene().source !== Source.Picture) measureFlash();
  return flashWordTenths();
}

/**
 * Decodes shared chroma for the rows before `endRow`, and returns how many records' chroma is ready.
 * It works in steps and a little ahead, so that every batch takes the same time.
 */
function decodeSharedChroma(firstRecord: u32, endRow: u32, arrived: u32): u32 {
  const recordRows: u32 = rendition.recordRows;
  const steps = chroma.steps;
  const goal = min((steps * (endRow + recordRows - 1)) / recordRows, steps * arrived);
  let step = max(chromaSteps, steps * firstRecord);
  for (let record = step / steps; step < goal; record++) {
    const first = steps * record;
    const end = min(goal, first + steps);
    chroma.decodeSteps(recordAddress(record), chroma.line(record), step - first, end - first);
    step = end;
  }
  chromaSteps = step;
  return step / steps;
}

/** Fills in the jobs of a batch's rows, but for their CRCs. */
function writeJobs(firstSerial: u32, firstRow: u32, endRow: u32): void {
  const recordRows: u32 = rendition.recordRows;
  const ownEnd = firstRow + rendition.core0Rows;
  let serial = firstSerial;
  for (let row = firstRow, record = row / recordRows; row < endRow; record++) {
    const address = recordAddress(record);
    const chromaRow = recordRows > 1 ? DECODED : address;
    const chromaLine = chroma.line(record);
    let place = row - record * recordRows;
    for (const recordEnd = min(endRow, (record + 1) * recordRows); row < recordEnd; row++, place++, serial++) {
      const job = jobFor(serial);
      job.lumaLine = luma.line(row);
      job.lumaRow = address + chroma.rowBytes + place * luma.rowBytes;
      job.chromaRow = chromaRow;
      job.chromaLine = chromaLine;
      job.hasHead = u32(row === ownEnd && rendition.headBytes > 0);
      if (job.hasHead) luma.decodePart(job.lumaRow, rendition.headBytes, job.lumaLine);
      if (row < ownEnd) {
        luma.decode(job.lumaRow, job.lumaLine);
        job.lumaRow = DECODED;
      }
    }
  }
}

function addCrcs(plan: Plan, field: Field, firstSerial: u32, firstRow: u32, endRow: u32): void {
  let record = firstRow / rendition.recordRows;
  let place = firstRow - record * rendition.recordRows;
  for (let row = firstRow, serial = firstSerial; row < endRow; row++, serial++) {
    const job = jobFor(serial);
    const words = recordAddress(record) + rendition.crcsAt;
    job.chromaCrc = load<u32>(words);
    job.lumaCrc = load<u32>(words + 4 * place, 4);
    const content = plan.contentAt(field.firstLine + row - field.firstRow);
    if (content.boxCells > 0) {
      const hidden = hiddenCrcs(content, field.top + field.step * (row - field.firstRow));
      job.lumaCrc ^= load<u32>(hidden);
      job.chromaCrc ^= load<u32>(hidden, 4);
    }
    if (++place < rendition.recordRows) continue;
    place = 0;
    record++;
  }
}

/** Core 0, a batch before core 1 queues the lines from `firstLine`. */
export function pictureAhead(plan: Plan, firstLine: i32, firstSerial: u32): void {
  if (firstLine < STREAM_START_LINE) return;
  if (firstLine === STREAM_START_LINE) {
    startStream();
    chromaSteps = 0;
    recordInUse = 0;
  }
  releaseRecords(recordInUse);
  const field = fieldOfBatch(firstLine);
  const firstRow = field.rowFrom(firstLine);
  const endRow = field.rowFrom(firstLine + BATCH_LINES);
  recordInUse = firstRow / rendition.recordRows;

  let ready = max(recordsArrived(), 0);
  if (rendition.recordRows > 1) ready = min<i32>(ready, decodeSharedChroma(recordInUse, endRow, ready));
  const readyEnd = min<i32>(endRow, ready * rendition.recordRows);
  const serial = firstSerial + field.firstLine + firstRow - field.firstRow - firstLine;
  writeJobs(serial, firstRow, readyEnd);
  if (raster.crc || plan.scene.hasEdh) addCrcs(plan, field, serial, firstRow, readyEnd);
  barrier();
  for (let index = 0; index < readyEnd - firstRow; index++) jobFor(serial + index).serial = serial + index;
  // A stream that is late must not run on into the next scene's workspace.
  if (firstLine + BATCH_LINES > raster.format.lines) stopStream();
}

/** Core 0, after `pictureAhead`: what the picture changes in the field CRC of a line that shows it. */
export function pictureFieldCrc(serial: u32): u32 {
  const job = jobFor(serial);
  return job.serial === serial ? job.lumaCrc ^ job.chromaCrc : 0;
}

/** Core 1: points `drawn` at the line's cells. Returns false if it cannot, and the line goes out black. */
export function drawPictureLine(serial: u32): bool {
  const job = jobFor(serial);
  if (job.serial !== serial) return false;
  barrier();
  drawn.luma = job.lumaLine;
  drawn.chroma = job.chromaLine;
  drawn.lumaCrc ^= job.lumaCrc;
  drawn.chromaCrc ^= job.chromaCrc;
  if (job.chromaRow !== DECODED) chroma.decode(job.chromaRow, job.chromaLine);
  if (job.hasHead) {
    const head = rendition.headBytes;
    luma.decodePart(job.lumaRow + head, luma.rowBytes - head, job.lumaLine + rendition.headLineBytes);
  } else if (job.lumaRow !== DECODED) luma.decode(job.lumaRow, job.lumaLine);
  return true;
}
