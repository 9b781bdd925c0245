// Text as bytes in fixed buffers. The firmware never allocates, so its memory use cannot creep.
import { digitValue } from './hex';

const SPACE: i32 = 0x20;
const TEXT_HEADER_BYTES: usize = 8;

function lowerCase(byte: i32): i32 {
  return u32(byte - 0x41) < 26 ? byte + 0x20 : byte;
}

/**
 * A character of a string constant; 0 just past its end. Those are ASCII. The firmware's build packs them into bytes
 * (scripts/cross-compile/packed-strings.ts), and the specs' build does not.
 */
function characterAt(text: string, index: i32): i32 {
  if (isDefined(PACKED_STRINGS)) return load<u8>(changetype<usize>(text) + index);
  return index < text.length ? text.charCodeAt(index) : 0;
}

/** UTF-8 bytes behind a length. What is added past the capacity is dropped. */
@unmanaged
export class Text {
  length: i32;
  capacity: i32;

  /** Lays an empty text over `size` bytes of memory, of which eight go to the header. */
  static over(address: usize, size: i32): Text {
    const text = changetype<Text>(address);
    text.capacity = size - i32(TEXT_HEADER_BYTES);
    return text.clear();
  }

  get bytes(): usize {
    return changetype<usize>(this) + TEXT_HEADER_BYTES;
  }

  /** -1 past the end. */
  at(index: i32): i32 {
    return index < this.length ? load<u8>(this.bytes + index) : -1;
  }

  clear(): Text {
    this.length = 0;
    return this;
  }

  byte(value: i32): Text {
    if (this.length < this.capacity) store<u8>(this.bytes + this.length++, value);
    return this;
  }

  put(text: string): Text {
    for (let index = 0; characterAt(text, index) !== 0; index++) this.byte(characterAt(text, index));
    return this;
  }

  /** Adds `other` from byte `start` up to, but without, byte `end`. */
  slice(other: Text, start: i32, end: i32): Text {
    const count = min(end - start, this.capacity - this.length);
    memory.copy(this.bytes + this.length, other.bytes + start, count);
    this.length += count;
    return this;
  }

  add(other: Text): Text {
    return this.slice(other, 0, other.length);
  }

  number(value: u64): Text {
    if (value >= 10) this.number(value / 10);
    return this.byte(0x30 + i32(value % 10));
  }

  /** Adds one word of a list that is separated by single spaces. */
  listed(list: string, position: i32): Text {
    let word = 0;
    for (let index = 0; word <= position; index++) {
      const character = characterAt(list, index);
      if (character === 0) break;
      if (character === SPACE) word++;
      else if (word === position) this.byte(character);
    }
    return this;
  }

  /** Where this text stands in a list that is separated by single spaces, whatever its case; -1 if nowhere. */
  positionIn(list: string): i32 {
    let word = 0;
    let matched = 0;
    for (let index = 0, character = SPACE; character !== 0; index++) {
      character = characterAt(list, index);
      if (character === SPACE || character === 0) {
        if (matched === this.length) return word;
        word++;
        matched = 0;
      } else if (matched >= 0) {
        matched = lowerCase(this.at(matched)) === character ? matched + 1 : -1;
      }
    }
    return -1;
  }

  is(word: string): bool {
    return this.positionIn(word) === 0;
  }
}

/** Reads a Text from left to right. */
@unmanaged
export class Scanner {
  text: Text;
  position: i32;

  start(text: Text): Scanner {
    this.text = text;
    this.position = 0;
    return this;
  }

  get atEnd(): bool {
    return this.position >= this.text.length;
  }

  /** Steps over `character` if it is next, whatever its case. */
  take(character: string): bool {
    const found = lowerCase(this.text.at(this.position)) === characterAt(character, 0);
    if (found) this.position++;
    return found;
  }

  skipSpaces(): Scanner {
    while (this.take(' '));
    return this;
  }

  /** The next word; empty at the end. */
  word(into: Text): Text {
    const start = this.skipSpaces().position;
    while (this.text.at(this.position) > SPACE) this.position++;
    return into.clear().slice(this.text, start, this.position);
  }

  /** All that is left, without the spaces round it. */
  rest(into: Text): Text {
    const start = this.skipSpaces().position;
    let end = this.text.length;
    while (end > start && this.text.at(end - 1) === SPACE) end--;
    this.position = this.text.length;
    return into.clear().slice(this.text, start, end);
  }

  /** Up to `maxDigits` digits in base 10 or 16; -1 if there is none. */
  digits(base: i32, maxDigits: i32): i64 {
    let value: i64 = -1;
    for (let left = maxDigits; left > 0; left--, this.position++) {
      const digit = digitValue(this.text.at(this.position));
      if (digit >= base) break;
      value = max<i64>(value, 0) * base + digit;
    }
    return value;
  }
}
