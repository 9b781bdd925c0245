// SMPTE RP 165: a CRC of each field's active picture, and one of the full field. No line is read for them: the plan
// knows what each active part adds, and of line blanking only the packets differ from line to line.

import { MAX_EDH_HANC_WORDS } from '../../../build/generated/formats';
import { linesAfterSwitch } from '../../common/ancillary/audio/schedule';
import { byteWord, DATA_OFFSET, OVERHEAD_WORDS, putData, writePacket } from '../../common/ancillary/packet';
import { EDH_DID, EDH_PACKET_WORDS } from '../../common/ancillary/record';
import { crc16Multiply, crc16Pair, crc16ShiftFactor, crc16Word } from '../../common/video/crc16';
import { fvOfLine } from '../../common/video/format';
import { Source } from '../../common/video/scene-types';
import { BLACK, NO_COLOUR, timingWord } from '../../common/video/words';
import { pictureFieldCrc } from '../both-cores-batch/picture';
import { Content } from '../shared/plan';
import { hancWords, raster } from '../shared/raster';

/** A CRC whose first line has not been seen. It is sent as not valid. */
const UNKNOWN: i32 = -1;
const SAV_WORDS: i32 = 4;
const DATA_WORDS: i32 = EDH_PACKET_WORDS - OVERHEAD_WORDS;
/** For each count of packet words, the factor that moves a CRC from there to the end of the line. */
const REST_FACTORS: usize = memory.data(2 * (MAX_EDH_HANC_WORDS + 1), 2);
/** For each F and V, what idle line blanking and SAV add. */
const IDLE_CRCS: usize = memory.data(2 * 4, 2);

let activeFactor: u32 = 0;
let pictureCrc = UNKNOWN;
let fieldCrc = UNKNOWN;
let nextSerial: u32 = 0;

export function resetEdh(pastSerial: u32): void {
  nextSerial = pastSerial;
}

function afterTrs(crc: u32, fv: i32, isEnd: bool): u32 {
  return crc16Pair(crc16Pair(crc, 0x3ff, 0), 0, timingWord(fv, isEnd));
}

/** The results depend only on the format, so this may run while they are in use. */
export function prepareEdh(): void {
  const activeWords = 2 * raster.format.width;
  activeFactor = crc16ShiftFactor(activeWords);
  let factor = crc16ShiftFactor(SAV_WORDS + activeWords);
  for (let count = 2 * hancWords(); count >= 0; count--, factor = crc16Word(factor, 0)) {
    store<u16>(REST_FACTORS + 2 * count, factor);
  }
  let idle: u32 = 0;
  for (let left = hancWords(); left > 0; left--) idle = crc16Pair(idle, NO_COLOUR, BLACK);
  for (let fv = 0; fv < 4; fv++) {
    store<u16>(IDLE_CRCS + 2 * fv, crc16Multiply(afterTrs(idle, fv, false), activeFactor));
  }
}

function idleAt(index: i32): u32 {
  return index & 1 ? BLACK : NO_COLOUR;
}

function putCrc(packet: usize, index: i32, crc: i32): void {
  if (crc === UNKNOWN) return;
  putData(packet, index, byteWord((crc & 0x3f) << 2));
  putData(packet, index + 1, byteWord(((crc >> 6) & 0x3f) << 2));
  putData(packet, index + 2, byteWord(0x80 | ((crc >> 12) << 2)));
}

/** The packet ends at SAV. Its error flags are clear, since the signal starts here. */
function writeEdhPacket(words: usize, count: i32): i32 {
  const start = 2 * hancWords() - EDH_PACKET_WORDS;
  for (let index = count; index < start; index++) store<u16>(words + 2 * index, idleAt(index));
  const packet = words + 2 * start;
  for (let index = 0; index < DATA_WORDS; index++) putData(packet, index, byteWord(0));
  putCrc(packet, 0, pictureCrc);
  putCrc(packet, 3, fieldCrc);
  writePacket(packet, EDH_DID, 0, packet + DATA_OFFSET, DATA_WORDS);
  pictureCrc = UNKNOWN;
  fieldCrc = UNKNOWN;
  return start + EDH_PACKET_WORDS;
}

function addToPicture(line: i32, activeCrc: u32): void {
  const format = raster.format;
  const inFieldTwo = line >= format.fieldTwoStart;
  const first = inFieldTwo ? format.edhFirstTwo : format.edhFirstOne;
  const last = inFieldTwo ? format.edhLastTwo : format.edhLastOne;
  if (line === first) pictureCrc = 0;
  if (pictureCrc !== UNKNOWN && line >= first && line <= last) {
    pictureCrc = crc16Multiply(pictureCrc, activeFactor) ^ activeCrc;
  }
}

function addToField(line: i32, activeCrc: u32, words: usize, count: i32): void {
  const opens = linesAfterSwitch(raster.format, line) === 2;
  if (!opens && fieldCrc === UNKNOWN) return;
  const fv = fvOfLine(raster.format, line);
  let crc = opens ? 0 : afterTrs(fieldCrc, fv, true);
  let at = words;
  for (const end = words + 2 * (count & ~1); at < end; at += 4) {
    crc = crc16Pair(crc, load<u16>(at) ^ NO_COLOUR, load<u16>(at, 2) ^ BLACK);
  }
  if (count & 1) crc = crc16Word(crc, load<u16>(at) ^ NO_COLOUR);
  fieldCrc = crc16Multiply(crc, load<u16>(REST_FACTORS + 2 * count)) ^ load<u16>(IDLE_CRCS + 2 * fv) ^ activeCrc;
}

/** Takes in a line whose blanking starts with `count` words. Returns their number, which the EDH packet may add to. */
export function passEdh(line: i32, serial: u32, content: Content, words: usize, count: i32): i32 {
  if (serial !== nextSerial) {
    pictureCrc = UNKNOWN;
    fieldCrc = UNKNOWN;
  }
  nextSerial = serial + 1;
  if (linesAfterSwitch(raster.format, line) === -1) return writeEdhPacket(words, count);
  const activeCrc =
    content.lumaCrc ^ content.chromaCrc ^ (content.source === Source.Picture ? pictureFieldCrc(serial) : 0);
  addToPicture(line, activeCrc);
  addToField(line, activeCrc, words, count);
  return count;
}
