// The figures in the masthead. The live panel's script uses them too.
import { html } from '../../report/html.ts';
import type { Fact } from '../../report/parts.ts';
import type { Report, Signal } from '../receiver/types.ts';

export function total(report: Report, severity: 'error' | 'warning'): string {
  const counts = report.counts.filter((count) => count.severity === severity);
  return counts.reduce((sum, { count }) => sum + count, 0).toLocaleString('en');
}

export function signalFacts({ format, candidates, formatGiven, layout, white, wordBits }: Signal): Fact[] {
  const others = formatGiven ? [] : candidates.filter((name) => name !== format.name);
  const depth = wordBits === 8 ? ', top 8 bits' : '';
  const doubled = format.busBits === 10 && layout.trsWords === 8 ? ', doubled codes' : '';
  return [
    ['Format', html`${format.name}${others.length > 0 && html` <span class="muted">or ${others.join(', ')}</span>`}`],
    ['Bus', `${format.busBits}-bit, ${format.clockHz / 1e6} MHz${doubled}${depth}`],
    ['Levels', `${format.matrix.replace('bt', 'BT.')}, white ${white}`],
  ];
}
