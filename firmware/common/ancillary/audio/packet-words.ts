// The words of SMPTE 272M (10-bit bus) and 299M (20-bit bus) audio packets.

import { fullCell } from '../../video/cells';
import { NO_COLOUR, nineBitWord } from '../../video/words';
import { byteWord, OVERHEAD_WORDS, putData, sealSummed } from '../packet';
import { HD_BLOCK_START, PARITY_BIT } from './aes3';

export const GROUP_CHANNELS: i32 = 4;
export const SD_SAMPLE_WORDS: i32 = 3;
export const HD_PACKET_WORDS: i32 = 31;
export const HD_PACKET_CELLS: i32 = 11;

/** 272M numbers a group's channels in bits 1 and 2 of a sample, and its parity covers them. */
const SD_SHIFT: u32 = 5;
const SD_PARITY_BIT: u32 = PARITY_BIT >> SD_SHIFT;

export function audioDid(is299m: bool, group: i32): u32 {
  return is299m ? 0xe7 - group : 0xff - 2 * group;
}

export function isAudioDid(did: u32): bool {
  return did >= 0xf8 || (did >= 0xe0 && did <= 0xe7) || (did >= 0xec && did <= 0xef);
}

export function controlPacketWords(is299m: bool): i32 {
  return OVERHEAD_WORDS + (is299m ? 11 : 18);
}

/** Locked 48 kHz, with no delay stated. `frameNumber` counts from 1. Returns the address after the packet. */
export function writeControlPacket(packet: usize, is299m: bool, group: i32, channels: i32, frameNumber: u32): usize {
  const count = controlPacketWords(is299m) - OVERHEAD_WORDS;
  // 272M has a frame number for each pair of channels.
  const numbers = is299m ? 1 : 2;
  const active = byteWord((1 << channels) - 1);
  for (let index = numbers; index < count; index++) putData(packet, index, nineBitWord(0));
  putData(packet, 0, nineBitWord(frameNumber));
  putData(packet, numbers - 1, nineBitWord(frameNumber));
  putData(packet, numbers + 1, active);
  return sealSummed(packet, (is299m ? 0xe3 : 0xef) - group, 0, count, numbers * frameNumber + active);
}

/** Writes one channel's subframes as three words each, `stride` bytes apart. Returns what they add to the checksum. */
export function writeSdChannel(words: usize, stride: usize, channel: u32, subframes: usize, count: i32): u32 {
  const label = (channel << 1) | (channel === 1 || channel === 2 ? SD_PARITY_BIT : 0);
  let sum: u32 = 0;
  for (let to = words, from = subframes, end = subframes + 4 * count; from < end; to += stride, from += 4) {
    const bits = (load<u32>(from) >> SD_SHIFT) ^ label;
    const inverse = ~bits << 1;
    const first = (bits & 0x1ff) | (inverse & 0x200);
    const second = ((bits >> 9) & 0x1ff) | ((inverse >> 9) & 0x200);
    const third = (bits >> 18) | ((inverse >> 18) & 0x200);
    store<u16>(to, first);
    store<u16>(to, second, 2);
    store<u16>(to, third, 4);
    sum += first + second + third;
  }
  return sum;
}

function putBytes(cell: usize, first: u32, second: u32, third: u32): void {
  store<u32>(cell, fullCell(byteWord(first & 0xff), byteWord(second & 0xff), byteWord(third & 0xff)));
}

/** Two sums of bytes, one in each half. */
function byteSums(bytes: u32): u32 {
  return (bytes & 0xff00ff) + ((bytes >> 8) & 0xff00ff);
}

/** Takes four bytes into the six of the ECC, which divides each bit plane by x^6 + x^5 + x^3 + x^2 + x + 1. */
function advanceEcc(ecc: u64, bytes: u32): u64 {
  const sum = u32(ecc) ^ bytes;
  const quotient = sum ^ (sum << 8) ^ (sum << 16);
  const low = u32(ecc >> 32) ^ (quotient >> 24) ^ (quotient >> 8) ^ quotient ^ (quotient << 8) ^ (quotient << 16);
  return u64(low) | (u64((quotient >> 24) ^ (quotient >> 16)) << 32);
}

/**
 * Writes a 299M packet straight into HD_PACKET_CELLS cells of chroma, ending in two idle words. `rows` holds the address
 * of each channel's subframes, and `offset` is the sample's place among them. One Z serves a pair of channels.
 */
export function writeHdPacket(cells: usize, did: u32, blockNumber: u32, phase: u32, rows: usize, offset: usize): void {
  const count: u32 = HD_PACKET_WORDS - OVERHEAD_WORDS;
  const header = blockNumber | (count << 8) | (phase << 16);
  const first = load<u32>(load<usize>(rows) + offset);
  const second = load<u32>(load<usize>(rows + 4) + offset) & ~HD_BLOCK_START;
  const third = load<u32>(load<usize>(rows + 8) + offset);
  const fourth = load<u32>(load<usize>(rows + 12) + offset) & ~HD_BLOCK_START;
  const flagEcc = advanceEcc(advanceEcc(0, 0xffff00 | (did << 24)), header);
  const ecc = advanceEcc(advanceEcc(advanceEcc(advanceEcc(flagEcc, first), second), third), fourth);
  const low = u32(ecc);
  const high = u32(ecc >> 32);
  // The ECC leaves an even number of ones in each bit plane, so the parity bits add nothing to the checksum.
  const sampleSums = byteSums(first) + byteSums(second) + byteSums(third) + byteSums(fourth);
  const sums = did + byteSums(header) + sampleSums + byteSums(low) + byteSums(high);
  store<u32>(cells + 40, fullCell(nineBitWord(sums + (sums >> 16)), NO_COLOUR, NO_COLOUR));
  store<u32>(cells, fullCell(0, 0x3ff, 0x3ff));
  putBytes(cells + 4, did, blockNumber, count);
  putBytes(cells + 8, phase, phase >> 8, first);
  putBytes(cells + 12, first >> 8, first >> 16, first >> 24);
  putBytes(cells + 16, second, second >> 8, second >> 16);
  putBytes(cells + 20, second >> 24, third, third >> 8);
  putBytes(cells + 24, third >> 16, third >> 24, fourth);
  putBytes(cells + 28, fourth >> 8, fourth >> 16, fourth >> 24);
  putBytes(cells + 32, low, low >> 8, low >> 16);
  putBytes(cells + 36, low >> 24, high, high >> 8);
}

/** Moves a cell's words on by `shift` bits, with `carried` in front of them. Returns the words that fall off its end. */
function shiftCell(at: usize, shift: u32, carried: u32): u32 {
  const cell = load<u32>(at);
  store<u32>(at, carried | (cell << shift));
  return (cell >> (30 - shift)) & ~3;
}

function shiftFiveCells(at: usize, shift: u32, carried: u32): u32 {
  const fromThree = shiftCell(at + 8, shift, shiftCell(at + 4, shift, shiftCell(at, shift, carried)));
  return shiftCell(at + 16, shift, shiftCell(at + 12, shift, fromThree));
}

/** Moves a packet's cells on by one word or two, and puts in front of them as many words of the cell `before`. */
export function shiftHdPacket(cells: usize, words: i32, before: u32): void {
  const shift = 10 * words;
  const carried = shiftCell(cells, shift, before & ((4 << shift) - 1));
  shiftFiveCells(cells + 24, shift, shiftFiveCells(cells + 4, shift, carried));
}
