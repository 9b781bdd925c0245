// GOST R 53540-2009 Table 6, Table 14 and Figure 11: the clock, and the data against it.

import { frameRateHz } from '../../../board/signal/formats.ts';
import { quantity } from '../../common/units.ts';
import { type Check, isInside, judge, type Rule, undecided, worst } from '../core/check.ts';
import type { Clock } from '../core/clock.ts';
import { againstTimebase, withGainError } from '../core/instrument.ts';
import { EYE_MASK } from '../core/rules.ts';
import { around, COVERAGE, extremes, lastAtOrBefore, noisePeak, widen } from '../core/statistics.ts';
import { endS, voltsAt } from '../core/trace.ts';
import { type Bus, misshapen, noEdges, tooShort, unreadable } from './bus.ts';
import { closestApproach } from './eye.ts';
import { looksSingleEnded, type Pair, type Swing } from './pair.ts';

/** Why timing cannot be read at all: clipping moves the half-way level, and with it every edge. */
function mistimed(bus: Bus, ...pairs: Pair[]): string | false {
  return misshapen(bus, ...pairs) || (pairs.find((pair) => pair.clipped)?.clipped ?? false);
}

function withClock(bus: Bus, rule: Rule, read: (clock: Clock, swing: Swing) => Check): Check {
  const { clock, clockPair } = bus;
  return clock && clockPair.swing ? read(clock, clockPair.swing) : undecided(rule, noEdges(bus, clockPair));
}

export function frequency(bus: Bus): Check {
  const rule = bus.rules.frequency;
  return withClock(bus, rule, (clock) =>
    judge(rule, {
      ...againstTimebase(rule.limit, clock, bus.clockPair.probed[0], bus.instrument),
      unusable: unreadable(bus, bus.clockPair),
      cannotPass: tooShort(bus),
    }),
  );
}

export function continuity(bus: Bus): Check {
  const rule = bus.rules.continuity;
  return withClock(bus, rule, ({ faults, risesS, periodS }) => {
    const { difference } = bus.clockPair;
    // A clock that starts late or stops early leaves no gap between edges. One edge may be cut off at either end.
    const idleS = [risesS[0] - difference.startS, endS(difference) - risesS[risesS.length - 1]];
    const unseen = idleS.reduce((sum, timeS) => sum + Math.max(0, Math.floor(timeS / periodS - 1)), 0);
    return judge(rule, {
      ...around(faults + unseen, 0),
      unusable: unreadable(bus, bus.clockPair),
      cannotPass: tooShort(bus),
    });
  });
}

/** Judges the worse of the two extremes of times that are each the difference of two edges. */
function judgeIntervals(bus: Bus, rule: Rule, timesS: number[], pairs: [Pair, Pair]): Check {
  const sigmaS = Math.hypot(...pairs.map((pair) => pair.swing?.edgeNoiseS ?? 0));
  const errorS = pairs.reduce((sum, pair) => sum + (pair.swing?.edgeErrorS ?? 0), 0);
  const doubts = { unusable: mistimed(bus, ...pairs), cannotPass: tooShort(bus) };
  return worst(extremes(timesS, sigmaS).map((extreme) => judge(rule, { ...widen(extreme, errorS), ...doubts })));
}

export function width(bus: Bus): Check {
  return withClock(bus, bus.rules.width, (_, { edges }) => {
    const highsS = edges.slice(1).flatMap((edge, index) => (edge.rising ? [] : edge.timeS - edges[index].timeS));
    return judgeIntervals(bus, bus.rules.width, highsS, [bus.clockPair, bus.clockPair]);
  });
}

export function jitter(bus: Bus): Check {
  const rule = bus.rules.jitter;
  if (!bus.clock || !bus.jitter) return undecided(rule, noEdges(bus, bus.clockPair));
  const { format, jitterHighPassHz } = bus.setup;
  const { peakToPeak, peak } = bus.jitter;
  const fieldS = 1 / (frameRateHz(format) * format.fields.length);
  const neededS = Math.min(fieldS, 1 / (jitterHighPassHz ?? 0));
  const covered = bus.clock.spanS >= 0.99 * neededS;
  // The limit is each side of the mean, so lopsided jitter counts double; but only a whole record knows the mean.
  const reading = {
    value: peakToPeak.value,
    low: covered ? Math.max(peakToPeak.low, 2 * peak.low) : peakToPeak.low,
    high: Math.max(peakToPeak.high, 2 * peak.high),
  };
  const band = jitterHighPassHz ? `down to ${quantity(jitterHighPassHz, 'Hz')}` : 'over a field';
  const shortfall = `inside the limit over ${quantity(bus.clock.spanS, 's')}, but jitter ${band} takes a record of ${quantity(neededS, 's')}`;
  return judge(rule, {
    ...reading,
    widenedBy: 'noise, sampling, and jitter that lies more to one side',
    unusable: misshapen(bus, bus.clockPair),
    cannotPass: tooShort(bus),
    outOfReach: !covered && isInside(rule.limit, reading) && shortfall,
  });
}

/** For each data edge, the time until the clock next rises. */
export function setupTimesS({ risesS }: Clock, swing: Swing): number[] {
  return swing.edges.flatMap(({ timeS }) => {
    const before = lastAtOrBefore(risesS, timeS);
    return before < 0 || before === risesS.length - 1 ? [] : risesS[before + 1] - timeS;
  });
}

function withData(bus: Bus, pair: Pair, rule: Rule, read: (clock: Clock, setupsS: number[]) => Check): Check {
  return withClock(bus, rule, (clock) => {
    const setupsS = pair.swing ? setupTimesS(clock, pair.swing) : [];
    return setupsS.length ? read(clock, setupsS) : undecided(rule, noEdges(bus, pair));
  });
}

export function dataTiming(bus: Bus, pair: Pair): Check {
  const rule = bus.rules.dataTiming;
  return withData(bus, pair, rule, (_, setupsS) => judgeIntervals(bus, rule, setupsS, [bus.clockPair, pair]));
}

/** Positive when the data is late. */
export function differentialDelay(bus: Bus, pair: Pair): Check {
  const rule = bus.rules.differentialDelay;
  return withData(bus, pair, rule, (clock, setupsS) => {
    const delaysS = setupsS.map((setupS) => clock.periodS / 2 - setupS);
    return judgeIntervals(bus, rule, delaysS, [bus.clockPair, pair]);
  });
}

/** The height of the tallest box of the mask's width, centred on 0 V and on each rising clock edge, that stays clear. */
export function eyeMask(bus: Bus, pair: Pair): Check {
  const rule = bus.rules.eyeMask;
  return withData(bus, pair, rule, ({ risesS }) => {
    const { difference, swing } = pair;
    const { clearV, timeS, points } = closestApproach(pair, risesS, EYE_MASK.widthPeriods * bus.periodS);
    // Where an edge is what comes nearest, an error in time is an error in volts.
    const blurS = (swing?.edgeErrorS ?? 0) + (bus.clockPair.swing?.edgeErrorS ?? 0);
    const blurV = Math.abs(voltsAt(difference, timeS + blurS) - voltsAt(difference, timeS - blurS)) / 2;
    const noiseV = swing?.noiseV ?? 0;
    const opening = (errorV: number): number => 2 * Math.max(0, clearV + errorV);
    const reading = {
      value: opening(0),
      low: opening(-blurV - noiseV / COVERAGE),
      high: opening(blurV + noisePeak(points) * noiseV),
    };
    return judge(rule, {
      ...withGainError(reading, bus.instrument),
      unusable:
        mistimed(bus, bus.clockPair, pair) ||
        (looksSingleEnded(pair) && `${pair.name} is not the voltage across a pair`),
      cannotPass: tooShort(bus),
    });
  });
}
