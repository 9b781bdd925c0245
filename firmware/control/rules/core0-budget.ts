// What core 0 has time for, worked out from the costs in board/chip/core0-costs.ts.
// bench/audio.ts checks that what this lets through keeps to the limits.
import { BATCH_LINES } from '../../../build/generated/board';
import * as cost from '../../../build/generated/costs';
import { BoardChoice, MotionChoice, PatternChoice, TimecodeDisplayChoice } from '../../../build/generated/settings';
import { GROUP_CHANNELS } from '../../common/ancillary/audio/packet-words';
import { CONTROL_LINE, mostSamples, writeSchedule } from '../../common/ancillary/audio/schedule';
import { AncillaryRecord } from '../../common/ancillary/record';
import { Format, rowOfLine } from '../../common/video/format';
import { complain } from '../problem';
import { choice, Setting, textOf } from '../settings/values';
import { currentFormat, currentPattern, hasCrc } from './signal';

/** The batch interrupt may take at most this much of the time that a batch lasts. */
const WORST_PERCENT: i32 = 85;
/** At least this much of a frame must be left for the console and apps. */
const WASM3_PERCENT: i32 = 25;
/** The composer has the frame's last quarter to run in, so it may take this much of what the batches leave of a frame. */
const COMPOSER_PERCENT: i32 = 22;
/** The font pixel that the costs of small text were measured with. */
const SMALL_FONT_PIXEL_ROWS: i32 = 2;

const SCHEDULE: usize = memory.data(4 * (BATCH_LINES + 1), 4);

function batchCycles(format: Format): i32 {
  return BATCH_LINES * format.lineClocks * format.cyclesPerClock;
}

function showsPicture(): bool {
  return currentPattern() === PatternChoice.Image;
}

/** The cost of audio and EDH in some batches that have `samples` samples between them. */
function audioCycles(hasEdh: bool, channels: i32, tones: i32, batches: i32, samples: i32): i32 {
  const groups = (channels + GROUP_CHANNELS - 1) / GROUP_CHANNELS;
  const is299m = currentFormat().has299mAudio;
  let perBatch = is299m ? cost.AUDIO_299M_BATCH : cost.AUDIO_272M_BATCH + groups * cost.AUDIO_272M_GROUP;
  let perSample = groups * (is299m ? cost.AUDIO_299M_GROUP_SAMPLE : cost.AUDIO_272M_GROUP_SAMPLE);
  if (hasEdh) {
    perBatch += cost.EDH_BATCH + groups * cost.EDH_GROUP;
    perSample += groups * cost.EDH_GROUP_SAMPLE;
  }
  if (channels > 0 && choice(Setting.Board) === BoardChoice.Hdmi) {
    perBatch += cost.SPDIF_BATCH;
    perSample += cost.SPDIF_SAMPLE;
  }
  return batches * (perBatch + tones * cost.TONE) + samples * (perSample + tones * cost.TONE_SAMPLE);
}

/** The cycles that are left for listed packets in the batch that has this line. */
function spareCycles(hasEdh: bool, channels: i32, tones: i32, line: i32): i32 {
  const format = currentFormat();
  const first = line - ((line - 1) % BATCH_LINES);
  writeSchedule(SCHEDULE, format, first, format.audioSamples);
  const samples = max(load<i32>(SCHEDULE + 4 * BATCH_LINES) - load<i32>(SCHEDULE), mostSamples(format, BATCH_LINES));
  const hasRows = rowOfLine(format, first) >= 0 || rowOfLine(format, first + BATCH_LINES - 1) >= 0;
  const others = hasRows
    ? i32(showsPicture()) * format.pictureBatch
    : (channels / GROUP_CHANNELS) * cost.CONTROL_PACKET + i32(hasEdh) * cost.EDH_PACKET;
  return (batchCycles(format) * WORST_PERCENT) / 100 - audioCycles(hasEdh, channels, tones, 1, samples) - others;
}

/** Whether the scene has a box that does not show the time code. */
function hasOtherBoxes(): bool {
  const pattern = currentPattern();
  const moves = pattern === PatternChoice.Motion || choice(Setting.Motion) === MotionChoice.On;
  return moves || pattern === PatternChoice.Testcard || textOf(Setting.Ident).length > 0;
}

function composerCosts(hasEdh: bool, format: Format): usize {
  if (hasEdh) return cost.EDH_CRC;
  if (!hasCrc()) return cost.NO_CRC;
  return format.fontPixelRows > SMALL_FONT_PIXEL_ROWS ? cost.LINE_CRC_LARGE_TEXT : cost.LINE_CRC;
}

function composerCycles(record: AncillaryRecord, format: Format): i32 {
  const costs = changetype<cost.ComposerCosts>(composerCosts(record.hasEdh, format));
  const showsTimecode =
    choice(Setting.TimecodeDisplay) !== TimecodeDisplayChoice.Off && !textOf(Setting.Timecode).is('off');
  const boxes = i32(showsTimecode) * costs.timecodeBox + i32(hasOtherBoxes()) * costs.otherBoxes;
  const packets = record.packetCount * costs.packet + record.dataWords * costs.dataWord;
  return format.lines * cost.COMPOSER_LINE + boxes + packets;
}

/** Whether there is time for the record's packets and EDH beside this many channels and different tones. */
function hasTimeWith(record: AncillaryRecord, channels: i32, tones: i32): bool {
  const format = currentFormat();
  const hasEdh = record.hasEdh;
  const batches = format.lines / BATCH_LINES;
  const frame = batches * batchCycles(format);
  const picture = i32(showsPicture()) * batches * format.pictureMeanBatch;
  const spare = frame - audioCycles(hasEdh, channels, tones, batches, format.audioSamples) - picture;
  const composer = composerCycles(record, format);
  if (100 * composer > COMPOSER_PERCENT * spare) return false;
  // Four channels are always allowed, even if the console then gets less than its quarter.
  if (channels <= GROUP_CHANNELS) return true;
  // The busiest batches are those in which audio catches up after a switch, and those of a picture.
  return (
    100 * (spare - composer) >= WASM3_PERCENT * frame &&
    spareCycles(hasEdh, channels, tones, format.switchingOne + CONTROL_LINE + BATCH_LINES) >= 0 &&
    spareCycles(hasEdh, channels, tones, format.switchingTwo + CONTROL_LINE) >= 0 &&
    spareCycles(hasEdh, channels, tones, format.firstActiveOne) >= 0
  );
}

export function hasTime(record: AncillaryRecord): bool {
  return hasTimeWith(record, record.channels, record.toneCount);
}

/** A refusal says how many different tones would fit or, if not even one, how many channels. */
export function checkTime(record: AncillaryRecord): bool {
  if (hasTime(record)) return true;
  let channels = record.channels;
  let tones = record.toneCount;
  while (tones > 1 && !hasTimeWith(record, channels, tones)) tones--;
  const message = complain('with this format, pattern, overlays and packets, core 0 has time for ');
  if (hasTimeWith(record, channels, tones)) message.number(tones).put(' different tone(s) on ');
  // Each step goes down to the next whole number of groups.
  while (channels > 0 && !hasTimeWith(record, channels, tones)) channels = (channels - 1) & -GROUP_CHANNELS;
  message.number(channels).put(' audio channels');
  return false;
}

/** How many words of listed packets the batch that has this line has time for, beside the record's audio and EDH. */
export function wordsInTime(record: AncillaryRecord, line: i32): i32 {
  const perWord = cost.PACKET_WORD + i32(record.hasEdh) * cost.EDH_PACKET_WORD;
  return spareCycles(record.hasEdh, record.channels, record.toneCount, line) / perWord - cost.PACKET_EXTRA_WORDS;
}
