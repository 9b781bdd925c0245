// Mistakes in probing that explain an odd reading. They are named beside the verdict and never change it.

import { FORMATS } from '../../../board/signal/formats.ts';
import { quantity } from '../../common/units.ts';
import { marginOf, type Slip } from '../core/check.ts';
import { extent, mean } from '../core/statistics.ts';
import { type Bus, unreadable } from './bus.ts';
import { commonModeLevel, looksSingleEnded, type Pair } from './pair.ts';
import { setupTimesS } from './timing-checks.ts';

export function slip(id: string, message: string): Slip {
  return { id, message };
}

export function probeFactorSlip(name: string, factor: number): Slip {
  const size = factor > 1 ? 'too small' : 'too large';
  return slip(
    'probe-factor',
    `${name} reads ten times ${size}: check the 10x probe factor, or give --scale ${factor}.`,
  );
}

export function clippingSlip(clipped: string | false): Slip | undefined {
  return clipped ? slip('clipping', `${clipped}: raise the volts a division, or move the offset.`) : undefined;
}

function commonModeV(pair: Pair): number | undefined {
  return pair.common && commonModeLevel(pair, pair.common).value;
}

function probeFactor(bus: Bus, pair: Pair): Slip | undefined {
  const { amplitude, inputLevel, commonMode } = bus.rules;
  const { limit } = bus.setup.at === 'receiver' ? inputLevel : amplitude;
  const [swingV, levelV] = [pair.swing?.amplitude.value, commonModeV(pair)];
  if (swingV === undefined) return undefined;
  const fits = (factor: number): boolean =>
    marginOf(limit, swingV * factor) >= 0 &&
    (levelV === undefined || marginOf(commonMode.limit, levelV * factor) > -0.3);
  const factor = fits(1) ? undefined : [10, 0.1].find(fits);
  return factor === undefined ? undefined : probeFactorSlip(pair.name, factor);
}

function coupling(_: Bus, pair: Pair): Slip | undefined {
  const swingV = pair.swing?.amplitude.value ?? 0;
  const centred = pair.common && pair.probed.find((leg) => Math.abs(mean(leg.values)) < 0.1 * swingV);
  const leg = pair.probed.find((trace) => trace.stated?.coupling === 'AC') ?? centred;
  return leg && slip('ac-coupling', `${leg.name} has no DC level, as with AC coupling: set the input to DC.`);
}

function logicLevels(_: Bus, pair: Pair): Slip | undefined {
  const { swing, probed } = pair;
  if (!swing) return undefined;
  const legSwingV = swing.amplitude.value / probed.length;
  const centreV = commonModeV(pair) ?? (swing.highV + swing.lowV) / 2;
  if (legSwingV > 1.5 && Math.abs(centreV - legSwingV / 2) < 0.4) {
    return slip(
      'logic-levels',
      `${pair.name} swings like a ${legSwingV.toFixed(1)} V CMOS pin, not ECL: probe after the line driver.`,
    );
  }
  if (!looksSingleEnded(pair)) return undefined;
  return slip('one-leg', `${pair.name} does not swing about 0 V, so it looks like one leg: name both legs, as A,B.`);
}

function unequalLegs(_: Bus, pair: Pair): Slip | undefined {
  if (pair.probed.length < 2) return undefined;
  const [a, b] = pair.probed.map((leg) => extent(leg.values)).map(([minV, maxV]) => maxV - minV);
  if (!pair.swing || Math.max(a, b) < 3 * Math.min(a, b)) return undefined;
  return slip(
    'unequal-legs',
    `One leg of ${pair.name} swings far less than the other: check its contact and its probe factor.`,
  );
}

function swappedLegs(bus: Bus): Slip | undefined {
  const { clock, dataPairs } = bus;
  if (!clock || unreadable(bus, bus.clockPair, ...dataPairs)) return undefined;
  const setupsS = dataPairs.flatMap(({ swing }) => (swing ? setupTimesS(clock, swing) : []));
  const atRise = setupsS.filter((setupS) => Math.abs(setupS / clock.periodS - 0.5) > 0.4);
  if (atRise.length <= 0.8 * setupsS.length) return undefined;
  const message = 'Data changes as the clock rises, not as it falls';
  return slip('swapped-legs', `${message}: the legs of ${bus.clockPair.name} look swapped, or its probe is reversed.`);
}

function wrongFormat(bus: Bus): Slip | undefined {
  const { clock, setup } = bus;
  if (!clock || unreadable(bus, bus.clockPair)) return undefined;
  if (clock.faults > clock.cycles / 10) {
    return slip('not-a-clock', `${bus.clockPair.name} is not periodic: --clock may name a data pair.`);
  }
  const near = (clockHz: number): boolean => Math.abs(clockHz * clock.periodS - 1) < 0.01;
  const names = FORMATS.filter((format) => near(format.clockHz)).map((format) => format.name);
  if (near(setup.format.clockHz) || names.length === 0) return undefined;
  const measured = quantity(1 / clock.periodS, 'Hz', 5);
  return slip(
    'wrong-format',
    `The clock is ${measured}, so the format is not ${setup.format.name}; it could be ${names.join(', ')}.`,
  );
}

export function findSlips(bus: Bus): Slip[] {
  const ofPairs = [bus.clockPair, ...bus.dataPairs].flatMap((pair) => [
    ...[probeFactor, coupling, logicLevels, unequalLegs].map((find) => find(bus, pair)),
    clippingSlip(pair.clipped),
  ]);
  return [wrongFormat(bus), swappedLegs(bus), ...ofPairs].filter((found) => found !== undefined);
}
