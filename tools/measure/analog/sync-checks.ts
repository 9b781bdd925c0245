// GOST R 53540-2009 Tables 3 and 4: the line sync.

import { type Check, judge, notMeasured, type Reading, type Rule, undecided, worst } from '../core/check.ts';
import { fitClock } from '../core/clock.ts';
import { againstTimebase, withGainError, withSlowing } from '../core/instrument.ts';
import {
  around,
  type Estimate,
  extremes,
  mean,
  meanUncertainty,
  median,
  robustSigma,
  widen,
} from '../core/statistics.ts';
import { durationS } from '../core/trace.ts';
import { LINE_T } from './line.ts';
import type { Component, Pulse } from './pulses.ts';
import { type AnalogSignal, edgeNoiseS, NO_SYNC } from './signal.ts';

/** An oscilloscope's own 10-90% time multiplied by its bandwidth, for a flat response. */
const OWN_EDGE = 0.45;

/** Judges the mean over the lines, and any line that noise cannot explain. */
function judgeLines(rule: Rule, all: number[], leastSigma: number, finish: (estimate: Estimate) => Reading): Check {
  const values = all.filter(Number.isFinite);
  if (values.length === 0) return undecided(rule, all.length ? 'a sync pulse is missing' : NO_SYNC);
  const [centre, typical] = [mean(values), median(values)];
  const sigma = Math.max(leastSigma, robustSigma(values.map((value) => value - typical)));
  const [least, greatest] = extremes(values, sigma);
  const outliers = [least, greatest].filter(({ low, high }) => low > centre + sigma || high < centre - sigma);
  const estimates = [around(centre, meanUncertainty(sigma, values.length)), ...outliers];
  return worst(estimates.map((estimate) => judge(rule, finish(estimate))));
}

export function level(signal: AnalogSignal, component: Component, rule: Rule, pick: (pulse: Pulse) => number): Check {
  const absolute = rule === signal.rules.blankingLevel;
  const coupled =
    absolute && component.trace.stated?.coupling === 'AC' && `the file says that ${component.name} is AC coupled`;
  return judgeLines(rule, component.pulses.map(pick), component.noiseV / 3, (estimate) => ({
    ...withGainError(widen(estimate, (absolute ? 1 : 2) * component.levelErrorV), signal.instrument),
    widenedBy: "noise and the converter's step",
    unusable: signal.unreadable || coupled || (!absolute && component.clipped),
  }));
}

function timeDoubts(signal: AnalogSignal, component: Component): Partial<Reading> {
  return { unusable: signal.unreadable || component.clipped, cannotPass: signal.blurred };
}

/** The pulse that starts at edge 0 is the negative one; at edge 1, the positive. */
export function width(signal: AnalogSignal, component: Component, rule: Rule, edge: number): Check {
  const widthsS = component.pulses.map(({ timesS }) => timesS[edge + 1] - timesS[edge]);
  return judgeLines(rule, widthsS, edgeNoiseS(signal, component), (estimate) => ({
    ...widen(estimate, 2 * signal.edgeErrorS),
    ...timeDoubts(signal, component),
  }));
}

export function edges(signal: AnalogSignal, component: Component): Check {
  const ownEdgeS = signal.bandwidthHz ? OWN_EDGE / signal.bandwidthHz : 0;
  const blurS = Math.max(component.trace.intervalS, signal.sampleS / 3);
  const checks = [0, 1, 2].map((edge) => {
    const timesS = component.pulses.map((pulse) => pulse.edgesS[edge]);
    return judgeLines(signal.rules.edge, timesS, 2 * edgeNoiseS(signal, component), (estimate) => ({
      ...withSlowing(estimate, blurS, ownEdgeS),
      widenedBy: `${ownEdgeS ? 'bandwidth, ' : ''}sample rate and noise`,
      ...timeDoubts(signal, component),
    }));
  });
  return worst(checks);
}

/** Positive when the colour difference is late. */
export function delay(signal: AnalogSignal, component: Component): Check {
  const delaysS = component.pulses.map((pulse, index) => pulse.timesS[1] - signal.luma.pulses[index].timesS[1]);
  return judgeLines(signal.rules.delay, delaysS, edgeNoiseS(signal, component) / Math.SQRT2, (estimate) => ({
    ...widen(estimate, 2 * signal.edgeErrorS),
    ...timeDoubts(signal, component),
  }));
}

/** The 0H of each line, without the syncs at the half line that an interlaced field sync has. */
export function lineStartsS({ syncs, luma }: AnalogSignal): Float64Array {
  const found = syncs.map(({ broad }, index) => ({ broad, timeS: luma.pulses[index].timesS[1] }));
  const timed = found.filter(({ timeS }) => Number.isFinite(timeS));
  const plainS = timed.flatMap(({ broad, timeS }) => (broad ? [] : timeS));
  if (plainS.length < 2) return Float64Array.from(plainS);
  const lineS = median(plainS.slice(1).map((timeS, index) => timeS - plainS[index]));
  const onGrid = (timeS: number): boolean => Math.cos((2 * Math.PI * (timeS - plainS[0])) / lineS) > 0;
  return Float64Array.from(timed.flatMap(({ broad, timeS }) => (!broad || onGrid(timeS) ? timeS : [])));
}

export function lineRows(signal: AnalogSignal): Check[] {
  const { rules, luma, unreadable } = signal;
  const timing = { edgeNoiseS: edgeNoiseS(signal, luma) / 2, edgeErrorS: signal.edgeErrorS };
  const clock = fitClock(lineStartsS(signal), timing, luma.trace.intervalS, 0);
  if (clock) {
    const frequency = againstTimebase(rules.lineFrequency.limit, clock, luma.trace, signal.instrument);
    return [
      judge(rules.lineFrequency, { ...frequency, unusable: unreadable }),
      judge(rules.continuity, { ...around(clock.faults, 0), unusable: unreadable }),
    ];
  }
  // One format's line is four of another's, so fewer than five without a sync may only be a wrong --format.
  const lines = Math.floor(durationS(luma.trace) / (LINE_T * signal.sampleS));
  const reason = unreadable || 'the record holds fewer than two line syncs';
  const lost = signal.syncs.length === 0 && lines >= 5 && !unreadable;
  return [
    undecided(rules.lineFrequency, reason),
    lost ? judge(rules.continuity, around(lines, 0)) : undecided(rules.continuity, reason),
  ];
}

export function fieldSync({ rules }: AnalogSignal): Check {
  return notMeasured(rules.fieldSync, 'Figure 3 of the standard, which defines it, was not available');
}
