// Finds the transitions of a two-level signal and times them between samples.

import { interpolate, type Trace } from './trace.ts';

export interface Edge {
  rising: boolean;
  /** When it passes half way. */
  timeS: number;
  /** From 20% to 80%. */
  durationS: number;
}

export interface EdgeTiming {
  /** The standard deviation that noise gives the time of one edge. */
  edgeNoiseS: number;
  /** How far interpolation can move the time of one edge. */
  edgeErrorS: number;
}

export interface Levels {
  lowV: number;
  highV: number;
}

/** A transition counts once it has crossed from this fraction of the swing to the same distance from the other level. */
const HYSTERESIS = 0.35;
/** On a small, noisy signal the band between is widened to this many standard deviations, up to the 20% points. */
const NOISE_BAND = 8;

/** Where the interpolated trace meets a level between a sample and the next, which lie on its two sides. */
function meet(values: Trace['values'], index: number, levelV: number): number {
  let [before, after] = [index, index + 1];
  let [errorBefore, errorAfter] = [values[before] - levelV, values[after] - levelV];
  let position = before;
  for (let pass = 0; pass < 4; pass++) {
    position = before + ((after - before) * errorBefore) / (errorBefore - errorAfter);
    const error = interpolate(values, position) - levelV;
    if (error === 0) break;
    if (error * errorBefore > 0) [before, errorBefore] = [position, error];
    else [after, errorAfter] = [position, error];
  }
  return position;
}

/**
 * The fractional index at which samples `from` to `to` pass a level in the direction `sign`, or NaN. Noise can make
 * several crossings; the middle of the first and the last is unbiased.
 */
export function crossing(values: Trace['values'], from: number, to: number, levelV: number, sign: number): number {
  let [first, last] = [-1, -1];
  for (let index = from; index < to; index++) {
    if (sign * values[index] >= sign * levelV || sign * values[index + 1] < sign * levelV) continue;
    if (first < 0) first = index;
    last = index;
  }
  if (first < 0) return Number.NaN;
  const position = meet(values, first, levelV);
  return first === last ? position : (position + meet(values, last, levelV)) / 2;
}

/** For each transition, the last sample before it and the first after it that are clear of the middle. */
function findPassages(values: Trace['values'], { lowV, highV }: Levels, noiseV: number): [from: number, to: number][] {
  const swingV = highV - lowV;
  const marginV = Math.min(HYSTERESIS * swingV, Math.max(0.2 * swingV, (swingV - NOISE_BAND * noiseV) / 2));
  const [belowV, aboveV] = [lowV + marginV, highV - marginV];
  const passages: [number, number][] = [];
  let [state, lastClear] = [0, 0];
  for (let index = 0; index < values.length; index++) {
    const side = values[index] > aboveV ? 1 : values[index] < belowV ? -1 : 0;
    if (side === 0) continue;
    if (side === -state) passages.push([lastClear, index]);
    state = side;
    lastClear = index;
  }
  return passages;
}

/** Walks from `start` towards `bound` until a sample is past `goalV`; failing that, gives the sample nearest to it. */
function reach(values: Trace['values'], start: number, bound: number, goalV: number, sign: number): number {
  const way = bound < start ? -1 : 1;
  let nearest = start;
  for (let index = start; index !== bound + way; index += way) {
    if (sign * values[index] > sign * values[nearest]) nearest = index;
    if (sign * values[index] >= sign * goalV) break;
  }
  return nearest;
}

/** Every transition, but for one that an end of the record cuts short. */
export function findEdges(trace: Trace, levels: Levels, noiseV: number): Edge[] {
  const { values, startS, intervalS } = trace;
  const passages = findPassages(values, levels, noiseV);
  const edges: Edge[] = [];
  for (const [number, [from, to]] of passages.entries()) {
    const sign = values[to] > values[from] ? 1 : -1;
    const originV = sign > 0 ? levels.lowV : levels.highV;
    const at = (fraction: number): number => originV + sign * fraction * (levels.highV - levels.lowV);
    const foot = reach(values, from, passages[number - 1]?.[1] ?? 0, at(0.13), -sign);
    const head = reach(values, to, passages[number + 1]?.[0] ?? values.length - 1, at(0.87), sign);
    const begins = crossing(values, foot, to, at(0.2), sign);
    const ends = crossing(values, from, head, at(0.8), sign);
    if ((number === 0 && Number.isNaN(begins)) || (number === passages.length - 1 && Number.isNaN(ends))) continue;
    edges.push({
      rising: sign > 0,
      timeS: startS + crossing(values, foot, head, at(0.5), sign) * intervalS,
      // A pulse that turns back early has taken at least as long as it had.
      durationS: ((Number.isNaN(ends) ? head : ends) - (Number.isNaN(begins) ? foot : begins)) * intervalS,
    });
  }
  return edges;
}
