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
class Raster {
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

/**
 * A line's header is two words: the luma plane's cell, then the chroma plane's or, in the dual form, the bits that the
 * header flips in the CRC's cell. It is the exclusive or of an entry in each of these tables, which takes a quarter of
 * the memory of one for each line. The first goes by the line number's low bits, and the second by the line's kind.
 */
const LOW_BITS: i32 = 8;
const LOW_LINES: i32 = 1 << LOW_BITS;
const LOW_HEADERS: usize = memory.data(8 * LOW_LINES, 8);
const KIND_HEADERS: usize = memory.data(8 * 4 * ((MAX_LINES >> LOW_BITS) + 1), 8);
const KINDS: usize = memory.data(MAX_LINES + 1);
const TAILS: usize = memory.data(4 * 2 * TAIL_BYTES, 4);
const BLANK_PLANES: usize = memory.data(2 * PLANE_BYTES, 4);
/** A line of 16-bit words, for any code on core 0 that is not an interrupt. */
export const SCRATCH_WORDS: usize = memory.data(2 * MAX_WIDTH, 4);

/** Luma and chroma take turns on the 10-bit bus. */
export function isMultiplexed(): bool {
  return raster.format.isMultiplexed;
}

function blankWord(plane: Plane): u32 {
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

/** F and V in the low two bits, and above them the high bits of the line's number. */
export function kindOfLine(line: i32): i32 {
  return load<u8>(KINDS + line);
}

export function lumaTail(line: i32): usize {
  return TAILS + (kindOfLine(line) & 3) * 2 * TAIL_BYTES;
}

function lowHeader(line: i32): usize {
  return LOW_HEADERS + 8 * (line & (LOW_LINES - 1));
}

function kindHeader(line: i32): usize {
  return KIND_HEADERS + 8 * kindOfLine(line);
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
  const header = load<u64>(lowHeader(line)) ^ load<u64>(kindHeader(line));
  const first = u32(header);
  const second = u32(header >> 32);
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

/** `writeHeader` for lines of one kind that follow like lines, into heads that lie `headBytes` apart, luma and chroma in turn. */
export function writeHeaders(
  line: i32,
  count: i32,
  heads: usize,
  headBytes: usize,
  lumaCrc: u32,
  chromaCrc: u32,
): void {
  const kindFirst = load<u32>(kindHeader(line));
  const kindSecond = load<u32>(kindHeader(line), 4);
  const first = lowHeader(line);
  const end = first + 8 * count;
  if (!raster.dual) {
    for (let entry = first, head = heads; entry !== end; entry += 8, head += 2 * headBytes) {
      store<u32>(head, load<u32>(entry) ^ kindFirst);
      store<u32>(head + headBytes, load<u32>(entry, 4) ^ kindSecond);
    }
    return;
  }
  if (!raster.crc) {
    for (let entry = first, head = heads; entry !== end; entry += 8, head += 2 * headBytes) {
      const cell = load<u32>(entry) ^ kindFirst;
      store<u32>(head, cell, 4);
      store<u32>(head + headBytes, cell, 4);
    }
    return;
  }
  const lumaCell = crcWordsCell(lumaCrc) ^ kindSecond;
  const chromaCell = crcWordsCell(chromaCrc) ^ kindSecond;
  for (let entry = first, head = heads; entry !== end; entry += 8, head += 2 * headBytes) {
    const cell = load<u32>(entry) ^ kindFirst;
    const crcChange = load<u32>(entry, 4);
    store<u64>(head, pairOf(cell, lumaCell ^ crcChange), 4);
    store<u64>(head + headBytes, pairOf(cell, chromaCell ^ crcChange), 4);
  }
}

function pairOf(first: u32, second: u32): u64 {
  return u64(first) | (u64(second) << 32);
}

function headerOf(line: i32, fv: i32): u64 {
  const eav = timingWord(fv, true);
  if (raster.dual) {
    const cell = fullCell(eav, lineNumberLow(line), lineNumberHigh(line));
    const crc = raster.crc ? crcCell(crcCell(0, fullCell(0x3ff, 0, 0)), cell) : 0;
    return pairOf(cell, crcWordsCell(crc) ^ crcWordsCell(0));
  }
  if (!raster.format.hasLineNumbers) return pairOf(shortCell(0, eav), shortCell(0x3ff, 0));
  return pairOf(fullCell(0, eav, lineNumberHigh(line)), fullCell(0x3ff, 0, lineNumberLow(line)));
}

function prepareHeaders(): void {
  const format = raster.format;
  const zero = headerOf(0, 0);
  for (let low = 0; low < LOW_LINES; low++) store<u64>(lowHeader(low), headerOf(low, 0) ^ zero);
  for (let kind = 0; (kind >> 2) * LOW_LINES <= format.lines; kind++) {
    store<u64>(KIND_HEADERS + 8 * kind, headerOf((kind >> 2) * LOW_LINES, kind & 3));
  }
  for (let line = 1; line <= format.lines; line++) {
    store<u8>(KINDS + line, fvOfLine(format, line) | ((line >> LOW_BITS) << 2));
  }
}

function fillScratch(plane: Plane, count: i32): void {
  for (let index = 0; index < count; index++) store<u16>(SCRATCH_WORDS + 2 * index, blankWord(plane));
}

/** Writes a plane's share of SAV as the last of the 16-bit words before `end`. */
function writeSav(end: usize, plane: Plane, fv: i32): void {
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

  prepareHeaders();
  for (let plane = Plane.Luma; plane <= Plane.Chroma; plane++) {
    fillScratch(plane, max(format.width, tailWords));
    packCells(blankPlane(plane), SCRATCH_WORDS, 2, format.width);
    for (let fv = 0; fv < 4; fv++) {
      writeSav(SCRATCH_WORDS + 2 * tailWords, plane, fv);
      packCells(TAILS + (2 * fv + plane) * TAIL_BYTES, SCRATCH_WORDS, 2, tailWords);
    }
  }
}
