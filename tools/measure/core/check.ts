// One row of a report, and the rules by which rows and the whole capture get their verdicts.

import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/terminal.ts';
import type { Verdict } from '../../report/index.ts';
import type { Estimate } from './statistics.ts';

export type Unit = 'V' | 's' | 'Hz' | 'ohm' | 'count';

export interface Limit {
  min?: number;
  max?: number;
}

/** What the standard asks. */
export interface Rule {
  id: string;
  title: string;
  source: string;
  unit: Unit;
  limit: Limit;
}

/** What the capture shows. */
export interface Reading extends Estimate {
  /** The pair or channel that it was read on. */
  on?: string;
  /** Why the bounds are as wide as they are, for when they straddle a limit. */
  widenedBy?: string;
  /** Why the reading supports no verdict at all. */
  unusable?: string | false;
  /** Why it can show a fault but not the absence of one. */
  cannotPass?: string | false;
  /** Why no capture of this kind could pass the row, however good the signal. */
  outOfReach?: string | false;
}

export interface Check extends Rule {
  value: number | null;
  /** The distance from the value to the farther bound; null where there is no bound. */
  uncertainty: number | null;
  bounds: Limit | null;
  /** From the value to the nearer limit; negative outside it. */
  margin: number | null;
  verdict: Verdict;
  /** Given with `inconclusive` and `not-measured`. */
  reason?: string;
  /** Inconclusive, though nothing in the record points outside the limit. It does not hold back the overall verdict. */
  outOfReach?: true;
  /** Not measured, because it belongs to the other end of the cable. */
  otherEnd?: true;
  on?: string;
  /** Where several pairs or channels were read, each one's result. The row itself is the worst of them. */
  each?: Pick<Check, 'on' | 'value' | 'uncertainty' | 'margin' | 'verdict'>[];
}

export interface Slip {
  id: string;
  message: string;
}

export interface Outcome {
  verdict: Exclude<Verdict, 'not-measured'>;
  checks: Check[];
  /** Every row that has neither passed nor failed. */
  notCovered: { id: string; reason: string }[];
  /** The ids of those among them that stand in the way of a pass. */
  undecided: string[];
}

export function within(nominal: number, tolerance: number): Required<Limit> {
  return { min: nominal - tolerance, max: nominal + tolerance };
}

export function marginOf({ min = -Infinity, max = Infinity }: Limit, value: number): number {
  return Math.min(value - min, max - value);
}

export function isInside(limit: Limit, { low, high }: Estimate): boolean {
  return marginOf(limit, low) >= 0 && marginOf(limit, high) >= 0;
}

function unread(rule: Rule, verdict: Verdict, reason: string): Check {
  return { ...rule, value: null, uncertainty: null, bounds: null, margin: null, verdict, reason };
}

export function notMeasured(rule: Rule, reason: string): Check {
  return unread(rule, 'not-measured', reason);
}

/** The capture was meant to hold the quantity, but no value can be had from it. */
export function undecided(rule: Rule, reason: string): Check {
  return unread(rule, 'inconclusive', reason);
}

function verdictOf(limit: Limit, reading: Reading): Pick<Check, 'verdict' | 'reason' | 'outOfReach'> {
  const inconclusive = (reason: string): Pick<Check, 'verdict' | 'reason'> => ({ verdict: 'inconclusive', reason });
  if (reading.unusable) return inconclusive(reading.unusable);
  if (reading.low > (limit.max ?? Infinity) || reading.high < (limit.min ?? -Infinity)) return { verdict: 'fail' };
  if (reading.cannotPass) return inconclusive(reading.cannotPass);
  if (reading.outOfReach) return { ...inconclusive(reading.outOfReach), outOfReach: true };
  if (isInside(limit, reading)) return { verdict: 'pass' };
  return inconclusive(`the limit lies within the uncertainty from ${reading.widenedBy ?? 'noise and sampling'}`);
}

export function judge(rule: Rule, reading: Reading): Check {
  const { value, low, high, on } = reading;
  if (!Number.isFinite(value)) return undecided(rule, reading.unusable || 'the record gives no value');
  const uncertainty = Math.max(value - low, high - value);
  return {
    ...rule,
    value,
    uncertainty: Number.isFinite(uncertainty) && !reading.unusable ? uncertainty : null,
    bounds: reading.unusable ? null : { ...(low > -Infinity && { min: low }), ...(high < Infinity && { max: high }) },
    margin: marginOf(rule.limit, value),
    ...verdictOf(rule.limit, reading),
    on,
  };
}

function severity(check: Check): number {
  return check.outOfReach ? 1.5 : ['not-measured', 'pass', 'inconclusive', 'fail'].indexOf(check.verdict);
}

/** The worst of several results for one rule. */
export function worst(checks: Check[]): Check {
  const room = (check: Check): number => check.margin ?? Number.MAX_VALUE;
  return checks.toSorted((a, b) => severity(b) - severity(a) || room(a) - room(b))[0];
}

/** One row for the same rule on several pairs or channels. */
export function across<T extends { name: string }>(parts: T[], read: (part: T) => Check): Check {
  const checks = parts.map((part) => ({ ...read(part), on: part.name }));
  const each = checks.map(({ on, value, uncertainty, margin, verdict }) => ({
    on,
    value,
    uncertainty,
    margin,
    verdict,
  }));
  const row = worst(checks);
  return { ...row, on: row.verdict === 'not-measured' ? undefined : row.on, ...(each.length > 1 && { each }) };
}

/**
 * `fail` if any row fails. Otherwise `inconclusive` if a row that this kind of capture can decide is undecided, or a
 * row in `required` has not passed. Otherwise `pass`, which says nothing of the rows that are not covered.
 */
export function conclude(checks: Check[], required: string[] = []): Outcome {
  const ids = checks.map((check) => check.id);
  const unknown = required.find((id) => !ids.includes(id));
  if (unknown !== undefined) {
    throw new InputError(`no check is named "${printable(unknown)}"; there are: ${ids.join(', ')}`);
  }
  const open = checks.filter((check) => check.verdict !== 'pass' && check.verdict !== 'fail');
  const notCovered = open.map(({ id, reason }) => ({ id, reason: reason ?? '' }));
  const blocks = (check: Check): boolean =>
    required.includes(check.id) || (check.verdict === 'inconclusive' && !check.outOfReach);
  const blocking = open.filter(blocks).map((check) => check.id);
  const failed = checks.some((check) => check.verdict === 'fail');
  const verdict = failed ? 'fail' : blocking.length || open.length === checks.length ? 'inconclusive' : 'pass';
  return { verdict, checks, notCovered, undecided: blocking };
}
