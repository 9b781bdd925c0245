// GOST R 53540-2009 Tables 3, 4 and 7: what the picture shows of levels, blanking and delay.
// Each needs a picture that exercises it, and only the user can say that a picture does.

import { type Check, judge, notMeasured, type Reading, type Rule, undecided, worst } from '../core/check.ts';
import { withGainError } from '../core/instrument.ts';
import {
  around,
  deviation,
  type Estimate,
  extent,
  mean,
  meanUncertainty,
  median,
  noisePeak,
  spread,
} from '../core/statistics.ts';
import { between, endS, smooth, voltsAt } from '../core/trace.ts';
import { BACK_T, FRONT_T, LINE_T, PULSE_T } from './line.ts';
import { type Component, crossingTimeS } from './pulses.ts';
import { type AnalogSignal, NO_SYNC } from './signal.ts';

/** A level counts once it has lasted this long, which leaves out overshoot. */
const HELD_T = 40;
/** What stands this far from blanking is picture. */
const PICTURE_V = 0.05;
const SMALLEST_STEP_V = 0.06;
const LINES_FOR_DELAY = 100;

interface PictureLine {
  zeroS: number;
  blankingV: number;
  /** When the next sync starts, which in line 313 is at the half line. */
  nextS: number;
}

/** The lines outside the field sync. */
function linesOf({ syncs, luma }: AnalogSignal, component: Component): PictureLine[] {
  return syncs.flatMap(({ broad }, index) => {
    const zeroS = luma.pulses[index].timesS[1];
    const nextS = syncs[index + 1]?.fallS ?? Infinity;
    return broad || Number.isNaN(zeroS) ? [] : { zeroS, blankingV: component.pulses[index].blankingV, nextS };
  });
}

/** The furthest that a component holds from blanking in the direction `sign`, scaled up to 100%. */
function peak(signal: AnalogSignal, component: Component, rule: Rule, sign: number, share: number | undefined): Check {
  const { sampleS } = signal;
  const held = smooth(component.trace, HELD_T * sampleS);
  const peaksV = linesOf(signal, component).flatMap(({ zeroS, blankingV, nextS }) => {
    const toS = Math.min(zeroS + (LINE_T - FRONT_T) * sampleS, nextS - HELD_T * sampleS);
    const values = between(held, zeroS + BACK_T * sampleS, toS);
    return values.length ? sign * (extent(values)[sign > 0 ? 1 : 0] - blankingV) : [];
  });
  if (peaksV.length === 0) return undecided(rule, NO_SYNC);
  const sigmaV = component.noiseV / 3;
  const highestV = extent(peaksV)[1];
  const alikeV = peaksV.filter((volts) => volts >= highestV - 2 * noisePeak(peaksV.length) * sigmaV);
  const errorV = sigmaV + meanUncertainty(sigmaV, alikeV.length) + 2 * component.levelErrorV;
  const reading = withGainError(around(median(alikeV) / (share ?? 1), errorV / (share ?? 1)), signal.instrument);
  const lowestV = rule.limit.min ?? 0;
  const unknown = share === undefined && reading.value < lowestV;
  if (unknown && reading.value < 0.8 * lowestV) {
    return notMeasured(rule, 'the picture does not reach full level; send bars and name them (--picture)');
  }
  const ambiguous = unknown && 'either the gain is low or the picture does not reach full level; name it (--picture)';
  return judge(rule, { ...reading, unusable: signal.unreadable || component.clipped || ambiguous });
}

const SHARES = { bars100: 1, bars75: 0.75, white: 1 };

export function whiteLevel(signal: AnalogSignal): Check {
  const { picture } = signal.setup;
  return peak(signal, signal.luma, signal.rules.white, 1, picture && SHARES[picture]);
}

export function colourDifferenceLevel(signal: AnalogSignal, component: Component): Check {
  const { picture } = signal.setup;
  const rule = signal.rules.colourDifference;
  if (picture === 'white') return notMeasured(rule, 'a white picture has no colour');
  return worst([1, -1].map((sign) => peak(signal, component, rule, sign, picture && SHARES[picture])));
}

/** How far from 0H, forwards if `way` is 1 and backwards if -1, luma is half way to the picture's level there. */
function pictureEdge(signal: AnalogSignal, { zeroS, blankingV }: PictureLine, way: number): Estimate | undefined {
  const { sampleS, luma } = signal;
  const { trace } = luma;
  const timeS = (distanceT: number): number => zeroS + way * distanceT * sampleS;
  const farthestT = (way > 0 ? BACK_T : FRONT_T) + 24;
  if (timeS(farthestT + 12) < trace.startS || timeS(farthestT + 12) > endS(trace)) return undefined;
  const above = (distanceT: number): number => voltsAt(trace, timeS(distanceT)) - blankingV;
  let firstT = PULSE_T + 16;
  while (firstT < farthestT && above(firstT) < Math.max(PICTURE_V, 6 * luma.noiseV)) firstT += 0.5;
  if (firstT >= farthestT) return undefined;
  const beyondV = Array.from({ length: 25 }, (_, step) => above(firstT + step / 2));
  const [lowV, highV] = extent(beyondV.slice(12));
  const flat = highV - lowV < 0.2 * highV + 4 * luma.noiseV && lowV > PICTURE_V;
  const levelV = flat ? mean(beyondV.slice(12)) : Math.max(...beyondV.slice(0, 6));
  const [fromS, toS] = extent([timeS(firstT - 8), timeS(firstT + (flat ? 6 : 3))]);
  const distanceS = way * (crossingTimeS(trace, fromS, toS, blankingV + levelV / 2, way) - zeroS);
  // Detail at the very edge of a picture has no one level to take half of.
  const errorS = (flat ? 0 : 1.5 * sampleS) + (12 * luma.noiseV * sampleS) / levelV + 2 * signal.edgeErrorS;
  return Number.isNaN(distanceS) ? undefined : around(distanceS, errorS);
}

/** The nearest that the picture comes to 0H on any line. */
function nearestEdge(signal: AnalogSignal, way: number): Estimate | undefined {
  const edges = linesOf(signal, signal.luma).flatMap((line) => pictureEdge(signal, line, way) ?? []);
  const nearestS = extent(edges.map((edge) => edge.high))[0];
  const alike = edges.filter((edge) => edge.low <= nearestS).sort((a, b) => a.value - b.value);
  return alike[alike.length >> 1];
}

export function blankingRows(signal: AnalogSignal): Check[] {
  const { rules, setup } = signal;
  const [front, back] = [nearestEdge(signal, -1), nearestEdge(signal, 1)];
  const whole = front &&
    back && { value: front.value + back.value, low: front.low + back.low, high: front.high + back.high };
  const row = (rule: Rule, reading: Reading | undefined, lit: boolean): Check => {
    if (signal.syncs.length === 0) return undecided(rule, NO_SYNC);
    if (!reading && lit) return undecided(rule, 'the picture that was named does not show at the edge of any line');
    if (!reading) return notMeasured(rule, 'the picture is black at that end of the line; send a white field');
    const ambiguous =
      !lit &&
      reading.value > (rule.limit.max ?? 0) &&
      'either blanking is long or the picture has a black border; name it (--picture)';
    return judge(rule, { ...reading, unusable: signal.unreadable || ambiguous, cannotPass: signal.blurred });
  };
  // Bars start with white and end with black.
  const white = setup.picture === 'white';
  return [
    row(rules.front, front, white),
    row(rules.back, back, setup.picture !== undefined),
    row(rules.blanking, whole, white),
  ];
}

/** When a component passes the middle of a clean step near a time, or NaN. */
function stepTimeS({ trace, noiseV }: Component, nearS: number, sampleS: number): number {
  const stretch = (fromT: number, toT: number): Component['trace']['values'] =>
    between(trace, nearS + fromT * sampleS, nearS + toT * sampleS);
  const [before, after] = [stretch(-32, -16), stretch(16, 32)];
  const stepV = mean(after) - mean(before);
  const clean =
    Math.abs(stepV) > SMALLEST_STEP_V &&
    Math.max(deviation(before), deviation(after)) < 0.015 * Math.abs(stepV) + 2 * noiseV;
  if (!clean) return Number.NaN;
  return crossingTimeS(trace, nearS - 12 * sampleS, nearS + 12 * sampleS, mean(before) + stepV / 2, Math.sign(stepV));
}

/** Compares the steps that luma and a colour difference take together, as between colour bars. */
export function pictureDelay(signal: AnalogSignal, component: Component): Check {
  const { sampleS, luma } = signal;
  const rule = signal.rules.pictureDelay;
  const byPlace = new Map<number, number[]>();
  for (const { zeroS } of spread(linesOf(signal, component), LINES_FOR_DELAY)) {
    for (let placeT = BACK_T + 48; placeT < LINE_T - FRONT_T - 48; placeT += 4) {
      const nearS = zeroS + placeT * sampleS;
      const lumaS = stepTimeS(luma, nearS, sampleS);
      if (!(Math.abs(lumaS - nearS) <= 3 * sampleS)) continue;
      const delayS = stepTimeS(component, lumaS, sampleS) - lumaS;
      const place = [placeT - 4, placeT + 4].find((neighbour) => byPlace.has(neighbour)) ?? placeT;
      if (Number.isFinite(delayS)) byPlace.set(place, [...(byPlace.get(place) ?? []), delayS]);
      placeT += 24;
    }
  }
  if (byPlace.size < 2) return notMeasured(rule, 'the picture has too few steps in both luma and colour; send bars');
  // Steps at one place repeat the picture's own error from line to line, so only different places are independent.
  const delaysS = [...byPlace.values()].map(mean);
  const errorS = meanUncertainty(deviation(delaysS), delaysS.length) + 2 * signal.edgeErrorS;
  return judge(rule, {
    ...around(mean(delaysS), errorS),
    widenedBy: 'steps that disagree, noise and sampling',
    unusable: signal.unreadable || luma.clipped || component.clipped,
    cannotPass: signal.blurred,
  });
}
