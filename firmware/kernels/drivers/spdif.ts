// Core 0, once a batch: copies embedded channels 1 and 2 into the ring that runtime/drivers/spdif.c sends as S/PDIF.
// HDMI audio is thus the very samples that are on the bus, with IEC 60958-3's channel status in the place of AES3's.
import { DMA_SPDIF, SPDIF_RING_BYTES_LOG2 } from '../../../build/generated/board';
import { BLOCK_SAMPLES, PARITY_BIT, STATUS_BIT } from '../../common/ancillary/audio/aes3';
import { read32 } from '../shared/chip';
import { dmaChannel } from '../shared/registers';

const RING_BYTES: usize = 1 << SPDIF_RING_BYTES_LOG2;
/** A left and a right subframe. */
const FRAME_BYTES: usize = 8;
/** How far ahead of DMA the writing starts. Lines near a switch carry no samples, and eat into this. */
const LEAD_BYTES: usize = 24 * FRAME_BYTES;
/** The second halves of the preambles, first level in bit 0. */
const BLOCK_PREAMBLE: u32 = 0b0001;
const LEFT_PREAMBLE: u32 = 0b0100;
const RIGHT_PREAMBLE: u32 = 0b0010;
/** Consumer, linear PCM, copying allowed, no emphasis; 48 kHz; 24 bits. The rest of the block is zeros. */
const CHANNEL_STATUS: u64 = 0x0b02000004;
const STATUS_BITS: u32 = 36;

/** 0 while there is no S/PDIF. */
export let spdifRing: usize = 0;
let writeAt: usize = 0;
let hasLead = false;

export function spdifAttach(ring: usize): void {
  hasLead = false;
  spdifRing = ring;
}

/** `flags` points to the `blockFlags` that the subframes were made with, of which the first is for `firstInBlock`. */
export function spdifFeed(left: usize, right: usize, flags: usize, firstInBlock: u32, count: i32): void {
  const ring = spdifRing;
  const readAt = read32(dmaChannel(DMA_SPDIF));
  const lead = (writeAt - readAt) % RING_BYTES;
  // Both ends run from one clock, so they meet only after a restart or a late batch.
  const isClear = hasLead && lead >= FRAME_BYTES && lead + FRAME_BYTES * count < RING_BYTES;
  let at = isClear ? writeAt : (readAt + LEAD_BYTES) & (RING_BYTES - FRAME_BYTES);
  for (let offset = 0, inBlock = firstInBlock; offset < 4 * count; offset += 4, inBlock++) {
    let change = load<u32>(flags + offset);
    let preamble = LEFT_PREAMBLE;
    if (inBlock - STATUS_BITS >= BLOCK_SAMPLES - STATUS_BITS) {
      if (inBlock === BLOCK_SAMPLES) inBlock = 0;
      if (inBlock === 0) preamble = BLOCK_PREAMBLE;
      if ((CHANNEL_STATUS >> inBlock) & 1) change ^= STATUS_BIT | PARITY_BIT;
    }
    store<u32>(ring + at, load<u32>(left + offset) ^ change ^ preamble);
    store<u32>(ring + at, load<u32>(right + offset) ^ change ^ RIGHT_PREAMBLE, 4);
    at = (at + FRAME_BYTES) % RING_BYTES;
  }
  writeAt = at;
  hasLead = true;
}
