import { formatTable } from '../../common/terminal.ts';
import { quantity } from '../../common/units.ts';
import type { Check } from '../../measure/index.ts';
import type { CaseResult } from './loop.ts';
import type { CarrierSimulation } from './simulate.ts';

function valueText({ value, unit }: Check): string {
  if (value === null) return '-';
  return unit === 'count' ? String(value) : quantity(value, unit === 'ohm' ? 'Ω' : unit, unit === 'Hz' ? 7 : 3);
}

function caseRow({
  format,
  case: name,
  line,
  cable,
  expected,
  rows,
  bitsIntact,
  verdict,
  scope,
}: CaseResult): string[] {
  const outcomes = { pass: expected === 'pass' ? 'pass' : 'caught', fail: 'FAIL', inconclusive: 'INCONCLUSIVE' };
  const findings = scope.checks
    .filter((check) => check.verdict === 'fail' || (rows.includes(check.id) && check.verdict !== expected))
    .map((check) => `${check.id} ${valueText(check)}: ${check.verdict}`);
  if (expected === 'pass' && !bitsIntact) findings.unshift('wrong bits');
  return [format, name, line, `${cable} m`, outcomes[verdict], findings.join('; ')];
}

/** For each row of `scope`, the reading nearest its limit in any sound case. */
function worstRows(results: CaseResult[]): string[][] {
  const worst = new Map<string, { result: CaseResult; check: Check }>();
  for (const result of results.filter(({ expected }) => expected === 'pass')) {
    for (const check of result.scope.checks.filter(({ id }) => result.rows.includes(id))) {
      const key = `${result.format} ${check.id}`;
      const known = worst.get(key)?.check;
      if (!known || (check.margin ?? -Infinity) < (known.margin ?? -Infinity)) worst.set(key, { result, check });
    }
  }
  return [...worst.values()].map(({ result, check }) => [
    result.format,
    check.id,
    valueText(check),
    valueText({ ...check, value: check.margin }),
    result.case,
  ]);
}

export function simulationText({ cases: results, verdict, notCovered }: CarrierSimulation): string {
  const worst = worstRows(results);
  return [
    formatTable([['Format', 'Case', 'Line', 'Cable', 'Result', 'Findings'], ...results.map(caseRow)]),
    ...(worst.length > 0 ? [formatTable([['Format', 'Check', 'Worst', 'Margin', 'Case'], ...worst])] : []),
    `Verdict: ${verdict.toUpperCase()} (simulated, from models with unconfirmed ratings)
Not covered: ${notCovered.join(', ')}`,
  ].join('\n\n');
}
