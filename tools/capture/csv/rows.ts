// Reads the rows of a table straight from its bytes. Only a cell that is not a plain number becomes a string.
import { InputError } from '../../common/errors.ts';
import { decodeText } from '../../common/text.ts';
import { quoted } from '../limits.ts';
import { CR, LF, type Source } from '../source.ts';
import {
  isAmbiguous,
  isComment,
  isGap,
  isValue,
  parseBusValue,
  parseMeasure,
  parseNumber,
  parseTimestamp,
  splitCells,
  unquote,
} from './cells.ts';
import { type ChannelCells, TraceCells } from './columns.ts';
import { isBus, type Layout } from './layout.ts';

const [TAB, SPACE, QUOTE, PLUS, COMMA, MINUS, POINT, ZERO, NINE, LOWER_E, LOWER_X] = Buffer.from('\t "+,-.09ex');
const LOWER_CASE = 0x20;
const POWERS_OF_TEN = Float64Array.from({ length: 200 }, (_, power) => Number(`1e${power}`));
const FOOTER_LINES = 100;

export function lineEnd(bytes: Buffer, from: number): number {
  let at = from;
  while (bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

export function afterBreak(bytes: Buffer, at: number): number {
  return at + (bytes[at] === CR && at + 1 < bytes.length && bytes[at + 1] === LF ? 2 : 1);
}

export class RowReader {
  readonly traces: TraceCells[];
  /** The first line of text below the rows. No row may follow it. */
  footer?: { line: number; text: string };
  line: number;
  private readonly timeOf: (TraceCells | undefined)[];
  private readonly channelOf: (ChannelCells | undefined)[];
  private readonly delimiter: number;
  private readonly decimalMark: number;
  private readonly firstUsedColumn: number;
  private readonly counterColumn: number;
  private epochS?: number;
  /** What `scanNumber` found. */
  private value = Number.NaN;
  private digits = 0;
  private power = 0;

  constructor(
    private readonly layout: Layout,
    private readonly source: Source,
  ) {
    this.traces = layout.traces.map((trace) => new TraceCells(trace, source.store));
    const channels = this.traces.flatMap((trace) => trace.channels);
    const columns = Array.from({ length: layout.width }, (_, column) => column);
    this.timeOf = columns.map((column) => this.traces.find(({ plan }) => plan.time?.column === column));
    this.channelOf = columns.map((column) => channels.find(({ plan }) => plan.column === column));
    this.firstUsedColumn = columns.findIndex((column) => this.timeOf[column] ?? this.channelOf[column]);
    this.counterColumn = layout.traces[0].counterColumn ?? -1;
    this.delimiter = layout.dialect.delimiter.charCodeAt(0);
    this.decimalMark = layout.dialect.decimalComma ? COMMA : POINT;
    this.line = layout.firstLine;
  }

  /** Reads whole lines from `start` to the end of `bytes`. */
  read(bytes: Buffer, start: number): void {
    for (let at = start; at < bytes.length; ) {
      this.line++;
      at = afterBreak(bytes, this.readRow(bytes, at));
    }
  }

  private readRow(bytes: Buffer, lineStart: number): number {
    const { delimiter, timeOf, channelOf, traces } = this;
    let at = lineStart;
    let filled = false;
    for (let column = 0; ; column++, at++) {
      while (bytes[at] === SPACE || (bytes[at] === TAB && delimiter !== TAB)) at++;
      const trace = column < timeOf.length ? timeOf[column] : undefined;
      const channel = column < timeOf.length ? channelOf[column] : undefined;
      const start = at;
      at = this.scanNumber(bytes, start);
      if (at < 0) {
        at = this.cellEnd(bytes, start);
        const isWord = at === start + 1 && (bytes[start] | LOWER_CASE) === LOWER_X;
        this.value = Number.NaN;
        if (at > start && !isWord && (trace || channel || column === 0)) {
          if (!this.readOddCell(bytes, lineStart, start, at, column)) return lineEnd(bytes, at);
        }
        filled ||= isWord;
      }
      if (!Number.isNaN(this.value)) {
        if (channel) channel.pending = this.value;
        else if (trace) this.takeTime(trace);
        else if (column >= timeOf.length) throw this.tooManyCells();
        else if (column === this.counterColumn) this.takeCount();
        if (channel || trace || column === this.counterColumn) filled = true;
      }
      if (bytes[at] !== delimiter) break;
    }
    if (!filled) return at;
    if (this.footer)
      throw new InputError(`line ${this.footer.line}: ${quoted(this.footer.text)} is not a row of numbers`);
    for (let index = 0; index < traces.length; index++) {
      if (!traces[index].commit(this.line)) throw new InputError(`line ${this.line} has values but no time`);
    }
    return at;
  }

  private takeCount(): void {
    if (this.traces[0].countsOn(this.value)) return;
    throw new InputError(
      `line ${this.line}: its number ${this.value} does not follow on; rows are missing or out of order`,
    );
  }

  private takeTime(trace: TraceCells): void {
    trace.pendingTime = this.layout.countsDown ? 0 - this.value : this.value;
    if (this.value === 0) return;
    if (this.digits > trace.digits) trace.digits = this.digits;
    if (this.power < trace.lowestPower) trace.lowestPower = this.power;
  }

  /** Reads a cell that is a plain number, quoted or not, and returns its end. Returns -1 for any other cell. */
  private scanNumber(bytes: Buffer, start: number): number {
    let at = start;
    const isQuoted = bytes[at] === QUOTE;
    if (isQuoted) at++;
    const isNegative = bytes[at] === MINUS;
    if (isNegative || bytes[at] === PLUS) at++;
    const firstDigit = at;
    let mantissa = 0;
    let digits = 0;
    let power = 0;
    let byte = bytes[at];
    for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) {
      mantissa = mantissa * 10 + (byte - ZERO);
      if (mantissa > 0) digits++;
    }
    const wholeDigits = at - firstDigit;
    if (byte === this.decimalMark && (isQuoted || byte !== this.delimiter)) {
      for (byte = bytes[++at]; byte >= ZERO && byte <= NINE; byte = bytes[++at]) {
        mantissa = mantissa * 10 + (byte - ZERO);
        if (mantissa > 0) digits++;
        power--;
      }
    }
    if (wholeDigits === 0 && power === 0) return -1;
    if ((byte | LOWER_CASE) === LOWER_E) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (sign < 0 || bytes[at] === PLUS) at++;
      const exponentStart = at;
      let exponent = 0;
      for (byte = bytes[at]; byte >= ZERO && byte <= NINE; byte = bytes[++at]) exponent = exponent * 10 + (byte - ZERO);
      if (at === exponentStart) return -1;
      power += sign * exponent;
    }
    if (isQuoted && bytes[at++] !== QUOTE) return -1;
    if (this.delimiter !== SPACE) while (bytes[at] === SPACE) at++;
    byte = bytes[at];
    if ((byte !== this.delimiter && byte !== LF && byte !== CR) || Math.abs(power) >= POWERS_OF_TEN.length) return -1;
    const magnitude = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
    this.value = isNegative ? -magnitude : magnitude;
    this.digits = digits;
    this.power = power;
    return at;
  }

  private cellEnd(bytes: Buffer, start: number): number {
    const mayQuote = bytes[start] === QUOTE;
    let inQuotes = false;
    let at = start;
    for (; bytes[at] !== LF && bytes[at] !== CR && (inQuotes || bytes[at] !== this.delimiter); at++) {
      if (mayQuote && bytes[at] === QUOTE) inQuotes = !inQuotes;
    }
    return at;
  }

  /** Sets `value` from a cell that is not a plain number. Returns false if its line is a comment or a footer. */
  private readOddCell(bytes: Buffer, lineStart: number, start: number, end: number, column: number): boolean {
    const decode = (from: number, to: number): string =>
      decodeText(bytes.subarray(from, to), this.source.options.encoding);
    const cell = unquote(decode(start, Math.min(end, start + 256)));
    if (column === 0 && isComment(cell)) return false;
    const trace = this.timeOf[column];
    const channel = this.channelOf[column];
    if (!trace && !channel) return true;
    if (isGap(cell)) {
      if (/∞|inf/i.test(cell)) this.value = Number.POSITIVE_INFINITY;
      return true;
    }
    if (isAmbiguous(cell, this.layout.dialect)) {
      throw new InputError(
        `line ${this.line}: ${quoted(cell)} may be a fraction or a thousand; use one decimal mark, and no grouping`,
      );
    }
    const value = parseNumber(cell) ?? (trace ? this.oddTime(cell, trace) : channel && oddValue(cell, channel));
    if (value !== undefined) {
      this.value = value;
      this.digits = cell.replace(/e.*|\D/gi, '').replace(/^0+/, '').length;
      this.power = Math.floor(Math.log10(Math.abs(value))) - this.digits + 1;
      return true;
    }
    if (channel?.plan.kind === 'decoded') {
      channel.texts++;
      return true;
    }
    const text = decode(lineStart, lineEnd(bytes, end)).trim();
    const isRow =
      splitCells(text, this.layout.dialect.delimiter)
        .slice(column + 1)
        .some(isValue) && /^[-+.]?\d/.test(cell);
    if (column !== this.firstUsedColumn || isRow) {
      throw new InputError(`line ${this.line}, column ${column + 1}: ${quoted(cell)} is not a number`);
    }
    this.footer ??= { line: this.line, text };
    if (this.line - this.footer.line < FOOTER_LINES) return false;
    throw new InputError(`line ${this.footer.line}: ${quoted(this.footer.text)} is not a row of numbers`);
  }

  private oddTime(cell: string, trace: TraceCells): number | undefined {
    const stamp = parseTimestamp(cell);
    if (stamp) {
      this.epochS ??= stamp.wholeS;
      return stamp.wholeS - this.epochS + stamp.fractionS;
    }
    const measure = parseMeasure(cell);
    return measure?.symbol === 's' ? measure.value / (trace.plan.time?.scale ?? 1) : undefined;
  }

  private tooManyCells(): InputError {
    const hint =
      this.delimiter === COMMA ? '; if its commas are also decimal marks, save it with semicolons between cells' : '';
    return new InputError(`line ${this.line} has more numbers than the table has columns${hint}`);
  }
}

function oddValue(cell: string, { plan, scale }: ChannelCells): number | undefined {
  if (isBus(plan)) return parseBusValue(cell)?.value;
  const measure = parseMeasure(cell);
  return measure?.symbol === plan.unit.symbol ? measure.value / scale : undefined;
}
