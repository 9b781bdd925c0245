// GOST R 53540-2009 section 7.2 and BT.1364: where a packet may go, and whether it fits beside all that is there.
import { BATCH_LINES } from '../../../build/generated/board';
import { PACKET_EXTRA_WORDS } from '../../../build/generated/costs';
import {
  controlPacketWords,
  GROUP_CHANNELS,
  HD_PACKET_WORDS,
  isAudioDid,
  SD_SAMPLE_WORDS,
} from '../../common/ancillary/audio/packet-words';
import { CONTROL_LINE, carriesAudio, linesAfterSwitch, mostSamples } from '../../common/ancillary/audio/schedule';
import { isTypeOne, MAX_DATA_WORDS, OVERHEAD_WORDS } from '../../common/ancillary/packet';
import {
  AncillaryRecord,
  EDH_DID,
  EDH_PACKET_WORDS,
  isVanc,
  MAX_PACKET_WORDS,
  MAX_PACKETS,
  Place,
  placeOf,
  SLOT_WORDS,
} from '../../common/ancillary/record';
import { Text } from '../../common/text/text';
import { Format, headerWords, trsWords } from '../../common/video/format';
import { complain, fail } from '../problem';
import { wordsInTime } from './core0-budget';
import { currentFormat, hasCrc, hasDoubledTrs } from './signal';

/** The room between the line's header and SAV: of the multiplex on the 10-bit bus, and of each stream on the other. */
function hancRoom(format: Format): i32 {
  const isDoubled = hasDoubledTrs();
  const words =
    format.lineSamples - format.width - headerWords(format, isDoubled, hasCrc()) - trsWords(format, isDoubled);
  return format.isMultiplexed ? 2 * words : min(words, SLOT_WORDS);
}

/** The most that audio and EDH take of a line's blanking. */
function reservedWords(record: AncillaryRecord, format: Format, line: i32, place: Place): i32 {
  const is299m = format.has299mAudio;
  const groups = (record.channels + GROUP_CHANNELS - 1) / GROUP_CHANNELS;
  if (place === Place.HancY && linesAfterSwitch(format, line) === CONTROL_LINE)
    return groups * controlPacketWords(is299m);
  if (record.hasEdh && linesAfterSwitch(format, line) === -1) return EDH_PACKET_WORDS;
  if (!carriesAudio(format, line) || (is299m && place === Place.HancY)) return 0;
  const samples = mostSamples(format, 1);
  return is299m
    ? groups * samples * HD_PACKET_WORDS
    : groups * OVERHEAD_WORDS + record.channels * samples * SD_SAMPLE_WORDS;
}

function putRange(into: Text, first: i32, end: i32): Text {
  return into
    .number(first)
    .put('-')
    .number(end - 1);
}

function isPermitted(format: Format, line: i32, inVanc: bool): bool {
  const one = format.firstVancOne;
  const two = format.firstVancTwo;
  if (!inVanc) {
    if (line >= 1 && line <= format.lines) return true;
    putRange(complain('this format has lines '), 1, format.lines + 1);
  } else {
    if ((line >= one && line < format.firstActiveOne) || (line >= two && line < format.firstActiveTwo)) return true;
    const message = putRange(complain('field blanking takes packets on lines '), one, format.firstActiveOne);
    if (format.firstActiveTwo > 0) putRange(message.put(' and '), two, format.firstActiveTwo);
  }
  return false;
}

function isAllowedKind(did: u32, sdid: u32): bool {
  if (did < 4 || did > 0xff) return fail('a DID is from 04 to ff');
  if (isAudioDid(did) || did === EDH_DID) return fail('its DID is kept for embedded audio or EDH');
  if (isTypeOne(did)) return sdid === 0 || fail('a DID from 80 up takes no SDID, since the board numbers its blocks');
  return (sdid >= 1 && sdid <= 0xff) || fail('a DID below 80 needs an SDID from 01 to ff');
}

function fits(words: i32, left: i32, where: string): bool {
  if (words > left) complain('it needs ').number(words).put(' words, and ').number(max(left, 0)).put(where);
  return words <= left;
}

/** Field blanking is longer than all packets together may be, so only line blanking can run out. */
function hasRoom(record: AncillaryRecord, format: Format, line: i32, place: Place, words: i32): bool {
  const batch = (line - 1) / BATCH_LINES;
  let inBatch = 0;
  let inPlace = 0;
  // A bit for each line of the first field's blanking that may carry packets, and has none yet.
  let freeLines = (u64(1) << format.firstActiveOne) - (u64(1) << format.firstVancOne);
  for (let index = 0; index < record.packetCount; index++) {
    const other = record.packet(index);
    const otherLine = i32(other.line);
    const otherWords = OVERHEAD_WORDS + other.dataCount;
    if (otherLine === line && other.place === place) inPlace += otherWords;
    if (!isVanc(other.place)) inBatch += (otherLine - 1) / BATCH_LINES === batch ? otherWords + PACKET_EXTRA_WORDS : 0;
    else if (otherLine < format.firstActiveOne) freeLines &= ~(u64(1) << otherLine);
  }
  const inFrame = record.dataWords + OVERHEAD_WORDS * record.packetCount;
  if (!fits(words, MAX_PACKET_WORDS - inFrame, ' are left for all the packets of a frame')) return false;
  if (isVanc(place)) {
    const takesLast = line < format.firstActiveOne && freeLines === u64(1) << line;
    return !takesLast || fail('one line before the picture must stay free for the self-test');
  }
  const room = hancRoom(format) - reservedWords(record, format, line, place);
  return (
    fits(words, room - inPlace, " are left in that line's blanking") &&
    fits(words, wordsInTime(record, line) - inBatch, ' are all that core 0 has time for in those five lines')
  );
}

/** Lists a packet of `count` 16-bit words at `data` in the record, or says why not. An app's values are safe here. */
export function listPacket(
  record: AncillaryRecord,
  place: Place,
  line: i32,
  did: u32,
  sdid: u32,
  data: usize,
  count: u32,
): bool {
  const format = currentFormat();
  const stream = format.isMultiplexed ? placeOf(isVanc(place), false) : place;
  if (u32(place) > u32(Place.VancY)) return fail('there is no such place');
  if (count > u32(MAX_DATA_WORDS)) return fail('a packet holds at most 255 data words');
  if (!isAllowedKind(did, sdid) || !isPermitted(format, line, isVanc(place))) return false;
  if (record.packetCount === MAX_PACKETS) {
    complain('a frame takes at most ').number(MAX_PACKETS).put(' packets, the built-in ones included');
    return false;
  }
  if (!hasRoom(record, format, line, stream, OVERHEAD_WORDS + count)) return false;

  const packet = record.packet(record.packetCount);
  packet.firstWord = u16(record.dataWords);
  record.packetCount++;
  packet.line = u16(line);
  packet.place = u8(stream);
  packet.did = u8(did);
  packet.sdid = u8(sdid);
  packet.dataCount = u8(count);
  packet.isTimecode = false;
  memory.copy(record.dataOf(packet), data, 2 * count);
  return true;
}
