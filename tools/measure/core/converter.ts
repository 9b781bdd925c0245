// What the samples tell of the oscilloscope's converter: its step, and whether the signal ran out of its range.

import { extent, fitLine, mean, median, robustSigma, spread, spreadIndices } from './statistics.ts';
import type { Trace } from './trace.ts';

const SAMPLES_EXAMINED = 20_000;
const EDGES_EXAMINED = 2000;
const CONVERTER_BITS = [8, 10, 12];
/** A wider gap between neighbouring values is the signal's own, as in an ideal square wave. */
const COARSEST_STEP_V = 0.05;

/** The smallest difference between sample values; near 0 for values that were never quantised. */
export function stepV(trace: Trace): number {
  const sorted = Float64Array.from(spread(trace.values, SAMPLES_EXAMINED)).sort();
  let step = Infinity;
  let distinct = 1;
  for (let index = 1; index < sorted.length; index++) {
    const gap = sorted[index] - sorted[index - 1];
    if (gap === 0) continue;
    step = Math.min(step, gap);
    distinct++;
  }
  return step <= COARSEST_STEP_V || distinct > 8 ? step : 0;
}

/** Noise of half a step or more dithers the converter, and a mean then resolves far less than a step. */
export function levelErrorV(step: number, noiseV: number): number {
  return noiseV > step / 2 ? step / 20 : step / 2;
}

/** The indices of the samples just before the trace rises through a level. */
function risingThrough(values: Trace['values'], levelV: number): number[] {
  const found: number[] = [];
  for (let index = 0; index + 1 < values.length && found.length < EDGES_EXAMINED; index++) {
    if (values[index] < levelV && values[index + 1] >= levelV) found.push(index);
  }
  return found;
}

/**
 * The noise on the edges, which is all that is left to see when both levels are clipped. Whatever the jitter, the
 * sample after a crossing is a smooth function of the sample before it, so scatter about that curve is noise.
 */
function edgeNoiseV(values: Trace['values'], minV: number, maxV: number): number {
  const points = risingThrough(values, (minV + maxV) / 2)
    .map((index) => [values[index], values[index + 1]])
    .filter(([before, after]) => Math.min(before - minV, maxV - after) > (maxV - minV) / 8)
    .sort((a, b) => a[0] - b[0]);
  if (points.length < 8) return 0;
  const residuals = points.slice(1, -1).map(([x, y], index) => {
    const [[x0, y0], [x1, y1]] = [points[index], points[index + 2]];
    return y - y0 - (y1 - y0) * (x1 > x0 ? (x - x0) / (x1 - x0) : 0.5);
  });
  const typical = residuals
    .map((residual) => residual ** 2)
    .sort((a, b) => a - b)
    .slice(0, 0.97 * residuals.length);
  const { slope } = fitLine(
    points.map(([x]) => x),
    points.map(([, y]) => y),
  );
  const scatterV = Math.sqrt(mean(typical) / (1.5 * (1 + Math.max(1, (slope || 0) ** 2))));
  // Few points overstate it, by chance and by the curve between them, so the figure is one that they support.
  return scatterV / (1 + 2.5 / Math.sqrt(points.length)) - (maxV - minV) / points.length ** 2;
}

interface Rail {
  /** A quarter or more of the samples on this side have exactly the extreme value. */
  pinned: boolean;
  /** The noise of the samples near it. */
  noiseV: number;
  /** The gentler of the slopes on which the trace meets and leaves it, in volts a sample; NaN if it seldom does. */
  cornerV: number;
}

function examineRail(values: Trace['values'], railV: number, swingV: number, slackV: number): Rail {
  const indices = spreadIndices(values.length - 4, SAMPLES_EXAMINED).map((index) => index + 2);
  const side = indices.filter((index) => Math.abs(values[index] - railV) < swingV / 2);
  const onRail = side.filter((index) => values[index] === railV);
  const near = side.filter((index) => Math.abs(values[index] - railV) < swingV / 4);
  const touches = (index: number): boolean => Math.abs(values[index] - railV) <= slackV;
  const slope = (way: number): number => {
    const corners = side.filter((index) => touches(index) && !touches(index + way));
    const stepsV = corners.map((index) => Math.abs(values[index + 2 * way] - values[index + way]));
    return stepsV.length >= 8 ? median(stepsV) : Number.NaN;
  };
  const bends = near.map((index) => values[index - 1] - 2 * values[index] + values[index + 1]);
  return {
    pinned: onRail.length >= Math.max(20, side.length / 4),
    noiseV: near.length ? robustSigma(bends) / Math.sqrt(6) : 0,
    cornerV: Math.min(slope(-1), slope(1)),
  };
}

/** Whether a level of a trace sits at the end of the converter's range. `periodS` is that of its fastest pulses. */
export function isClipped(trace: Trace, periodS: number): boolean {
  const { values, stated } = trace;
  const [minV, maxV] = extent(values);
  const swingV = maxV - minV;
  if (swingV === 0) return stated?.rangeV?.some((limitV) => Math.abs(minV - limitV) < 1e-6) ?? false;
  const step = stepV(trace);
  const slackV = Math.max(1.1 * step, swingV / 200);
  const rails = [minV, maxV].map((railV) => examineRail(values, railV, swingV, slackV));
  const [lowestV, highestV] = stated?.rangeV ?? [-Infinity, Infinity];
  const everyCode = CONVERTER_BITS.some((bits) => Math.abs(swingV / step - (2 ** bits - 1)) < 0.1);
  const atRange = [everyCode || minV <= lowestV + step / 2, everyCode || maxV >= highestV - step / 2];
  // A level that never moves is natural only in a record that has no noise anywhere.
  const quietV = Math.max(0.55 * step, swingV / 1000);
  return rails.some((rail, side) => {
    if (!rail.pinned || atRange[side]) return rail.pinned;
    if (trace.intervalS > periodS / 10) return false;
    const other = rails[1 - side];
    const cutOff = rail.cornerV < swingV / 4 && rail.cornerV > 3 * Math.max(slackV, other.cornerV);
    // Where the other level is free to move and does not, scatter on the edges is their shape, and not noise.
    const mayBeNoisy = other.pinned || other.noiseV > quietV / 4;
    return (
      cutOff ||
      (!other.pinned && other.noiseV > 1.5 * Math.max(quietV, swingV / 400)) ||
      (mayBeNoisy && edgeNoiseV(values, minV, maxV) > quietV)
    );
  });
}
