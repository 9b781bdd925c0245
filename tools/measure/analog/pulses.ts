// Finds the tri-level syncs in a capture, and measures each one on each component.

import { levelErrorV, stepV } from '../core/converter.ts';
import { crossing } from '../core/edges.ts';
import { deviation, extent, mean, median } from '../core/statistics.ts';
import { between, endS, positionOf, smooth, type Trace } from '../core/trace.ts';

/** Roughly where a sync's negative pulse lies on Y. Every window is sized from it, so a wrong format is still read. */
export interface Sync {
  fallS: number;
  riseS: number;
  /** A broad pulse follows, so it belongs to the field sync. */
  broad: boolean;
}

export interface Pulse {
  blankingV: number;
  /** From blanking. */
  negativeV: number;
  positiveV: number;
  /** The middle of each of the three edges; the second is 0H. NaN where there is no such edge. */
  timesS: number[];
  /** 10% to 90% of each. */
  edgesS: number[];
}

export interface Component {
  name: string;
  /** With the noise above the video band taken off. */
  trace: Trace;
  /** One for each sync. */
  pulses: Pulse[];
  noiseV: number;
  /** What the converter's step can add to a mean level. */
  levelErrorV: number;
  clipped: string | false;
}

/** Below this a pulse is absent, and has no edges to time. */
const SMALLEST_PULSE_V = 0.01;

/** Blanking, the negative pulse and the positive one, in pulse widths from the fall. */
const LEVEL_WINDOWS = [
  [-0.8, -0.35],
  [0.25, 0.75],
  [1.3, 1.65],
];

export function findSyncs(luma: Trace, sampleS: number): Sync[] {
  const { values, startS, intervalS } = smooth(luma, 2 * sampleS);
  const [tipV, peakV] = extent(values);
  const [enterV, leaveV] = [0.1, 0.16].map((share) => tipV + share * (peakV - tipV));
  const runs: [fromS: number, toS: number][] = [];
  // A pulse that is under way at the start has no falling edge to show.
  let fromS: number | undefined = values[0] < leaveV ? -Infinity : undefined;
  for (let index = 0; index < values.length; index++) {
    if (fromS === undefined && values[index] < enterV) fromS = startS + index * intervalS;
    if (fromS === undefined || values[index] <= leaveV) continue;
    const toS = startS + index * intervalS;
    if (toS - fromS > 6 * sampleS) runs.push([fromS, toS]);
    fromS = undefined;
  }
  if (fromS !== undefined) runs.push([fromS, Infinity]);
  const longestS = Math.min(220 * sampleS, 3 * extent(runs.map(([from, to]) => to - from))[0]);
  return runs.flatMap(([fallS, riseS], index) => {
    const widthS = riseS - fallS;
    if (widthS > longestS || fallS - widthS < luma.startS || riseS + 2 * widthS > endS(luma)) return [];
    return { fallS, riseS, broad: (runs[index + 1]?.[0] ?? Infinity) < riseS + 4 * widthS };
  });
}

/** The samples between two times, counted in pulse widths from the fall. */
function windowOf(trace: Trace, { fallS, riseS }: Sync, from: number, to: number): Trace['values'] {
  return between(trace, fallS + from * (riseS - fallS), fallS + to * (riseS - fallS));
}

/** When a trace passes a level between two times, in the direction `sign`; NaN if it does not. */
export function crossingTimeS(trace: Trace, fromS: number, toS: number, levelV: number, sign: number): number {
  const from = Math.max(0, Math.floor(positionOf(trace, fromS)));
  const to = Math.min(trace.values.length - 1, Math.ceil(positionOf(trace, toS)));
  return trace.startS + crossing(trace.values, from, to, levelV, sign) * trace.intervalS;
}

function measurePulse(trace: Trace, sync: Sync): Pulse {
  const levelsV = LEVEL_WINDOWS.map(([from, to]) => mean(windowOf(trace, sync, from, to)));
  const [blankingV, lowV, highV] = levelsV;
  const widthS = sync.riseS - sync.fallS;
  const edges = levelsV.map((fromV, edge) => {
    const swingV = levelsV[(edge + 1) % 3] - fromV;
    const [fromS, toS] = [-0.5, 0.6].map((offset) => sync.fallS + (edge + offset) * widthS);
    const at = (levelV: number): number =>
      Math.abs(swingV) < SMALLEST_PULSE_V ? Number.NaN : crossingTimeS(trace, fromS, toS, levelV, Math.sign(swingV));
    return { timeS: at(fromV + swingV / 2), edgeS: at(fromV + 0.9 * swingV) - at(fromV + 0.1 * swingV) };
  });
  return {
    blankingV,
    negativeV: lowV - blankingV,
    positiveV: highV - blankingV,
    timesS: edges.map((edge) => edge.timeS),
    edgesS: edges.map((edge) => edge.edgeS),
  };
}

/** A level that stands still at an extreme is clipped if blanking is noisy, or if the converter ends there. */
function isClipped(trace: Trace, noiseV: number, step: number, sampleS: number): boolean {
  const needed = Math.max(12, (8 * sampleS) / trace.intervalS);
  return extent(trace.values).some((railV, side) => {
    const atRange = Math.abs(railV - (trace.stated?.rangeV?.[side] ?? Infinity)) <= step / 2;
    if (!atRange && noiseV <= Math.max(0.55 * step, 5e-4)) return false;
    let run = 0;
    return trace.values.some((volts) => {
      run = volts === railV ? run + 1 : 0;
      return run >= needed;
    });
  });
}

export function measureComponent(raw: Trace, syncs: Sync[], sampleS: number): Component {
  const trace = smooth(raw, sampleS / 3);
  const noiseOf = (source: Trace): number =>
    syncs.length ? median(syncs.map((sync) => deviation(windowOf(source, sync, -0.8, -0.3)))) || 0 : 0;
  const [step, rawNoiseV] = [stepV(raw), noiseOf(raw)];
  return {
    name: raw.name,
    trace,
    pulses: syncs.map((sync) => measurePulse(trace, sync)),
    noiseV: noiseOf(trace),
    levelErrorV: levelErrorV(step, rawNoiseV),
    clipped: isClipped(raw, rawNoiseV, step, sampleS) && `${raw.name} is clipped`,
  };
}
