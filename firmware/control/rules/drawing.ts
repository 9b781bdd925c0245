import { PatternChoice } from '../../../build/generated/settings';
import { COLOUR_NAMES, Colour, parseColour } from '../../common/text/colour-text';
import { complain, fail } from '../problem';
import { choice, Setting, scan } from '../settings/values';
import { currentPattern } from './signal';

export const colour = changetype<Colour>(memory.data(offsetof<Colour>(), 4));

/** Fills in `colour`. */
export function readColour(): bool {
  return parseColour(scan(Setting.Colour), colour);
}

/** A bit for each Component. */
export function componentsOff(): i32 {
  return choice(Setting.ComponentY) | (choice(Setting.ComponentCb) << 1) | (choice(Setting.ComponentCr) << 2);
}

export function checkDrawing(): bool {
  if (!readColour()) {
    complain('colour takes #rrggbb, R,G,B (0 to 100%), ycbcr:Y,Cb,Cr (4 to 1019) or one of: ').put(COLOUR_NAMES);
    return false;
  }
  if (componentsOff() !== 0 && currentPattern() === PatternChoice.Image) {
    return fail('a picture needs component-y, component-cb and component-cr on');
  }
  return true;
}
