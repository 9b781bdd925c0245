// The level that an averaged pulse settles to. A clock pulse is short, and may still be climbing or ringing at its end.

import { around, type Estimate, extent, fitLine, mean, quantiles } from '../core/statistics.ts';

/** A profile is a positive pulse in this many steps, from the middle of one edge to the middle of the next. */
export const PROFILE_STEPS = 40;

/** Still climbing when the next edge comes: the limit of three points on an exponential. */
function climbing(profile: number[], peak: number, noiseV: number): Estimate | undefined {
  const [a, b, c, d] = [17, 12, 7, 2].map((back) => mean(profile.slice(peak - back - 1, peak - back + 2)));
  if (!(d > c && c - b > noiseV / 2 && b - a > c - b)) return undefined;
  const ratio = Math.min(0.7, (d - c) / (c - b));
  const restV = ((d - c) * ratio) / (1 - ratio);
  return { value: d + restV, low: d, high: d + 1.25 * restV };
}

/**
 * Rounded off evenly by two slow edges. What the peak still lacks, as a share of the drop a fifth of the pulse to either
 * side of it, is nothing for straight edges and about 0.4 for the long tails of a tanh.
 */
function rounded(profile: number[], peak: number, noiseV: number): Estimate | undefined {
  const drops = (away: number): number[] => [peak - away, peak + away].map((step) => profile[peak] - profile[step]);
  const [left, right] = drops(12);
  if (Math.min(...drops(8)) <= noiseV || Math.abs(left - right) > (left + right) / 4) return undefined;
  return { value: profile[peak] + mean(drops(8)) / 4, low: profile[peak], high: profile[peak] + mean(drops(8)) / 2 };
}

/** The least-squares level under a damped sine of one decay and frequency, both by the step. */
function fitRing(values: number[], decay: number, radians: number): { levelV: number; errorV: number } {
  const [cosine, sine] = [Math.cos, Math.sin].map((wave) =>
    values.map((_, step) => Math.exp(-decay * step) * wave(radians * step)),
  );
  const without = (series: number[]): { intercept: number; rest: number[] } => {
    const { slope, intercept } = fitLine(cosine, series);
    return { intercept, rest: series.map((value, step) => value - intercept - slope * cosine[step]) };
  };
  const [target, other] = [without(values), without(sine)];
  const { slope } = fitLine(other.rest, target.rest);
  const squares = target.rest.map((value, step) => (value - slope * other.rest[step]) ** 2);
  return { levelV: target.intercept - slope * other.intercept, errorV: Math.sqrt(mean(squares)) };
}

/** Overshoot that has not died away: the level about which it rings. */
function ringing(profile: number[], peak: number, lastFlat: number, noiseV: number): Estimate | undefined {
  const values = profile.slice(Math.max(0, peak - 2), lastFlat + 1);
  const [lowV, highV] = extent(values);
  const rangeV = highV - lowV;
  if (values.length < 12 || rangeV < 4 * noiseV) return undefined;
  let best = { levelV: 0, errorV: Infinity, decay: 0.11, radians: 0.27 };
  // Each pass searches a finer logarithmic grid about the best so far.
  for (const ratio of [1.15, 1.03, 1.005]) {
    const grid = (centre: number): number[] => Array.from({ length: 25 }, (_, step) => centre * ratio ** (step - 12));
    const [decays, frequencies] = [grid(best.decay), grid(best.radians)];
    for (const decay of decays) {
      for (const radians of frequencies) {
        const fit = fitRing(values, decay, radians);
        if (fit.errorV < best.errorV) best = { ...fit, decay, radians };
      }
    }
  }
  const credible =
    best.errorV < Math.max(noiseV, rangeV / 25) && best.levelV > lowV - rangeV / 4 && best.levelV < highV;
  // Each half cycle that the pulse shows pins its centre better.
  const halfCycles = (best.radians * values.length) / Math.PI;
  return credible ? around(best.levelV, rangeV / 10 / Math.max(1, halfCycles)) : undefined;
}

/** `edgeSteps` is the 20-80% time; `noiseV` is how far noise can move a step of the profile. */
export function plateauLevel(profile: number[], edgeSteps: number, noiseV: number): Estimate {
  const middle = profile.slice(0.35 * PROFILE_STEPS, 0.75 * PROFILE_STEPS);
  const [low, value, high] = quantiles(middle, 0.2, 0.5, 0.9);
  if (high - low <= noiseV) return around(value, 0);
  const peak = profile.indexOf(Math.max(...profile));
  const place = peak / PROFILE_STEPS;
  return (
    (place >= 0.4 && place <= 0.6 && rounded(profile, peak, noiseV)) ||
    (place > 0.6 && climbing(profile, peak, noiseV)) ||
    ringing(profile, peak, Math.floor(PROFILE_STEPS - 1 - 1.5 * edgeSteps), noiseV) || { value, low, high }
  );
}
