// Brings a frame's records from flash into a ring in RAM, through the XIP stream: RP2350 datasheet 4.4.3 and 12.6.3.
//
// The flash has no time to spare, so the stream must not wait for a core between records. When the data channel ends a
// record it chains to a second channel, which takes the next record's place from a list and so starts it again. One
// entry of the list, the gate, is zero, and DMA stops there: the gate stands at the first record that has no room yet.
import { DMA_PICTURE, DMA_PICTURE_LIST } from '../../../build/generated/board';
import { barrier, read32, write32 } from '../shared/chip';
import { DMA_BASE, dmaChannel } from '../shared/registers';

const DATA_CHANNEL: i32 = DMA_PICTURE;
const LIST_CHANNEL: i32 = DMA_PICTURE_LIST;
const BOTH_CHANNELS: u32 = (1 << DATA_CHANNEL) | (1 << LIST_CHANNEL);

const READ_ADDR: usize = 0x00;
const WRITE_ADDR: usize = 0x04;
const TRANS_COUNT: usize = 0x08;
const AL1_CTRL: usize = 0x10;
const AL2_WRITE_ADDR_TRIG: usize = 0x2c;
const AL3_READ_ADDR_TRIG: usize = 0x3c;
const DBG_CTDREQ: usize = 0x800;
const DMA_INTR: usize = DMA_BASE + 0x400;
const DMA_CHAN_ABORT: usize = DMA_BASE + 0x464;

const CTRL_EN: u32 = 1;
const CTRL_SIZE_WORD: u32 = 2 << 2;
const CTRL_INCR_READ: u32 = 1 << 4;
const CTRL_INCR_WRITE: u32 = 1 << 6;
const CTRL_CHAIN_TO_LSB: u32 = 13;
const CTRL_TREQ_SEL_LSB: u32 = 17;
const CTRL_IRQ_QUIET: u32 = 1 << 23;
const DREQ_XIP_STREAM: u32 = 49;
const TREQ_PERMANENT: u32 = 63;

const XIP_BASE: usize = 0x10000000;
const XIP_STAT: usize = 0x400c8008;
const XIP_STAT_FIFO_EMPTY: u32 = 1 << 1;
const XIP_STREAM_ADDR: usize = 0x400c8014;
const XIP_STREAM_CTR: usize = 0x400c8018;
const XIP_STREAM_FIFO: usize = 0x400c801c;
const XIP_AUX_STREAM: usize = 0x50500000;

/** A 576-row picture has a record for each row. In HD, at least two rows share one. */
const MAX_RECORDS: i32 = 576;
const LIST: usize = memory.data(4 * (MAX_RECORDS + 1), 4);
const DISCARDED: usize = memory.data(4, 4);

let flashAddress: usize = 0;
let recordWords: u32 = 0;
let recordCount = 0;
let ringRecords = 0;
let gate = 0;
/** The list entry that the gate has taken the place of. */
let gatedAddress: usize = 0;

/** Call it only while the stream is stopped. */
export function configureStream(source: usize, bytes: u32, count: i32, ring: usize, ringBytes: u32): void {
  flashAddress = source;
  recordWords = bytes / 4;
  recordCount = count;
  ringRecords = ringBytes / bytes;
  for (let record = 0; record < count; record++) store<usize>(LIST + 4 * record, ring + (record % ringRecords) * bytes);
  store<usize>(LIST + 4 * count, 0);
  gate = count;
  gatedAddress = 0;
}

/** Where a record that has arrived lies. */
export function recordAddress(record: i32): usize {
  return load<usize>(LIST + 4 * record);
}

/** How many records of this frame have arrived. The entry taken last is either on its way or the gate. */
export function recordsArrived(): i32 {
  const count = i32(read32(dmaChannel(LIST_CHANNEL) + READ_ADDR) - LIST) / 4 - 1;
  barrier();
  return count;
}

function moveGate(oldestNeeded: i32): void {
  const next = min(oldestNeeded + ringRecords, recordCount);
  if (next === gate) return;
  const address = recordAddress(next);
  // The new gate closes before the old one opens.
  write32(LIST + 4 * next, 0);
  write32(LIST + 4 * gate, gatedAddress);
  gate = next;
  gatedAddress = address;
}

/** Lets the stream overwrite the records before `oldestNeeded`. */
export function releaseRecords(oldestNeeded: i32): void {
  moveGate(oldestNeeded);
  // With IRQ_QUIET, a channel raises its flag only when it is given a zero.
  if (!(read32(DMA_INTR) & (1 << DATA_CHANNEL))) return;
  const stoppedAt = recordsArrived();
  if (stoppedAt === gate) return;
  write32(DMA_INTR, 1 << DATA_CHANNEL);
  write32(dmaChannel(LIST_CHANNEL) + AL3_READ_ADDR_TRIG, LIST + 4 * stoppedAt);
}

/** Waits until a stream that has been started has filled the ring. */
export function awaitFullRing(): void {
  while (!(read32(DMA_INTR) & (1 << DATA_CHANNEL)));
}

/** Afterwards the flash is not being read, and no record counts as arrived. */
export function stopStream(): void {
  // Erratum RP2350-E5: an abort may fire a chain, so the channels are first disabled and chained to themselves.
  write32(dmaChannel(DATA_CHANNEL) + AL1_CTRL, DATA_CHANNEL << CTRL_CHAIN_TO_LSB);
  write32(dmaChannel(LIST_CHANNEL) + AL1_CTRL, LIST_CHANNEL << CTRL_CHAIN_TO_LSB);
  write32(DMA_CHAN_ABORT, BOTH_CHANNELS);
  while (read32(DMA_CHAN_ABORT) & BOTH_CHANNELS);
  write32(dmaChannel(LIST_CHANNEL) + READ_ADDR, LIST);
  write32(DMA_INTR, BOTH_CHANNELS);
  write32(XIP_STREAM_CTR, 0);
  while (!(read32(XIP_STAT) & XIP_STAT_FIFO_EMPTY)) read32(XIP_STREAM_FIFO);
}

function control(flags: u32, chainTo: i32, request: u32): u32 {
  const always = CTRL_EN | CTRL_SIZE_WORD | CTRL_IRQ_QUIET;
  return always | flags | (chainTo << CTRL_CHAIN_TO_LSB) | (request << CTRL_TREQ_SEL_LSB);
}

/** Has the stream read so many words from the start of flash, and throw them away. Stop it first, and afterwards. */
export function startDiscarding(words: u32): void {
  const data = dmaChannel(DATA_CHANNEL);
  write32(data + READ_ADDR, XIP_AUX_STREAM);
  write32(data + TRANS_COUNT, words);
  write32(data + AL1_CTRL, control(0, DATA_CHANNEL, DREQ_XIP_STREAM));
  write32(data + DBG_CTDREQ, 0);
  write32(XIP_STREAM_ADDR, XIP_BASE);
  write32(XIP_STREAM_CTR, words);
  write32(data + AL2_WRITE_ADDR_TRIG, DISCARDED);
}

export function wordsToStream(): u32 {
  return read32(XIP_STREAM_CTR);
}

/** Starts again from the first record. */
export function startStream(): void {
  stopStream();
  moveGate(0);

  const data = dmaChannel(DATA_CHANNEL);
  write32(data + READ_ADDR, XIP_AUX_STREAM);
  write32(data + TRANS_COUNT, recordWords);
  write32(data + AL1_CTRL, control(CTRL_INCR_WRITE, LIST_CHANNEL, DREQ_XIP_STREAM));
  // The FIFO was drained behind the channel's back, so its count of waiting words is made afresh.
  write32(data + DBG_CTDREQ, 0);
  write32(XIP_STREAM_ADDR, flashAddress);
  write32(XIP_STREAM_CTR, recordCount * recordWords);

  const list = dmaChannel(LIST_CHANNEL);
  write32(list + WRITE_ADDR, data + AL2_WRITE_ADDR_TRIG);
  write32(list + TRANS_COUNT, 1);
  write32(list + AL1_CTRL, control(CTRL_INCR_READ, LIST_CHANNEL, TREQ_PERMANENT));
  write32(list + AL3_READ_ADDR_TRIG, LIST);
}
