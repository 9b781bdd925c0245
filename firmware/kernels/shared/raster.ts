// GOST R 53540-2009 Table 7: the parts of a line that depend only on the format.
// In each plane a line is a head (EAV, line number, CRC, packets), a tail (fill, SAV) and the active part.
import { FORMAT_BYTES, MAX_BLANKING, MAX_LINES, MAX_WIDTH, MIN_SEGMENT_CELLS } from '../../../build/generated/formats';
import { cellsFor, fullCell, packCells, shortCell } from '../../common/video/cells';
import { crcCell, crcCells, crcMultiply, crcShiftFactor } from '../../common/video/crc18';
import { Format, fvOfLine, hasDualTrs, headerWords, trsWords } from '../../common/video/format';
import { BLACK, lineNumberHigh, lineNumberLow, NO_COLOUR, nineBitWord, timingWord } from '../../common/video/words';

export const enum Plane {
  Luma,
  Chroma,
}

export { MIN_SEGMENT_CELLS };
export const PLANE_BYTES: i32 = ((MAX_WIDTH + 2) / 3) * 4;
/** The chroma tail follows the luma tail at this distance. */
export const TAIL_BYTES: i32 = ((MAX_BLANKING + 2) / 3) * 4;
/** EAV and the line number, which the CRC covers after the active words of the line before. */
export const CRC_HEADER_WORDS: i32 = 6;

/** The kernels' copy of the running format's record. */
const FORMAT: usize = memory.data(FORMAT_BYTES, 4);

@unmanaged
export class Raster {
  /** Each plane has a whole TRS of its own. Otherwise the two share one, word by word. */
  dual: bool;
  crc: bool;
  /** EAV, line number and CRC, in each plane. */
  headerWords: i32;
  headerCells: i32;
  savWords: i32;
  /** A tail's length after a head that is only the header. Each further cell in the head takes one from the tail's start. */
  tailCells: i32;
  activeCells: i32;
  /** Moves a CRC of the active words past CRC_HEADER_WORDS. */
  crcHeaderFactor: u32;

  get format(): Format {
    return changetype<Format>(FORMAT);
  }
}

export const raster = changetype<Raster>(memory.data(offsetof<Raster>(), 4));

/** For each line: the luma plane's header cell, then the chroma plane's or, in the dual form, the bits that the header
 * flips in the CRC's cell. */
const HEADERS: usize = memory.data((MAX_LINES + 1) * 8, 8);
const FV: usize = memory.data(MAX_LINES + 1);
const TAILS: usize = memory.data(4 * 2 * TAIL_BYTES, 4);
const BLANK_PLANES: usize = memory.data(2 * PLANE_BYTES, 4);
/** A line of 16-bit words, for any code on core 0 that is not an interrupt. */
export const SCRATCH_WORDS: usize = memory.data(2 * MAX_WIDTH, 4);

/** Luma and chroma take turns on the 10-bit bus. */
export function isMultiplexed(): bool {
  return raster.format.isMultiplexed;
}

export function blankWord(plane: Plane): u32 {
  return plane === Plane.Luma ? BLACK : NO_COLOUR;
}

export function blankCell(plane: Plane): u32 {
  return fullCell(blankWord(plane), blankWord(plane), blankWord(plane));
}

/** An active line of blanking, which is also black. */
export function blankPlane(plane: Plane): usize {
  return BLANK_PLANES + plane * PLANE_BYTES;
}

/** A plane's words between its header and SAV. */
export function hancWords(): i32 {
  return raster.format.lineSamples - raster.format.width - raster.headerWords - raster.savWords;
}

export function lumaTail(line: i32): usize {
  return TAILS + i32(load<u8>(FV + line)) * 2 * TAIL_BYTES;
}

/** What a plane's active words add to the next line's CRC. */
export function activeCrc(cells: usize): u32 {
  return raster.crc ? crcMultiply(crcCells(cells, raster.activeCells), raster.crcHeaderFactor) : 0;
}

function crcWordsCell(crc: u32): u32 {
  return shortCell(nineBitWord(crc), nineBitWord(crc >> 9));
}

/** Starts a dual head. Its first cell, the preamble, never changes. */
export function writePreamble(head: usize): void {
  store<u32>(head, fullCell(0x3ff, 0, 0));
}

/** Writes the cells of the header that change from line to line. The CRCs are those of the previous active part. */
export function writeHeader(line: i32, lumaHead: usize, chromaHead: usize, lumaCrc: u32, chromaCrc: u32): void {
  const first = load<u32>(HEADERS + 8 * line);
  const second = load<u32>(HEADERS + 8 * line, 4);
  if (!raster.dual) {
    store<u32>(lumaHead, first);
    store<u32>(chromaHead, second);
    return;
  }
  store<u32>(lumaHead, first, 4);
  store<u32>(chromaHead, first, 4);
  if (raster.crc) {
    store<u32>(lumaHead, crcWordsCell(lumaCrc) ^ second, 8);
    store<u32>(chromaHead, crcWordsCell(chromaCrc) ^ second, 8);
  }
}

/** `writeHeader` for lines that follow like lines, into heads that lie `headBytes` apart, luma and chroma in turn. */
export function writeHeaders(
  line: i32,
  count: i32,
  heads: usize,
  headBytes: usize,
  lumaCrc: u32,
  chromaCrc: u32,
): void {
  const first = HEADERS + 8 * line;
  const end = first + 8 * count;
  if (!raster.dual) {
    for (let entry = first, head = heads; entry !== end; entry += 8, head += 2 * headBytes) {
      store<u32>(head, load<u32>(entry));
      store<u32>(head + headBytes, load<u32>(entry, 4));
    }
    return;
  }
  // Without a CRC, that cell of the head is fill, and is written as such.
  const lumaCell = raster.crc ? crcWordsCell(lumaCrc) : blankCell(Plane.Luma);
  const chromaCell = raster.crc ? crcWordsCell(chromaCrc) : blankCell(Plane.Chroma);
  for (let entry = first, head = heads; entry !== end; entry += 8, head += 2 * headBytes) {
    const cell = load<u32>(entry);
    const crcChange = load<u32>(entry, 4);
    store<u64>(head, u64(cell) | (u64(lumaCell ^ crcChange) << 32), 4);
    store<u64>(head + headBytes, u64(cell) | (u64(chromaCell ^ crcChange) << 32), 4);
  }
}

function prepareHeader(line: i32, fv: i32): void {
  const entry = HEADERS + 8 * line;
  const eav = timingWord(fv, true);
  if (raster.dual) {
    const cell = fullCell(eav, lineNumberLow(line), lineNumberHigh(line));
    store<u32>(entry, cell);
    const crc = raster.crc ? crcCell(crcCell(0, fullCell(0x3ff, 0, 0)), cell) : 0;
    store<u32>(entry, crcWordsCell(crc) ^ crcWordsCell(0), 4);
  } else if (raster.format.hasLineNumbers) {
    store<u32>(entry, fullCell(0, eav, lineNumberHigh(line)));
    store<u32>(entry, fullCell(0x3ff, 0, lineNumberLow(line)), 4);
  } else {
    store<u32>(entry, shortCell(0, eav));
    store<u32>(entry, shortCell(0x3ff, 0), 4);
  }
}

function fillScratch(plane: Plane, count: i32): void {
  for (let index = 0; index < count; index++) store<u16>(SCRATCH_WORDS + 2 * index, blankWord(plane));
}

/** Writes a plane's share of SAV as the last of the 16-bit words before `end`. */
export function writeSav(end: usize, plane: Plane, fv: i32): void {
  const start = end - 2 * raster.savWords;
  memory.fill(start, 0, end - start);
  if (raster.dual || plane === Plane.Chroma) store<u16>(start, 0x3ff);
  if (raster.dual || plane === Plane.Luma) store<u16>(end - 2, timingWord(fv, false));
}

/** The address of the record that `rasterConfigure` was last given. It is a copy, so it lasts. */
export function rasterFormat(): usize {
  return FORMAT;
}

/** Call it only while the signal is stopped. The format must have passed `checkFormat` in board/chip/format-limits.ts. */
export function rasterConfigure(formatAddress: usize, doubled: bool, crc: bool): void {
  memory.copy(FORMAT, formatAddress, FORMAT_BYTES);
  const format = raster.format;
  raster.dual = hasDualTrs(format, doubled);
  raster.crc = crc;
  raster.headerWords = headerWords(format, doubled, crc);
  raster.headerCells = cellsFor(raster.headerWords);
  raster.savWords = trsWords(format, doubled);
  raster.activeCells = cellsFor(format.width);
  raster.crcHeaderFactor = crcShiftFactor(CRC_HEADER_WORDS);
  const tailWords = format.lineSamples - format.width - raster.headerWords;
  raster.tailCells = cellsFor(tailWords);

  for (let line = 1; line <= format.lines; line++) {
    const fv = fvOfLine(format, line);
    store<u8>(FV + line, fv);
    prepareHeader(line, fv);
  }
  for (let plane = Plane.Luma; plane <= Plane.Chroma; plane++) {
    fillScratch(plane, max(format.width, tailWords));
    packCells(blankPlane(plane), SCRATCH_WORDS, 2, format.width);
    for (let fv = 0; fv < 4; fv++) {
      writeSav(SCRATCH_WORDS + 2 * tailWords, plane, fv);
      packCells(TAILS + (2 * fv + plane) * TAIL_BYTES, SCRATCH_WORDS, 2, tailWords);
    }
  }
}
