// What the settings mean for the signal as a whole. A setting that a format has no use for is ignored in that format.
import {
  ActiveChoice,
  AspectChoice,
  BoardChoice,
  CrcChoice,
  PatternChoice,
  TrsChoice,
  WhiteChoice,
} from '../../../build/generated/settings';
import { BT601_WEIGHTS, BT709_WEIGHTS } from '../../../build/generated/tables';
import { NO_TIMECODE, parseTimecode } from '../../common/ancillary/timecode';
import { Family, Format, Matrix } from '../../common/video/format';
import { complain, fail } from '../problem';
import { choice, FORMAT, Setting, scan, textOf } from '../settings/values';

export function currentFormat(): Format {
  return changetype<Format>(FORMAT);
}

export function currentPattern(): PatternChoice {
  return choice(Setting.Pattern);
}

/** GOST R 53540-2009 section 10: the information strip lies below a 540-line picture. */
export function hasStrip(): bool {
  return currentFormat().stripRows > 0 && choice(Setting.Active) === ActiveChoice._540;
}

export function pictureRows(): i32 {
  return currentFormat().activeLines - (hasStrip() ? currentFormat().stripRows : 0);
}

export function whiteCode(): i32 {
  return currentFormat().allowsWhite960 && choice(Setting.White) === WhiteChoice._960 ? 960 : 940;
}

/** Whether the picture is 16:9. Only the 720-sample formats have a choice. */
export function isWidescreen(): bool {
  return currentFormat().isWidescreen || choice(Setting.Aspect) === AspectChoice._169;
}

/** Whether a 720-sample format carries a 16:9 picture, in samples that are a third wider. */
export function isAnamorphic(): bool {
  return isWidescreen() && !currentFormat().isWidescreen;
}

export function lumaWeights(): usize {
  return currentFormat().matrix === Matrix.Bt601 ? BT601_WEIGHTS : BT709_WEIGHTS;
}

export function hasDoubledTrs(): bool {
  return currentFormat().allowsDoubledTrs && choice(Setting.Trs) === TrsChoice.Doubled;
}

export function hasCrc(): bool {
  return currentFormat().needsCrc || (currentFormat().allowsCrc && choice(Setting.Crc) === CrcChoice.On);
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
  if (choice(Setting.Board) === BoardChoice.Adv7391 && currentFormat().family !== Family.Sd)
    return fail('the adv7391 board takes 576i50 or 480i59.94');
  if (timecodeStart() === NO_TIMECODE && !textOf(Setting.Timecode).is('off')) {
    complain('timecode takes off or HH:MM:SS:FF, up to 23:59:59:')
      .number(currentFormat().nominalFrameRate - 1)
      .put(' in this format');
    return false;
  }
  return firstCount() >= 0 || fail('first-count takes a whole number');
}
