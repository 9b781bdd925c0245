// The first pass over an on-chip analyser's table: what each column holds, and how the rows are numbered.
import { InputError } from '../../common/errors.ts';
import { count, LIMITS, quoted } from '../limits.ts';
import { Numerals } from '../radix.ts';
import type { TextBlock } from '../source.ts';
import type { Header, Probe } from './header.ts';
import { Rows } from './rows.ts';

export interface Column extends Probe {
  numerals: Numerals;
  /** The first cell that is not a number, such as the name of a state. */
  text?: { line: number; cell: string };
}

export interface Survey {
  columns: Column[];
  samples: number;
  /** From one row's number to the next. */
  step: number;
  /** Set where the buffer holds the windows of several triggers. */
  windowSamples?: number;
  footer: Rows['footer'];
}

function addCell(rows: Rows, column: Column): void {
  const start = rows.starts[column.column];
  const end = rows.ends[column.column];
  if (end - start > LIMITS.busBits)
    throw new InputError(`line ${rows.line} has a cell of more than ${count(LIMITS.busBits, 'character')}`);
  if (column.text || column.numerals.add(rows.bytes, start, end)) return;
  const cell = rows.text(column.column);
  if (/^\d[.,]\d+E[+-]\d+$/.test(cell)) {
    throw new InputError(
      `line ${rows.line}: a spreadsheet has turned a value of ${quoted(column.name)} into ${quoted(cell)}; use the file as it was exported`,
    );
  }
  column.text = { line: rows.line, cell };
}

export function survey(header: Header, blocks: Iterable<TextBlock>): Survey {
  const columns = header.probes.map((probe): Column => ({ ...probe, numerals: new Numerals(), text: undefined }));
  const last = columns.at(-1);
  const rows = new Rows(header);
  let previous = 0;
  let step = 1;
  let windowSamples: number | undefined;
  const samples = rows.walk(blocks, (row) => {
    if (row === 1 && header.tickS) step = rows.counter - previous;
    if (row > 0 && !(Math.abs(rows.counter - previous - step) < step / 2)) {
      throw new InputError(
        `line ${rows.line}: its number ${rows.counter} does not follow on; rows are missing or out of order`,
      );
    }
    previous = rows.counter;
    if (row > 0 && header.windowColumn >= 0 && rows.number(header.windowColumn) === 0) windowSamples ??= row;
    if (rows.mayBeCut && last && !last.text && !/signed/i.test(last.statedRadix)) {
      const cell = rows.text(last.column);
      if (!/^[xz]+$/i.test(cell) && last.numerals.isCutShort(cell.length)) throw rows.cutOff();
    }
    for (const column of columns) addCell(rows, column);
  });
  if (samples === 0) throw new InputError('it names its signals, but has no samples');
  return { columns, samples, step, windowSamples, footer: rows.footer };
}
