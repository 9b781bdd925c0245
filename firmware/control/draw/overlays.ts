import { overlayCaption, overlayIdent, overlayMotion, overlayTimecode } from '../../../build/generated/kernel';
import { MotionChoice, TimecodeDisplayChoice } from '../../../build/generated/settings';
import { NO_TIMECODE } from '../../common/ancillary/timecode';
import { onChip } from '../chip';
import { hasStrip, timecodeStart } from '../rules/signal';
import { choice, Setting, textOf } from '../settings/values';

/** Adds the caption and the boxes to the draft. `paintingFits` says whether there was room. */
export function addOverlays(): void {
  const display = choice(Setting.TimecodeDisplay);
  if (display !== TimecodeDisplayChoice.Off && timecodeStart() !== NO_TIMECODE) {
    overlayTimecode(display === TimecodeDisplayChoice.Auto && hasStrip());
  }
  const caption = textOf(Setting.Caption);
  if (caption.length > 0 && hasStrip()) overlayCaption(onChip(caption.bytes), caption.length);
  const ident = textOf(Setting.Ident);
  if (ident.length > 0) overlayIdent(onChip(ident.bytes), ident.length);
  if (choice(Setting.Motion) === MotionChoice.On) overlayMotion();
}
