// Fills in the ancillary record from the settings. The built-in packets follow SMPTE ST 12-2, ST 2016-3 and ST 352.
import { AfdChoice, EdhChoice, PatternChoice, PayloadIdChoice } from '../../../build/generated/settings';
import { byteWord } from '../../common/ancillary/packet';
import { Place } from '../../common/ancillary/record';
import { NO_TIMECODE } from '../../common/ancillary/timecode';
import { TIMECODE_DID, TIMECODE_WORDS, timecodeSdid } from '../../common/ancillary/timecode-packet';
import { Family, Format, Scan } from '../../common/video/format';
import { fail } from '../problem';
import { choice, Setting, takeChanges } from '../settings/values';
import { checkAudio } from './audio';
import { checkTime } from './core0-budget';
import { listPacket, NEXT_DATA, record } from './packet-room';
import { currentFormat, currentPattern, pictureRows, timecodeStart, whiteCode } from './signal';
import { blamePacket, listUserPackets } from './user-packets';

/** In the order of the `afd` setting's choices. */
const AFD_CODES: usize = memory.data<u8>([0, 2, 3, 4, 8, 9, 10, 11, 13, 14, 15]);
const OWN_PACKET_VERSION: u64 = 1;
const NOT_FILLED: i32 = -1;
/** The `costlyPattern` that the record was filled in for. */
let filledFor = NOT_FILLED;

/** Lists a packet of up to eight bytes, the first of them highest in `bytes`. */
function listBytes(place: Place, line: i32, kind: u32, bytes: u64, count: i32): bool {
  for (let index = 0; index < count; index++) {
    store<u16>(NEXT_DATA + 2 * index, byteWord(u32(bytes >> (8 * (count - 1 - index))) & 0xff));
  }
  return listPacket(place, line, kind >> 8, kind & 0xff, count);
}

function listInEachField(place: Place, afterSwitch: i32, kind: u32, bytes: u64, count: i32): bool {
  const format = currentFormat();
  return (
    listBytes(place, format.switchingOne + afterSwitch, kind, bytes, count) &&
    (format.switchingTwo === 0 || listBytes(place, format.switchingTwo + afterSwitch, kind, bytes, count))
  );
}

function rateCode(format: Format): u32 {
  const rate = format.nominalFrameRate;
  if (rate === 30) return format.family === Family.Sd ? 0x6 : 0x7;
  return rate === 24 ? 0x3 : rate === 25 ? 0x5 : rate === 50 ? 0x9 : rate === 60 ? 0xb : 0xd;
}

/** No code is registered for the GOST formats. They take that of SD, with the bits for 960 samples and 16:9. */
function payloadBytes(format: Format): u32 {
  const is720 = format.lines === 750;
  const standard = format.family === Family.Hd ? (is720 ? 0x84 : 0x85) : 0x81;
  const scan = format.scan === Scan.Interlaced ? 0 : format.scan === Scan.Segmented || is720 ? 0x40 : 0xc0;
  const aspect = format.family === Family.Gost ? 0xc0 : format.family === Family.Sd ? 0 : is720 ? 0x80 : 0x20;
  return (standard << 24) | ((scan | rateCode(format)) << 16) | (aspect << 8) | 1;
}

function listPayloadId(format: Format): bool {
  if (!listInEachField(Place.HancY, 3, 0x4101, payloadBytes(format), 4)) return false;
  // A user packet marks the GOST formats' code as our own, and says what it cannot.
  const facts = (OWN_PACKET_VERSION << 32) | (pictureRows() << 16) | whiteCode();
  return format.family !== Family.Gost || listBytes(Place.HancY, format.switchingOne + 3, 0x5f4c, facts, 5);
}

function listTimecode(format: Format): bool {
  const isHd = format.family === Family.Hd;
  const line = format.switchingOne + (isHd ? 3 : 4);
  const sdid = timecodeSdid(format.nominalFrameRate);
  if (!listPacket(isHd ? Place.HancY : Place.VancY, line, TIMECODE_DID, sdid, TIMECODE_WORDS)) return false;
  record.packet(record.packetCount - 1).isTimecode = true;
  return true;
}

function listAfd(format: Format): bool {
  const first = (u64(load<u8>(AFD_CODES + choice(Setting.Afd))) << 3) | (format.family === Family.Sd ? 0 : 4);
  return listInEachField(Place.VancY, format.family === Family.Hd ? 4 : 5, 0x4105, first << 56, 8);
}

function isDrawnLive(): bool {
  return currentPattern() === PatternChoice.Image || currentPattern() === PatternChoice.Testcard;
}

/** The pattern if it takes time while it is shown. Any other is as good as black here. */
function costlyPattern(): PatternChoice {
  return isDrawnLive() || currentPattern() === PatternChoice.Motion ? currentPattern() : PatternChoice.Black;
}

function fillRecord(): bool {
  const format = currentFormat();
  record.packetCount = 0;
  record.hasEdh = choice(Setting.Edh) === EdhChoice.On;
  if (record.hasEdh && format.family !== Family.Sd) return fail('edh needs 576i50 or 480i59.94; turn edh off');
  if (record.hasEdh && isDrawnLive()) {
    return fail('edh cannot be on with a picture or the test card, whose lines are drawn as they go out');
  }
  if (!checkAudio() || !checkTime(record)) return false;
  const builtInFit =
    (choice(Setting.PayloadId) === PayloadIdChoice.Off || listPayloadId(format)) &&
    (timecodeStart() === NO_TIMECODE || listTimecode(format)) &&
    (choice(Setting.Afd) === AfdChoice.Off || listAfd(format));
  if (!builtInFit) return blamePacket('a built-in packet', 0);
  if (!listUserPackets()) return false;
  record.settingsPackets = record.packetCount;
  return checkTime(record);
}

/** Call it after changing the record. */
export function forgetRecord(): void {
  filledFor = NOT_FILLED;
}

/** A long list of packets takes many milliseconds to read, so the record is kept through most changes of pattern. */
export function checkAncillary(): bool {
  const otherChanges = takeChanges() & ~(u64(1) << Setting.Pattern);
  if (otherChanges === 0 && filledFor === costlyPattern()) return true;
  const isFilled = fillRecord();
  filledFor = isFilled ? costlyPattern() : NOT_FILLED;
  return isFilled;
}
