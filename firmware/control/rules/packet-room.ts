// GOST R 53540-2009 section 7.2 and BT.1364: where a packet may go, and whether it fits beside all that is there.
import { BATCH_LINES } from '../../../build/generated/board';
import {
  controlPacketWords,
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
  MAX_PACKET_WORDS,
  MAX_PACKETS,
  Place,
  RECORD_BYTES,
  SLOT_WORDS,
} from '../../common/ancillary/record';
import { Text } from '../../common/text/text';
import { Family, Format, Scan } from '../../common/video/format';
import { complain, fail } from '../problem';
import { PACKET_TIME_WORDS, wordsInTime } from './core0-budget';
import { currentFormat, hasCrc, hasDoubledCodes } from './signal';

/** What the settings ask for, once `checkAncillary` has passed; or a copy of the draft's record, while an app adds to it. */
export const record = changetype<AncillaryRecord>(memory.data(RECORD_BYTES, 4));
/** The data words of the packet that is to be listed next. */
export const NEXT_DATA: usize = memory.data(2 * MAX_DATA_WORDS, 2);

/** The room between the line's header and SAV: of the multiplex on the 10-bit bus, and of each stream on the other. */
export function hancRoom(format: Format): i32 {
  const blanking = format.lineSamples - format.width;
  if (format.busBits === 20) return min(blanking - (hasCrc() ? 12 : 10), SLOT_WORDS);
  return 2 * blanking - (hasDoubledCodes() ? 20 : format.family === Family.Gost ? 10 : 8);
}

/** The most that audio and EDH take of a line's blanking. */
export function reservedWords(format: Format, line: i32, place: Place): i32 {
  const isHd = format.busBits === 20;
  const groups = (record.channels + 3) >> 2;
  if (place === Place.HancY && linesAfterSwitch(format, line) === CONTROL_LINE)
    return groups * controlPacketWords(isHd);
  if (record.hasEdh && linesAfterSwitch(format, line) === -1) return EDH_PACKET_WORDS;
  if (!carriesAudio(format, line) || (isHd && place === Place.HancY)) return 0;
  const samples = mostSamples(format, 1);
  return isHd
    ? groups * samples * HD_PACKET_WORDS
    : groups * OVERHEAD_WORDS + record.channels * samples * SD_SAMPLE_WORDS;
}

/** The GOST names its lines. In the studio formats they start two lines after the switching line. */
function firstVancLine(format: Format, inFieldTwo: bool): i32 {
  if (format.family !== Family.Gost) return (inFieldTwo ? format.switchingTwo : format.switchingOne) + 2;
  return format.scan === Scan.Progressive ? 7 : inFieldTwo ? 316 : 4;
}

function putRange(into: Text, first: i32, end: i32): Text {
  return into
    .number(first)
    .put('-')
    .number(end - 1);
}

function isPermitted(format: Format, line: i32, isVanc: bool): bool {
  const one = firstVancLine(format, false);
  const two = firstVancLine(format, true);
  if (!isVanc) {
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
  return sdid - 1 < 0xff || fail('a DID below 80 needs an SDID from 01 to ff');
}

function fits(words: i32, left: i32, where: string): bool {
  if (words > left) complain('it needs ').number(words).put(' words, and ').number(max(left, 0)).put(where);
  return words <= left;
}

/** Field blanking is longer than all packets together may be, so only line blanking can run out. */
function hasRoom(format: Format, line: i32, place: Place, words: i32): bool {
  const batch = (line - 1) / BATCH_LINES;
  let inBatch = 0;
  let inPlace = 0;
  let freeLines = (u64(1) << format.firstActiveOne) - (u64(1) << firstVancLine(format, false));
  for (let index = 0; index < record.packetCount; index++) {
    const other = record.packet(index);
    const otherLine = i32(other.line);
    const otherWords = OVERHEAD_WORDS + other.dataCount;
    if (otherLine === line && other.place === place) inPlace += otherWords;
    if (i32(other.place) < Place.VancC)
      inBatch += (otherLine - 1) / BATCH_LINES === batch ? otherWords + PACKET_TIME_WORDS : 0;
    else if (otherLine < format.firstActiveOne) freeLines &= ~(u64(1) << otherLine);
  }
  const inFrame = record.dataWords + OVERHEAD_WORDS * record.packetCount;
  if (!fits(words, MAX_PACKET_WORDS - inFrame, ' are left for all the packets of a frame')) return false;
  if (place >= Place.VancC) {
    const takesLast = line < format.firstActiveOne && freeLines === u64(1) << line;
    return !takesLast || fail('one line before the picture must stay free for the self-test');
  }
  const room = hancRoom(format) - reservedWords(format, line, place);
  return (
    fits(words, room - inPlace, " are left in that line's blanking") &&
    fits(words, wordsInTime(record, line) - inBatch, ' are all that core 0 has time for in those five lines')
  );
}

/** Lists a packet with the first `count` words of NEXT_DATA, or says why not. Any arguments are safe. */
export function listPacket(place: Place, line: i32, did: u32, sdid: u32, count: u32): bool {
  const format = currentFormat();
  const stream = format.busBits === 10 ? place | Place.HancY : place;
  if (u32(place) > u32(Place.VancY)) return fail('there is no such place');
  if (count > u32(MAX_DATA_WORDS)) return fail('a packet holds at most 255 data words');
  if (!isAllowedKind(did, sdid) || !isPermitted(format, line, place >= Place.VancC)) return false;
  if (record.packetCount === MAX_PACKETS) {
    complain('a frame takes at most ').number(MAX_PACKETS).put(' packets, the built-in ones included');
    return false;
  }
  if (!hasRoom(format, line, stream, OVERHEAD_WORDS + count)) return false;

  const packet = record.packet(record.packetCount);
  packet.firstWord = u16(record.dataWords);
  record.packetCount++;
  packet.line = u16(line);
  packet.place = u8(stream);
  packet.did = u8(did);
  packet.sdid = u8(sdid);
  packet.dataCount = u8(count);
  packet.isTimecode = false;
  memory.copy(record.dataOf(packet), NEXT_DATA, 2 * count);
  return true;
}
