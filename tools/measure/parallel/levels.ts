// The two settled levels of a signal, without its overshoot.

import type { Edge, Levels } from '../core/edges.ts';
import {
  around,
  deviation,
  type Estimate,
  extent,
  mean,
  meanUncertainty,
  median,
  quantiles,
  robustSigma,
  spread,
  spreadIndices,
} from '../core/statistics.ts';
import { between, endS, positionOf, type Trace } from '../core/trace.ts';
import { PROFILE_STEPS, plateauLevel } from './plateau.ts';

const SAMPLES_EXAMINED = 20_000;
const RUNS_AVERAGED = 1000;

/** Noise from one sample to the next; 0 with so few samples a cycle that those steps are the signal's. */
function sampleNoiseV({ values, intervalS }: Trace, periodS: number): number {
  if (periodS < 16 * intervalS) return 0;
  return (
    robustSigma(spreadIndices(values.length - 1, SAMPLES_EXAMINED).map((index) => values[index + 1] - values[index])) /
    Math.SQRT2
  );
}

/** First guesses at the levels, or undefined for a trace that is only noise about one level. */
export function roughLevels(trace: Trace, stepV: number, periodS: number): (Levels & { noiseV: number }) | undefined {
  const { values } = trace;
  const sample = spread(values, SAMPLES_EXAMINED);
  const noiseV = sampleNoiseV(trace, periodS);
  // The extremes are the second choice: they find data that seldom changes, but a spike misleads them.
  for (const [lowV, highV] of [quantiles(sample, 0.02, 0.98), extent(values)]) {
    const [middleV, swingV] = [(lowV + highV) / 2, highV - lowV];
    const undecided = sample.filter((volts) => Math.abs(volts - middleV) < 0.2 * swingV).length / sample.length;
    // Crosstalk on a pair at rest is small beside the level that it rests at.
    if (swingV <= Math.max(4 * stepV, 4.5 * noiseV, Math.abs(middleV) / 4, 1e-3) || undecided > 0.45) continue;
    const [below, above] = [sample.filter((volts) => volts < middleV), sample.filter((volts) => volts >= middleV)];
    return { lowV: below.length ? median(below) : lowV, highV: above.length ? median(above) : highV, noiseV };
  }
  return undefined;
}

export interface Level extends Estimate {
  noiseV: number;
}

/** The level of a record with no whole pulse, from the stretches before its first edge and after its last. */
function levelAtEnds(trace: Trace, edges: Edge[], sign: number, roughV: number): Level {
  const first = edges[0];
  const last = edges[edges.length - 1];
  const stretches = [
    first.rising !== sign > 0 ? between(trace, trace.startS, first.timeS - 2 * first.durationS) : [],
    last.rising === sign > 0 ? between(trace, last.timeS + 2 * last.durationS, endS(trace)) : [],
  ];
  const sample = stretches.flatMap((stretch) => spread(stretch, SAMPLES_EXAMINED));
  if (sample.length < 4) return { ...around(roughV, Infinity), noiseV: 0 };
  const noiseV = deviation(sample);
  return { ...around(median(sample), noiseV), noiseV };
}

/** The high level if `sign` is 1, the low level if it is -1. Long pulses have settled best, so they are preferred. */
export function settledLevel(trace: Trace, edges: Edge[], sign: number, roughV: number, periodS: number): Level {
  const runs = edges.slice(1).flatMap((edge, index) => {
    return edge.rising === sign > 0 ? [] : [{ endS: edge.timeS, lengthS: edge.timeS - edges[index].timeS }];
  });
  if (runs.length === 0) return levelAtEnds(trace, edges, sign, roughV);
  const lengthsS = runs.map((run) => run.lengthS);
  const longS = Math.min(quantiles(lengthsS, 0.75)[0], 2 * periodS);
  const long = runs.filter((run) => run.lengthS >= 0.8 * longS);
  const spanS = Math.min(longS, median(long.map((run) => run.lengthS)));
  const chosen = spread(long, RUNS_AVERAGED);
  // Interpolation would overshoot beside an edge that the sampling does not resolve.
  const nearest = (timeS: number): number => trace.values[Math.max(0, Math.round(positionOf(trace, timeS)))];
  const columns = Array.from({ length: PROFILE_STEPS + 1 }, (_, step) =>
    chosen.map((run) => sign * nearest(run.endS - spanS * (1 - step / PROFILE_STEPS))),
  );
  const scatterV = median(columns.slice(0.4 * PROFILE_STEPS, 0.7 * PROFILE_STEPS).map(deviation));
  const noiseV = chosen.length < 4 ? Math.max(scatterV, sampleNoiseV(trace, periodS)) : scatterV;
  const errorV = meanUncertainty(noiseV, chosen.length);
  const edgeSteps = (PROFILE_STEPS * median(spread(edges, RUNS_AVERAGED).map((edge) => edge.durationS))) / spanS;
  const { value, low, high } = plateauLevel(columns.map(mean), edgeSteps, 1.5 * errorV);
  // The level rests on a stretch of each pulse, which holds several independent samples.
  const pooledV = errorV / Math.sqrt(Math.max(1, Math.min(6, (0.2 * spanS) / trace.intervalS)));
  const bounds = [sign * (low - pooledV), sign * (high + pooledV)];
  return { value: sign * value, low: Math.min(...bounds), high: Math.max(...bounds), noiseV };
}
