// From the channels of one or several files to the evenly sampled traces that the user named.

import { basename, parse } from 'node:path';
import {
  type AnalogChannel,
  type Channel,
  findChannel,
  type ReadOptions,
  readCapture,
  whyImplausible,
} from '../../capture/index.ts';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/terminal.ts';
import { extent, median, spreadIndices } from './statistics.ts';
import type { Trace } from './trace.ts';

const FEWEST_SAMPLES = 8;
/** How far a short list of changes may be expanded. */
const HELD_SAMPLES = 2_000_000;

function resample(channel: AnalogChannel, timesS: Float64Array): Trace {
  const { name, stated, held } = channel;
  const spanS = timesS[timesS.length - 1] - timesS[0];
  const stepsS = spreadIndices(timesS.length - 1, 10_000).map((index) => timesS[index + 1] - timesS[index]);
  // A list of changes has none while the signal rests, so only its shortest step shows how finely it was sampled.
  const stepS = held ? extent(stepsS.filter((step) => step > 0))[0] : median(stepsS);
  // A simulator crowds its points at the edges; the cap keeps that from multiplying the record without bound.
  const intervalS = Math.max(stepS, spanS / Math.max(4 * timesS.length, held ? HELD_SAMPLES : 0));
  if (!(intervalS > 0 && intervalS < Infinity)) throw new InputError(`time does not advance in ${printable(name)}`);
  let before = 0;
  const values = new Float32Array(Math.floor(spanS / intervalS) + 1).map((_, index) => {
    // Rounding must not put a sample just ahead of the change that it falls on.
    const timeS = timesS[0] + (index + (held ? 1e-3 : 0)) * intervalS;
    while (before < timesS.length - 2 && timesS[before + 1] <= timeS) before++;
    if (held) return channel.values[timesS[before + 1] <= timeS ? before + 1 : before];
    const fraction = (timeS - timesS[before]) / (timesS[before + 1] - timesS[before] || 1);
    return channel.values[before] + fraction * (channel.values[before + 1] - channel.values[before]);
  });
  return { name, values, startS: timesS[0], intervalS, stated };
}

/** Keeps the longest stretch without a gap if that is most of the record. Otherwise the gaps are bridged and counted. */
function withoutGaps(trace: Trace, notes: string[]): Trace {
  const { values, name } = trace;
  let [first, end, from, valid] = [0, 0, 0, 0];
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index])) from = index + 1;
    else {
      valid++;
      if (index + 1 - from > end - first) [first, end] = [from, index + 1];
    }
  }
  if (valid === values.length) return trace;
  if (end - first >= valid / 2) {
    notes.push(`${name} has gaps; the ${end - first} samples of its longest unbroken stretch are used.`);
    return { ...trace, values: values.subarray(first, end), startS: trace.startS + first * trace.intervalS };
  }
  let heldV = values[first];
  const held = values.map((volts) => {
    if (Number.isFinite(volts)) heldV = volts;
    return heldV;
  });
  return { ...trace, values: held, bridgedSamples: values.length - valid };
}

/** Evenly spaced volts from a channel as an instrument saved it. What was left out is added to `notes`. */
export function toTrace(channel: Channel, notes: string[] = []): Trace {
  const name = printable(channel.name);
  if (channel.kind === 'logic') {
    throw new InputError(`${name} is a logic channel and holds no voltages; "linecast analyze" reads logic captures`);
  }
  const doubt = whyImplausible(channel);
  if (doubt) throw new InputError(doubt);
  if (channel.envelope) throw new InputError(`${name} was taken with peak detection; capture it in sample mode`);
  if (channel.unit && channel.unit !== 'V') throw new InputError(`${name} is in ${printable(channel.unit)}, not volts`);
  const segment = channel.segments?.[0];
  if (segment) notes.push(`${channel.name} holds ${channel.segments?.length} acquisitions; the first is used.`);
  const values = channel.values.subarray(0, segment?.samples);
  const { startS, intervalS, intervalError, stated, timesS } = channel;
  const even = timesS
    ? resample(channel, timesS.subarray(0, values.length))
    : { name: channel.name, values, startS, intervalS: intervalS ?? 0, intervalError, stated };
  if (!(even.intervalS > 0)) throw new InputError(`${name} has no time axis; give --interval`);
  const trace = withoutGaps(even, notes);
  if (trace.values.length < FEWEST_SAMPLES) throw new InputError(`${name} has only ${trace.values.length} samples`);
  return trace;
}

export function scaled(trace: Trace, factor: number): Trace {
  if (factor === 1) return trace;
  const range = trace.stated?.rangeV;
  const rangeV = range && ([range[0] * factor, range[1] * factor] as [number, number]);
  return { ...trace, values: trace.values.map((volts) => volts * factor), stated: { ...trace.stated, rangeV } };
}

/** The channels of the files that make up one capture. */
export class Probes {
  readonly notes: string[] = [];
  private readonly files: { path: string; channels: Channel[] }[];
  private readonly taken = new Set<Channel>();

  constructor(paths: string[], options: ReadOptions = {}) {
    this.files = paths.map((path) => {
      const { channels, notes } = readCapture(path, options);
      this.notes.push(...notes);
      return { path, channels };
    });
  }

  /** Every channel, under a name that `take` accepts. */
  names(): string[] {
    const all = this.files.flatMap(({ channels }) => channels.map((channel) => channel.name));
    return this.files.flatMap(({ channels }, file) =>
      channels.map(({ name }) => (all.indexOf(name) === all.lastIndexOf(name) ? name : `${file + 1}:${name}`)),
    );
  }

  /** A channel by its name, by `FILE:NAME`, or by the name of a file that holds nothing else. */
  take(name: string): Trace {
    const channel = this.find(name.trim());
    if (this.taken.has(channel)) throw new InputError(`"${printable(name)}" is named twice`);
    this.taken.add(channel);
    const label = this.names()[this.files.flatMap(({ channels }) => channels).indexOf(channel)];
    return { ...toTrace(channel, this.notes), name: label };
  }

  private find(name: string): Channel {
    const all = this.files.flatMap(({ channels }) => channels);
    const exact = all.filter((channel) => channel.name === name);
    if (exact.length === 1) return exact[0];
    for (const [index, { path, channels }] of this.files.entries()) {
      const labels = [path, basename(path), parse(path).name];
      if (channels.length === 1 && labels.includes(name)) return channels[0];
      const prefix = [...labels, String(index + 1)].find((label) => name.startsWith(`${label}:`));
      if (prefix) return findChannel(channels, name.slice(prefix.length + 1));
    }
    if (exact.length > 1) {
      const choices = printable(this.names().join(', '));
      throw new InputError(`"${printable(name)}" is in several files; put the file's number first: ${choices}`);
    }
    return findChannel(all, name);
  }
}
