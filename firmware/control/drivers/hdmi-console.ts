// What `status` and `monitor` say of the HDMI link.
import { HDMI_FORMAT_NAMES, NAMED_HDMI_FORMATS } from '../../../build/generated/drivers';
import { BLOCK_BYTES, DetailedTiming } from '../../common/edid';
import { Text } from '../../common/text/text';
import { fail } from '../problem';
import { line, say } from '../reply';
import { hasDoubledTrs } from '../rules/signal';
import { sends422, sendsAudio } from './adv7513';
import { isShowing, monitorEdid, putMonitor } from './hdmi-link';
import { currentTiming, hdmiFormat, isListed, vicOf } from './hdmi-timing';
import { read } from './port';

export function putHex(into: Text, byte: i32): Text {
  for (let shift = 4; shift >= 0; shift -= 4) {
    const digit = (byte >> shift) & 15;
    into.byte(digit + (digit < 10 ? 0x30 : 0x57));
  }
  return into;
}

/** Up to `limit` of the formats that the monitor lists, each after a space. */
function putFormats(into: Text, limit: i32): Text {
  let count = 0;
  for (let index = 0; index < NAMED_HDMI_FORMATS && count < limit; index++) {
    if (!isListed(monitorEdid(), hdmiFormat(index))) continue;
    into.put(' ').listed(HDMI_FORMAT_NAMES, index);
    count++;
  }
  return count > 0 ? into : into.put(limit === 1 ? ' 720p60' : ' none');
}

function putSignal(into: Text, hasAudio: bool): Text {
  into.put(monitorEdid().isHdmi ? 'HDMI, ' : 'DVI, ').put(sends422(monitorEdid()) ? 'YCbCr 4:2:2, ' : 'RGB, ');
  return into.put(hasAudio ? 'audio' : 'no audio');
}

/** What the chip itself finds, which is where to look when a monitor stays dark. */
function sayChipFindings(): void {
  const text = line('chip sees: ').put(read(0x9e) & 0x10 ? 'a clock' : 'no clock');
  text.put(', VIC ').number(read(0x3e) >> 2);
  say(text.put(read(0x42) & 0x20 ? ', a monitor that is on' : ', a monitor that is off'));
}

export function sayHdmiStatus(): void {
  say(putMonitor(line('monitor: ')));
  if (!isShowing()) return;
  const timing = currentTiming();
  const text = line('monitor lists format: ');
  if (monitorEdid().blocks === 0) text.put('unknown');
  else if (isListed(monitorEdid(), timing)) text.put('yes');
  else putFormats(text.put('no; if it stays dark, set format'), 1);
  say(text);
  if (hasDoubledTrs()) say(line('sending: nothing, because the chip needs trs single'));
  else say(putSignal(line('sending: '), sendsAudio(monitorEdid())).put(', VIC ').number(vicOf(timing)));
  sayChipFindings();
}

function sayTiming(timing: DetailedTiming): void {
  const fields = 1 + i32(timing.isInterlaced);
  const frameClocks = u32(timing.linePixels * (fields * timing.lines + fields - 1));
  const rateHz = (u32(timing.clock10kHz) * 10_000 * fields + frameClocks / 2) / frameClocks;
  const text = line('timing: ').number(timing.width).put('x');
  say(
    text
      .number(timing.rows * fields)
      .put(fields > 1 ? 'i' : 'p')
      .number(rateHz),
  );
}

export function showMonitor(): bool {
  const edid = monitorEdid();
  say(putMonitor(line('monitor: ')));
  if (!isShowing() || edid.blocks === 0) return fail('there is no EDID to list');
  say(putSignal(line('takes: '), edid.isHdmi && edid.takesAudio));
  say(putFormats(line('formats:'), NAMED_HDMI_FORMATS));
  const vics = line('vics:');
  for (let vic = 1; vic < 256; vic++) if (edid.listsVic(vic)) vics.put(' ').number(vic);
  say(vics);
  for (let index = 0; index < edid.timingCount; index++) sayTiming(edid.timing(index));
  for (let index = 0; index < edid.blocks; index++) {
    const text = line('edid: ');
    for (let at = 0; at < BLOCK_BYTES; at++) putHex(text, load<u8>(edid.block(index) + at));
    say(text);
  }
  return true;
}
