// SPICE raw files, in ASCII or binary, as ngspice, LTspice, QSPICE and Xyce write them. The first transient analysis is read.
import { InputError } from '../../common/errors.ts';
import { decodeText, utf16Order } from '../../common/text.ts';
import { count, LIMITS, quoted } from '../limits.ts';
import type { Source } from '../source.ts';
import type { Reading } from '../types.ts';
import { isTransient, noTransient, type Plot, parsePlot, Traces } from './plot.ts';

const BLOCK_BYTES = 1 << 20;
const MAX_PLOTS = 64;
const CUT_OFF = 'the file is cut off inside its last point; let the simulation end, or copy it again';

export function isSpice(head: string): boolean {
  const text = head.slice(0, 4096).replaceAll('\0', '');
  return /^[^\w]{0,3}Title:/.test(text) && /^Plotname:/m.test(text) && /^Flags:/m.test(text);
}

function noteLaterPlots(source: Source): void {
  source.notes.push('only the first transient analysis in the file is read');
}

function* linesOf(source: Source): Generator<string> {
  for (const { bytes, unterminated } of source.textBlocks()) {
    const lines = source
      .decode(bytes)
      .split(/\r\n|\n|\r/)
      .slice(0, -1);
    const [before = '', last = ''] = lines.slice(-2);
    // Every value has an exponent, so one without is not whole.
    if (unterminated && /e/i.test(before) && !/e[+-]?\d\d/i.test(last)) throw new InputError(CUT_OFF);
    yield* lines;
  }
}

/** Each point is its number, then a value for each variable. */
function readValues(source: Source, plot: Plot, lines: Iterable<string>, linesBefore: number): Reading {
  const fields = plot.variables.length + 1;
  // A field takes two bytes at the least, which bounds what a false count can ask for.
  const traces = new Traces(source, plot, Math.min(plot.points, Math.floor(source.size / (2 * fields))));
  let [line, point, field] = [linesBefore, 0, 0];
  for (const text of lines) {
    line++;
    if (text.startsWith('Title:')) {
      noteLaterPlots(source);
      break;
    }
    for (const word of text.match(/\S+/g) ?? []) {
      const value = Number(word);
      if (Number.isNaN(value) && !/^[+-]?(?:nan|inf)/i.test(word))
        throw new InputError(`line ${line}: ${quoted(word)} is not a number`);
      if (point === traces.capacity)
        throw new InputError(`line ${line}: the header states only ${count(plot.points, 'point')}`);
      if (field > 0) traces.set(point, field - 1, value);
      else if (!/^\d+$/.test(word)) throw new InputError(`line ${line}: a point has too few values, or too many`);
      if (++field === fields) [point, field] = [point + 1, 0];
    }
  }
  if (field > 0) throw new InputError(CUT_OFF);
  return traces.finish(point);
}

function readAscii(source: Source): Reading {
  const plots: Plot[] = [];
  const lines = linesOf(source);
  let header: string | undefined = '';
  let line = 0;
  for (const text of lines) {
    line++;
    if (text.startsWith('Title:')) header = '';
    if (header === undefined) continue;
    if (!text.startsWith('Values:')) {
      header += `${text}\n`;
      if (header.length > LIMITS.lineBytes) break;
      continue;
    }
    const plot = parsePlot(header);
    if (isTransient(plot)) return readValues(source, plot, lines, line);
    if (plots.push(plot) === MAX_PLOTS) break;
    header = undefined;
  }
  throw noTransient(plots);
}

/** The header at `position`, which LTspice writes in UTF-16. */
function headerAt(source: Source, position: number): { plot: Plot; isBinary: boolean; end: number } {
  const bytes = source.readUpTo(position, LIMITS.lineBytes);
  const order = utf16Order(bytes.subarray(0, 64));
  const text = order ? decodeText(bytes.subarray(0, bytes.length & ~1), order) : bytes.toString('latin1');
  const mark = /^(Binary|Values):[ \t]*(?:\r?\n|\r)/m.exec(text);
  if (!mark) throw new InputError('the file is cut off, or its SPICE header is longer than 1 MiB: no values follow it');
  const length = mark.index + mark[0].length;
  const end = order ? 2 * length + (bytes[0] >= 0xfe ? 2 : 0) : length;
  return {
    plot: parsePlot(source.decode(bytes.subarray(0, end))),
    isBinary: mark[1] === 'Binary',
    end: position + end,
  };
}

/** LTspice keeps all but the time in single precision, unless it was told otherwise. */
function valueBytes({ flags, offsetS }: Plot): number {
  if (flags.includes('complex')) return 16;
  return offsetS === undefined || flags.includes('double') ? 8 : 4;
}

function readPoints(source: Source, plot: Plot, position: number): Reading {
  const variables = plot.variables.length;
  // Scripts write LTspice's header above values in double precision, with no flag.
  const size = source.size - position === 8 * variables * plot.points ? 8 : valueBytes(plot);
  const pointBytes = 8 + (variables - 1) * size;
  const present = (source.size - position) / pointBytes;
  const byVariable = plot.flags.includes('fastaccess');
  if (present < plot.points && (byVariable || !Number.isInteger(present))) throw new InputError(CUT_OFF);
  // A simulation that was stopped leaves its count at 0.
  const points = Math.min(plot.points || Infinity, Math.floor(present));
  const traces = new Traces(source, plot, points);
  let [point, variable] = [0, 0];
  const end = position + points * pointBytes;
  for (let from = position; from < end; ) {
    source.reportProgress(from);
    const bytes = source.readUpTo(from, Math.min(BLOCK_BYTES, end - from));
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let at = 0;
    for (let width = variable > 0 ? size : 8; at + width <= bytes.length; width = variable > 0 ? size : 8) {
      traces.set(point, variable, width === 8 ? view.getFloat64(at, true) : view.getFloat32(at, true));
      at += width;
      if (byVariable) {
        if (++point === points) [point, variable] = [0, variable + 1];
      } else if (++variable === variables) [point, variable] = [point + 1, 0];
    }
    from += at;
  }
  if (isSpice(source.readUpTo(end, 4096).toString('latin1'))) noteLaterPlots(source);
  return traces.finish(points);
}

export function readSpice(source: Source): Reading {
  const plots: Plot[] = [];
  for (let position = 0; plots.length < MAX_PLOTS && isSpice(source.readUpTo(position, 4096).toString('latin1')); ) {
    const { plot, isBinary, end } = headerAt(source, position);
    if (!isBinary) return readAscii(source);
    if (isTransient(plot)) return readPoints(source, plot, end);
    plots.push(plot);
    position = end + plot.points * plot.variables.length * valueBytes(plot);
  }
  throw noTransient(plots);
}
