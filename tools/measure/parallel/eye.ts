// GOST R 53540-2009 Figure 11: a pair folded on the clock's rising edges.

import { endS, type Trace, voltsAt } from '../core/trace.ts';
import type { Pair } from './pair.ts';

export interface Approach {
  /** Negative where the trace crosses 0 V within the window. */
  clearV: number;
  timeS: number;
  /** The clock edge at the middle of that window. */
  riseS: number;
  points: number;
}

/** Where a pair comes nearest to 0 V, within a window centred on each rising edge of the clock. */
export function closestApproach({ difference }: Pair, risesS: Float64Array, widthS: number): Approach {
  const steps = Math.min(64, Math.max(8, Math.ceil(widthS / difference.intervalS)));
  let closest = { clearV: Infinity, timeS: 0, riseS: 0, points: risesS.length * steps };
  for (const riseS of risesS) {
    if (riseS - widthS / 2 < difference.startS || riseS + widthS / 2 > endS(difference)) continue;
    const sign = Math.sign(voltsAt(difference, riseS));
    for (let step = 0; step <= steps; step++) {
      const timeS = riseS + widthS * (step / steps - 0.5);
      const clearV = sign * voltsAt(difference, timeS);
      if (clearV < closest.clearV) closest = { ...closest, clearV, timeS, riseS };
    }
  }
  return closest;
}

/** How many sweeps pass through each cell of a grid, column by column. `rowOf` places a voltage. */
export function persistence(
  trace: Trace,
  risesS: number[],
  spanS: number,
  [columns, rows]: number[],
  rowOf: (volts: number) => number,
): Uint32Array[] {
  const hits = Array.from({ length: columns }, () => new Uint32Array(rows));
  const lastS = endS(trace);
  for (const riseS of risesS) {
    let before: number | undefined;
    for (let column = 0; column < columns; column++) {
      const timeS = riseS + spanS * ((column + 0.5) / columns - 0.5);
      if (timeS < trace.startS || timeS > lastS) continue;
      const row = Math.max(0, Math.min(rows - 1, Math.floor(rowOf(voltsAt(trace, timeS)))));
      for (let cell = Math.min(row, before ?? row); cell <= Math.max(row, before ?? row); cell++) hits[column][cell]++;
      before = row;
    }
  }
  return hits;
}
