// One analysis in a SPICE raw file: its header, and the channels that its points become.
import { InputError } from '../../common/errors.ts';
import { INVALID_FROM } from '../codes.ts';
import { evenSampling } from '../csv/time-axis.ts';
import { count, LIMITS, quoted } from '../limits.ts';
import type { Source } from '../source.ts';
import type { AnalogChannel, Reading, Segment } from '../types.ts';
import { tidy } from '../units.ts';

/** Simulators write times with all the digits of a double, or nine at the least. */
const PRINTING = { digits: 9, finestS: 0 };

export interface Plot {
  name: string;
  flags: string[];
  points: number;
  /** The first is the horizontal axis. */
  variables: { name: string; type: string }[];
  /** LTspice alone writes it: the time at which saving began. */
  offsetS?: number;
  program?: string;
}

/** `text` runs from `Title:` to the line before `Values:` or `Binary:`. */
export function parsePlot(text: string): Plot {
  const [head, list = ''] = text.split(/^Variables:/m);
  const field = (key: string): string | undefined => new RegExp(`^${key}:(.*)`, 'm').exec(head)?.[1].trim();
  const variables = [...list.matchAll(/^[ \t]*\d+[ \t]+(\S+)[ \t]+(\S+)/gm)].map(([, name, type]) => ({ name, type }));
  const points = Number(field('No\\. Points') ?? Number.NaN);
  if (
    variables.length === 0 ||
    variables.length !== Number(field('No\\. Variables')) ||
    !Number.isSafeInteger(points) ||
    points < 0
  )
    throw new InputError('its SPICE header is damaged: the counts of variables and points do not suit what follows');
  const offset = field('Offset');
  return {
    name: field('Plotname') ?? '',
    flags: field('Flags')?.toLowerCase().split(/\s+/) ?? [],
    points,
    variables,
    offsetS: offset === undefined ? undefined : Number(offset) || 0,
    program: field('Command'),
  };
}

export function isTransient({ variables, flags }: Plot): boolean {
  return variables[0].type.toLowerCase() === 'time' && !flags.includes('complex');
}

export function noTransient(plots: Plot[]): InputError {
  return new InputError(
    `it is a SPICE raw file of ${quoted(plots.map(({ name }) => name).join(', '))}, not a record in time; run a transient analysis (.tran)`,
  );
}

/** A stepped simulation starts again from its first time for each step. */
function runsOf(timesS: Float64Array): Segment[] {
  const firsts = [0];
  for (let point = 1; point < timesS.length; point++) {
    if (timesS[point] < timesS[point - 1] && firsts.push(point) > LIMITS.waveforms)
      throw new InputError(`time runs backwards more than ${count(LIMITS.waveforms, 'time')}`);
  }
  return firsts.map((firstSample, run) => ({
    firstSample,
    samples: (firsts[run + 1] ?? timesS.length) - firstSample,
    startS: timesS[firstSample],
  }));
}

/** Where the points of a transient analysis go. */
export class Traces {
  private readonly timesS: Float64Array;
  private readonly values: Float32Array[];

  constructor(
    private readonly source: Source,
    private readonly plot: Plot,
    readonly capacity: number,
  ) {
    this.timesS = source.store.allocate(Float64Array, capacity);
    this.values = plot.variables.slice(1).map(() => source.store.allocate(Float32Array, capacity));
  }

  set(point: number, variable: number, value: number): void {
    const { offsetS } = this.plot;
    if (variable > 0) this.values[variable - 1][point] = Math.abs(value) < INVALID_FROM ? value : Number.NaN;
    else if (!Number.isFinite(value)) throw new InputError(`the file is damaged: point ${point} has no time`);
    // LTspice uses the sign of a time as a mark of its own compression.
    else this.timesS[point] = offsetS === undefined ? value : Math.abs(value) + offsetS;
  }

  finish(points: number): Reading {
    const { source, plot } = this;
    if (points < 2) throw new InputError(`the analysis has ${count(points, 'point')}; a record needs at least two`);
    if (points < plot.points)
      source.notes.push(
        `the header states ${count(plot.points, 'point')}, but the file has ${points.toLocaleString('en')}`,
      );
    const timesS = this.timesS.subarray(0, points);
    const runs = runsOf(timesS);
    const intervalS =
      source.options.intervalS ?? (runs.length > 1 ? undefined : evenSampling(timesS, 1, PRINTING)?.intervalS);
    const timing = {
      startS: tidy(timesS[0]),
      ...(intervalS ? { intervalS } : { intervalS: null, timesS }),
      ...(runs.length > 1 && { segments: runs }),
    };
    const channels = plot.variables.slice(1).map(({ name, type }, index): AnalogChannel => {
      const unit = /voltage/i.test(type) ? 'V' : /current/i.test(type) ? 'A' : null;
      return {
        kind: 'analog',
        name,
        unit,
        values: this.values[index].subarray(0, points),
        ...timing,
        envelope: false,
        stated: {},
      };
    });
    return { layout: 'SPICE raw', instrument: plot.program, channels };
  }
}
