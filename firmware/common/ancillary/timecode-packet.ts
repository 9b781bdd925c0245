// SMPTE ST 12-1 (the 64 bits), ST 12-2 (their packet) and ST 12-3 (100 frames/s).
import { byteWord } from './packet';
import { TimecodePart, timecodePart } from './timecode';

export const TIMECODE_DID: u32 = 0x60;
export const TIMECODE_WORDS: i32 = 16;
/** DBB1 = 80h, and DBB2 = 24h: 25 super-frames a second, of four frames each. At lower rates both are 0, for LTC. */
const HIGH_RATE_BITS: u32 = 0x2480;

export function timecodeSdid(frameRate: i32): u32 {
  return frameRate > 60 ? 0x61 : 0x60;
}

/** Units in bits 0 to 3 and tens from bit 8, with a user group between them. */
function digits(value: i32): u32 {
  return (value % 10) | ((value / 10) << 8);
}

/** Writes the packet's data words. The frame digits stop at 29, so faster formats count on in the flag bits. */
export function writeTimecodeData(data: usize, count: i32, frameRate: i32): void {
  const frame = timecodePart(count, TimecodePart.Frames, frameRate);
  const flagBits = i32(frameRate > 30) + i32(frameRate > 60);
  let low = digits(frame >> flagBits) | (digits(timecodePart(count, TimecodePart.Seconds, frameRate)) << 16);
  let high = digits(timecodePart(count, TimecodePart.Minutes, frameRate));
  high |= digits(timecodePart(count, TimecodePart.Hours, frameRate)) << 16;
  if (frameRate === 60) low |= (frame & 1) << 27;
  else if (flagBits > 0) high |= ((frame >> (flagBits - 1)) & 1) << 27;
  if (flagBits === 2) low |= (frame & 1) << 11;

  const distributed = flagBits === 2 ? HIGH_RATE_BITS : 0;
  for (let index = 0; index < TIMECODE_WORDS; index++) {
    const nibble = ((index < 8 ? low : high) >> (4 * (index & 7))) & 15;
    store<u16>(data + 2 * index, byteWord((nibble << 4) | (((distributed >> index) & 1) << 3)));
  }
}
