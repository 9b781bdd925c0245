// What the oscilloscope, as opposed to the signal, adds to the uncertainty.

import { quantity } from '../../common/units.ts';
import { isInside, type Limit, marginOf, type Reading } from './check.ts';
import type { Clock } from './clock.ts';
import { FREQUENCY_PPM } from './rules.ts';
import { around, type Estimate, widen } from './statistics.ts';
import type { Trace } from './trace.ts';

/** What the user states about the oscilloscope and its probes. */
export interface Instrument {
  bandwidthHz?: number;
  timebasePpm?: number;
  gainPercent?: number;
}

/** The accuracy that an unstated time base is given the benefit of, before a clock is failed. */
const UNSTATED_TIMEBASE_PPM = 50;

function plusMinusPpm(ppm: number): string {
  return `±${Number(ppm.toPrecision(2))} ppm`;
}

/**
 * A frequency read on a trace's own time axis, as a true one. Few captures can confirm the limit, so one that cannot is
 * held against the signal only where its own reading, with its noise, lies outside.
 */
export function againstTimebase(limit: Limit, clock: Clock, trace: Trace, { timebasePpm }: Instrument): Reading {
  const { frequency, spanS } = clock;
  const hertz = (ppm: number): number => frequency.value * ppm * 1e-6;
  const ppm = timebasePpm ?? UNSTATED_TIMEBASE_PPM;
  // Only a simulation has an exact time axis, and it hides nothing outside its record.
  const driftPpm = clock.wanderPpm + (timebasePpm === 0 ? 0 : clock.unseenPpm);
  const noisePpm = (frequency.high - frequency.value) / hertz(1);
  const fittedPpm = 1e6 * (trace.intervalError ?? 0);
  const reading = widen(frequency, hertz(ppm + driftPpm + fittedPpm));
  const timebase = timebasePpm === undefined ? 'an unstated time base (--timebase-ppm)' : 'the stated time base';
  const causes = [
    `${timebase}, ±${ppm} ppm`,
    `a record of ${quantity(spanS, 's')}, ${plusMinusPpm(driftPpm + noisePpm)}`,
    ...(fittedPpm ? [`an interval fitted to coarse times (--interval), ${plusMinusPpm(fittedPpm)}`] : []),
  ].join(', and from ');
  const confirms = !fittedPpm && isInside(limit, reading);
  // Added in quadrature, so that noise excuses next to nothing once the record resolves the tolerance.
  const agrees = marginOf(limit, frequency.value) >= hertz(FREQUENCY_PPM - Math.hypot(FREQUENCY_PPM, noisePpm));
  const tooCoarse = ppm + driftPpm + noisePpm + fittedPpm >= FREQUENCY_PPM;
  // Nearer to the limit than this, no length of record would do: that is the signal's doing.
  const hasRoom = isInside(limit, around(frequency.value, hertz(ppm)));
  return {
    ...reading,
    widenedBy: causes,
    outOfReach:
      !confirms &&
      agrees &&
      (tooCoarse || hasRoom) &&
      `agrees with the limit, but ±${FREQUENCY_PPM} ppm is lost in the uncertainty from ${causes}`,
  };
}

/** The user's figure, which can include the probes, or else the lowest that the files state. */
export function bandwidthOf(instrument: Instrument, traces: Trace[]): number | undefined {
  const stated = traces.flatMap((trace) => trace.stated?.bandwidthHz ?? []);
  return instrument.bandwidthHz ?? (stated.length ? Math.min(...stated) : undefined);
}

export function withGainError(estimate: Estimate, { gainPercent = 0 }: Instrument): Estimate {
  const error = (Math.abs(estimate.value) * gainPercent) / 100;
  return { value: estimate.value, low: estimate.low - error, high: estimate.high + error };
}

/** Bounds on an edge's duration. Sampling and the instrument's own edge make it look slower, not faster. */
export function withSlowing({ value, low, high }: Estimate, intervalS: number, ownEdgeS: number): Estimate {
  return {
    value,
    low: Math.sqrt(Math.max(0, Math.max(0, low) ** 2 - intervalS ** 2 - ownEdgeS ** 2)),
    high: high + intervalS ** 2 / (4 * Math.max(value, intervalS)),
  };
}

/** How far interpolation can misplace a crossing: half a sample on a bare step, falling fast as the edge is resolved. */
export function crossingErrorS(intervalS: number, edgeS: number): number {
  return 0.5 * intervalS * Math.min(1, (0.6 * intervalS) / edgeS) ** 2;
}

export function tooFewSamples(intervalS: number, neededS: number): string | false {
  return (
    intervalS > neededS &&
    `the sample rate of ${quantity(1 / intervalS, 'S/s')} is too low; it takes ${quantity(1 / neededS, 'S/s')}`
  );
}

export function tooNarrow(bandwidthHz: number | undefined, neededHz: number): string | false {
  return (
    bandwidthHz !== undefined &&
    bandwidthHz < neededHz &&
    `the bandwidth of ${quantity(bandwidthHz, 'Hz')} is too low; it takes ${quantity(neededHz, 'Hz')}`
  );
}

export function bridged(traces: Trace[]): string | false {
  const trace = traces.find((candidate) => candidate.bridgedSamples);
  return trace !== undefined && `${trace.name} lacks ${trace.bridgedSamples} samples, which may be over range`;
}

export function assumptions({ gainPercent }: Instrument, bandwidthHz: number | undefined): string[] {
  return [
    bandwidthHz === undefined && 'No bandwidth is stated (--bandwidth), so slow edges are blamed on the signal.',
    gainPercent === undefined &&
      'No gain accuracy is stated (--gain-percent), so the volts in the file are taken as true.',
  ].filter((note) => note !== false);
}
