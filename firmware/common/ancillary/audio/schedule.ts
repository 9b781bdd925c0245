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

/** At 59.94 fields a second, only five frames hold a whole number of samples. */
export function sequenceFrames(format: Format): i32 {
  return format.lines === 525 ? 5 : 1;
}

/** `frame` counts from 0 within the sequence. Frame 0 has the most. */
export function samplesInFrame(format: Format, frame: i32): i32 {
  return format.lines === 525 ? 1602 - (frame & 1) : AUDIO_RATE_HZ / format.nominalFrameRate;
}

/** The line's distance after the switching line of its field; negative before it. */
export function linesAfterSwitch(format: Format, line: i32): i32 {
  return line - (line >= format.fieldTwoStart ? format.switchingTwo : format.switchingOne);
}

export function carriesAudio(format: Format, line: i32): bool {
  const after = linesAfterSwitch(format, line);
  return format.busBits === 20 ? after !== 1 : u32(after + 1) >= u32(SD_GAP_LINES);
}

function audioLines(format: Format): i32 {
  return format.busBits === 20 ? format.lines : format.lines - (format.switchingTwo > 0 ? 2 : 1) * SD_GAP_LINES;
}

/** The most that a run of lines carries, but for 299M's catching up after a switch. */
export function mostSamples(format: Format, lines: i32): i32 {
  return (lines * samplesInFrame(format, 0)) / audioLines(format) + 1;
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
  const resumed = linesAfterSwitch(format, firstLine) - 2;
  const perLine = frameSamples > lines ? 2 : 1;
  const beforeGap: i32 = (u32(firstLine - resumed - 2) * frameSamples + lines - 1) / lines;
  let taken = u32(firstLine - 1) * frameSamples + lines - 1;
  for (let index = 0; index <= BATCH_LINES; index++, taken += frameSamples) {
    const due: i32 = taken / lines;
    store<i32>(counts + 4 * index, resumed + index < 0 ? due : min(due, beforeGap + perLine * (resumed + index)));
  }
}

/** Writes how many of the frame's samples go out before each line of a batch, and before the line after it. */
export function writeSchedule(counts: usize, format: Format, firstLine: i32, frameSamples: i32): void {
  if (format.busBits === 20) writeHdSchedule(counts, format, firstLine, frameSamples);
  else writeSdSchedule(counts, format, firstLine, frameSamples);
}

/**
 * The two clock-phase bytes of 299M for a frame's sample that goes out on `line`: clocks from EAV to when it was taken.
 * Sample 0 is taken at the EAV before line 1.
 */
export function clockPhase(lineClocks: i32, line: i32, sample: i32): u32 {
  // 74.25 MHz / 48 kHz is 12375 / 8.
  const clocks = ((sample * 12375) >> 3) - (line - 1) * lineClocks;
  return clocks < 0 ? clocks + lineClocks + LATER_LINE : clocks;
}
