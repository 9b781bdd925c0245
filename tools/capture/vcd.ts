// Value change dumps: IEEE 1364, clause 18.
import { InputError } from '../common/errors.ts';
import { decodeText } from '../common/text.ts';
import { count, quoted } from './limits.ts';
import { CR, LF, type Source } from './source.ts';
import type { Reading } from './types.ts';
import { VcdHeader } from './vcd-header.ts';
import { LogicSignal, RealSignal, type Signal, Signals, STATES } from './vcd-signals.ts';

const SPACE = 32;
const HASH = 35;
const DOLLAR = 36;
const ZERO = 48;
const LOWER_CASE = 0x20;
const [VECTOR, REAL, STRING] = Buffer.from('brs');
const DEFAULT_TICK_S = 1e-9;
const WORDS_KEPT = 64;
const DUMP_COMMAND = /^\$(?:dump(?:vars|all|on|off)|end)$/;

export function isVcd(text: string): boolean {
  return /^[ \t]*\$(?:date|version|timescale|comment|scope|var)\s/m.test(text);
}

/** Moves through the words of a text without making strings of them. */
class Words {
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  line = 1;
  private unterminated = false;
  private readonly blocks;

  constructor(source: Source) {
    this.blocks = source.textBlocks();
  }

  next(): boolean {
    let { bytes, end: at } = this;
    for (;;) {
      for (; at < bytes.length && bytes[at] <= SPACE; at++) {
        if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) this.line++;
      }
      if (at < bytes.length) break;
      const block = this.blocks.next().value;
      if (!block) return false;
      this.unterminated = block.unterminated;
      this.bytes = bytes = block.bytes;
      at = 0;
    }
    this.start = at;
    while (bytes[at] > SPACE) at++;
    this.end = at;
    return true;
  }

  text(): string {
    return this.bytes.toString('latin1', this.start, this.end);
  }

  /** The words of a command, up to its `$end`. */
  untilEnd(command: string): string[] {
    const words: string[] = [];
    while (this.next()) {
      if (this.text() === '$end') return words;
      if (words.length < WORDS_KEPT) words.push(this.text());
    }
    throw new InputError(`the file is cut off: ${quoted(command)} has no $end`);
  }

  failure(problem: string): InputError {
    const word = quoted(decodeText(this.bytes.subarray(this.start, this.end)));
    const isCut = this.unterminated && this.end === this.bytes.length - 1;
    return new InputError(`${isCut ? 'the file is cut off in ' : ''}line ${this.line}: ${word} ${problem}`);
  }
}

function readHeader(words: Words, codePage?: string): VcdHeader {
  const header = new VcdHeader();
  while (words.next()) {
    const command = words.text().replace(/^(?:\xef\xbb\xbf)+/, '');
    if (!command.startsWith('$') || command === '$end') continue;
    const parts = words.untilEnd(command);
    if (command === '$enddefinitions') return header;
    const isCode = (index: number): boolean => command === '$var' && index === 2;
    const decoded = (part: string): string =>
      /[\x80-\xff]/.test(part) ? decodeText(Buffer.from(part, 'latin1'), codePage) : part;
    header.declare(
      command,
      parts.map((part, index) => (isCode(index) ? part : decoded(part))),
    );
  }
  throw new InputError('the file is cut off: its declarations have no $enddefinitions');
}

function ticksOf(words: Words): number {
  const { bytes, start, end } = words;
  let ticks = 0;
  let isWhole = end > start + 1;
  for (let at = start + 1; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) isWhole = false;
    ticks = ticks * 10 + digit;
  }
  if (!isWhole) ticks = /^#\d+\.\d*(?:e[+-]?\d+)?$/i.test(words.text()) ? Number(words.text().slice(1)) : Number.NaN;
  if (!(ticks < 2 ** 64)) throw words.failure('is not a time stamp');
  return ticks;
}

function signalAt(words: Words, signals: Signals, start: number): Signal {
  const signal = signals.find(words.bytes, start, words.end);
  if (signal === undefined) throw words.failure('names no declared variable');
  return signal;
}

function readChange(words: Words, signals: Signals, timeS: number): void {
  const { bytes, start, end } = words;
  const isScalar = STATES[bytes[start]] >= 0;
  const type = bytes[start] | LOWER_CASE;
  if (!isScalar && type !== VECTOR && type !== REAL && type !== STRING) throw words.failure('is not a change of value');
  const codeFollows = !isScalar || end === start + 1;
  if (codeFollows && !words.next()) throw new InputError('the file is cut off: its last value names no variable');
  const signal = signalAt(words, signals, codeFollows ? words.start : start + 1);
  let fits = signal === null || (!isScalar && type === STRING);
  if (signal instanceof LogicSignal) {
    if (isScalar) fits = signal.set(timeS, bytes, start, start + 1);
    else if (type === VECTOR) fits = end > start + 1 && signal.set(timeS, bytes, start + 1, end);
  } else if (signal instanceof RealSignal) {
    const text = bytes.toString('latin1', start + 1, end);
    const value = type === REAL && text !== '' ? Number(text) : Number.NaN;
    fits = type !== REAL || !Number.isNaN(value) || /^[+-]?(?:nan|inf)/i.test(text);
    signal.set(timeS, value);
  }
  if (!fits) throw words.failure(`cannot take the value ${quoted(bytes.toString('latin1', start, end))}`);
}

function addNotes(source: Source, header: VcdHeader, channels: number): void {
  const left = header.variables.length - channels;
  if (left > 0) source.notes.push(`${count(left, 'variable')} left out: strings, events, or reals with no value`);
  if (source.options.intervalS) return;
  if (!header.tickS) source.notes.push('the file has no timescale, so 1 ns is assumed; --interval gives another');
  if (header.version?.startsWith('Vivado') && header.variables.some(({ name }) => name.endsWith('_TRIGGER'))) {
    source.notes.push("Vivado's time stamps count samples, whatever the timescale says; --interval gives their period");
  }
}

export function readVcd(source: Source): Reading {
  const words = new Words(source);
  const header = readHeader(words, source.options.encoding);
  const signals = new Signals(source.store, header.variables);
  // Dividing by a whole number gives the nearest double to a decimal time, which multiplying by 1e-9 does not.
  const ticksPerS = Number((1 / (source.options.intervalS ?? header.tickS ?? DEFAULT_TICK_S)).toPrecision(15));
  let startS: number | undefined;
  let timeS = 0;
  let changes = 0;
  while (words.next()) {
    const first = words.bytes[words.start];
    if (first === DOLLAR) {
      if (!/^\$\w+$/.test(words.text())) throw words.failure('is not a command');
      if (!DUMP_COMMAND.test(words.text())) words.untilEnd(words.text());
      continue;
    }
    if (first === HASH) {
      const stampS = ticksOf(words) / ticksPerS;
      if (!(stampS >= timeS && Number.isFinite(stampS)))
        throw words.failure('is earlier than the time stamp before it');
      timeS = stampS;
    }
    if (startS === undefined) {
      startS = timeS;
      signals.begin(startS);
    }
    if (first === HASH) continue;
    readChange(words, signals, timeS);
    changes++;
  }
  if (startS === undefined || changes === 0) throw new InputError('the dump has declarations but no values');
  const channels = signals.finish(startS, timeS);
  addNotes(source, header, channels.length);
  return { layout: 'VCD', instrument: header.version, channels };
}
