// GOST R 53540-2009 Tables 8 and 9: which lines carry what.
import { Family, Format, Matrix, Scan } from '../../../build/generated/formats';

export { Family, Format, Matrix, Scan };

/** Whether each plane has a whole TRS of its own. Otherwise the two planes share one, word by word. */
export function hasDualTrs(format: Format, isDoubled: bool): bool {
  return isDoubled || !format.isMultiplexed;
}

/** One plane's words of SAV. EAV has as many. */
export function trsWords(format: Format, isDoubled: bool): i32 {
  return hasDualTrs(format, isDoubled) ? 4 : 2;
}

/** One plane's words of EAV, line number and CRC. A line number has half the words of a TRS, and so has a CRC. */
export function headerWords(format: Format, isDoubled: bool, hasCrc: bool): i32 {
  return (trsWords(format, isDoubled) / 2) * (2 + i32(format.hasLineNumbers) + i32(hasCrc));
}

/** The picture row, from 0 at the top, that a line carries; -1 in field blanking. */
export function rowOfLine(format: Format, line: i32): i32 {
  const fields = format.scan === Scan.Progressive ? 1 : 2;
  if (line >= format.firstActiveOne && line <= format.lastActiveOne) return (line - format.firstActiveOne) * fields;
  if (line >= format.firstActiveTwo && line <= format.lastActiveTwo) return (line - format.firstActiveTwo) * 2 + 1;
  return -1;
}

export function lineOfRow(format: Format, row: i32): i32 {
  if (format.scan === Scan.Progressive) return format.firstActiveOne + row;
  return (row & 1 ? format.firstActiveTwo : format.firstActiveOne) + (row >> 1);
}

/** F * 2 + V. */
export function fvOfLine(format: Format, line: i32): i32 {
  const secondField = line < format.fieldOneStart || line >= format.fieldTwoStart;
  return i32(secondField) * 2 + i32(rowOfLine(format, line) < 0);
}
