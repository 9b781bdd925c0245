import { checkAncillary } from './ancillary';
import { checkDrawing } from './drawing';
import { checkPicture } from './picture';
import { checkSignal } from './signal';

/** Whether every value parses and they all fit together. It reads only the settings, so the tools run it too. */
export function checkSettings(): bool {
  return checkSignal() && checkPicture() && checkDrawing() && checkAncillary();
}
