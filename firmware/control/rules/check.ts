import { checkAncillary } from './ancillary';
import { checkDrawing } from './drawing';
import { checkPicture } from './picture';
import { checkSignal } from './signal';

/** Whether every value parses and they all fit together. It changes nothing but `problem`. The tools run it too. */
export function checkSettings(): bool {
  return checkSignal() && checkPicture() && checkDrawing() && checkAncillary();
}
