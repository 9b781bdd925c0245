// The `packets` setting: `DID[/SDID] hanc|vanc LINE [y|c]: DATA`, with a semicolon between packets.

import { byteWord, MAX_DATA_WORDS } from '../../common/ancillary/packet';
import { AncillaryRecord, placeOf } from '../../common/ancillary/record';
import { Scanner, Text } from '../../common/text/text';
import { legalCode } from '../../common/video/words';
import { complain, fail, problem } from '../problem';
import { Setting, scan, textOf } from '../settings/values';
import { listPacket } from './packet-room';

const SPACE: i32 = 0x20;
const SEMICOLON: i32 = 0x3b;
const PART_BYTES: i32 = 136;
const part = Text.over(memory.data(PART_BYTES, 4), PART_BYTES);
const DATA: usize = memory.data(2 * MAX_DATA_WORDS, 2);
const BAD_DATA: i32 = -1;

function refuseData(text: string): i32 {
  complain(text);
  return BAD_DATA;
}

/**
 * Reads a packet's data into `words`, and returns their count. Pairs of digits are bytes, which get their parity. Three
 * digits on their own are a word that is sent as it is. Past the limit it only counts, and `listPacket` refuses the
 * packet. It reads the bytes itself, because a call to the scanner for each would take three times as long on wasm3.
 */
function readData(scanner: Scanner, words: usize): i32 {
  const text = scanner.text.bytes;
  const end = scanner.text.length;
  let count = 0;
  let digits = 0;
  let value = 0;
  for (let at = scanner.position, character = 0; character !== SEMICOLON; at++) {
    character = at < end ? load<u8>(text + at) : SEMICOLON;
    const letter = (character | 0x20) - 0x61;
    if (u32(character - 0x30) < 10 || u32(letter) < 6) {
      value = (value << 4) | (letter < 0 ? character - 0x30 : letter + 10);
      if (++digits & 1) continue;
      store<u16>(words + 2 * min(count++, MAX_DATA_WORDS - 1), byteWord(value & 0xff));
    } else if ((character !== SPACE && character !== SEMICOLON) || (digits & 1 && digits !== 3)) {
      return refuseData('data is hexadecimal: two digits a byte, or three for a 10-bit word');
    } else {
      if (digits === 3) {
        if (value !== legalCode(value)) return refuseData('a 10-bit word is from 004 to 3fb');
        store<u16>(words + 2 * min(count - 1, MAX_DATA_WORDS - 1), value);
      }
      digits = 0;
      value = 0;
      scanner.position = at + 1;
    }
  }
  return count;
}

function readPacket(record: AncillaryRecord, scanner: Scanner): bool {
  const did = i32(scanner.digits(16, 2));
  const sdid = scanner.take('/') ? i32(scanner.digits(16, 2)) : 0;
  const space = scanner.word(part).positionIn('hanc vanc');
  const line = i32(scanner.skipSpaces().digits(10, 4));
  const isChroma = !scanner.skipSpaces().take('y') && scanner.take('c');
  if (did < 0 || sdid < 0 || space < 0 || line < 0 || !scanner.skipSpaces().take(':')) {
    return fail('write it as DID[/SDID] hanc|vanc LINE [y|c]: DATA, such as 50/02 vanc 12: 01 ff');
  }
  const count = readData(scanner, DATA);
  return count !== BAD_DATA && listPacket(record, placeOf(space === 1, isChroma), line, did, sdid, DATA, count);
}

/** Says which packet the complaint is about. */
export function blamePacket(name: string, number: i32): bool {
  part.clear().add(problem);
  const message = complain(name);
  if (number > 0) message.number(number);
  message.put(': ').add(part);
  return false;
}

export function listUserPackets(record: AncillaryRecord): bool {
  if (textOf(Setting.Packets).is('off')) return true;
  const scanner = scan(Setting.Packets);
  for (let number = 1; !scanner.skipSpaces().atEnd; number++) {
    if (!readPacket(record, scanner)) return blamePacket('packet ', number);
  }
  return true;
}
