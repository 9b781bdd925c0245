import { PatternChoice } from '../../../build/generated/settings';
import { Family } from '../../common/video/format';
import { fail } from '../problem';
import { Setting, textOf } from '../settings/values';
import { currentFormat, currentPattern, hasCrc } from './signal';

export function checkPicture(): bool {
  if (currentPattern() !== PatternChoice.Image) return true;
  if (currentFormat().family === Family.Hd) {
    return fail('an HD format cannot show a picture: its lines have more samples than the board can read and decode');
  }
  if (hasCrc()) return fail('crc cannot be on with a picture: neither core has the time to work it out');
  return textOf(Setting.Image).length > 0 || fail('pattern image needs a picture; build the firmware with --image');
}
