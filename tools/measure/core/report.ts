import { quantity } from '../../common/units.ts';
import { badge, type Html, html, panel, renderPage, table } from '../../report/index.ts';
import type { Check } from './check.ts';
import type { ScopeResult } from './result.ts';
import { cellsOf, describeRecord, gaps, PLACES, tally } from './text.ts';

const LEADING_PLOTS = 2;

const STYLE = `
.panel > .body > ul { padding-left: 18px; }
.panel li + li { margin-top: 3px; }
.slip { color: var(--warn); }
.panel .aside { min-width: 0; overflow-wrap: anywhere; }
`;

function checkTable(checks: Check[]): Html {
  const numbers = ['Value', 'Uncertainty', 'Limit', 'Margin'].map((heading) => ({ heading, numeric: true as const }));
  const rows = checks.map((check) => {
    const { value, uncertainty, limit, margin } = cellsOf(check);
    const title = html`${check.title} <code class="muted">${check.id}</code>`;
    return [
      title,
      value,
      uncertainty,
      limit,
      margin,
      badge(check.verdict),
      check.on,
      html`<span class="muted">${check.source}</span>`,
    ];
  });
  return table(['Check', ...numbers, 'Verdict', 'Worst on', 'Source'], rows);
}

/** One page that needs nothing else: the verdict, the first plots, the checks and what they leave out, then the other plots. */
export function renderReport(title: string, result: ScopeResult, plots: Html[]): string {
  const uncovered = gaps(result).map(
    ({ ids, reason }) => html`<li><code>${ids}</code>: <span class="muted">${reason}</span></li>`,
  );
  const slips = result.slips.map(({ message }) => html`<li class="slip">${message}</li>`);
  const notes = result.notes.map((note) => html`<li class="muted">${note}</li>`);
  const { bandwidth } = result.record;
  return renderPage({
    title,
    verdict: html`${badge(result.verdict)}<span class="muted">${tally(result)}</span>`,
    facts: [
      ['Format', result.format],
      ['Probed', PLACES[result.at]],
      ['Record', describeRecord(result)],
      ['Bandwidth', bandwidth ? quantity(bandwidth, 'Hz') : 'not stated'],
    ],
    style: STYLE,
    body: html`<main class="panels">
${slips.length > 0 && panel('Likely mistakes', html`<ul>${slips}</ul>`, { wide: true })}
${plots.slice(0, LEADING_PLOTS)}
${panel('Checks', checkTable(result.checks), { wide: true })}
${panel('Not covered by the verdict', html`<ul>${uncovered}</ul>`)}
${panel('Notes', html`<ul>${notes}</ul>`)}
${plots.slice(LEADING_PLOTS)}
</main>`,
  });
}
