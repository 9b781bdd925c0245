// SMPTE 272M and 299M: which of a frame's 48 kHz samples each line carries.
// It depends on nothing but the line's number, so a line that is lost leaves the rest in step.
import { BATCH_LINES } from '../../../../build/generated/board';
import { Format } from '../../video/format';

export const AUDIO_RATE_HZ: u32 = 48000;
/** 272M audio keeps off the EDH line, the switching line, the line after it, and the line of the control packets. */
const SD_GAP_LINES: i32 = 4;
/** Lines after the switching line. */
export const CONTROL_LINE: i32 = 2;
/** 299M's flag for a sample that was taken two lines before the one that carries it. */
const LATER_LINE: u32 = 0x1000;

/** `frame` counts from 0 within the audio sequence. Frame 0 has the most. */
export function samplesInFrame(format: Format, frame: i32): i32 {
  return format.audioSamples - ((format.audioShortFrames >> frame) & 1);
}

/** The line's distance after the switching line of its field; negative before it. */
export function linesAfterSwitch(format: Format, line: i32): i32 {
  return line - (line >= format.fieldTwoStart ? format.switchingTwo : format.switchingOne);
}

export function carriesAudio(format: Format, line: i32): bool {
  const after = linesAfterSwitch(format, line);
  return format.has299mAudio ? after !== 1 : u32(after + 1) >= u32(SD_GAP_LINES);
}

function audioLines(format: Format): i32 {
  return format.has299mAudio ? format.lines : format.lines - (format.switchingTwo > 0 ? 2 : 1) * SD_GAP_LINES;
}

/** The most samples that a run of lines carries. 299M may send more while it catches up after a switch. */
export function mostSamples(format: Format, lines: i32): i32 {
  return (lines * format.audioSamples) / audioLines(format) + 1;
}

/** 272M spreads the samples evenly over the lines that may carry them. */
function writeSdSchedule(counts: usize, format: Format, firstLine: i32, frameSamples: u32): void {
  const lines: u32 = audioLines(format);
  const earlier = firstLine - 1 - (firstLine >= format.fieldTwoStart ? SD_GAP_LINES : 0);
  const intoGap = linesAfterSwitch(format, firstLine) + 1;
  for (let index = 0; index <= BATCH_LINES; index++) {
    const carriers: u32 = earlier + index - min(max(intoGap + index, 0), SD_GAP_LINES);
    store<u32>(counts + 4 * index, (carriers * frameSamples) / lines);
  }
}

/** 299M sends a sample on the line after the one it was taken in; after a switch, a line later until it catches up. */
function writeHdSchedule(counts: usize, format: Format, firstLine: i32, frameSamples: u32): void {
  const lines: u32 = format.lines;
  let taken = u32(firstLine - 1) * frameSamples + lines - 1;
  for (let index = 0; index <= BATCH_LINES; index++, taken += frameSamples) {
    store<i32>(counts + 4 * index, taken / lines);
  }
  // Lines since audio resumed after the switch. Most batches lie before that, or after it has caught up.
  const resumed = linesAfterSwitch(format, firstLine) - 2;
  if (resumed < -BATCH_LINES) return;
  const perLine = frameSamples > lines ? 2 : 1;
  const beforeGap: i32 = (u32(firstLine - resumed - 2) * frameSamples + lines - 1) / lines;
  if (resumed >= 0 && load<i32>(counts) <= beforeGap + perLine * resumed) return;
  for (let index = max(-resumed, 0); index <= BATCH_LINES; index++) {
    store<i32>(counts + 4 * index, min(load<i32>(counts + 4 * index), beforeGap + perLine * (resumed + index)));
  }
}

/** Writes how many of the frame's samples go out before each line of a batch, and before the line after it. */
export function writeSchedule(counts: usize, format: Format, firstLine: i32, frameSamples: i32): void {
  if (format.has299mAudio) writeHdSchedule(counts, format, firstLine, frameSamples);
  else writeSdSchedule(counts, format, firstLine, frameSamples);
}

/**
 * The two clock-phase bytes of 299M for a frame's sample that goes out on `line`: clocks from EAV to when it was taken.
 * Sample 0 is taken at the EAV before line 1.
 */
export function clockPhase(format: Format, line: i32, sample: i32): u32 {
  const lineClocks = format.lineClocks;
  const clocks = ((sample * format.clocksInEightSamples) >> 3) - (line - 1) * lineClocks;
  return clocks < 0 ? clocks + lineClocks + LATER_LINE : clocks;
}
