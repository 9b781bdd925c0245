// GOST R 53540-2009 section 7.2 and BT.1364: an ancillary packet, as 16-bit words.
import { BYTE_WORDS } from '../../../build/generated/tables';
import { nineBitWord } from '../video/words';

/** The flag, DID, SDID or block number, count and checksum. */
export const OVERHEAD_WORDS: i32 = 7;
export const MAX_DATA_WORDS: i32 = 255;
/** From a packet's first word to its user data. */
export const DATA_OFFSET: usize = 12;

/** A type 1 packet has a block number where a type 2 packet has its SDID. */
export function isTypeOne(did: u32): bool {
  return did >= 0x80;
}

/** Block numbers run from 1 to 255; 0 would say that they are not used. */
export function nextBlockNumber(last: u32): u32 {
  return last === 255 ? 1 : last + 1;
}

/** A byte with its even parity in bit 8, and the inverse of that in bit 9. */
export function byteWord(byte: u32): u32 {
  return load<u16>(BYTE_WORDS + 2 * byte);
}

export function putData(packet: usize, index: i32, word: u32): void {
  store<u16>(packet + DATA_OFFSET + 2 * index, word);
}

/** Puts the header and checksum round `count` data words whose sum is known. Returns the address after the packet. */
export function sealSummed(packet: usize, did: u32, second: u32, count: i32, dataSum: u32): usize {
  const didWord = byteWord(did);
  const secondWord = byteWord(second);
  const countWord = byteWord(count);
  store<u16>(packet, 0);
  store<u16>(packet, 0x3ff, 2);
  store<u16>(packet, 0x3ff, 4);
  store<u16>(packet, didWord, 6);
  store<u16>(packet, secondWord, 8);
  store<u16>(packet, countWord, 10);
  putData(packet, count, nineBitWord(didWord + secondWord + countWord + dataSum));
  return packet + 2 * (OVERHEAD_WORDS + count);
}

/** Makes a packet of `count` data words, which may already be in their place. Returns the address after it. */
export function writePacket(packet: usize, did: u32, second: u32, data: usize, count: i32): usize {
  let sum: u32 = 0;
  for (let index = 0; index < count; index++) {
    const word = load<u16>(data + 2 * index);
    putData(packet, index, word);
    sum += word;
  }
  return sealSummed(packet, did, second, count, sum);
}
