// Everything that can be read from one balanced pair alone.

import { isClipped, levelErrorV, stepV } from '../core/converter.ts';
import { type Edge, type EdgeTiming, findEdges, type Levels } from '../core/edges.ts';
import { crossingErrorS } from '../core/instrument.ts';
import { around, type Estimate, extent, mean, median, quantiles, spread, widen } from '../core/statistics.ts';
import { combine, type Trace, voltsAt } from '../core/trace.ts';
import { roughLevels, settledLevel } from './levels.ts';

/** Legs A and B, each measured against ground, or the one trace of a differential probe. */
export type Probed = [Trace] | [Trace, Trace];

export interface Swing extends Levels, EdgeTiming {
  /** Peak to peak across the pair, between the settled levels. */
  amplitude: Estimate;
  edges: Edge[];
  noiseV: number;
}

export interface Pair {
  name: string;
  probed: Probed;
  /** A minus B. */
  difference: Trace;
  /** The mean of the legs. */
  common?: Trace;
  /** The coarser leg's. */
  intervalS: number;
  /** The sum of the legs' converter steps. */
  stepV: number;
  /** Names the leg that is clipped. */
  clipped: string | false;
  /** Absent if the pair never changes state. */
  swing?: Swing;
}

/** The share of the samples' noise that is left between them, on average. */
const INTERPOLATED_NOISE = 0.9;

/** In volts a second. */
function middleSlope(trace: Trace, edges: Edge[], edgeS: number): number {
  const climbsV = spread(edges, 1000).map(({ timeS }) =>
    Math.abs(voltsAt(trace, timeS + edgeS / 4) - voltsAt(trace, timeS - edgeS / 4)),
  );
  return mean(climbsV) / (edgeS / 2);
}

function measureSwing(trace: Trace, step: number, intervalS: number, periodS: number): Swing | undefined {
  const rough = roughLevels(trace, step / 2, periodS);
  const roughEdges = rough ? findEdges(trace, rough, rough.noiseV) : [];
  if (!rough || roughEdges.length === 0) return undefined;
  const high = settledLevel(trace, roughEdges, 1, rough.highV, periodS);
  const low = settledLevel(trace, roughEdges, -1, rough.lowV, periodS);
  const levels = { lowV: low.value, highV: high.value };
  const amplitudeV = high.value - low.value;
  const edges = amplitudeV > 0 ? findEdges(trace, levels, rough.noiseV) : [];
  if (edges.length === 0) return undefined;
  const levelNoiseV = Math.hypot(high.noiseV, low.noiseV) / Math.SQRT2;
  const noiseV = Math.max(levelNoiseV, step / 2 / Math.sqrt(6));
  const edgeS = median(edges.map((edge) => edge.durationS));
  const settled = { value: amplitudeV, low: high.low - low.high, high: high.high - low.low };
  return {
    ...levels,
    amplitude: widen(settled, 2 * levelErrorV(step, 2 * levelNoiseV)),
    edges,
    noiseV,
    edgeNoiseS: (INTERPOLATED_NOISE * noiseV) / Math.max(middleSlope(trace, edges, edgeS), (0.3 * amplitudeV) / edgeS),
    edgeErrorS: crossingErrorS(intervalS, edgeS),
  };
}

export function measurePair(probed: Probed, periodS: number): Pair {
  const [a, b] = probed;
  const name = probed.map((trace) => trace.name).join(',');
  const difference = b ? combine(name, a, 1, b, -1) : a;
  const intervalS = Math.max(...probed.map((trace) => trace.intervalS));
  const step = probed.reduce((sum, trace) => sum + stepV(trace), 0);
  const clippedLeg = probed.find((leg) => isClipped(leg, periodS));
  return {
    name,
    probed,
    difference,
    common: b && combine(name, a, 0.5, b, 0.5),
    intervalS,
    stepV: step,
    clipped: clippedLeg !== undefined && `${clippedLeg.name} is clipped`,
    swing: measureSwing(difference, step, intervalS, periodS),
  };
}

/** All that a pair with no edges moves by. */
export function residualSwing({ difference }: Pair): Estimate {
  const [lowV, highV] = quantiles(spread(difference.values, 20_000), 0.02, 0.98);
  const [minV, maxV] = extent(difference.values);
  return { value: highV - lowV, low: 0, high: maxV - minV };
}

export function commonModeLevel(pair: Pair, common: Trace): Estimate {
  const noiseV = pair.swing?.noiseV ?? 0;
  return around(mean(common.values), levelErrorV(pair.stepV / 2, noiseV) + noiseV / Math.sqrt(common.values.length));
}

/** A lone trace that stays on one side of zero is a leg or a logic pin, not the voltage across a pair. */
export function looksSingleEnded({ probed, swing }: Pair): boolean {
  if (probed.length !== 1 || !swing) return false;
  return Math.abs(swing.highV + swing.lowV) / 2 > 0.35 * swing.amplitude.value;
}
