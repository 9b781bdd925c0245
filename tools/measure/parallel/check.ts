// Checks a capture of the parallel interface against GOST R 53540-2009 section 8.1.

import { across, type Check, conclude, notMeasured, type Rule } from '../core/check.ts';
import { assumptions } from '../core/instrument.ts';
import { recordOf, type ScopeResult } from '../core/result.ts';
import { type Bus, measureBus, type ParallelSetup } from './bus.ts';
import * as levels from './level-checks.ts';
import type { Pair } from './pair.ts';
import { findSlips } from './probing-mistakes.ts';
import * as timing from './timing-checks.ts';

function rows(bus: Bus): Check[] {
  const { rules, clockPair, dataPairs } = bus;
  const pairs = [clockPair, ...dataPairs];
  const only = (end: 'driver' | 'receiver', rule: Rule, read: () => Check): Check =>
    end === (bus.setup.at ?? 'driver')
      ? read()
      : { ...notMeasured(rule, `it is measured at the ${end} (--at ${end})`), otherEnd: true };
  const ofData = (rule: Rule, read: (bus: Bus, pair: Pair) => Check): Check =>
    dataPairs.length
      ? across(dataPairs, (pair) => read(bus, pair))
      : notMeasured(rule, 'no data pair was named (--data)');
  const ofPairs = (end: 'driver' | 'receiver', rule: Rule, read: (bus: Bus, pair: Pair, rule: Rule) => Check): Check =>
    only(end, rule, () => across(pairs, (pair) => read(bus, pair, rule)));
  return [
    ofPairs('driver', rules.commonMode, levels.commonMode),
    ofPairs('driver', rules.amplitude, levels.amplitude),
    ofPairs('driver', rules.rise, (_, pair) => levels.transition(bus, pair, true)),
    ofPairs('driver', rules.fall, (_, pair) => levels.transition(bus, pair, false)),
    ofPairs('driver', rules.riseFallDifference, levels.riseFallDifference),
    only('driver', rules.outputImpedance, () => levels.outputImpedance(bus)),
    timing.frequency(bus),
    timing.continuity(bus),
    timing.width(bus),
    timing.jitter(bus),
    only('driver', rules.dataTiming, () => ofData(rules.dataTiming, timing.dataTiming)),
    ofData(rules.eyeMask, timing.eyeMask),
    ofPairs('receiver', rules.inputLevel, levels.amplitude),
    ofPairs('receiver', rules.interference, levels.interference),
    only('receiver', rules.differentialDelay, () => ofData(rules.differentialDelay, timing.differentialDelay)),
    only('receiver', rules.inputImpedance, () => levels.inputImpedance(bus)),
  ];
}

export function judgeBus(bus: Bus): ScopeResult {
  const { format, at = 'driver', required } = bus.setup;
  const notes = assumptions(bus.instrument, bus.bandwidthHz);
  if (format.family !== 'gost') {
    notes.push(`${format.name} is outside GOST R 53540; that standard's limits are applied, scaled to its clock.`);
  }
  return {
    ...conclude(rows(bus), required),
    format: format.name,
    at,
    record: recordOf(bus.clockPair.difference, bus.bandwidthHz),
    slips: findSlips(bus),
    notes,
  };
}

export function checkParallel(setup: ParallelSetup): ScopeResult {
  return judgeBus(measureBus(setup));
}
