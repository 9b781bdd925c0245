// Checks a capture of Y', Pb and Pr against GOST R 53540-2009 section 5.

import { FORMATS } from '../../../board/signal/formats.ts';
import { across, type Check, conclude, notMeasured, type Rule, type Slip } from '../core/check.ts';
import { assumptions } from '../core/instrument.ts';
import { recordOf, type ScopeResult } from '../core/result.ts';
import { mean, median } from '../core/statistics.ts';
import { clippingSlip, probeFactorSlip, slip } from '../parallel/probing-mistakes.ts';
import { COMPONENTS, LINE_T, SYNC_MV } from './line.ts';
import { blankingRows, colourDifferenceLevel, pictureDelay, whiteLevel } from './picture-checks.ts';
import type { Component } from './pulses.ts';
import { type AnalogSetup, type AnalogSignal, measureAnalog, samplePeriodS } from './signal.ts';
import * as sync from './sync-checks.ts';

function rows(signal: AnalogSignal): Check[] {
  const { rules, luma, chroma } = signal;
  const all = [luma, ...chroma];
  const ofChroma = (rule: Rule, read: (signal: AnalogSignal, component: Component) => Check): Check =>
    chroma.length ? across(chroma, (part) => read(signal, part)) : notMeasured(rule, 'only Y was captured');
  return [
    ...sync.lineRows(signal),
    across(all, (part) => sync.level(signal, part, rules.negativeLevel, (pulse) => pulse.negativeV)),
    across(all, (part) => sync.level(signal, part, rules.positiveLevel, (pulse) => pulse.positiveV)),
    across(all, (part) => sync.width(signal, part, rules.negativeWidth, 0)),
    across(all, (part) => sync.width(signal, part, rules.positiveWidth, 1)),
    across(all, (part) => sync.edges(signal, part)),
    across(all, (part) => sync.level(signal, part, rules.blankingLevel, (pulse) => pulse.blankingV)),
    whiteLevel(signal),
    ofChroma(rules.colourDifference, colourDifferenceLevel),
    ...blankingRows(signal),
    ofChroma(rules.delay, sync.delay),
    ofChroma(rules.pictureDelay, pictureDelay),
    sync.fieldSync(signal),
  ];
}

function gainSlip({ name, pulses }: Component): Slip | undefined {
  const gain = mean(pulses.map((pulse) => pulse.positiveV - pulse.negativeV)) / ((2 * SYNC_MV) / 1000);
  const near = (expected: number): boolean => Math.abs(gain / expected - 1) < 0.1;
  if (near(10) || near(0.1)) return probeFactorSlip(name, near(10) ? 0.1 : 10);
  if (near(2)) return slip('termination', `${name} reads double, as with no load: terminate it in 75 Ω.`);
  if (near(2 / 3)) return slip('termination', `${name} reads two thirds, as with two 75 Ω loads: remove one.`);
  if (near(0.8)) return slip('termination', `${name} reads four fifths, as with a 50 Ω input: terminate it in 75 Ω.`);
  return undefined;
}

function couplingSlip({ name, trace, pulses }: Component): Slip | undefined {
  const blankingV = mean(pulses.map((pulse) => pulse.blankingV));
  const centred = blankingV < -0.03 && Math.abs(mean(trace.values)) < -blankingV / 4;
  if (!centred && trace.stated?.coupling !== 'AC') return undefined;
  return slip('ac-coupling', `${name} averages 0 V, as with AC coupling: set the input to DC.`);
}

function formatSlip(signal: AnalogSignal): Slip | undefined {
  const startsS = sync.lineStartsS(signal);
  const sampleS = median(startsS.slice(1).map((timeS, index) => timeS - startsS[index])) / LINE_T;
  const fitting = FORMATS.filter(
    (format) => format.family === 'gost' && Math.abs(samplePeriodS(format) / sampleS - 1) < 0.01,
  );
  const names = fitting.map((format) => format.name);
  const { name } = signal.setup.format;
  if (names.length === 0 || names.includes(name)) return undefined;
  return slip('wrong-format', `The line is not that of ${name}; the format could be ${names.join(', ')}.`);
}

export function judgeAnalog(signal: AnalogSignal): ScopeResult {
  const { format, components, required } = signal.setup;
  const ofComponents = [signal.luma, ...signal.chroma].flatMap((part) => [
    gainSlip(part),
    couplingSlip(part),
    clippingSlip(part.clipped),
  ]);
  const roles = components.map((trace, index) => `${trace.name} as ${COMPONENTS[index]}`);
  return {
    ...conclude(rows(signal), required),
    format: format.name,
    at: 'analog',
    record: recordOf(components[0], signal.bandwidthHz),
    slips: [formatSlip(signal), ...ofComponents].filter((found) => found !== undefined),
    notes: [`Read ${roles.join(', ')}.`, ...assumptions(signal.instrument, signal.bandwidthHz)],
  };
}

export function checkAnalog(setup: AnalogSetup): ScopeResult {
  return judgeAnalog(measureAnalog(setup));
}
