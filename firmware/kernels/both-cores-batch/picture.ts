// Shows the stored picture. Core 0, a batch ahead, runs the stream and writes a job for each line; core 1 does the jobs.
// Core 1 alone would not keep up, so core 0 also decodes some of each batch's luma, and any chroma that lines share.
import { BATCH_LINES } from '../../../build/generated/board';
import { Source } from '../../common/video/scene-types';
import { barrier } from '../shared/chip';
import { drawn } from '../shared/drawn-line';
import { raster } from '../shared/raster';
import { presentedScene } from '../shared/scene';
import { decodePairs, PAIR_STEPS } from './picture-decode';
import { chroma, chromaLine, LINES_IN_HAND, loadRendition, luma, lumaLine, rendition } from './picture-rendition';
import { recordAddress, recordsArrived, releaseRecords, startStream, stopStream } from './picture-stream';

/** By the time core 0 prepares this line, core 1 has finished with the records of the frame before. */
const STREAM_START_LINE: i32 = BATCH_LINES + 1;
const DECODED: usize = 0;

@unmanaged
class Job {
  /** The line's running number, written last. Core 1 takes any other to mean that the line is late. */
  serial: u32;
  chromaLine: usize;
  /** What core 1 is to decode for each plane, or DECODED. */
  lumaRow: usize;
  chromaRow: usize;
}

const JOB_BYTES: u32 = offsetof<Job>();
const JOBS: usize = memory.data(LINES_IN_HAND * JOB_BYTES, 8);

/** Steps of shared chroma that core 0 has decoded in this frame. */
let chromaSteps: u32 = 0;
/** The first record of the batch that core 1 is at. */
let recordInUse = 0;

function jobFor(serial: u32): Job {
  return changetype<Job>(JOBS + (serial % LINES_IN_HAND) * JOB_BYTES);
}

/** Core 0: makes ready the rendition whose entry lies at `entry`. One that is on the pins carries on undisturbed. */
export function pictureLoad(section: usize, entry: usize): void {
  if (presentedScene().source === Source.Picture && entry === rendition.entry) return;
  stopStream();
  loadRendition(section, entry);
  // No line's number can match these, so no job is left over from before.
  for (let serial: u32 = 0; serial < LINES_IN_HAND; serial++) jobFor(serial).serial = serial + 1;
}

/**
 * Decodes shared chroma for the rows before `endRow`, and returns how many records' chroma is ready.
 * It works in steps and a little ahead, so that every batch takes the same time.
 */
function decodeSharedChroma(firstRecord: u32, endRow: u32, arrived: u32): u32 {
  const recordRows: u32 = rendition.recordRows;
  const goal = min((PAIR_STEPS * (endRow + recordRows - 1)) / recordRows, PAIR_STEPS * arrived);
  let step = max(chromaSteps, PAIR_STEPS * firstRecord);
  for (let record = step / PAIR_STEPS; step < goal; record++) {
    const first = PAIR_STEPS * record;
    const end = min(goal, first + PAIR_STEPS);
    decodePairs(
      recordAddress(record),
      chromaLine(record),
      chroma.evenTables,
      chroma.oddTables,
      step - first,
      end - first,
    );
    step = end;
  }
  chromaSteps = step;
  return step / PAIR_STEPS;
}

/** Writes the jobs of a batch's rows, as far as the first `ready` records reach. */
function writeJobs(firstSerial: u32, firstRow: u32, endRow: u32, ready: u32): void {
  const recordRows: u32 = rendition.recordRows;
  const end = min(endRow, ready * recordRows);
  const ownEnd = firstRow + (recordRows > 1 ? 1 : 2);
  let serial = firstSerial;
  for (let row = firstRow, record = row / recordRows; row < end; record++) {
    const address = recordAddress(record);
    const chromaRow = recordRows > 1 ? DECODED : address;
    const line = chromaLine(record);
    let lumaRow = address + chroma.rowBytes + (row - record * recordRows) * luma.rowBytes;
    for (const recordEnd = min(end, (record + 1) * recordRows); row < recordEnd; row++, serial++) {
      const job = jobFor(serial);
      if (row < ownEnd) luma.decode(lumaRow, lumaLine(serial));
      job.lumaRow = row < ownEnd ? DECODED : lumaRow;
      job.chromaRow = chromaRow;
      job.chromaLine = line;
      barrier();
      job.serial = serial;
      lumaRow += luma.rowBytes;
    }
  }
}

/** Core 0, a batch before core 1 queues the lines from `firstLine`. */
export function pictureAhead(firstLine: i32, firstSerial: u32): void {
  if (firstLine < STREAM_START_LINE) return;
  if (firstLine === STREAM_START_LINE) {
    startStream();
    chromaSteps = 0;
    recordInUse = 0;
  }
  releaseRecords(recordInUse);
  const firstRow = rendition.rowFrom(firstLine);
  const endRow = rendition.rowFrom(firstLine + BATCH_LINES);
  recordInUse = firstRow / rendition.recordRows;

  let ready = max(recordsArrived(), 0);
  if (rendition.recordRows > 1) ready = min<i32>(ready, decodeSharedChroma(recordInUse, endRow, ready));
  // A batch's rows lie on lines that follow each other, since fields are more than a batch apart.
  writeJobs(firstSerial + rendition.lineOf(firstRow) - firstLine, firstRow, endRow, ready);
  // A stream that is late must not run on into the next scene's workspace.
  if (firstLine + BATCH_LINES > raster.format.lines) stopStream();
}

/** Core 1: points `drawn` at the line's cells. Returns false if it cannot, and the line goes out black. */
export function drawPictureLine(serial: u32): bool {
  const job = jobFor(serial);
  if (job.serial !== serial) return false;
  barrier();
  drawn.luma = lumaLine(serial);
  drawn.chroma = job.chromaLine;
  if (job.chromaRow !== DECODED) chroma.decode(job.chromaRow, job.chromaLine);
  if (job.lumaRow !== DECODED) luma.decode(job.lumaRow, lumaLine(serial));
  return true;
}
