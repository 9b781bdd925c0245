// AES3 subframes, with time slot n in bit n: the sample in 4 to 27, then V, U, C and P.

export const BLOCK_SAMPLES: u32 = 192;
export const STATUS_BYTES: i32 = 24;
export const PARITY_BIT: u32 = 1 << 31;
export const STATUS_BIT: u32 = 1 << 30;
/** Z marks the start of a block. Each standard sends it from a different bit, and only 272M's parity covers it. */
export const HD_BLOCK_START: u32 = 1 << 3;
const SD_BLOCK_START: u32 = (1 << 5) | PARITY_BIT;
const STATUS_POLYNOMIAL: u32 = 0xb8;

/** Professional, linear, no emphasis, locked, 48 kHz; stereo; every bit of the 20 or 24 in use. */
export function writeChannelStatus(status: usize, sampleBits: i32): void {
  memory.fill(status, 0, STATUS_BYTES);
  store<u8>(status, 0x85);
  store<u8>(status, 0x02, 1);
  store<u8>(status, sampleBits === 24 ? 0x2c : 0x28, 2);
  let crc: u32 = 0xff;
  for (let index = 0; index < STATUS_BYTES - 1; index++) {
    crc ^= load<u8>(status + index);
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? STATUS_POLYNOMIAL : 0);
  }
  store<u8>(status, crc, STATUS_BYTES - 1);
}

/** What a sample's place in the block changes in its subframe: C, Z, and the parity for them. */
export function blockFlags(status: usize, sampleInBlock: u32, is299m: bool): u32 {
  const isSet = (u32(load<u8>(status + (sampleInBlock >> 3))) >> (sampleInBlock & 7)) & 1;
  const start = sampleInBlock > 0 ? 0 : is299m ? HD_BLOCK_START : SD_BLOCK_START;
  return start ^ (isSet ? STATUS_BIT | PARITY_BIT : 0);
}

/** `sample` has its sign in bit 31 and nothing below its 20 or 24 bits. */
export function subframeOf(sample: u32, flags: u32): u32 {
  let parity = sample ^ (sample << 16);
  parity ^= parity << 8;
  parity ^= parity << 4;
  parity ^= parity << 2;
  return (sample >> 4) ^ flags ^ ((parity ^ (parity << 1)) & PARITY_BIT);
}
