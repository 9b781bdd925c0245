// GOST R 53540-2009 Tables 13 and 14: voltages, edge times and impedances.

import { lineClocks } from '../../../board/signal/formats.ts';
import { quantity } from '../../common/units.ts';
import { type Check, isInside, judge, notMeasured, type Reading, type Rule, undecided, worst } from '../core/check.ts';
import { bridged, tooFewSamples, withGainError, withSlowing } from '../core/instrument.ts';
import { COMMON_MODE_V, LOAD_OHMS } from '../core/rules.ts';
import {
  deviation,
  type Estimate,
  extent,
  magnitude,
  mean,
  meanUncertainty,
  noisePeak,
  widen,
} from '../core/statistics.ts';
import { durationS, smooth } from '../core/trace.ts';
import { type Bus, misshapen, noEdges, tooShort, unreadable } from './bus.ts';
import { commonModeLevel, looksSingleEnded, measurePair, type Pair, residualSwing } from './pair.ts';

const NEEDS_LEGS = 'a differential probe hides the common mode; probe both legs';
/** An oscilloscope's own 20-80% time multiplied by its bandwidth: 0.22 for a Gaussian response, 0.3 for a flat one. */
const OWN_EDGE = 0.3;
const MAINS_PERIOD_S = 0.02;

function acCoupled(pair: Pair): string | false {
  const leg = pair.probed.find((trace) => trace.stated?.coupling === 'AC');
  return leg !== undefined && `the file says that ${leg.name} is AC coupled`;
}

function commonModeFault(pair: Pair): string | false {
  return acCoupled(pair) || pair.clipped || bridged(pair.probed);
}

export function commonMode(bus: Bus, pair: Pair): Check {
  if (!pair.common) return notMeasured(bus.rules.commonMode, NEEDS_LEGS);
  const level = withGainError(commonModeLevel(pair, pair.common), bus.instrument);
  return judge(bus.rules.commonMode, { ...level, unusable: commonModeFault(pair) });
}

export function interference(bus: Bus, pair: Pair): Check {
  const { common } = pair;
  const rule = bus.rules.interference;
  if (!common) return notMeasured(rule, NEEDS_LEGS);
  const lineS = lineClocks(bus.setup.format) * bus.periodS;
  const referenceV = bus.setup.driverCommonModeV ?? COMMON_MODE_V;
  const level = withGainError(commonModeLevel(pair, common), bus.instrument);
  // The band ends at the line rate. A mean over 0.1 line keeps all of it; one over 0.44 line is 3 dB down there.
  const [wide, narrow] = [0.1, 0.44].map((lines) => extent(smooth(common, lines * lineS).values));
  const sides = [0, 1].map((side) => {
    const [value, filtered] = [wide[side] - referenceV, narrow[side] - referenceV];
    const seen = { value, low: Math.min(value, filtered), high: Math.max(value, filtered) };
    const reading = widen(seen, level.high - level.value);
    const partial = durationS(common) < MAINS_PERIOD_S && isInside(rule.limit, reading);
    return judge(rule, {
      ...reading,
      widenedBy: 'noise, and interference above the line rate',
      unusable: commonModeFault(pair),
      outOfReach:
        partial && `inside the limit over ${quantity(durationS(common), 's')}, but mains hum takes a record of 20 ms`,
    });
  });
  return worst(sides);
}

function amplitudeOf(bus: Bus, pair: Pair): Reading | undefined {
  if (!pair.swing) return undefined;
  const amplitude = withGainError(pair.swing.amplitude, bus.instrument);
  // Clipping, slow sampling and low bandwidth can each hide some of a swing, but add none.
  const hidden = pair.clipped || misshapen(bus, pair);
  return {
    ...amplitude,
    high: hidden ? Infinity : amplitude.high,
    widenedBy: 'noise, and levels that do not settle',
    unusable: bridged(pair.probed),
    cannotPass: hidden || (looksSingleEnded(pair) && `${pair.name} is not the voltage across a pair`),
  };
}

/** Table 13's amplitude, or Table 14's input level. */
export function amplitude(bus: Bus, pair: Pair, rule: Rule): Check {
  const reading = amplitudeOf(bus, pair);
  if (reading) return judge(rule, reading);
  // Data may rest, but a clock that stands still in a record that would show it is dead.
  if (pair !== bus.clockPair) return notMeasured(rule, noEdges(bus, pair));
  const unusable = misshapen(bus, pair) || tooShort(bus) || pair.clipped;
  return judge(rule, { ...residualSwing(pair), unusable, cannotPass: noEdges(bus, pair) });
}

function edgeTime(bus: Bus, pair: Pair, rising: boolean): Reading | undefined {
  const { swing, intervalS } = pair;
  const timesS = swing?.edges.flatMap((edge) => (edge.rising === rising ? edge.durationS : [])) ?? [];
  if (!swing || timesS.length === 0) return undefined;
  const value = mean(timesS);
  // The ends of an edge are flatter than its middle, so noise moves them more.
  const sigmaS = 3 * swing.edgeNoiseS;
  const errorS = meanUncertainty(timesS.length < 4 ? sigmaS : deviation(timesS), timesS.length);
  // The 20% and 80% points move with the amplitude, and the time between them by up to half as much again.
  const stretch = (amplitudeV: number): number => value * (1 + 1.5 * (amplitudeV / swing.amplitude.value - 1));
  const slowestS = extent(timesS)[1] - noisePeak(timesS.length) * sigmaS - 4 * swing.edgeErrorS;
  const seen = { value, low: stretch(swing.amplitude.low), high: Math.max(stretch(swing.amplitude.high), slowestS) };
  const reading = withSlowing(widen(seen, errorS), intervalS, bus.bandwidthHz ? OWN_EDGE / bus.bandwidthHz : 0);
  const limitS = bus.rules.rise.limit.max ?? 0;
  return {
    ...reading,
    high: pair.clipped ? Infinity : reading.high,
    widenedBy: `${bus.bandwidthHz ? 'bandwidth, ' : ''}sample rate, noise and unequal edges`,
    unusable: (unreadable(bus, pair) && tooFewSamples(intervalS, limitS / 3)) || bridged(pair.probed),
    cannotPass: pair.clipped || tooFewSamples(intervalS, limitS / 3) || misshapen(bus, pair),
  };
}

function withoutEdges(bus: Bus, pair: Pair, rule: Rule): Check {
  return (pair === bus.clockPair ? undecided : notMeasured)(rule, noEdges(bus, pair));
}

export function transition(bus: Bus, pair: Pair, rising: boolean): Check {
  const rule = rising ? bus.rules.rise : bus.rules.fall;
  const reading = edgeTime(bus, pair, rising);
  return reading ? judge(rule, reading) : withoutEdges(bus, pair, rule);
}

export function riseFallDifference(bus: Bus, pair: Pair): Check {
  const rule = bus.rules.riseFallDifference;
  const [rise, fall] = [edgeTime(bus, pair, true), edgeTime(bus, pair, false)];
  if (!rise || !fall) return withoutEdges(bus, pair, rule);
  const difference = magnitude({
    value: rise.value - fall.value,
    low: rise.low - fall.high,
    high: rise.high - fall.low,
  });
  return judge(rule, { ...rise, ...difference, unusable: rise.unusable || pair.clipped });
}

/** Bounds on a function that moves one way with each of two amplitudes. */
function impedance(first: Estimate, second: Estimate, ohms: (firstV: number, secondV: number) => number): Estimate {
  const corners = [first.low, first.high].flatMap((a) => [second.low, second.high].map((b) => ohms(a, b)));
  return { value: ohms(first.value, second.value), low: Math.min(...corners), high: Math.max(...corners) };
}

export function outputImpedance(bus: Bus): Check {
  const rule = bus.rules.outputImpedance;
  const { secondLoad } = bus.setup;
  if (!secondLoad) return notMeasured(rule, 'it takes a second capture at another load (--second-load)');
  // One instrument took both captures, so its gain error cancels.
  const exact = { ...bus, instrument: {} };
  const secondPair = measurePair(secondLoad.clock, bus.periodS);
  const [first, second] = [amplitudeOf(exact, bus.clockPair), amplitudeOf(exact, secondPair)];
  if (!first || !second) return undecided(rule, noEdges(bus, first ? secondPair : bus.clockPair));
  const lighter = secondLoad.ohms > LOAD_OHMS ? 1 : -1;
  const reading = impedance(first, second, (firstV, secondV) => {
    const extraA = lighter * (firstV / LOAD_OHMS - secondV / secondLoad.ohms);
    return extraA > 0 ? (lighter * (secondV - firstV)) / extraA : Infinity;
  });
  const impossible = reading.high < 0 || reading.value === Infinity;
  return judge(rule, {
    ...reading,
    widenedBy: 'the two amplitudes; loads further apart would narrow it',
    unusable:
      first.cannotPass ||
      second.cannotPass ||
      (impossible && 'no resistance explains the two amplitudes; check which capture had which load'),
  });
}

export function inputImpedance(bus: Bus): Check {
  const rule = bus.rules.inputImpedance;
  const { source } = bus.setup;
  if (!source) return notMeasured(rule, 'it takes a known source (--source-volts and --source-ohms)');
  const loaded = amplitudeOf(bus, bus.clockPair);
  if (!loaded) return undecided(rule, noEdges(bus, bus.clockPair));
  // An open input would read as infinite, which JSON cannot hold; a megohm says the same.
  const ohms = (volts: number): number => Math.min(1e6, (source.ohms * volts) / Math.max(0, source.volts - volts));
  return judge(rule, {
    value: ohms(loaded.value),
    low: ohms(loaded.low),
    high: ohms(loaded.high),
    widenedBy: 'the amplitude',
    unusable: loaded.cannotPass || (loaded.low > 1.1 * source.volts && 'the amplitude is more than the source gives'),
  });
}
