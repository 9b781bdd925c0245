// A colour as a user writes it.
import { COLOUR_UNIT } from '../../../build/generated/tables';
import { HIGHEST_CODE, LOWEST_CODE } from '../video/words';
import { Scanner } from './text';

/** The first eight count up in binary through blue, red and green. */
export const COLOUR_NAMES = 'black blue red magenta green cyan yellow white grey';
const GREY: i32 = 8;
const PERCENT: i32 = COLOUR_UNIT / 100;

/** R', G' and B' in COLOUR_UNITs, or the codes of Y, Cb and Cr. */
@unmanaged
export class Colour {
  isCodes: bool;
  first: i32;
  second: i32;
  third: i32;
}

const enum Notation {
  Percent,
  Hex,
  Codes,
}

/** Up to two decimals. */
function readPercent(scanner: Scanner): i32 {
  let level = i32(scanner.digits(10, 3)) * PERCENT;
  if (level >= 0 && scanner.take('.')) {
    level += i32(scanner.digits(10, 1)) * (PERCENT / 10);
    level += max(i32(scanner.digits(10, 1)), 0) * (PERCENT / 100);
    if (scanner.text.at(scanner.position - 1) === 0x2e) return -1;
  }
  return level <= COLOUR_UNIT ? level : -1;
}

/** Negative if it is not there, or out of range. */
function readPart(scanner: Scanner, notation: Notation, isFirst: bool): i32 {
  if (notation === Notation.Hex) {
    const start = scanner.position;
    const byte = i32(scanner.digits(16, 2));
    return scanner.position === start + 2 ? (byte * COLOUR_UNIT + 127) / 255 : -1;
  }
  if (!isFirst && !scanner.skipSpaces().take(',')) return -1;
  scanner.skipSpaces();
  if (notation === Notation.Percent) return readPercent(scanner);
  const code = i32(scanner.digits(10, 4));
  return code >= LOWEST_CODE && code <= HIGHEST_CODE ? code : -1;
}

function namedLevel(name: i32, bit: i32): i32 {
  return name === GREY ? COLOUR_UNIT / 2 : name & bit ? COLOUR_UNIT : 0;
}

/** Reads a name, `#rrggbb`, `R,G,B` in percent or `ycbcr:Y,Cb,Cr`. Returns false for anything else. */
export function parseColour(scanner: Scanner, into: Colour): bool {
  const name = scanner.text.positionIn(COLOUR_NAMES);
  into.isCodes = name < 0 && scanner.take('y');
  if (name >= 0) {
    into.first = namedLevel(name, 2);
    into.second = namedLevel(name, 4);
    into.third = namedLevel(name, 1);
    return true;
  }
  if (into.isCodes) {
    if (!(scanner.take('c') && scanner.take('b') && scanner.take('c') && scanner.take('r'))) return false;
    if (!scanner.take(':')) return false;
  }
  const notation = into.isCodes ? Notation.Codes : scanner.take('#') ? Notation.Hex : Notation.Percent;
  into.first = readPart(scanner, notation, true);
  into.second = readPart(scanner, notation, false);
  into.third = readPart(scanner, notation, false);
  return (into.first | into.second | into.third) >= 0 && scanner.atEnd;
}
