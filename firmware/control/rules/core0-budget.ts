// What core 0 has time for. The costs are cycles on the virtual board, rounded up; bench/audio.ts checks that what they
// let through keeps to the limits.
import { BATCH_LINES } from '../../../build/generated/board';
import { MotionChoice, PatternChoice, TimecodeDisplayChoice } from '../../../build/generated/settings';
import { GROUP_CHANNELS } from '../../common/ancillary/audio/packet-words';
import { CONTROL_LINE, mostSamples, samplesInFrame, writeSchedule } from '../../common/ancillary/audio/schedule';
import { AncillaryRecord } from '../../common/ancillary/record';
import { Family, Format, rowOfLine } from '../../common/video/format';
import { complain } from '../problem';
import { choice, Setting, textOf } from '../settings/values';
import { currentFormat, currentPattern, hasCrc } from './signal';

/** Of any batch's cycles. */
const WORST_PERCENT: i32 = 85;
/** Of a frame's cycles. */
const WASM3_PERCENT: i32 = 25;
/** Of what the batches leave of a frame. The composer must finish within the frame's last quarter. */
const COMPOSER_PERCENT: i32 = 22;

// For each batch, and for each of its samples.
const HD_BATCH: i32 = 1000;
const HD_GROUP_SAMPLE: i32 = 460;
const SD_BATCH: i32 = 2100;
const SD_GROUP: i32 = 1360;
const SD_GROUP_SAMPLE: i32 = 195;
const TONE: i32 = 110;
const TONE_SAMPLE: i32 = 48;
const EDH_BATCH: i32 = 2900;
const EDH_GROUP: i32 = 480;
const EDH_GROUP_SAMPLE: i32 = 165;
const PICTURE_BATCH: i32 = 6100;
const PICTURE_MEAN_BATCH: i32 = 5250;
// In field blanking.
const CONTROL_PACKET: i32 = 250;
const EDH_PACKET: i32 = 3500;
// For listed packets.
const WORD: i32 = 10;
const EDH_WORD: i32 = 16;
/** What each packet costs beyond its words, as more words. */
export const PACKET_TIME_WORDS: i32 = 20;

// For the composer.
const COMPOSER_LINE: i32 = 33;
/** The time code's box, the other boxes, a packet and a data word: with no CRC, with it in 625p100, in HD, and with EDH. */
const COMPOSER_COSTS: usize = memory.data<i32>([
  31000, 15000, 800, 20, 68000, 45000, 1800, 43, 96000, 63000, 1800, 43, 95000, 175000, 4000, 30,
]);

const SCHEDULE: usize = memory.data(4 * (BATCH_LINES + 1), 4);

function batchCycles(format: Format): i32 {
  return BATCH_LINES * format.lineSamples * (20 / format.busBits) * format.cyclesPerClock;
}

function pictureCycles(): i32 {
  return currentPattern() === PatternChoice.Image ? PICTURE_BATCH : 0;
}

/** For some batches that have `samples` samples between them. */
function audioCycles(record: AncillaryRecord, batches: i32, samples: i32): i32 {
  const groups = (record.channels + 3) >> 2;
  const isHd = currentFormat().busBits === 20;
  const edh = i32(record.hasEdh);
  const perBatch = isHd ? HD_BATCH : SD_BATCH + groups * SD_GROUP + edh * (EDH_BATCH + groups * EDH_GROUP);
  const perGroup = isHd ? HD_GROUP_SAMPLE : SD_GROUP_SAMPLE + edh * EDH_GROUP_SAMPLE;
  return (
    batches * (perBatch + record.toneCount * TONE) + samples * (groups * perGroup + record.toneCount * TONE_SAMPLE)
  );
}

/** What is left, before any listed packets, of the batch that has this line. */
function spareCycles(record: AncillaryRecord, line: i32): i32 {
  const format = currentFormat();
  const first = line - ((line - 1) % BATCH_LINES);
  writeSchedule(SCHEDULE, format, first, samplesInFrame(format, 0));
  const samples = max(load<i32>(SCHEDULE + 4 * BATCH_LINES) - load<i32>(SCHEDULE), mostSamples(format, BATCH_LINES));
  const hasRows = rowOfLine(format, first) >= 0 || rowOfLine(format, first + BATCH_LINES - 1) >= 0;
  const others = hasRows ? pictureCycles() : (record.channels >> 2) * CONTROL_PACKET + i32(record.hasEdh) * EDH_PACKET;
  return (batchCycles(format) * WORST_PERCENT) / 100 - audioCycles(record, 1, samples) - others;
}

/** Whether the scene has a box that does not show the time code. */
function hasOtherBoxes(): bool {
  const pattern = currentPattern();
  const moves = pattern === PatternChoice.Motion || choice(Setting.Motion) === MotionChoice.On;
  return moves || pattern === PatternChoice.Testcard || textOf(Setting.Ident).length > 0;
}

function composerCycles(record: AncillaryRecord, format: Format): i32 {
  const costs = COMPOSER_COSTS + 16 * (record.hasEdh ? 3 : format.family === Family.Hd ? 2 : i32(hasCrc()));
  const showsTimecode =
    choice(Setting.TimecodeDisplay) !== TimecodeDisplayChoice.Off && !textOf(Setting.Timecode).is('off');
  const boxes = i32(showsTimecode) * load<i32>(costs) + i32(hasOtherBoxes()) * load<i32>(costs, 4);
  return (
    format.lines * COMPOSER_LINE +
    boxes +
    record.packetCount * load<i32>(costs, 8) +
    record.dataWords * load<i32>(costs, 12)
  );
}

/** The busiest batches are those after a switch, and those of a picture. One group may take wasm3's share. */
export function hasTime(record: AncillaryRecord): bool {
  const format = currentFormat();
  const batches = format.lines / BATCH_LINES;
  const frame = batches * batchCycles(format);
  const picture = currentPattern() === PatternChoice.Image ? batches * PICTURE_MEAN_BATCH : 0;
  const spare = frame - audioCycles(record, batches, samplesInFrame(format, 0)) - picture;
  const composer = composerCycles(record, format);
  if (100 * composer > COMPOSER_PERCENT * spare) return false;
  return (
    record.channels <= GROUP_CHANNELS ||
    (100 * (spare - composer) >= WASM3_PERCENT * frame &&
      spareCycles(record, format.switchingOne + CONTROL_LINE + BATCH_LINES) >= 0 &&
      spareCycles(record, format.switchingTwo + CONTROL_LINE) >= 0 &&
      spareCycles(record, format.firstActiveOne) >= 0)
  );
}

/** A refusal says how many different tones would fit or, if not even one, how many channels. */
export function checkTime(record: AncillaryRecord): bool {
  if (hasTime(record)) return true;
  while (record.toneCount > 1 && !hasTime(record)) record.toneCount--;
  const message = complain('with this format, pattern, overlays and packets, core 0 has time for ');
  if (hasTime(record)) message.number(record.toneCount).put(' different tone(s) on ');
  while (record.channels > 0 && !hasTime(record)) record.channels = (record.channels - 1) & -GROUP_CHANNELS;
  message.number(record.channels).put(' audio channels');
  return false;
}

/** How many words of listed packets the batch that has this line has time for, beside the record's audio and EDH. */
export function wordsInTime(record: AncillaryRecord, line: i32): i32 {
  return spareCycles(record, line) / (WORD + i32(record.hasEdh) * EDH_WORD) - PACKET_TIME_WORDS;
}
