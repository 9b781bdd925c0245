// Delimited text from any maker, read by its structure rather than by a list of models.
import { InputError } from '../../common/errors.ts';
import { count, LIMITS, quoted } from '../limits.ts';
import type { Source, TextBlock } from '../source.ts';
import type { Channel, Reading } from '../types.ts';
import type { TraceCells } from './columns.ts';
import { refuseCutRow } from './cut.ts';
import { findLayout, type Layout } from './layout.ts';
import { changesOnEveryRow, isLogic, logicChannels, whyNoBus } from './logic.ts';
import { afterBreak, lineEnd, RowReader } from './rows.ts';
import { Sections } from './sections.ts';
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
  const columns = trace.channels.filter((cells) => {
    const problem = whyNoBus(cells, rows);
    if (problem && cells.plan.kind !== 'decoded') throw new InputError(problem);
    if (problem) source.notes.push(`${problem}, and is left out`);
    return !problem;
  });
  const logicColumns = columns.filter(isLogic);
  if (logicColumns.length > 0 && trace.firstFallLine > 0) {
    throw new InputError(`line ${trace.firstFallLine}: time runs backwards; save logic channels one segment to a file`);
  }
  const logic = logicChannels(
    source.store,
    logicColumns,
    rows,
    timing.segments ? { ...timing, intervalS: null, timesS: trace.times } : timing,
  );
  return columns.map((cells): Channel => {
    const { name, unit, stated } = cells.plan;
    if (cells.overRange > 0)
      source.notes.push(
        `${quoted(name)} is out of range in ${count(cells.overRange, 'sample')}, which are read as gaps`,
      );
    if (cells.texts > 0)
      source.notes.push(`${quoted(name)} holds text in ${count(cells.texts, 'sample')}, which are read as unknown`);
    const values = cells.values.subarray(0, rows) as Float32Array;
    return logic.get(cells) ?? { kind: 'analog', name, unit: unit.symbol, values, ...timing, stated };
  });
}

/** Reads the next table. `lines` counts those above it. */
function readTable(source: Source, sections: Sections, lines: number): Reading & { lines: number } {
  const blocks = sections.table();
  const first = blocks.next().value as TextBlock;
  const table = findTable(source.decode(first.bytes));
  const layout = findLayout(table, source.options.intervalS !== undefined);
  source.notes.push(...layout.notes);

  let start = 0;
  for (let line = 0; line < layout.firstLine; line++) start = afterBreak(first.bytes, lineEnd(first.bytes, start));
  const reader = new RowReader(layout, source);
  reader.line += lines;
  const read = (block: TextBlock, from: number): void => {
    if (block.unterminated) refuseCutRow(block.bytes, table);
    reader.read(block.bytes, from);
  };
  read(first, start);
  // Room for the whole file at once spares the copying, and the second copy in memory, that growing would cost.
  for (const trace of sections.isStacked ? [] : reader.traces)
    trace.reserve(Math.ceil(((trace.rows * source.size) / Math.min(source.size, LIMITS.lineBytes)) * ESTIMATE_MARGIN));
  for (const block of blocks) read(block, 0);
  if (reader.footer)
    source.notes.push(`the text from line ${reader.footer.line} on is left out: ${quoted(reader.footer.text)}`);
  return {
    layout: 'CSV',
    instrument: layout.instrument,
    channels: reader.traces.flatMap((trace) => channelsOf(source, layout, trace)),
    lines: reader.line,
  };
}

export function readCsv(source: Source): Reading {
  const sections = new Sections(source.textBlocks());
  let { lines, ...reading } = readTable(source, sections, 0);
  while (sections.hasMore) {
    const below = readTable(source, sections, lines);
    if (reading.channels.push(...below.channels) > LIMITS.columns)
      throw new InputError(`it has more than ${count(LIMITS.columns, 'channel')}`);
    lines = below.lines;
  }
  return reading;
}
