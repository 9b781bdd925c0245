// Walks the rows of an on-chip analyser's table, and marks where each cell lies without making a string of it.
import { InputError } from '../../common/errors.ts';
import { isComment, parseNumber, unquote } from '../csv/cells.ts';
import { afterBreak, lineEnd } from '../csv/rows.ts';
import { count, quoted } from '../limits.ts';
import { DIGITS } from '../radix.ts';
import { CR, LF, type TextBlock } from '../source.ts';
import type { Header } from './header.ts';

const [SPACE, QUOTE] = Buffer.from(' "');

export class Rows {
  bytes: Buffer = Buffer.alloc(0);
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  line = 0;
  /** The value in the counter's column. */
  counter = 0;
  /** The file ends in this row, with no line break. */
  mayBeCut = false;
  /** The first line of text below the rows. No row may follow it. */
  footer?: { line: number; text: string };
  private cells = 0;
  private readonly delimiter: number;

  constructor(private readonly header: Header) {
    this.starts = new Int32Array(header.columns);
    this.ends = new Int32Array(header.columns);
    this.delimiter = header.delimiter.charCodeAt(0);
  }

  text(column: number): string {
    return this.bytes.toString('utf8', this.starts[column], this.ends[column]);
  }

  number(column: number): number | undefined {
    if (column >= this.cells || this.starts[column] === this.ends[column]) return undefined;
    let value = 0;
    for (let at = this.starts[column]; at < this.ends[column]; at++) {
      const digit = DIGITS[this.bytes[at]];
      if (digit < 0 || digit > 9) return parseNumber(unquote(this.text(column)));
      value = value * 10 + digit;
    }
    return value;
  }

  /** Calls `visit` on each row, with its number from 0. Returns how many there are. */
  walk(blocks: Iterable<TextBlock>, visit: (row: number) => void): number {
    let row = 0;
    for (const { bytes, unterminated } of blocks) {
      this.bytes = bytes;
      for (let start = 0, end = 0; start < bytes.length; start = afterBreak(bytes, end)) {
        const inHeader = ++this.line <= this.header.lines;
        end = inHeader ? lineEnd(bytes, start) : this.split(start);
        if (inHeader) continue;
        const counter = this.number(this.header.counterColumn);
        if (counter === undefined) {
          this.passOver(bytes.toString('utf8', start, end), row);
          continue;
        }
        this.counter = counter;
        this.mayBeCut = unterminated && end === bytes.length - 1;
        this.checkRow();
        visit(row++);
      }
    }
    return row;
  }

  cutOff(): InputError {
    return new InputError(
      `the file is cut off inside its last row, line ${this.line}; copy it again, or delete that row`,
    );
  }

  private passOver(text: string, row: number): void {
    if (!/[^\s,;|"]/.test(text) || isComment(text)) return;
    // Above the first row, users add lines of remarks. One that has digits in most cells is a damaged row.
    const isRemark = text.split(this.header.delimiter).filter((cell) => /^\s*\d/.test(cell)).length < this.cells / 2;
    if (row > 0 || !isRemark) this.footer ??= { line: this.line, text };
  }

  private checkRow(): void {
    const { footer, cells, header } = this;
    if (footer) throw new InputError(`line ${footer.line}: ${quoted(footer.text)} is not a row of samples`);
    if (cells === header.columns) return;
    if (this.mayBeCut && cells < header.columns) throw this.cutOff();
    throw new InputError(`line ${this.line} has ${count(cells, 'cell')}, and the line of names has ${header.columns}`);
  }

  /** Finds the cells of the line at `from`, less their spaces and quotes, and returns the line's end. */
  private split(from: number): number {
    const { bytes, delimiter, starts, ends } = this;
    let at = from;
    for (let column = 0; ; column++, at++) {
      while (bytes[at] === SPACE) at++;
      const isQuoted = bytes[at] === QUOTE;
      let start = at;
      // Vivado does not escape a quote or a comma in quotes, so a quoted cell runs on to a quote before a delimiter.
      for (let byte = bytes[at]; byte !== LF && byte !== CR; byte = bytes[++at]) {
        if (byte === delimiter && (!isQuoted || (at > start + 1 && bytes[at - 1] === QUOTE))) break;
      }
      let end = at;
      while (end > start && bytes[end - 1] === SPACE) end--;
      if (isQuoted && end > start + 1 && bytes[end - 1] === QUOTE) {
        for (start++, end--; end > start && bytes[end - 1] === SPACE; ) end--;
        while (start < end && bytes[start] === SPACE) start++;
      }
      if (column < starts.length) {
        starts[column] = start;
        ends[column] = end;
      }
      if (column < starts.length || end > start) this.cells = column + 1;
      if (bytes[at] !== delimiter) return at;
    }
  }
}
