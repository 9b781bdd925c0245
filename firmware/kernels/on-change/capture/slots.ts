// Gets chosen lines of the bus into RAM.
//
// The sampler never stops. After each line, a plane's data channel chains to one that takes the next line's address
// from a table, and that chains to one that puts the idle buffer's address back in its place. So a line is booked by
// writing a slot's address into the table, and it arrives however late core 0 is.
import { CAPTURE_MAX_LINES, CAPTURE_TABLE_BYTES_LOG2, DMA_CAPTURE } from '../../../../build/generated/capture';
import { decodeHex } from '../../../common/text/hex';
import { barrier, read32, write32 } from '../../shared/chip';
import { dmaChannel } from '../../shared/registers';

const TABLE_BYTES: i32 = 1 << CAPTURE_TABLE_BYTES_LOG2;
const TABLE_LINES: i32 = TABLE_BYTES / 4;
const ENTRY_MASK: u32 = TABLE_LINES - 1;
const SIO_MTIME: usize = 0xd00001b0;
const MAX_SLOTS: i32 = 32;
/** The table's entry for the next line may have been read already. */
const NOTICE_LINES: i32 = 2;
const WANTED_BYTES: i32 = (CAPTURE_MAX_LINES / 32 + 1) * 4;
/** For packets.ts. */
const SCRATCH_BYTES: i32 = 1280;

// Addresses in the memory that was lent.
let wanted: usize = 0;
let serials: usize = 0;
export let scratch: usize = 0;
let idle: usize = 0;
let tables: usize = 0;

let planes = 0;
let planeBytes = 0;
let slots = 0;
let lineCycles: u32 = 0;

/** The line that was coming in at `seenAt`, counted from 1. It is 0 until the sampler has been seen to move. */
let seenSerial: u32 = 0;
let seenAt: u32 = 0;

let frameLines: u32 = 0;
let unbooked = 0;
let nextSerial: u32 = 0;
/** The booked slots follow `oldest` round the ring. The slot before it keeps the line that was last sent. */
let oldest = 0;
let booked = 0;

/** Lays the buffers out between two addresses. Returns how many lines can be booked at once. */
export function captureOpen(start: usize, end: usize, planeCount: i32, lineCells: i32, cyclesInLine: i32): i32 {
  planes = planeCount;
  planeBytes = 4 * lineCells;
  lineCycles = cyclesInLine;
  wanted = (start + 7) & ~7;
  serials = wanted + WANTED_BYTES;
  scratch = serials + 4 * MAX_SLOTS;
  idle = scratch + SCRATCH_BYTES;
  tables = (end & -TABLE_BYTES) - planes * TABLE_BYTES;
  slots = min(i32(tables - idle - planeBytes) / (planes * planeBytes), MAX_SLOTS);
  seenSerial = 0;
  oldest = booked = 0;
  for (let index = 0; slots > 1 && index < planes * TABLE_LINES; index++) store<u32>(tables + 4 * index, idle);
  return max(slots - 1, 0);
}

export function captureTable(plane: i32): usize {
  return tables + plane * TABLE_BYTES;
}

export function captureIdleBuffer(): usize {
  return idle;
}

/** The serial of the line that is coming in. The table gives its low bits, and the time since the last call the rest. */
export function captureSerial(): u32 {
  const entry = (read32(dmaChannel(DMA_CAPTURE + 1)) / 4 - 1) & ENTRY_MASK;
  const now = read32(SIO_MTIME);
  if (seenSerial === 0 && entry <= 1) return 0;
  const earliest = seenSerial === 0 ? 0 : seenSerial + (now - seenAt) / lineCycles - TABLE_LINES / 2;
  seenSerial = earliest + ((entry - earliest) & ENTRY_MASK);
  seenAt = now;
  return seenSerial;
}

function slotAddress(slot: i32): usize {
  return idle + planeBytes * (1 + planes * (slot % slots));
}

function entryOf(serial: u32): usize {
  return tables + 4 * (serial & ENTRY_MASK);
}

function direct(serial: u32, address: usize, step: i32): void {
  for (let plane = 0; plane < planes; plane++) write32(entryOf(serial) + plane * TABLE_BYTES, address + plane * step);
  barrier();
}

function isWanted(line: u32): bool {
  return (u32(load<u8>(wanted + line / 8)) & (1 << (line % 8))) !== 0;
}

/** Takes a bit for each line of a frame, in hex. Returns false unless it asks for a line. */
export function wantLines(lines: i32, hex: usize, bytes: i32): bool {
  memory.fill(wanted, 0, WANTED_BYTES);
  frameLines = lines;
  unbooked = 0;
  nextSerial = captureSerial();
  if (lines > CAPTURE_MAX_LINES || 8 * bytes > lines + 7 || !decodeHex(wanted, hex, bytes)) return false;
  for (let line = 0; line < lines; line++) unbooked += i32(isWanted(line));
  return unbooked > 0;
}

/** Books each free slot for the next line that is wanted. Returns whether the oldest slot has its line. */
export function bookLines(): bool {
  let serial = captureSerial();
  while (unbooked > 0 && booked < slots - 1) {
    if (i32(nextSerial - serial) < NOTICE_LINES) {
      // Neighbours compress well, and can be checked against each other, so a new run waits for room to be a long one.
      if (2 * booked >= slots) break;
      nextSerial = serial + NOTICE_LINES + 1;
    }
    while (!isWanted(nextSerial % frameLines)) nextSerial++;
    if (i32(nextSerial - serial) >= TABLE_LINES - NOTICE_LINES) break;
    direct(nextSerial, slotAddress(oldest + booked), planeBytes);
    // An interrupt may have made that too late.
    serial = captureSerial();
    if (i32(nextSerial - serial) < NOTICE_LINES) {
      direct(nextSerial, idle, 0);
      continue;
    }
    const line = nextSerial % frameLines;
    store<u8>(wanted + line / 8, u32(load<u8>(wanted + line / 8)) ^ (1 << (line % 8)));
    store<u32>(serials + 4 * ((oldest + booked++) % slots), nextSerial++);
    unbooked--;
  }
  barrier();
  return booked > 0 && i32(serial - oldestSerial()) > 0 && read32(entryOf(oldestSerial())) !== oldestLine();
}

export function hasLinesToCome(): bool {
  return booked + unbooked > 0;
}

export function slotCells(): i32 {
  return (planes * planeBytes) / 4;
}

export function oldestSerial(): u32 {
  return load<u32>(serials + 4 * oldest);
}

export function oldestLine(): usize {
  return slotAddress(oldest);
}

export function lineBefore(): usize {
  return slotAddress(oldest + slots - 1);
}

export function releaseOldest(): void {
  oldest = (oldest + 1) % slots;
  booked--;
}

export function captureCancel(): void {
  for (; booked > 0; releaseOldest()) direct(oldestSerial(), idle, 0);
}
