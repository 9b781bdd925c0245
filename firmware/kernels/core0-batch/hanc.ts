// Core 0, a batch ahead of core 1: puts packets into line blanking, one after the other from its start.
import { BATCH_LINES } from '../../../build/generated/board';
import { CONTROL_LINE, linesAfterSwitch } from '../../common/ancillary/audio/schedule';
import { AncillaryRecord, SLOT_WORDS } from '../../common/ancillary/record';
import { appendWords, padCells } from '../../common/video/cell-runs';
import { cellsFor, cellWord, isShort, shortCell } from '../../common/video/cells';
import { BLACK, NO_COLOUR } from '../../common/video/words';
import { barrier } from '../shared/chip';
import { firstRun, packMultiplex, Run, recordOf } from '../shared/packet-runs';
import { Plan } from '../shared/plan';
import { blankCell, lumaTail, MIN_SEGMENT_CELLS, Plane, raster, TAIL_BYTES } from '../shared/raster';
import { resetSlots, Slot, slotFor } from '../shared/slots';
import { resetAudio, startAudio, writeAudioControl, writeHdAudio, writeSdAudio } from './audio';
import { passEdh, resetEdh } from './edh';

const WORDS: usize = memory.data(2 * 2 * SLOT_WORDS, 4);

/** `pastSerial` is the running number of the line before the first. */
export function resetLineBlanking(pastSerial: u32): void {
  resetSlots(pastSerial);
  resetAudio(pastSerial);
  resetEdh(pastSerial);
}

/** Ends a plane's `cells` cells of packets with the rest of the standard tail, with which they may share a cell. */
function joinTail(packets: usize, cells: i32, tail: usize, plane: Plane): void {
  for (let index = raster.tailCells - MIN_SEGMENT_CELLS; index < raster.tailCells; index++) {
    const standard = load<u32>(tail + 4 * index);
    let change = index < cells ? load<u32>(packets + 4 * index) ^ blankCell(plane) : 0;
    if (isShort(standard)) change = shortCell(cellWord(change, 0), cellWord(change, 1)) ^ shortCell(0, 0);
    store<u32>(packets + 4 * index, standard ^ change);
  }
}

/** Divides the blanking after `cells` cells of packets. `luma` and `chroma` are where the whole tails start. */
function divideSlot(slot: Slot, cells: i32, luma: usize, chroma: usize): void {
  const tailCells = raster.tailCells;
  slot.headCells = cells > 0 ? raster.headerCells + cells : 0;
  slot.lumaTail = luma + 4 * cells;
  slot.chromaTail = chroma + 4 * cells;
  slot.tailCells = tailCells - cells;
}

/** Packets that leave too little for the standard tail take it into the slot. */
function closeSlot(slot: Slot, line: i32, cells: i32): void {
  const tail = lumaTail(line);
  const mostInHead = raster.tailCells - MIN_SEGMENT_CELLS;
  if (cells <= mostInHead) {
    divideSlot(slot, cells, tail, tail + TAIL_BYTES);
    return;
  }
  joinTail(slot.lumaPackets, cells, tail, Plane.Luma);
  joinTail(slot.chromaPackets, cells, tail + TAIL_BYTES, Plane.Chroma);
  slot.lumaCellsUsed = raster.tailCells;
  divideSlot(slot, mostInHead, slot.lumaPackets, slot.chromaPackets);
}

function handOver(slot: Slot, serial: u32): void {
  barrier();
  slot.serial = serial;
}

/** The 10-bit bus. Listed packets go first, since the payload ID belongs straight after EAV. */
function fillMultiplex(plan: Plan, firstLine: i32, firstSerial: u32, controlLine: i32, batchRun: Run): void {
  const record = recordOf(plan.scene);
  let run = batchRun;
  for (let index = 0; index < BATCH_LINES; index++) {
    const line = firstLine + index;
    const slot = slotFor(firstSerial + index);
    let end = WORDS;
    if (run.line === line) {
      memory.copy(WORDS, run.luma, 2 * run.lumaWords);
      end += 2 * run.lumaWords;
      run = run.next;
    }
    if (line === controlLine) end = writeAudioControl(record, end);
    let count = i32((writeSdAudio(record, index, end) - WORDS) / 2);
    if (record.hasEdh) count = passEdh(line, firstSerial + index, plan.contentAt(line), WORDS, count);
    const cells = count > 0 ? max(cellsFor((count + 1) >> 1), MIN_SEGMENT_CELLS) : 0;
    packMultiplex(slot.lumaPackets, slot.chromaPackets, cells, WORDS, count);
    closeSlot(slot, line, cells);
    handOver(slot, firstSerial + index);
  }
}

/** Adds control packets, a run or both to a line of the 20-bit bus, after its audio. Returns the cells used. */
function addToStreams(slot: Slot, audioWords: i32, controlWords: i32, run: Run | null): i32 {
  let chromaWords = audioWords;
  let lumaWords = controlWords;
  appendWords(slot.lumaPackets, 0, WORDS, 2, controlWords, BLACK);
  if (run) {
    appendWords(slot.chromaPackets, chromaWords, run.words, 2, run.chromaWords, NO_COLOUR);
    appendWords(slot.lumaPackets, lumaWords, run.luma, 2, run.lumaWords, BLACK);
    chromaWords += run.chromaWords;
    lumaWords += run.lumaWords;
  }
  slot.lumaCellsUsed = cellsFor(lumaWords);
  const cells = max(cellsFor(max(chromaWords, lumaWords)), MIN_SEGMENT_CELLS);
  padCells(slot.chromaPackets, chromaWords, cells, NO_COLOUR);
  return cells;
}

/** The 20-bit bus. Audio goes first in C, and its control packets first in Y. */
function fillStreams(record: AncillaryRecord, firstLine: i32, firstSerial: u32, controlLine: i32, batchRun: Run): void {
  let run = batchRun;
  for (let index = 0; index < BATCH_LINES; index++) {
    const line = firstLine + index;
    const slot = slotFor(firstSerial + index);
    // Few lines have anything in Y, so a slot's luma is kept idle and not written each time.
    if (slot.lumaCellsUsed > 0) {
      padCells(slot.lumaPackets, 0, slot.lumaCellsUsed, BLACK);
      slot.lumaCellsUsed = 0;
    }
    const audioWords = record.channels > 0 ? writeHdAudio(record, index, line, slot.chromaPackets) : 0;
    if (line === controlLine || line === run.line) {
      const controlWords = line === controlLine ? i32(writeAudioControl(record, WORDS) - WORDS) / 2 : 0;
      closeSlot(slot, line, addToStreams(slot, audioWords, controlWords, line === run.line ? run : null));
      if (line === run.line) run = run.next;
    } else {
      // Audio alone always leaves enough for the standard tail.
      divideSlot(slot, cellsFor(audioWords), lumaTail(line), lumaTail(line) + TAIL_BYTES);
    }
    handOver(slot, firstSerial + index);
  }
}

/** Fills the slots of a batch, and hands each to core 1 as it is done. */
export function fillBlanking(plan: Plan, firstLine: i32, firstSerial: u32): void {
  const record = recordOf(plan.scene);
  const controlLine = firstLine - linesAfterSwitch(raster.format, firstLine) + CONTROL_LINE;
  if (record.channels > 0) startAudio(record, firstLine, firstSerial);
  let run = firstRun(plan);
  while (run.line < firstLine) run = run.next;
  if (raster.format.isMultiplexed) fillMultiplex(plan, firstLine, firstSerial, controlLine, run);
  else fillStreams(record, firstLine, firstSerial, controlLine, run);
}
