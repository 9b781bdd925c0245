import { MAX_LINE_BYTES } from '../../../build/generated/board';
import { isPrintable } from '../../../build/generated/kernel';
import { Text } from '../../common/text/text';
import { onChip } from '../chip';
import { complain, fail } from '../problem';
import { LINE_FEED } from '../settings/assignments';

const RETURN: i32 = 0x0d;
const TAB: i32 = 0x09;
const BACKSPACE: i32 = 0x08;
const DELETE: i32 = 0x7f;
export const LINE_READER_BYTES: i32 = 4 + 8 + MAX_LINE_BYTES;

/** Gathers one port's bytes into lines. Its text follows it in memory. */
@unmanaged
export class LineReader {
  tooLong: bool;

  static over(address: usize): LineReader {
    Text.over(address + 4, LINE_READER_BYTES - 4);
    return changetype<LineReader>(address);
  }

  get line(): Text {
    return changetype<Text>(changetype<usize>(this) + 4);
  }

  /** Returns true when `byte` ends a line that is not empty. Call `reset` when that line has been dealt with. */
  take(byte: i32): bool {
    const line = this.line;
    if (byte === RETURN || byte === LINE_FEED) return line.length > 0;
    if (byte === BACKSPACE || byte === DELETE) this.rubOut();
    else if (line.length === MAX_LINE_BYTES) this.tooLong = true;
    else line.byte(byte === TAB ? 0x20 : byte);
    return false;
  }

  /** A printable character only, so that noise cannot rub out the evidence of itself. */
  private rubOut(): void {
    const line = this.line;
    if (this.tooLong || line.length === 0 || line.at(line.length - 1) < 0x20) return;
    do line.length--;
    while (line.length > 0 && (load<u8>(line.bytes + line.length) & 0xc0) === 0x80);
  }

  /** Whether the line may be run. */
  check(): bool {
    if (this.tooLong) {
      complain('the line is longer than ').number(MAX_LINE_BYTES).put(' bytes');
      return false;
    }
    return (
      isPrintable(onChip(this.line.bytes), this.line.length) ||
      fail('the line is not UTF-8 text, or part of it was lost')
    );
  }

  reset(): void {
    this.tooLong = false;
    this.line.clear();
  }
}
