// What the settings mean for the signal as a whole. A setting that a format has no use for is ignored in that format.
import {
  ActiveChoice,
  AspectChoice,
  CrcChoice,
  PatternChoice,
  TrsChoice,
  WhiteChoice,
} from '../../../build/generated/settings';
import { BT601_WEIGHTS, BT709_WEIGHTS } from '../../../build/generated/tables';
import { NO_TIMECODE, parseTimecode } from '../../common/ancillary/timecode';
import { Family, Format, formatAt } from '../../common/video/format';
import { complain, fail } from '../problem';
import { choice, Setting, scan, textOf } from '../settings/values';

/** GOST R 53540-2009 section 10: below a 540-line picture. */
export const STRIP_ROWS: i32 = 36;

export function currentFormat(): Format {
  return formatAt(choice(Setting.Format));
}

export function currentPattern(): PatternChoice {
  return choice(Setting.Pattern);
}

function isGost(): bool {
  return currentFormat().family === Family.Gost;
}

export function hasStrip(): bool {
  return isGost() && choice(Setting.Active) === ActiveChoice._540;
}

export function pictureRows(): i32 {
  return currentFormat().activeLines - (hasStrip() ? STRIP_ROWS : 0);
}

export function whiteCode(): i32 {
  return isGost() && choice(Setting.White) === WhiteChoice._960 ? 960 : 940;
}

/** Whether the picture is 16:9. Only the 720-sample formats have a choice. */
export function isWidescreen(): bool {
  return currentFormat().family !== Family.Sd || choice(Setting.Aspect) === AspectChoice._169;
}

export function lumaWeights(): usize {
  return currentFormat().family === Family.Sd ? BT601_WEIGHTS : BT709_WEIGHTS;
}

export function hasDoubledCodes(): bool {
  return isGost() && currentFormat().busBits === 10 && choice(Setting.Trs) === TrsChoice.Doubled;
}

export function hasCrc(): bool {
  return currentFormat().family === Family.Hd || choice(Setting.Crc) === CrcChoice.On;
}

export function timecodeStart(): i32 {
  return parseTimecode(scan(Setting.Timecode), currentFormat().nominalFrameRate);
}

/** -1 if it is not a number. */
export function firstCount(): i64 {
  const scanner = scan(Setting.FirstCount);
  const count = scanner.digits(10, 18);
  return scanner.atEnd ? count : -1;
}

export function checkSignal(): bool {
  if (hasCrc() && currentFormat().busBits !== 20) return fail('crc needs a format on the 20-bit bus; turn crc off');
  if (timecodeStart() === NO_TIMECODE && !textOf(Setting.Timecode).is('off')) {
    complain('timecode takes off or HH:MM:SS:FF, up to 23:59:59:')
      .number(currentFormat().nominalFrameRate - 1)
      .put(' in this format');
    return false;
  }
  return firstCount() >= 0 || fail('first-count takes a whole number');
}
