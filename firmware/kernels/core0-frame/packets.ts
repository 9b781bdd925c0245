// GOST R 53540-2009 section 7.2: a frame's listed packets. Those of field blanking become boxes in the plan, and those
// of line blanking wait, as finished words, for core0-batch/hanc.ts.

import { DATA_OFFSET, isTypeOne, nextBlockNumber, writePacket } from '../../common/ancillary/packet';
import { AncillaryRecord, MAX_PACKET_WORDS, MAX_PACKETS, Place } from '../../common/ancillary/record';
import { writeTimecodeData } from '../../common/ancillary/timecode-packet';
import { appendWords, padCells } from '../../common/video/cell-runs';
import { cellsFor } from '../../common/video/cells';
import { BLACK, NO_COLOUR } from '../../common/video/words';
import { firstRun, packMultiplex, Run, recordOf } from '../shared/packet-runs';
import { cutIn, Plan } from '../shared/plan';
import { isMultiplexed, MIN_SEGMENT_CELLS, raster } from '../shared/raster';

const END_OF_RUNS: i32 = i32.MAX_VALUE;
/** A box takes more than a run does. At worst each packet has a line to itself, and the shortest are padded. */
const STORE_BYTES: i32 = 2 * 4 * (MAX_PACKET_WORDS / 3 + MAX_PACKETS * (MIN_SEGMENT_CELLS - 2));
const STORES: usize = memory.data(2 * STORE_BYTES, 4);
const BOX_WORDS: usize = memory.data(2 * MAX_PACKET_WORDS, 4);
/** Sort keys: a packet's line, place and index, a byte each but for the line. */
const ORDER: usize = memory.data(4 * MAX_PACKETS, 4);
/** The latest of each type 1 DID. */
const BLOCK_NUMBERS: usize = memory.data(0x80);

/** Returns the address after the box. */
function cutInRun(plan: Plan, run: Run, luma: usize): usize {
  const planeWords = isMultiplexed() ? (run.lumaWords + 1) / 2 : max(run.lumaWords, run.chromaWords);
  const cells = max(cellsFor(planeWords), MIN_SEGMENT_CELLS);
  const chroma = luma + 4 * cells;
  if (isMultiplexed()) {
    packMultiplex(luma, chroma, cells, run.luma, run.lumaWords);
  } else {
    appendWords(chroma, 0, run.words, 2, run.chromaWords, NO_COLOUR);
    padCells(chroma, run.chromaWords, cells, NO_COLOUR);
    appendWords(luma, 0, run.luma, 2, run.lumaWords, BLACK);
    padCells(luma, run.lumaWords, cells, BLACK);
  }
  cutIn(plan, run.line, luma, 0, cells);
  return chroma + 4 * cells;
}

function keyAt(position: i32): u32 {
  return load<u32>(ORDER + 4 * position);
}

/** Block numbers must be given out in the order in which the packets pass. */
function sortPackets(record: AncillaryRecord): void {
  for (let index = 0; index < record.packetCount; index++) {
    const packet = record.packet(index);
    const key = (u32(packet.line) << 16) | (u32(packet.place) << 8) | index;
    let position = index;
    for (; position > 0 && keyAt(position - 1) > key; position--) store<u32>(ORDER + 4 * position, keyAt(position - 1));
    store<u32>(ORDER + 4 * position, key);
  }
}

function addToRun(plan: Plan, run: Run, index: i32): void {
  const record = recordOf(plan.scene);
  const packet = record.packet(index);
  const start = run.luma + 2 * run.lumaWords;
  let data = record.dataOf(packet);
  let second: u32 = packet.sdid;
  if (packet.isTimecode) {
    data = start + DATA_OFFSET;
    writeTimecodeData(data, plan.timecode, raster.format.nominalFrameRate);
  } else if (isTypeOne(packet.did)) {
    const latest = BLOCK_NUMBERS + (packet.did & 0x7f);
    second = nextBlockNumber(load<u8>(latest));
    store<u8>(latest, second);
    plan.scene.animated = true;
  }
  const words = i32(writePacket(start, packet.did, second, data, packet.dataCount) - start) / 2;
  if (packet.place === Place.HancC || packet.place === Place.VancC) run.chromaWords += words;
  else run.lumaWords += words;
}

/** Cuts the packets of field blanking into the plan, and sets `hasPackets` if line blanking has any. */
export function composeAncillary(plan: Plan): void {
  if (plan.scene.ancillary === 0) return;
  const record = recordOf(plan.scene);
  sortPackets(record);
  let free = STORES + plan.index * STORE_BYTES;
  let run = firstRun(plan);
  for (let position = 0; position < record.packetCount; ) {
    // Without its index and the C or Y bit of its place, a key names one blanking interval. The low bit is 1 for VANC.
    const interval = keyAt(position) >> 9;
    const isBox = (interval & 1) !== 0;
    run.line = keyAt(position) >> 16;
    run.words = isBox ? BOX_WORDS : free;
    run.chromaWords = 0;
    run.lumaWords = 0;
    for (; position < record.packetCount && keyAt(position) >> 9 === interval; position++) {
      addToRun(plan, run, keyAt(position) & 0xff);
    }
    if (isBox) {
      free = cutInRun(plan, run, free);
    } else {
      free = (run.luma + 2 * run.lumaWords + 3) & ~3;
      run = run.next;
    }
  }
  run.line = END_OF_RUNS;
  plan.hasPackets = record.channels > 0 || record.hasEdh || run !== firstRun(plan);
}
