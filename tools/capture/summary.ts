// What `linecast inspect` says about a channel. Every figure is in SI units.
import { sampleTimeS } from './channels.ts';
import type { AnalogChannel, Channel, LogicBank, LogicChannel, StatedSettings, Wire } from './types.ts';
import { tidy } from './units.ts';

export interface ChannelSummary {
  name: string;
  kind: Channel['kind'];
  unit: string | null;
  samples: number | null;
  /** Times are `null` where the file only counts samples. */
  start: number | null;
  interval: number | null;
  end: number | null;
  min: number | null;
  max: number | null;
  transitions: number | null;
  /** The first value that is not a gap; for logic, its binary digits. */
  first: number | string | null;
  width?: number;
  gaps?: number;
  segments?: number;
  envelope?: boolean;
  stated?: StatedSettings;
}

/** The shortest decimal that stands for a single-precision value: 4.08 rather than 4.079999923706055. */
function shortest(value: number): number | null {
  if (!Number.isFinite(value)) return null;
  const decimals = [6, 7, 8].map((digits) => Number(value.toPrecision(digits)));
  return decimals.find((decimal) => Math.fround(decimal) === value) ?? Number(value.toPrecision(9));
}

function summariseAnalog(channel: AnalogChannel): ChannelSummary {
  const { name, kind, unit, values, startS, intervalS, segments, envelope, stated } = channel;
  let min = Number.POSITIVE_INFINITY;
  let max = Number.NEGATIVE_INFINITY;
  let gaps = 0;
  for (let sample = 0; sample < values.length; sample++) {
    const value = values[sample];
    if (value < min) min = value;
    if (value > max) max = value;
    if (Number.isNaN(value)) gaps++;
  }
  return {
    name,
    kind,
    unit,
    samples: channel.held ? null : values.length,
    start: startS,
    interval: intervalS,
    end: tidy(sampleTimeS(channel, values.length - 1)),
    min: shortest(min),
    max: shortest(max),
    transitions: null,
    first: shortest(values.find((value) => !Number.isNaN(value)) ?? Number.NaN),
    gaps,
    segments: segments?.length ?? 1,
    envelope,
    stated,
  };
}

function forEachChange({ levels, unknown, timesS }: LogicBank, mask: number, visit: (timeS: number) => void): void {
  for (let row = 1; row < levels.length; row++) {
    const changed = (levels[row] ^ levels[row - 1]) | (unknown ? unknown[row] ^ unknown[row - 1] : 0);
    if (changed & mask) visit(timesS[row]);
  }
}

/** The instants at which any of the wires changes. */
function countTransitions(wires: Wire[]): number {
  const masks = new Map<LogicBank, number>();
  for (const { bank, bit } of wires) masks.set(bank, (masks.get(bank) ?? 0) | (1 << bit));
  let transitions = 0;
  const instants: number[] = [];
  const visit = masks.size === 1 ? () => transitions++ : (timeS: number) => instants.push(timeS);
  for (const [bank, mask] of masks) forEachChange(bank, mask, visit);
  const sorted = Float64Array.from(instants).sort();
  return transitions + sorted.filter((timeS, index) => timeS !== sorted[index - 1]).length;
}

function firstDigit({ bank, bit }: Wire): string {
  return '01xz'[((bank.levels[0] >>> bit) & 1) + 2 * (((bank.unknown?.[0] ?? 0) >>> bit) & 1)];
}

/** Summaries in the order of the channels. */
export function summarise(channels: Channel[]): ChannelSummary[] {
  // A simulator's dump names one signal in every scope that it passes through.
  const known = new Map<Wire[], { transitions: number; first: string }>();
  const summariseLogic = (channel: LogicChannel): ChannelSummary => {
    const { name, kind, wires, samples, startS, intervalS, endS, synchronous } = channel;
    const found = known.get(wires) ?? {
      transitions: countTransitions(wires),
      first: wires.map(firstDigit).reverse().join(''),
    };
    known.set(wires, found);
    const isTimed = !synchronous || intervalS !== null;
    const time = { samples, start: isTimed ? startS : null, interval: intervalS, end: isTimed ? tidy(endS) : null };
    return { name, kind, unit: null, ...time, min: null, max: null, ...found, width: wires.length };
  };
  return channels.map((channel) => (channel.kind === 'analog' ? summariseAnalog(channel) : summariseLogic(channel)));
}
