// The clock's frequency, and each rising edge's error against a steady clock of that frequency.

import type { EdgeTiming } from './edges.ts';
import {
  around,
  deviation,
  type Estimate,
  extent,
  extremes,
  fitLine,
  mean,
  meanUncertainty,
  median,
  widen,
} from './statistics.ts';

export interface Clock {
  risesS: Float64Array;
  /** From the first rising edge to the last. */
  spanS: number;
  cycles: number;
  periodS: number;
  /** On the capture's own time axis, with the bounds from noise and from jitter that repeats within the record. */
  frequency: Estimate;
  /** How far jitter that shows only as a bend may have moved that reading. */
  wanderPpm: number;
  /** The same for jitter too slow to show in the record at all. */
  unseenPpm: number;
  /** Pulses that are missing or extra. */
  faults: number;
  /** The time interval error of each rising edge. */
  errorsS: Float64Array;
}

/** Jitter that fits the blocks of one division a whole number of times shows in the other. */
const WANDER_BLOCKS = [7, 10];
/** Jitter that goes through this many cycles in the record has shown its whole size. */
const REPEATS = 3;
/** No oscilloscope places an edge better than this, whatever a noiseless file suggests. */
const EDGE_FLOOR_S = 1e-12;
/** A record with no bend in it is assumed to have drifted by at most this share of the jitter allowed to one side. */
const UNSEEN_JITTER = 0.5;

/** Numbers the edges by cycle, so that a lost pulse does not shift those after it. */
function numberCycles(risesS: Float64Array): { numbers: Float64Array; faults: number } {
  const gapsS = risesS.slice(1).map((timeS, index) => timeS - risesS[index]);
  const typicalS = median(gapsS);
  const numbers = new Float64Array(risesS.length);
  let [faults, anchor] = [0, 0];
  for (let index = 1; index < risesS.length; index++) {
    const cycles = (risesS[index] - risesS[anchor]) / typicalS;
    numbers[index] = numbers[anchor] + Math.round(cycles);
    if (Math.abs(cycles - Math.round(cycles)) < 0.25 || index - anchor > 2) anchor = index;
    faults += Math.abs(numbers[index] - numbers[index - 1] - 1);
  }
  return { numbers, faults };
}

/** The standard deviation of the part of the errors that is new at each edge. */
function whiteS(errorsS: Float64Array): number {
  return deviation(errorsS.slice(1).map((errorS, index) => errorS - errorsS[index])) / Math.SQRT2;
}

/**
 * How far jitter that repeats within the record may have tilted the fit, as time gained over the record; undefined if
 * none stands out. Only the odd part of a cycle at each end tilts it, and the errors' running sum measures that part.
 */
function repeatingTiltS(errorsS: Float64Array): number | undefined {
  let sumS = 0;
  const [least, greatest] = extent(errorsS.map((errorS) => (sumS += errorS)));
  const areaS = (greatest - least) / errorsS.length;
  const noiseS = whiteS(errorsS);
  const peakS = Math.sqrt(2 * Math.max(0, deviation(errorsS) ** 2 - noiseS ** 2));
  // Half a cycle of a sine that repeats n times has the area peak / (pi n), and tilts the fit by up to six times that.
  return peakS > noiseS && peakS > Math.PI * REPEATS * areaS ? 6 * areaS : undefined;
}

/**
 * How far slow jitter may have tilted the fit, as time gained over the record. A record shorter than the jitter's
 * period shows only the bend and hides the tilt, which can be many times larger, up to what the limit allows.
 */
function wanderS(errorsS: Float64Array, count: number, noiseS: number, allowedJitterS: number): number {
  const length = Math.floor(errorsS.length / count);
  if (length < 2) return 3 * allowedJitterS;
  const blocks = Array.from({ length: count }, (_, block) =>
    mean(errorsS.subarray(block * length, (block + 1) * length)),
  );
  const randomS = whiteS(errorsS);
  const [least, greatest] = extent(blocks);
  const bendS = greatest - least;
  if (deviation(blocks) < (2.2 * randomS) / Math.sqrt(length) || bendS < noiseS) return 0;
  const slow = deviation(blocks) ** 2 > 0.75 * (deviation(errorsS) ** 2 - randomS ** 2);
  return slow ? Math.max(3 * bendS, Math.min(20 * bendS, 3 * allowedJitterS)) : bendS / 2;
}

/** Undefined with fewer than two edges. */
export function fitClock(
  risesS: Float64Array,
  timing: EdgeTiming,
  intervalS: number,
  allowedJitterS: number,
): Clock | undefined {
  if (risesS.length < 2) return undefined;
  const { numbers, faults } = numberCycles(risesS);
  const { slope: periodS, intercept, slopeSensitivity } = fitLine(numbers, risesS);
  const errorsS = risesS.map((timeS, index) => timeS - intercept - periodS * numbers[index]);
  const spanS = risesS[risesS.length - 1] - risesS[0];
  const tiltS = repeatingTiltS(errorsS);
  const sigmaS = Math.max(tiltS === undefined ? deviation(errorsS) : whiteS(errorsS), timing.edgeNoiseS);
  const scatter = (meanUncertainty(sigmaS, risesS.length) * Math.sqrt(risesS.length) * slopeSensitivity) / periodS;
  const blurS = timing.edgeNoiseS + timing.edgeErrorS;
  const driftS = Math.max(...WANDER_BLOCKS.map((count) => wanderS(errorsS, count, blurS, allowedJitterS)));
  const cycles = numbers[numbers.length - 1];
  // The error of interpolation repeats as the edges slide past the samples, and averages out over many such beats.
  const beats = cycles * Math.abs(periodS / intervalS - Math.round(periodS / intervalS));
  const interpolationS = 2 * Math.max(timing.edgeErrorS / Math.max(1, beats), EDGE_FLOOR_S);
  const relative = scatter + ((tiltS ?? 0) + interpolationS) / spanS;
  return {
    risesS,
    spanS,
    cycles,
    periodS,
    frequency: around(1 / periodS, relative / periodS),
    wanderPpm: tiltS === undefined ? (1e6 * driftS) / spanS : 0,
    unseenPpm: (1e6 * UNSEEN_JITTER * allowedJitterS) / spanS,
    faults,
    errorsS,
  };
}

/** A first-order high-pass. Run backwards it has the same gain, so each half of the record comes from a settled run. */
function highPass(errorsS: Float64Array, periodS: number, cornerHz: number): Float64Array {
  const weight = Math.tan(Math.PI * cornerHz * periodS);
  const filter = (inputS: Float64Array): Float64Array => {
    let slowS = mean(inputS.subarray(0, Math.ceil(1 / (2 * weight))));
    return inputS.map((errorS) => {
      const fastS = (errorS - slowS) / (1 + weight);
      slowS += 2 * weight * fastS;
      return fastS;
    });
  };
  const filtered = filter(errorsS);
  filtered.set(
    filter(errorsS.toReversed())
      .reverse()
      .subarray(0, errorsS.length >> 1),
  );
  return filtered;
}

/** A least-squares line leans with a few cycles of jitter and overstates it, so take the line that leaves the least. */
function level(errorsS: Float64Array): Float64Array {
  const tilted = (tiltS: number): Float64Array =>
    errorsS.map((errorS, index) => errorS - tiltS * (index / errorsS.length - 0.5));
  const range = (tiltS: number): number => extent(tilted(tiltS)).reduce((least, greatest) => greatest - least);
  let above = range(0);
  let below = -above;
  for (let pass = 0; pass < 14; pass++) {
    const [middle, nudge] = [(below + above) / 2, (above - below) / 100];
    if (range(middle - nudge) < range(middle + nudge)) above = middle + nudge;
    else below = middle - nudge;
  }
  return tilted((below + above) / 2);
}

export interface Jitter {
  errorsS: Float64Array;
  peakToPeak: Estimate;
  /** The largest excursion from the mean. */
  peak: Estimate;
}

export function measureJitter(clock: Clock, timing: EdgeTiming, highPassHz: number | undefined): Jitter {
  const levelled = level(clock.errorsS);
  const filtered = highPassHz ? highPass(levelled, clock.periodS, highPassHz) : levelled;
  const centreS = mean(filtered);
  const errorsS = filtered.map((errorS) => errorS - centreS);
  const [early, late] = extremes(errorsS, timing.edgeNoiseS).map((extreme) => widen(extreme, timing.edgeErrorS));
  return {
    errorsS,
    peakToPeak: {
      value: late.value - early.value,
      low: Math.max(0, late.low - early.high),
      high: late.high - early.low,
    },
    peak: {
      value: Math.max(late.value, -early.value),
      low: Math.max(late.low, -early.high),
      high: Math.max(late.high, -early.low),
    },
  };
}
