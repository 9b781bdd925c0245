// Core 0, once a batch: copies embedded channels 1 and 2 into the ring that runtime/drivers/spdif.c sends as S/PDIF.
// HDMI audio is thus the very samples that are on the bus, with IEC 60958-3's channel status in the place of AES3's.
import { DMA_SPDIF, SPDIF_RING_BYTES_LOG2 } from '../../../build/generated/board';
import { MAX_BATCH_SAMPLES } from '../../../build/generated/formats';
import { BLOCK_SAMPLES, PARITY_BIT, STATUS_BIT } from '../../common/ancillary/audio/aes3';
import { barrier, read32 } from '../shared/chip';
import { dmaChannel } from '../shared/registers';

const RING_BYTES: usize = 1 << SPDIF_RING_BYTES_LOG2;
/** A left and a right subframe. */
const FRAME_BYTES: usize = 8;
/** How far ahead of DMA the writing starts. Lines near a switch carry no samples, and eat into this. */
const LEAD_BYTES: usize = 24 * FRAME_BYTES;
/** The second halves of the preambles, first level in bit 0. */
const PREAMBLE_BITS: u32 = 0b1111;
const BLOCK_PREAMBLE: u32 = 0b0001;
const LEFT_PREAMBLE: u32 = 0b0100;
const RIGHT_PREAMBLE: u32 = 0b0010;
/** Consumer, linear PCM, copying allowed, no emphasis; 48 kHz; 24 bits. The rest of the block is zeros. */
const CHANNEL_STATUS: u64 = 0x0b02000004;

/** 0 while there is no S/PDIF. */
export let spdifRing: usize = 0;
/** From an embedded subframe's flags to what must be changed in it. */
let flagsToChanges: usize = 0;
let writeAt: usize = 0;

/** `flags` has `blockFlags` for a block and a batch. `changes` has room for as many. */
export function spdifPrepare(ring: usize, changes: usize, flags: usize): void {
  spdifRing = 0;
  if (ring === 0) return;
  for (let sample: u32 = 0; sample < BLOCK_SAMPLES + MAX_BATCH_SAMPLES; sample++) {
    const inBlock = sample % BLOCK_SAMPLES;
    const status = inBlock < 64 && (CHANNEL_STATUS >> inBlock) & 1 ? STATUS_BIT | PARITY_BIT : 0;
    const preamble = inBlock === 0 ? BLOCK_PREAMBLE : LEFT_PREAMBLE;
    store<u32>(changes + 4 * sample, load<u32>(flags + 4 * sample) ^ status ^ preamble);
  }
  flagsToChanges = changes - flags;
  // The first batch comes within MAX_BATCH_SAMPLES, finds this just behind DMA, and so moves on to its lead.
  writeAt = read32(dmaChannel(DMA_SPDIF)) & ~(FRAME_BYTES - 1);
  barrier();
  spdifRing = ring;
}

/** `flags` points to the `blockFlags` that the subframes were made with. `count` is at least 1. */
export function spdifFeed(left: usize, right: usize, flags: usize, count: i32): void {
  const ring = spdifRing;
  const readAt = read32(dmaChannel(DMA_SPDIF));
  let at = writeAt;
  // Both ends run from one clock, so they come this near only after a restart or a late batch.
  if ((at - readAt - FRAME_BYTES) % RING_BYTES >= RING_BYTES - FRAME_BYTES * (MAX_BATCH_SAMPLES + 2))
    at = (readAt + LEAD_BYTES) & ~(FRAME_BYTES - 1);
  const changes = flags + flagsToChanges;
  let offset = 0;
  do {
    const change = load<u32>(changes + offset);
    const first = load<u32>(left + offset) ^ change;
    const second = ((load<u32>(right + offset) ^ change) & ~PREAMBLE_BITS) | RIGHT_PREAMBLE;
    const to = ring + (at % RING_BYTES);
    store<u32>(to, first);
    store<u32>(to, second, 4);
    at += FRAME_BYTES;
    offset += 4;
  } while (offset !== 4 * count);
  writeAt = at;
}
