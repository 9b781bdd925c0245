// Settings that a format has no use for. They keep their values, so none of them stands in the way of a change of format.
import { SETTING_COUNT } from '../../../build/generated/settings';
import { fail } from '../problem';
import { choice, Setting } from '../settings/values';
import { currentFormat, hasStrip } from './signal';

export function isIgnored(setting: Setting): bool {
  const format = currentFormat();
  if (setting === Setting.Active) return format.stripRows === 0;
  if (setting === Setting.White) return !format.allowsWhite960;
  if (setting === Setting.Aspect) return format.isWidescreen;
  if (setting === Setting.Trs) return !format.allowsDoubledTrs;
  if (setting === Setting.Crc) return format.needsCrc || !format.allowsCrc;
  if (setting === Setting.Edh) return !format.allowsEdh;
  return setting === Setting.Caption && !hasStrip();
}

/** Whether an ignored setting asks for something: it is not at its first choice, or it has text. */
export function isAskedInVain(setting: Setting): bool {
  const isOnAnyway = setting === Setting.Crc && currentFormat().needsCrc;
  return choice(setting) !== 0 && !isOnAnyway && isIgnored(setting);
}

/** Refuses an outright request for a caption, CRCs or EDH that the format cannot carry. */
export function checkRequest(setting: Setting): bool {
  if (!isAskedInVain(setting)) return true;
  if (setting === Setting.Crc) return fail('crc needs a format on the 20-bit bus; turn crc off');
  if (setting === Setting.Edh) return fail('edh needs 576i50 or 480i59.94; turn edh off');
  return (
    setting !== Setting.Caption ||
    fail('caption needs the information strip: a GOST format with active 540; use ident in its place')
  );
}

/** For the tools, where every setting that is given is asked for outright. */
export function checkRequests(): bool {
  for (let setting = 0; setting < SETTING_COUNT; setting++) if (!checkRequest(setting)) return false;
  return true;
}
