// A result in words, for the terminal and the page.

import { formatTable, printable } from '../../common/terminal.ts';
import { prefixOf, quantity } from '../../common/units.ts';
import type { Check } from './check.ts';
import type { ScopeResult } from './result.ts';

export interface Cells {
  value: string;
  uncertainty: string;
  limit: string;
  margin: string;
}

const SYMBOLS = { V: 'V', s: 's', Hz: 'Hz', ohm: 'Ω', count: '' } as const;

/** A frequency's limits and errors read best in parts per million of the nominal. */
function frequencyCells({ value, uncertainty, margin, limit: { min = 0, max = 0 } }: Check): Cells {
  const nominal = (min + max) / 2;
  const ppm = (hertz: number): string => `${((1e6 * hertz) / nominal).toFixed(1)} ppm`;
  return {
    value: value === null ? '' : quantity(value, 'Hz', 8),
    uncertainty: uncertainty === null ? '' : `±${ppm(uncertainty)}`,
    limit: `${quantity(nominal, 'Hz', 8)} ±${ppm(max - nominal).replace('.0', '')}`,
    margin: margin === null ? '' : ppm(margin),
  };
}

/** A row's numbers, all in the unit that suits its limit. */
export function cellsOf(check: Check): Cells {
  if (check.unit === 'Hz') return frequencyCells(check);
  const { value, uncertainty, bounds, margin, limit } = check;
  const largest = Math.max(Math.abs(limit.min ?? 0), Math.abs(limit.max ?? 0));
  const [prefix, size] = prefixOf(largest);
  const decimals = check.unit === 'count' ? 0 : Math.max(0, 3 - Math.floor(Math.log10(largest / size)));
  const bare = (number: number): string => (number / size).toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
  const withUnit = (text: string): string => `${text} ${prefix}${SYMBOLS[check.unit]}`.trim();
  const span = ({ min, max }: Check['limit']): string => {
    const [low, high] = [min, max].map((number) => Number(bare(number ?? 0)));
    if (min === undefined) return max === undefined ? '' : withUnit(`≤ ${high}`);
    if (max === undefined) return withUnit(`≥ ${low}`);
    return withUnit(min === -max ? `±${high}` : `${low} to ${high}`);
  };
  const error =
    uncertainty === null ? span(bounds ?? {}) : withUnit(`±${bare(Math.max(uncertainty, size / 10 ** decimals))}`);
  return {
    value: value === null ? '' : withUnit(bare(value)),
    uncertainty: check.unit === 'count' ? '' : error,
    limit: span(limit),
    margin: margin === null || check.unit === 'count' ? '' : withUnit(bare(margin)),
  };
}

export function describeRecord({ record }: ScopeResult): string {
  return `${quantity(record.duration, 's')} at ${quantity(1 / record.interval, 'S/s')}`;
}

export const PLACES = { driver: 'at the driver', receiver: 'at the receiver', analog: 'analogue form' } as const;

/** How far the overall verdict reaches. */
export function tally({ verdict, checks, notCovered, undecided, at }: ScopeResult): string {
  const count = (wanted: string): number => checks.filter((check) => check.verdict === wanted).length;
  const elsewhere = checks.filter((check) => check.otherEnd).length;
  const open = notCovered.length - elsewhere;
  const counts = `${count('pass')} checks pass, ${count('fail')} fail${open > 0 ? `, ${open} not covered` : ''}`;
  const held = undecided.length > 3 ? `${undecided.length} of them` : undecided.join(', ');
  return [
    counts,
    ...(verdict === 'inconclusive' ? [`held back by ${held}`] : []),
    ...(elsewhere > 0 ? [`${elsewhere} others belong to the ${at === 'driver' ? 'receiver' : 'driver'}`] : []),
  ].join('; ');
}

/** The rows that are not covered, with those that share a reason together. */
export function gaps({ notCovered }: ScopeResult): { ids: string; reason: string }[] {
  return [...new Set(notCovered.map((row) => row.reason))].map((reason) => {
    const ids = notCovered.filter((row) => row.reason === reason).map((row) => row.id);
    return { ids: ids.join(', '), reason };
  });
}

function section(heading: string, lines: string[]): string[] {
  return lines.length ? ['', `${heading}:`, ...lines.map((line) => `  ${printable(line)}`)] : [];
}

export function formatResult(result: ScopeResult): string {
  const rows = result.checks.map((check) => {
    const { value, uncertainty, limit, margin } = cellsOf(check);
    return [check.id, value || '-', uncertainty, limit, margin, check.verdict, check.on ?? ''];
  });
  return [
    `${result.format}, ${PLACES[result.at]}: ${describeRecord(result)}`,
    '',
    formatTable([['Check', 'Value', 'Uncertainty', 'Limit', 'Margin', 'Verdict', 'Worst on'], ...rows]),
    ...section('Notes', result.notes),
    ...section(
      'Likely mistakes',
      result.slips.map((slip) => slip.message),
    ),
    '',
    `Verdict: ${result.verdict.toUpperCase()} (${tally(result)})`,
    ...section(
      'Not covered',
      gaps(result).map(({ ids, reason }) => `${ids}: ${reason}`),
    ).slice(1),
  ].join('\n');
}
