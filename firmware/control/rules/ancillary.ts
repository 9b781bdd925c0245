// Fills in an ancillary record from the settings. The built-in packets follow SMPTE ST 12-2, ST 2016-3 and ST 352.
import { AfdChoice, EdhChoice, PatternChoice, PayloadIdChoice } from '../../../build/generated/settings';
import { byteWord } from '../../common/ancillary/packet';
import { AncillaryRecord, Place, RECORD_BYTES } from '../../common/ancillary/record';
import { NO_TIMECODE } from '../../common/ancillary/timecode';
import { TIMECODE_DID, TIMECODE_WORDS, timecodeSdid } from '../../common/ancillary/timecode-packet';
import { Format } from '../../common/video/format';
import { fail, problem } from '../problem';
import { choice, Setting } from '../settings/values';
import { listAudio } from './audio';
import { checkTime } from './core0-budget';
import { listPacket } from './packet-room';
import {
  currentFormat,
  currentPattern,
  isAnamorphic,
  isWidescreen,
  pictureRows,
  timecodeStart,
  whiteCode,
} from './signal';
import { blamePacket, listUserPackets } from './user-packets';

/** In the order of the `afd` setting's choices. */
const AFD_CODES: usize = memory.data<u8>([0, 2, 3, 4, 8, 9, 10, 11, 13, 14, 15]);
const AFD_WIDESCREEN: u64 = 4;
/** Bit 7 of byte 3. */
const PAYLOAD_ID_SD_WIDESCREEN: u32 = 0x8000;
/** A packet's kind is its DID, then its SDID. */
const AFD_KIND: u32 = 0x4105;
const PAYLOAD_ID_KIND: u32 = 0x4101;
const OWN_PACKET_KIND: u32 = 0x5f4c;
const OWN_PACKET_VERSION: u64 = 1;
const PAYLOAD_ID_AFTER_SWITCH: i32 = 3;
const WORDS: usize = memory.data(2 * TIMECODE_WORDS, 2);

/** Room to build a record in. Whoever uses it fills it in first, so nothing in it lasts from one use to the next. */
export const scratchRecord = changetype<AncillaryRecord>(memory.data(RECORD_BYTES, 4));

/** Lists a packet of up to eight bytes, the first of them highest in `bytes`. */
function listBytes(record: AncillaryRecord, place: Place, line: i32, kind: u32, bytes: u64, count: i32): bool {
  for (let index = 0; index < count; index++) {
    store<u16>(WORDS + 2 * index, byteWord(u32(bytes >> (8 * (count - 1 - index))) & 0xff));
  }
  return listPacket(record, place, line, kind >> 8, kind & 0xff, WORDS, count);
}

function listInFields(
  record: AncillaryRecord,
  place: Place,
  afterSwitch: i32,
  kind: u32,
  bytes: u64,
  count: i32,
): bool {
  const format = currentFormat();
  return (
    listBytes(record, place, format.switchingOne + afterSwitch, kind, bytes, count) &&
    (format.switchingTwo === 0 || listBytes(record, place, format.switchingTwo + afterSwitch, kind, bytes, count))
  );
}

function listPayloadId(record: AncillaryRecord, format: Format): bool {
  const bytes = u32(format.payloadId) | (isAnamorphic() ? PAYLOAD_ID_SD_WIDESCREEN : 0);
  if (!listInFields(record, Place.HancY, PAYLOAD_ID_AFTER_SWITCH, PAYLOAD_ID_KIND, bytes, 4)) return false;
  if (!format.hasOwnPayloadId) return true;
  // This user packet also gives the picture's rows and the white level, for which the payload ID has no bits.
  const facts = (OWN_PACKET_VERSION << 32) | (pictureRows() << 16) | whiteCode();
  return listBytes(record, Place.HancY, format.switchingOne + PAYLOAD_ID_AFTER_SWITCH, OWN_PACKET_KIND, facts, 5);
}

/** It only keeps room for the data, which the composer writes for each frame. */
function listTimecode(record: AncillaryRecord, format: Format): bool {
  const place = format.hasTimecodeInHanc ? Place.HancY : Place.VancY;
  const line = format.switchingOne + format.timecodeAfterSwitch;
  const sdid = timecodeSdid(format.nominalFrameRate);
  if (!listPacket(record, place, line, TIMECODE_DID, sdid, WORDS, TIMECODE_WORDS)) return false;
  record.packet(record.packetCount - 1).isTimecode = true;
  return true;
}

function listAfd(record: AncillaryRecord, format: Format): bool {
  const first = (u64(load<u8>(AFD_CODES + choice(Setting.Afd))) << 3) | (isWidescreen() ? AFD_WIDESCREEN : 0);
  return listInFields(record, Place.VancY, format.afdAfterSwitch, AFD_KIND, first << 56, 8);
}

/** The built-in packets always fit on their own, so it is the audio that has left too little. */
function blame(setting: string): bool {
  blamePacket(setting, 0);
  problem.put('; use fewer audio channels or fewer different tones, or turn ').put(setting).put(' off');
  return false;
}

/** Writes the audio, EDH and packets that the settings ask for into `record`, or says why they do not fit. */
export function fillRecord(record: AncillaryRecord): bool {
  const format = currentFormat();
  record.packetCount = 0;
  record.hasEdh = format.allowsEdh && choice(Setting.Edh) === EdhChoice.On;
  if (record.hasEdh && currentPattern() === PatternChoice.Testcard) {
    return fail('edh cannot be on with the test card, whose circle is drawn as it goes out');
  }
  if (!listAudio(record) || !checkTime(record)) return false;
  if (choice(Setting.PayloadId) === PayloadIdChoice.On && !listPayloadId(record, format)) return blame('payload-id');
  if (timecodeStart() !== NO_TIMECODE && !listTimecode(record, format)) return blame('timecode');
  if (choice(Setting.Afd) !== AfdChoice.Off && !listAfd(record, format)) return blame('afd');
  if (!listUserPackets(record)) return false;
  record.settingsPackets = record.packetCount;
  return record.packetCount === 0 || checkTime(record);
}

export function checkAncillary(): bool {
  return fillRecord(scratchRecord);
}
