// SMPTE 272M and 299M: a batch's samples, and each line's packets of them. The count of samples lives here and not in a
// scene, so it carries on through every change that does not stop the clock.
import { BATCH_LINES } from '../../../build/generated/board';
import { MAX_BATCH_SAMPLES } from '../../../build/generated/formats';
import { BLOCK_SAMPLES, blockFlags, STATUS_BYTES, writeChannelStatus } from '../../common/ancillary/audio/aes3';
import {
  audioDid,
  GROUP_CHANNELS,
  HD_PACKET_CELLS,
  SD_SAMPLE_WORDS,
  shiftHdPacket,
  writeControlPacket,
  writeHdPacket,
  writeSdChannel,
} from '../../common/ancillary/audio/packet-words';
import { clockPhase, samplesInFrame, writeSchedule } from '../../common/ancillary/audio/schedule';
import { CYCLE_SAMPLES, peakOf, QUARTER_SAMPLES, writeTone } from '../../common/ancillary/audio/tone';
import { DATA_OFFSET, nextBlockNumber, sealSummed } from '../../common/ancillary/packet';
import { AncillaryRecord, MAX_CHANNELS } from '../../common/ancillary/record';
import { spdifFeed, spdifPrepare, spdifRing } from '../drivers/spdif';
import { raster } from '../shared/raster';

const BATCH_SAMPLES: u32 = MAX_BATCH_SAMPLES;
const ROW_BYTES: u32 = 4 * BATCH_SAMPLES;
/** A row of the batch's subframes for each tone, and one of zeros for channels that are not in use. */
const ROWS: usize = memory.data((MAX_CHANNELS + 1) * ROW_BYTES, 4);
const SCHEDULE: usize = memory.data(4 * (BATCH_LINES + 1), 4);
/** It runs on into the next block, so that no batch has to wrap. */
const BLOCK_FLAGS: usize = memory.data(4 * (BLOCK_SAMPLES + BATCH_SAMPLES), 4);
const STATUS: usize = memory.data(STATUS_BYTES);
const BLOCK_NUMBERS: usize = memory.data(MAX_CHANNELS / GROUP_CHANNELS);

/** Tells one frame from the next: the running number of the line before its first. */
let frameSerial: u32 = 0;
let frameInSequence = 0;
let frameSamples = 0;
/** The frame's first sample, within the tones' cycle. */
let firstSample: u32 = 0;

function sampleBits(): i32 {
  return raster.format.has299mAudio ? 24 : 20;
}

export function resetAudio(pastSerial: u32): void {
  frameSerial = pastSerial - 1;
  frameInSequence = -1;
  frameSamples = 0;
  firstSample = 0;
  memory.fill(BLOCK_NUMBERS, 0, MAX_CHANNELS / GROUP_CHANNELS);
  writeChannelStatus(STATUS, sampleBits());
  for (let sample: u32 = 0; sample < BLOCK_SAMPLES + BATCH_SAMPLES; sample++) {
    store<u32>(BLOCK_FLAGS + 4 * sample, blockFlags(STATUS, sample % BLOCK_SAMPLES, raster.format.has299mAudio));
  }
}

/** Has each batch feed a ring of S/PDIF from now on, or none if `ring` is 0. Call it again after each restart. */
export function spdifAttach(ring: usize, changes: usize): void {
  spdifPrepare(ring, changes, BLOCK_FLAGS);
}

export function prepareAudio(record: AncillaryRecord): void {
  for (let index = 0; index < record.toneCount; index++) {
    record.tone(index).peak = peakOf(record.tone(index).attenuation, sampleBits());
  }
  for (let channel = 0; channel < MAX_CHANNELS; channel++) {
    const row = channel < record.channels ? record.toneOf(channel) : MAX_CHANNELS;
    store<usize>(record.rows + 4 * channel, ROWS + row * ROW_BYTES);
  }
}

/** How many of the frame's samples go out before line `index` of the batch. */
function samplesBefore(index: i32): i32 {
  return load<i32>(SCHEDULE + 4 * index);
}

/** Makes the subframes of a batch. Call it before the batch's lines are written. */
export function startAudio(record: AncillaryRecord, firstLine: i32, firstSerial: u32): void {
  const format = raster.format;
  if (firstSerial - firstLine !== frameSerial) {
    frameSerial = firstSerial - firstLine;
    firstSample = (firstSample + frameSamples) % CYCLE_SAMPLES;
    frameInSequence = (frameInSequence + 1) % format.audioFrames;
    frameSamples = samplesInFrame(format, frameInSequence);
  }
  writeSchedule(SCHEDULE, format, firstLine, frameSamples);
  const total = samplesBefore(BATCH_LINES) - samplesBefore(0);
  for (let done = 0, count = 0; done < total; done += count) {
    const first = (firstSample + samplesBefore(0) + done) % CYCLE_SAMPLES;
    const flags = BLOCK_FLAGS + 4 * (first % BLOCK_SAMPLES);
    count = min<i32>(total - done, QUARTER_SAMPLES - (first % QUARTER_SAMPLES));
    for (let index = 0; index < record.toneCount; index++) {
      writeTone(ROWS + index * ROW_BYTES + 4 * done, record.tone(index), first, count, flags, sampleBits());
    }
    if (spdifRing !== 0)
      spdifFeed(load<usize>(record.rows) + 4 * done, load<usize>(record.rows, 4) + 4 * done, flags, count);
  }
}

function takeBlockNumber(group: i32): u32 {
  const number = nextBlockNumber(load<u8>(BLOCK_NUMBERS + group));
  store<u8>(BLOCK_NUMBERS + group, number);
  return number;
}

function channelsIn(record: AncillaryRecord, group: i32): i32 {
  return min(record.channels - group * GROUP_CHANNELS, GROUP_CHANNELS);
}

/** Returns the address after the packets. */
export function writeAudioControl(record: AncillaryRecord, words: usize): usize {
  let at = words;
  for (let group = 0; channelsIn(record, group) > 0; group++) {
    at = writeControlPacket(at, raster.format.has299mAudio, group, channelsIn(record, group), frameInSequence + 1);
  }
  return at;
}

/** Writes the 272M packets of line `index` of the batch as words, and returns the address after them. */
export function writeSdAudio(record: AncillaryRecord, index: i32, words: usize): usize {
  const count = samplesBefore(index + 1) - samplesBefore(index);
  const offset = 4 * (samplesBefore(index) - samplesBefore(0));
  let packet = words;
  for (let group = 0; count > 0 && channelsIn(record, group) > 0; group++) {
    const channels = channelsIn(record, group);
    const sampleWords = channels * SD_SAMPLE_WORDS;
    let sum: u32 = 0;
    for (let channel = 0; channel < channels; channel++) {
      const subframes = load<usize>(record.rows + 4 * (group * GROUP_CHANNELS + channel)) + offset;
      sum += writeSdChannel(
        packet + DATA_OFFSET + 2 * SD_SAMPLE_WORDS * channel,
        2 * sampleWords,
        channel,
        subframes,
        count,
      );
    }
    packet = sealSummed(packet, audioDid(false, group), takeBlockNumber(group), count * sampleWords, sum);
  }
  return packet;
}

/** Writes the 299M packets of line `index` of the batch as a run of chroma cells, and returns how many words it has. */
export function writeHdAudio(record: AncillaryRecord, index: i32, line: i32, cells: usize): i32 {
  const end = samplesBefore(index + 1);
  let at = cells;
  let spill = 0;
  // One loop runs over samples and groups. With two, the inner loop's set-up costs more than it saves for one group.
  for (let sample = samplesBefore(index), group = 0; sample < end; ) {
    const before = load<u32>(at);
    const phase = clockPhase(raster.format, line, sample);
    const rows = record.rows + 4 * GROUP_CHANNELS * group;
    writeHdPacket(at, audioDid(true, group), takeBlockNumber(group), phase, rows, 4 * (sample - samplesBefore(0)));
    if (spill > 0) shiftHdPacket(at, spill, before);
    // A packet is ten cells and a word, so each starts one word further into a cell. `spill` counts those words.
    spill = spill === 2 ? 0 : spill + 1;
    at += spill === 0 ? 4 * HD_PACKET_CELLS : 4 * (HD_PACKET_CELLS - 1);
    group = (group + 1) * GROUP_CHANNELS < record.channels ? group + 1 : 0;
    sample += i32(group === 0);
  }
  return 3 * i32((at - cells) / 4) + spill;
}
