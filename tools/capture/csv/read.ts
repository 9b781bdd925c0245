// Delimited text from any maker, read by its structure rather than by a list of models.
import { InputError } from '../../common/errors.ts';
import { decodeText, encodingOf } from '../../common/text.ts';
import { count, LIMITS, quoted } from '../limits.ts';
import type { Source, TextBlock } from '../source.ts';
import type { Channel, Reading } from '../types.ts';
import type { TraceCells } from './columns.ts';
import { refuseCutRow } from './cut.ts';
import { findLayout, type Layout } from './layout.ts';
import { changesOnEveryRow, isLogic, logicChannels } from './logic.ts';
import { afterBreak, lineEnd, RowReader } from './rows.ts';
import { findTable } from './table.ts';
import { findTiming, type Timing } from './timing.ts';

/** Rows vary in length, so the count that the first block suggests gets this margin. */
const ESTIMATE_MARGIN = 1.1;

function timingOf(source: Source, layout: Layout, trace: TraceCells): Timing {
  const { channels, rows, plan, firstFallLine } = trace;
  const listsChanges =
    layout.mayListChanges &&
    plan.time &&
    !firstFallLine &&
    channels.every(isLogic) &&
    changesOnEveryRow(channels, rows);
  if (!listsChanges) return findTiming(source, trace, layout.triggersS);
  const timesS = trace.times.subarray(0, rows);
  return { startS: timesS[0], intervalS: null, timesS, envelope: false };
}

function channelsOf(source: Source, layout: Layout, trace: TraceCells): Channel[] {
  const { rows, plan } = trace;
  if (rows < 2) throw new InputError(`the table has ${count(rows, 'row')} of samples; a record needs at least two`);
  const stated = plan.settings.number('length') ?? 0;
  if (stated > rows)
    source.notes.push(`the header states ${count(stated, 'sample')}, but the file has ${rows.toLocaleString('en')}`);
  const timing = timingOf(source, layout, trace);
  const logicColumns = trace.channels.filter(isLogic);
  if (logicColumns.length > 0 && trace.firstFallLine > 0) {
    throw new InputError(`line ${trace.firstFallLine}: time runs backwards; save logic channels one segment to a file`);
  }
  const logic = logicChannels(
    source.store,
    logicColumns,
    rows,
    timing.segments ? { ...timing, intervalS: null, timesS: trace.times } : timing,
  );
  return trace.channels.map((cells): Channel => {
    const { name, unit, stated } = cells.plan;
    if (cells.overRange > 0)
      source.notes.push(
        `${quoted(name)} is out of range in ${count(cells.overRange, 'sample')}, which are read as gaps`,
      );
    const values = cells.values.subarray(0, rows);
    return logic.get(cells) ?? { kind: 'analog', name, unit: unit.symbol, values, ...timing, stated };
  });
}

export function readCsv(source: Source): Reading {
  const blocks = source.textBlocks();
  const first = blocks.next().value as TextBlock;
  const { encoding, intervalS } = source.options;
  const table = findTable(decodeText(first.bytes, encoding));
  const layout = findLayout(table, intervalS !== undefined);
  source.notes.push(...layout.notes);
  const guessed = encoding ? 'utf-8' : encodingOf(first.bytes);
  if (guessed !== 'utf-8')
    source.notes.push(`the text is not Unicode and is read as ${guessed}; --encoding names another code page`);

  let start = 0;
  for (let line = 0; line < layout.firstLine; line++) start = afterBreak(first.bytes, lineEnd(first.bytes, start));
  const reader = new RowReader(layout, source);
  const read = (block: TextBlock, from: number): void => {
    if (block.unterminated) refuseCutRow(block.bytes, table);
    reader.read(block.bytes, from);
  };
  read(first, start);
  // Room for the whole file at once spares the copying, and the second copy in memory, that growing would cost.
  for (const trace of reader.traces)
    trace.reserve(Math.ceil(((trace.rows * source.size) / Math.min(source.size, LIMITS.lineBytes)) * ESTIMATE_MARGIN));
  for (const block of blocks) read(block, 0);
  if (reader.footer)
    source.notes.push(`the text from line ${reader.footer.line} on is left out: ${quoted(reader.footer.text)}`);
  return {
    layout: 'CSV',
    instrument: layout.instrument,
    channels: reader.traces.flatMap((trace) => channelsOf(source, layout, trace)),
  };
}
