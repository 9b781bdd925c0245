// Decides what each column of a table is: a time axis, a channel or neither.
import { InputError } from '../../common/errors.ts';
import { quoted } from '../limits.ts';
import type { StatedSettings } from '../types.ts';
import { parseUnit, requireTimeAxis, type Unit } from '../units.ts';
import { type Dialect, isGap, isValue, parseBusValue, parseMeasure, parseNumber } from './cells.ts';
import { type Heading, isTimeName } from './headings.ts';
import { headingsByMaker } from './makers.ts';
import { isKey, Settings } from './settings.ts';
import { SIDE_COLUMNS, type Table } from './table.ts';

export interface ChannelColumn {
  column: number;
  name: string;
  unit: Unit;
  /** `either` is logic if it holds nothing but 0, 1 and X. `decoded` is a bus in which a decoder may also write text. */
  kind: 'analog' | 'either' | 'bus' | 'decoded';
  /** The width of a bus, where its name or its digits give it. */
  width: number;
  stated: StatedSettings;
}

/** Channels that share a time axis. */
export interface Trace {
  time?: { column: number; scale: number };
  /** A column that numbers the rows, where there is no time. */
  counterColumn?: number;
  channels: ChannelColumn[];
  settings: Settings;
}

export interface Layout {
  dialect: Dialect;
  firstLine: number;
  /** A number in this column or beyond means that a row has been split wrongly. */
  width: number;
  traces: Trace[];
  instrument?: string;
  /** Saleae's heading, under which a row may be a change rather than a sample. */
  mayListChanges: boolean;
  /** From the first segment's trigger to each segment's. */
  triggersS: number[];
  countsDown?: boolean;
  notes: string[];
}

const INDEX_NAME = /^(?:#|n|nr|no\.?|id|index|idx|row|sample|samples|sequence|point|unnamed: 0)$/i;
const CHANNEL_NAME = /^(?:ch|c|d|dio|channel|logic) ?\d*$/i;
const QUANTITY_NAME = /^(?:volts?|voltage|ampl|amplitude)$/i;
const DIGITAL_NAME = /(?:^|_)D(?:IO)? ?\d+$/i;
const BUS_NAME = /^D(\d+)[-_]D?(\d+)$/i;
const VOLTS: Unit = { symbol: 'V', scale: 1 };

export function isBus({ kind }: ChannelColumn): boolean {
  return kind === 'bus' || kind === 'decoded';
}

/** The unit that ends a name such as `time_ns` or `luma mV`. The name keeps it. */
function suffixUnit(name: string, symbol: string): Unit | undefined {
  const unit = parseUnit(/[_ ](\p{L}+)$/u.exec(name)?.[1] ?? '');
  return unit?.symbol === symbol ? unit : undefined;
}

function isIndex({ name, unitCell }: Heading): boolean {
  return /^sequence$/i.test(unitCell) || INDEX_NAME.test(name);
}

function isTime(heading: Heading, isFirst: boolean): boolean {
  if (heading.unit) return heading.unit.symbol === 's';
  return !isIndex(heading) && (isTimeName(heading.name) || (isFirst && parseUnit(heading.name)?.symbol === 's'));
}

function statedScale({ name, unit, unitCell }: Heading): number | undefined {
  const known = unit ?? parseUnit(name) ?? suffixUnit(name, 's');
  const unknown = /\p{L}/u.test(unitCell) ? unitCell : /[([](\p{L}+)[)\]]$/u.exec(name)?.[1];
  if (known || !unknown) return known?.scale;
  throw new InputError(`the unit of time ${quoted(unknown)} is not one of s, ms, us, ns and ps`);
}

/** The columns of one table, or of one trace in a table that has a header beside each. */
class Columns {
  constructor(
    private readonly headings: Heading[],
    private readonly rows: string[][],
    private readonly settings: Settings,
    private readonly notes: string[],
  ) {}

  traces(candidates: number[], hasInterval: boolean, isLogicExport: boolean): Trace[] {
    const columns = candidates.filter((column) => this.holdsSamples(column));
    if (columns.length === 0) return [];
    const first = this.headings[columns[0]];
    const channelName = this.headings[columns[1]]?.name || this.settings.channelName(0) || 'the trace';
    const isSpectrum = [first.unit, parseUnit(this.settings.text('timeUnit') ?? '')].some(
      (unit) => unit?.symbol === 'Hz',
    );
    // PicoScope heads its times `Frequency` after a spectrum view, so a unit counts for more than a name.
    if (isSpectrum || (/^freq/i.test(first.name) && first.unit?.symbol !== 's')) requireTimeAxis('Hz', channelName);

    const times = this.timeColumns(columns, hasInterval);
    const traces: Trace[] = (times.length > 0 ? times : [undefined]).map((column) => ({
      time: column === undefined ? undefined : { column, scale: this.timeScale(column) },
      counterColumn: column === undefined && isIndex(first) ? columns[0] : undefined,
      channels: [],
      settings: this.settings,
    }));
    const isCounter = (column: number): boolean =>
      column === columns[0] && (isIndex(first) || (first.name === '' && times[0] > column));
    for (const [ordinal, column] of columns.filter((other) => !times.includes(other) && !isCounter(other)).entries()) {
      const owner = Math.max(
        0,
        times.findLastIndex((time) => time < column),
      );
      traces[owner].channels.push(this.channel(column, ordinal, isLogicExport));
    }
    return traces.filter((trace) => trace.channels.length > 0);
  }

  /** Times with no unit are seconds, unless they step by the header's interval in ms, µs, ns or ps. */
  private timeScale(column: number): number {
    const stated = statedScale(this.headings[column]);
    if (stated) return stated;
    const times = this.cells(column).flatMap((cell) => parseNumber(cell) ?? []);
    const ratio = ((this.settings.intervalS() ?? 0) * (times.length - 1)) / (times[times.length - 1] - times[0]);
    return [1e-3, 1e-6, 1e-9, 1e-12].find((scale) => Math.abs(ratio / scale - 1) < 0.01) ?? 1;
  }

  private cells(column: number): string[] {
    return this.rows.map((row) => row[column] ?? '');
  }

  private holdsSamples(column: number): boolean {
    const { name, unitCell } = this.headings[column];
    const cells = this.cells(column);
    if (cells.some(isValue)) return true;
    if (isKey(name) && isValue(unitCell)) {
      // Rigol gives Start and Increment as columns of their own, with the value in the line of units.
      this.settings.add(name, [unitCell]);
      return false;
    }
    if (cells.every(isGap)) return name !== '' && !name.includes('=');
    this.notes.push(`column ${column + 1} holds text and is left out`);
    return false;
  }

  private timeColumns(columns: number[], hasInterval: boolean): number[] {
    const named = columns.filter((column) => isTime(this.headings[column], column === columns[0]));
    // A later column such as `T` or `time code` is a channel, unless it is in seconds or is named as the first axis is.
    const stem = (column: number): string => this.headings[column].name.replace(/[\d(].*/, '');
    if (named.length > 0)
      return named.filter((column) => this.headings[column].unit || stem(column) === stem(named[0]));
    const first = this.headings[columns[0]];
    if (columns.length < 2 || isIndex(first) || first.unit || CHANNEL_NAME.test(first.name)) return [];
    const cells = this.cells(columns[0]).filter(isValue);
    const values = cells.map((cell) => parseNumber(cell) ?? parseMeasure(cell)?.value ?? 0);
    const falls = values.filter((value, row) => value < values[row - 1]).length;
    const isStated = hasInterval || this.settings.intervalS() !== undefined;
    if (falls > values.length / 8 || (isStated && new Set(values).size <= 2 && values.length > 2)) return [];
    // ngspice repeats the time before each vector, with no headings.
    const repeats = (column: number): boolean => this.cells(column).join() === this.cells(columns[0]).join();
    const evens = columns.filter((_, index) => index % 2 === 0);
    return columns.length % 2 === 0 && evens.every(repeats) ? evens : [columns[0]];
  }

  private channel(column: number, ordinal: number, isLogicExport: boolean): ChannelColumn {
    const heading = this.headings[column];
    const isQuantity = QUANTITY_NAME.test(heading.name);
    const fromHeader = isQuantity || !heading.name ? this.settings.channelName(ordinal) : undefined;
    const name = fromHeader ?? (heading.name || `column${column + 1}`);
    const key = { name, ordinal };
    const isDigital = DIGITAL_NAME.test(name);
    const byName = isQuantity ? VOLTS : name.length > 1 ? parseUnit(name) : undefined;
    const fromSettings = isDigital ? undefined : parseUnit(this.settings.text('unit', key) ?? '');
    const stated = heading.unit ?? fromSettings ?? (byName?.symbol === 'V' ? byName : undefined);
    const otherUnit = /^\((.+)\)$/.exec(heading.unitCell)?.[1];
    const range = BUS_NAME.exec(name);
    const digits = Math.max(...this.cells(column).map((cell) => parseBusValue(cell)?.width ?? 0));
    const hasWords = range !== null || digits > 0 || (isLogicExport && !stated);
    return {
      column,
      name,
      unit: stated ?? suffixUnit(name, 'V') ?? (otherUnit ? { symbol: otherUnit, scale: 1 } : VOLTS),
      kind: hasWords ? (isLogicExport ? 'decoded' : 'bus') : stated && !isDigital ? 'analog' : 'either',
      width: range ? Math.abs(Number(range[1]) - Number(range[2])) + 1 : digits,
      stated: this.settings.stated(key),
    };
  }
}

export function findLayout(table: Table, hasInterval: boolean): Layout {
  const { dialect, firstLine, firstColumn, sideHeaders, above, rows } = table;
  const notes: string[] = [];
  const { columns: headings, rest, countsDown } = headingsByMaker(table, notes);
  const named = headings.findLastIndex(({ name, unit, unitCell }) => name || unit || unitCell) + 1;
  const width = named > firstColumn + 1 && sideHeaders.length === 0 ? named : headings.length;
  const isLogicExport = above.some((row) => /^\W*Digilent WaveForms Logic/i.test(row.join(' ')));
  const traces = (sideHeaders.length > 0 ? sideHeaders : [undefined]).flatMap((side, index) => {
    const settings = new Settings();
    const lines =
      side === undefined ? rest : [...above.slice(-rows.length), ...rows].map((row) => row.slice(side, side + 2));
    for (const line of lines) settings.addRow(dialect.delimiter === ' ' ? [line.join(' ')] : line);
    const start = side === undefined ? firstColumn : side + SIDE_COLUMNS;
    const end = Math.min(width, sideHeaders[index + 1] ?? width);
    const candidates = Array.from({ length: Math.max(0, end - start) }, (_, offset) => start + offset);
    return new Columns(headings, rows, settings, notes).traces(candidates, hasInterval, isLogicExport);
  });
  if (traces.length === 0) throw new InputError('the table has no column of samples beside its times');
  const lecroy = rest.find(([first]) => /^LECROY/i.test(first ?? ''))?.[0];
  return {
    dialect,
    firstLine,
    width,
    traces,
    instrument: (lecroy ?? traces[0].settings.text('model'))?.split(':')[0],
    mayListChanges: above.some((row) => row.some((cell) => /^Time ?\[s\]$/i.test(cell))),
    triggersS: rest
      .filter(([first]) => /^#\d+$/.test(first ?? ''))
      .map((row) => parseNumber(row.findLast(isValue) ?? '') ?? 0),
    countsDown,
    notes,
  };
}
