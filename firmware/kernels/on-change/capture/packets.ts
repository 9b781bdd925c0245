// Turns captured lines into lines of text for the console. docs/internals/capture.md has the format.
import { CAPTURE_REPEAT_CELLS } from '../../../../build/generated/capture';
import { crc32 } from '../../../common/crc32';
import { framesSent } from '../../core1-batch/scanout';
import {
  bookLines,
  hasLinesToCome,
  lineBefore,
  oldestLine,
  oldestSerial,
  releaseOldest,
  scratch,
  slotCells,
  wantLines,
} from './slots';

/** With the CRC after them. The packet and its text share the scratch buffer. */
const PACKET_WORDS: i32 = 128;
const TEXT_AT: i32 = 4 * (PACKET_WORDS + 2);
/** A damaged packet costs what was sent up to the next key line, which does not lean on the line before it. */
const PACKETS_BETWEEN_KEYS: i32 = 32;
const REPEAT_BYTES: i32 = 4 * CAPTURE_REPEAT_CELLS;

let lineCells = 0;
/** How far the oldest line has been coded, or -1 before its serial. */
let at = -1;
let isKeyLine = false;
let words = 0;
let sequence = 0;
let keySequence = 0;

function put(word: u32): void {
  store<u32>(scratch + 4 * words++, word);
}

/** How many cells are the same from the start. */
function matching(one: usize, other: usize, limit: i32): i32 {
  const end = one + 4 * limit;
  const start = one;
  for (; one + 16 <= end; one += 16, other += 16) {
    if ((load<u64>(one) ^ load<u64>(other)) | (load<u64>(one, 8) ^ load<u64>(other, 8))) break;
  }
  for (; one < end && load<u32>(one) === load<u32>(other); other += 4) one += 4;
  return i32(one - start) / 4;
}

/** Cells as in the line before, then cells that repeat, then new cells. */
function putRuns(): void {
  const line = oldestLine();
  const before = lineBefore();
  const countsAt = words++;
  const same = isKeyLine ? 0 : matching(line + 4 * at, before + 4 * at, lineCells - at);
  at += same;
  const repeated =
    at < CAPTURE_REPEAT_CELLS ? 0 : matching(line + 4 * at, line + 4 * at - REPEAT_BYTES, lineCells - at);
  at += repeated;
  const limit = min(lineCells - at, PACKET_WORDS - words);
  let fresh = 0;
  for (let offset = 4 * at; fresh < limit; fresh++, offset += 4) {
    const cell = load<u32>(line + offset);
    if (!isKeyLine && cell === load<u32>(before + offset)) break;
    if (offset >= REPEAT_BYTES && cell === load<u32>(line + offset - REPEAT_BYTES)) break;
    store<u32>(scratch + 4 * (words + fresh), cell);
  }
  store<u32>(scratch + 4 * countsAt, same | (repeated << 12) | (fresh << 24));
  words += fresh;
  at += fresh;
}

function base64(bits: u32): u32 {
  const digit = bits & 63;
  return digit < 26 ? digit + 0x41 : digit < 52 ? digit + 0x47 : digit < 62 ? digit - 4 : digit === 62 ? 0x2b : 0x2f;
}

/** Returns the length of the packet's text. */
function closePacket(): i32 {
  put(crc32(scratch, 4 * words));
  store<u32>(scratch + 4 * words, 0);
  const end = scratch + 4 * words;
  let text = captureText();
  store<u8>(text++, 0x3d);
  for (let from = scratch; from < end; from += 3, text += 4) {
    const bits = (u32(load<u8>(from)) << 16) | (u32(load<u8>(from, 1)) << 8) | load<u8>(from, 2);
    store<u8>(text, base64(bits >> 18));
    store<u8>(text, base64(bits >> 12), 1);
    store<u8>(text, base64(bits >> 6), 2);
    store<u8>(text, base64(bits), 3);
  }
  store<u8>(text++, 0x0d);
  store<u8>(text++, 0x0a);
  words = 0;
  sequence++;
  return i32(text - captureText());
}

/** Starts to send the first `cells` of each line that is asked for, or all of it for 0. False if none is asked for. */
export function captureBegin(lines: i32, cells: i32, hex: usize, bytes: i32): bool {
  lineCells = cells > 0 ? min(cells, slotCells()) : slotCells();
  at = -1;
  words = sequence = keySequence = 0;
  return wantLines(lines, hex, bytes);
}

export function captureText(): usize {
  return scratch + TEXT_AT;
}

/** Works until it has text to send, and returns its length. Otherwise 0 if it must wait or a frame starts; -1 at the end. */
export function captureStep(): i32 {
  const frame = framesSent();
  while (words + 2 < PACKET_WORDS) {
    if (at < 0) {
      if (!hasLinesToCome()) return words > 0 ? closePacket() : -1;
      if (!bookLines() || framesSent() !== frame) return 0;
      isKeyLine = sequence >= keySequence;
      if (isKeyLine && words > 0) break;
      if (isKeyLine) keySequence = sequence + PACKETS_BETWEEN_KEYS;
    }
    if (words === 0) put((sequence << 1) | i32(isKeyLine && at < 0));
    if (at < 0) put(oldestSerial());
    at = max(at, 0);
    putRuns();
    if (at < lineCells) continue;
    at = -1;
    releaseOldest();
  }
  return closePacket();
}
