export type Numbers = ArrayLike<number> & Iterable<number>;

export function mean(values: Numbers): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum / values.length;
}

export function deviation(values: Numbers): number {
  const centre = mean(values);
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += (values[index] - centre) ** 2;
  return Math.sqrt(sum / Math.max(1, values.length - 1));
}

export function extent(values: Numbers): [min: number, max: number] {
  let [min, max] = [Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    if (values[index] < min) min = values[index];
    if (values[index] > max) max = values[index];
  }
  return [min, max];
}

export function quantiles(values: Numbers, ...fractions: number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  return fractions.map((fraction) => {
    const position = fraction * (sorted.length - 1);
    const below = Math.floor(position);
    return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
  });
}

export function median(values: Numbers): number {
  return quantiles(values, 0.5)[0];
}

/** The standard deviation of Gaussian noise about zero, from sizes among which a minority are not noise. */
export function robustSigma(values: Numbers): number {
  return 1.4826 * median(Float64Array.from(values, Math.abs));
}

/** At most `count` of the indices below `length`, in order, on no regular grid that a periodic signal could lock to. */
export function spreadIndices(length: number, count: number): number[] {
  if (length <= count) return Array.from({ length }, (_, index) => index);
  const golden = (Math.sqrt(5) - 1) / 2;
  return Array.from({ length: count }, (_, index) => Math.floor(((index + ((index * golden) % 1)) * length) / count));
}

export function spread<T>(items: ArrayLike<T>, count: number): T[] {
  return spreadIndices(items.length, count).map((index) => items[index]);
}

export interface Line {
  slope: number;
  intercept: number;
  /** The standard error of the slope for each unit of independent noise in y. */
  slopeSensitivity: number;
}

export function fitLine(x: Numbers, y: Numbers): Line {
  const [meanX, meanY] = [mean(x), mean(y)];
  let [squares, products] = [0, 0];
  for (let index = 0; index < x.length; index++) {
    squares += (x[index] - meanX) ** 2;
    products += (x[index] - meanX) * (y[index] - meanY);
  }
  const slope = products / squares;
  return { slope, intercept: meanY - slope * meanX, slopeSensitivity: 1 / Math.sqrt(squares) };
}

/** A measured value, and the bounds between which the true one lies. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
}

export function around(value: number, uncertainty: number): Estimate {
  return { value, low: value - uncertainty, high: value + uncertainty };
}

export function widen({ value, low, high }: Estimate, uncertainty: number): Estimate {
  return { value, low: low - uncertainty, high: high + uncertainty };
}

export function magnitude({ value, low, high }: Estimate): Estimate {
  return { value: Math.abs(value), low: Math.max(0, low, -high), high: Math.max(high, -low) };
}

/** Bounds are this many standard deviations wide on each side. */
export const COVERAGE = 3;

/** The uncertainty of a mean. Few values say little about their own scatter, so their bound is wider. */
export function meanUncertainty(sigma: number, count: number): number {
  return (COVERAGE * (1 + 2 / count) * sigma) / Math.sqrt(count);
}

/** How many standard deviations the largest of `count` noise values stays below, in about 999 records of 1,000. */
export function noisePeak(count: number): number {
  return Math.sqrt(2 * Math.log(count) + 9);
}

/**
 * How far values reach from their mean once noise of `sigma` is taken out, if they crowd towards their ends as a sine's
 * do; otherwise Infinity. Noise leaves the fourth cumulant alone, and in a symmetric beta law that fixes the ends.
 */
function boundedReach(values: Numbers, sigma: number): number {
  const [centre, variance] = [mean(values), deviation(values) ** 2];
  const own = variance - sigma ** 2;
  const kurtosis = (mean(Float64Array.from(values, (value) => (value - centre) ** 4)) - 3 * variance ** 2) / own ** 2;
  return own > sigma ** 2 && kurtosis < -1 ? Math.sqrt(own * Math.max(1, -6 / kurtosis - 2)) : Infinity;
}

/**
 * The true least and greatest of values that each carry noise of `sigma`. Noise stretches the extremes that are seen,
 * so the scatter is shrunk by the share that noise explains; a lone outlier that noise cannot explain is kept.
 */
export function extremes(values: Numbers, sigma: number): [least: Estimate, greatest: Estimate] {
  const centre = mean(values);
  const scatter = deviation(values);
  const share = scatter > sigma ? Math.sqrt(1 - (sigma / scatter) ** 2) : 0;
  const [min, max] = extent(values);
  const reach = boundedReach(values, sigma);
  const outward = (seen: number): Estimate => {
    const low = Math.max(seen - noisePeak(values.length) * sigma, -meanUncertainty(sigma, values.length));
    const shrunk = Math.max(low, share * seen);
    return { value: Math.max(low, Math.min(shrunk, reach)), low, high: Math.max(seen, shrunk + COVERAGE * sigma) };
  };
  const [down, up] = [outward(centre - min), outward(max - centre)];
  return [
    { value: centre - down.value, low: centre - down.high, high: centre - down.low },
    { value: centre + up.value, low: centre + up.low, high: centre + up.high },
  ];
}

/** The index of the last of the ascending values that is at or before `value`; -1 if there is none. */
export function lastAtOrBefore(ascending: Numbers, value: number): number {
  let [below, above] = [-1, ascending.length];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (ascending[middle] <= value) below = middle;
    else above = middle;
  }
  return below;
}
