import type { StatedSettings } from '../../capture/index.ts';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/terminal.ts';

/** Evenly spaced volts from one probe. */
export interface Trace {
  name: string;
  values: Float32Array | Float64Array;
  startS: number;
  intervalS: number;
  /** See `AnalogChannel`. */
  intervalError?: number;
  stated?: StatedSettings;
  /** How many samples the instrument left out. Each repeats the one before it. */
  bridgedSamples?: number;
}

export function endS(trace: Trace): number {
  return trace.startS + (trace.values.length - 1) * trace.intervalS;
}

export function durationS(trace: Trace): number {
  return endS(trace) - trace.startS;
}

export function positionOf(trace: Trace, timeS: number): number {
  return (timeS - trace.startS) / trace.intervalS;
}

/** The Catmull-Rom cubic through the samples, at a fractional index. Past either end it holds the last value. */
export function interpolate(values: Trace['values'], position: number): number {
  const last = values.length - 1;
  if (position <= 0) return values[0];
  if (position >= last) return values[last];
  const index = Math.floor(position);
  const x = position - index;
  const a = values[index > 0 ? index - 1 : 0];
  const b = values[index];
  const c = values[index + 1];
  const d = values[Math.min(index + 2, last)];
  return b + 0.5 * x * (c - a + x * (2 * a - 5 * b + 4 * c - d + x * (3 * (b - c) + d - a)));
}

export function voltsAt(trace: Trace, timeS: number): number {
  return interpolate(trace.values, positionOf(trace, timeS));
}

/** The samples from one time to another, without a copy. */
export function between(trace: Trace, fromS: number, toS: number): Trace['values'] {
  const first = Math.max(0, Math.ceil(positionOf(trace, fromS)));
  return trace.values.subarray(first, Math.max(first, Math.floor(positionOf(trace, toS)) + 1));
}

/** The time that two traces share, on the first one's sample grid. */
export function sharedSpan(a: Trace, b: Trace): { first: number; count: number } {
  const slack = 1e-3;
  const first = Math.max(0, Math.ceil(positionOf(a, b.startS) - slack));
  const count = Math.min(a.values.length - 1, Math.floor(positionOf(a, endS(b)) + slack)) - first + 1;
  if (count < 2) {
    throw new InputError(`${printable(a.name)} and ${printable(b.name)} share no time; save both from one acquisition`);
  }
  return { first, count };
}

/** `weightA * a + weightB * b`. */
export function combine(name: string, a: Trace, weightA: number, b: Trace, weightB: number): Trace {
  const { first, count } = sharedSpan(a, b);
  const startS = a.startS + first * a.intervalS;
  const [offset, stride] = [positionOf(b, startS), a.intervalS / b.intervalS];
  const values = new Float32Array(count);
  const sameGrid = offset === 0 && stride === 1;
  for (let index = 0; index < count; index++) {
    const other = sameGrid ? b.values[index] : interpolate(b.values, offset + index * stride);
    values[index] = weightA * a.values[first + index] + weightB * other;
  }
  return { name, values, startS, intervalS: a.intervalS };
}

/** The mean over a sliding window. The result is shorter by the window, and one value if the trace is shorter still. */
export function smooth(trace: Trace, windowS: number): Trace {
  const width = Math.max(1, Math.min(trace.values.length, Math.round(windowS / trace.intervalS)));
  if (width === 1) return trace;
  const values = new Float32Array(trace.values.length - width + 1);
  let sum = 0;
  for (let index = 0; index < trace.values.length; index++) {
    sum += trace.values[index] - (index >= width ? trace.values[index - width] : 0);
    if (index >= width - 1) values[index - width + 1] = sum / width;
  }
  return { ...trace, values, startS: trace.startS + ((width - 1) / 2) * trace.intervalS };
}
