import { PatternChoice } from '../../../build/generated/settings';
import { fail } from '../problem';
import { Setting, textOf } from '../settings/values';
import { currentPattern } from './signal';

export function checkPicture(): bool {
  if (currentPattern() !== PatternChoice.Image) return true;
  return textOf(Setting.Image).length > 0 || fail('pattern image needs a picture; build the firmware with --image');
}
