// What can be calculated about a circuit without simulating it.

import { formatTable } from '../../common/terminal.ts';
import { lineLevels } from './bias.ts';
import { ratingsOf } from './bom.ts';
import type { Netlist } from './netlist.ts';
import { checkRules, clockErrorPpm, type RuleResult } from './rules.ts';
import { type RailBudget, railBudgets } from './supplies.ts';
import { type Budget, timingBudgets } from './timing.ts';
import { ratingText } from './units.ts';

export interface Review {
  basis: 'calculated';
  verdict: 'pass' | 'fail';
  rules: RuleResult[];
  timing: Budget[];
  supplies: RailBudget[];
  /** Lowest and highest, over every line and corner. */
  commonModeV: number[];
  amplitudeV: number[];
  clockErrorPpm: number;
  unconfirmed: { part: string; rating: string }[];
}

function extremes(values: number[]): number[] {
  return [Math.min(...values), Math.max(...values)];
}

export function reviewDesign(netlist: Netlist): Review {
  const rules = checkRules(netlist);
  const levels = lineLevels(netlist);
  const parts = [...new Set(netlist.circuit.components.map(({ part }) => part))];
  return {
    basis: 'calculated',
    verdict: rules.some(({ faults }) => faults.length > 0) ? 'fail' : 'pass',
    rules,
    timing: timingBudgets(netlist),
    supplies: railBudgets(netlist),
    commonModeV: extremes(levels.map((level) => level.commonModeV)),
    amplitudeV: extremes(levels.map((level) => level.amplitudeV)),
    clockErrorPpm: clockErrorPpm(netlist),
    unconfirmed: parts.flatMap((part) =>
      ratingsOf(part)
        .filter(({ source }) => source === 'unconfirmed')
        .map((rating) => ({ part: part.name, rating: ratingText(rating) })),
    ),
  };
}

function timingTable(budgets: Budget[]): string {
  const clocksHz = [...new Set(budgets.map(({ clockHz }) => clockHz))];
  const nanoseconds = (seconds: number): string => (seconds * 1e9).toFixed(3).padStart(6);
  const rows = [...new Set(budgets.map(({ id }) => id))].flatMap((id) => {
    const rates = budgets.filter((budget) => budget.id === id);
    const allowed = rates.map(
      ({ allowedS, usedS }) => `${nanoseconds(allowedS)} ${usedS > allowedS ? 'OVER' : 'closes'}`,
    );
    const terms = rates[0].terms.map(({ label, seconds, source }) => [
      `  ${label}${source === 'unconfirmed' ? ' (unconfirmed)' : ''}`,
      nanoseconds(seconds),
    ]);
    return [[id, nanoseconds(rates[0].usedS), ...allowed], ...terms];
  });
  return formatTable([['Timing, ns', 'Worst', ...clocksHz.map((hz) => `At ${hz / 1e6} MHz`)], ...rows]);
}

export function reviewText(review: Review): string {
  const rules = review.rules.map(({ id, faults }) => [id, faults.length > 0 ? `FAIL: ${faults.join('; ')}` : 'pass']);
  const supplies = review.supplies.map(({ rail, partsA, outputsA, availableA }) => [
    rail,
    ...[partsA, outputsA, partsA + outputsA, availableA].map((amps) => amps.toFixed(2)),
  ]);
  const span = (volts: number[]): string => volts.map((value) => `${value.toFixed(2)} V`).join(' to ');
  return [
    formatTable([['Rule', 'Result'], ...rules]),
    timingTable(review.timing),
    formatTable([['Supply, A', 'Parts', 'Outputs', 'Total', 'Available'], ...supplies]),
    formatTable([
      ['Common mode', span(review.commonModeV)],
      ['Amplitude', span(review.amplitudeV)],
      ['Clock error', `±${review.clockErrorPpm} ppm`],
    ]),
    `Calculated, not measured. ${review.unconfirmed.length} ratings are unconfirmed: the bill of materials lists them.`,
  ].join('\n\n');
}
