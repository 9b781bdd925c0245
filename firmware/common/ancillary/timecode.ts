// A time code is kept as a count of frames since midnight. It never drops frames, even at 59.94 fields a second.
import { Scanner } from '../text/text';

export const NO_TIMECODE: i32 = -1;

export function framesPerDay(frameRate: i32): i32 {
  return 24 * 60 * 60 * frameRate;
}

export const enum TimecodePart {
  Hours,
  Minutes,
  Seconds,
  Frames,
}

function limitOf(part: TimecodePart, frameRate: i32): i32 {
  return part === TimecodePart.Hours ? 24 : part === TimecodePart.Frames ? frameRate : 60;
}

/** Reads HH:MM:SS:FF. Anything else, or a part out of range, gives NO_TIMECODE. */
export function parseTimecode(scanner: Scanner, frameRate: i32): i32 {
  let count = 0;
  for (let part = TimecodePart.Hours; part <= TimecodePart.Frames; part++) {
    if (part !== TimecodePart.Hours && !scanner.take(':')) return NO_TIMECODE;
    const value = i32(scanner.digits(10, 2));
    if (value < 0 || value >= limitOf(part, frameRate)) return NO_TIMECODE;
    count = count * limitOf(part, frameRate) + value;
  }
  return scanner.atEnd ? count : NO_TIMECODE;
}

export function timecodePart(count: i32, part: TimecodePart, frameRate: i32): i32 {
  let rest = count;
  for (let lower = TimecodePart.Frames; lower > part; lower--) rest /= limitOf(lower, frameRate);
  return rest % limitOf(part, frameRate);
}
