// The CSV of a logic analyser inside an FPGA: a row for each clock, and each bus in a radix of its own.
import { InputError } from '../../common/errors.ts';
import { sampledSpan } from '../bank.ts';
import { count, LIMITS, quoted } from '../limits.ts';
import { bitsPerDigit } from '../radix.ts';
import type { Source, TextBlock } from '../source.ts';
import type { LogicChannel, Radix, Reading } from '../types.ts';
import { tidy } from '../units.ts';
import { radixNamed, readHeader } from './header.ts';
import { Rows } from './rows.ts';
import { type Column, survey } from './survey.ts';
import { WireWriter } from './wires.ts';

type Signal = Pick<LogicChannel, 'name' | 'wires' | 'radixChoices'>;

/** The radixes in which a column can be read, the likeliest first, or else the reason why it is left out. */
function radixesOf({ name, width, statedRadix, numerals, text }: Column, given?: Radix): Radix[] | string {
  const stated = radixNamed(statedRadix);
  if (statedRadix && !stated) return `its radix is ${quoted(statedRadix)}; export it in hexadecimal`;
  if (text) return `it holds text, such as ${quoted(text.cell)} in line ${text.line}`;
  const fits = (radix: Radix): boolean => numerals.allows(radix) && numerals.bitsIn(radix) <= (width ?? Infinity);
  if (stated && fits(stated)) return [stated];
  const readings = stated ? [] : numerals.readings(width);
  if (given && readings.length > 1 && fits(given)) return [given];
  if (readings.length > 0) return readings;
  const bits = width ? ` of ${count(width, 'bit')}` : '';
  throw new InputError(`${quoted(name)} holds a value that is not a ${stated ?? 'whole'} number${bits}`);
}

/** A probe that was renamed has lost its range, so its digits must give the width. */
function widthOf({ name, width, numerals }: Column, radix: Radix): number {
  const byDigits = radix === 'decimal' ? 0 : (numerals.longest - 1) * bitsPerDigit(radix) + 1;
  const found = width ?? Math.max(numerals.bitsIn(radix) + Number(numerals.hasMinus), byDigits);
  if (found > LIMITS.busBits) throw new InputError(`${quoted(name)} is wider than ${count(LIMITS.busBits, 'bit')}`);
  return found;
}

function signalsOf(source: Source, columns: Column[], writer: WireWriter): Signal[] {
  const byColumn = new Map<number, Signal>();
  const add = (column: Column): void => {
    const radixes = radixesOf(column, source.options.radix);
    if (typeof radixes === 'string') {
      source.notes.push(`${quoted(column.name)} is left out: ${radixes}`);
      return;
    }
    const [radix, ...others] = radixes;
    const wires = writer.allot(column.column, widthOf(column, radix), radix);
    byColumn.set(column.column, { name: column.name, wires, ...(others.length > 0 && { radixChoices: radixes }) });
    if (others.length > 0) {
      source.notes.push(
        `${quoted(column.name)} states no radix and is read as ${radix}; --radix ${others.join(' or ')} also fits it`,
      );
    }
  };
  for (const column of columns) if (!column.bitColumns) add(column);
  for (const column of columns) {
    if (!column.bitColumns) continue;
    const wires = column.bitColumns.flatMap((bit) => byColumn.get(bit)?.wires ?? []);
    if (wires.length === column.width) byColumn.set(column.column, { name: column.name, wires });
    else add(column);
  }
  return columns.flatMap(({ column }) => byColumn.get(column) ?? []);
}

/** `blocks` gives the text from its start each time that it is called. */
export function readOnChipTable(source: Source, blocks = (): Iterable<TextBlock> => source.textBlocks()): Reading {
  const [first] = blocks();
  const header = readHeader(source.decode(first.bytes.subarray(0, LIMITS.lineBytes)));
  const { columns, samples, step, windowSamples, footer } = survey(header, blocks());
  // Rows numbered 0, 1, 2 count clocks, whatever unit the heading claims.
  const intervalS = source.options.intervalS ?? (header.tickS && step !== 1 ? tidy(step * header.tickS) : null);
  const writer = new WireWriter(source.store);
  const signals = signalsOf(source, columns, writer);
  const rows = new Rows(header);
  rows.walk(blocks(), (row) => writer.addRow(rows, row * (intervalS ?? 1)));
  writer.finish();

  if (!intervalS) source.notes.push('the file counts samples and has no times; --interval gives their period');
  if (footer) source.notes.push(`the text from line ${footer.line} on is left out: ${quoted(footer.text)}`);
  // Windows of one sample are a way to store only the clocks that meet a condition, and so do run on.
  const windows = windowSamples && windowSamples > 1 ? { windowSamples } : undefined;
  if (windows)
    source.notes.push(`the buffer holds windows of ${count(windows.windowSamples, 'sample')}, one for each trigger`);
  const span = { ...sampledSpan(0, intervalS ?? 1, samples), intervalS, synchronous: true, ...windows };
  return { layout: header.layout, channels: signals.map((signal) => ({ kind: 'logic', ...signal, ...span })) };
}
