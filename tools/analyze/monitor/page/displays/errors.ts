import { type Html, html } from '../../../../report/html.ts';
import type { LoggedFinding, MonitorData } from '../../model.ts';
import type { Display } from '../display.ts';
import { button, element, onRowClick } from '../dom.ts';
import type { Monitor } from '../monitor.ts';

function log(findings: LoggedFinding[]): Html {
  const rows = findings.map(
    ({ frame, line, word, code, severity, message }, index) => html`<tr data-row="${index}">
${[frame, line, word].map((value) => html`<td class="numeric">${value}</td>`)}
<td class="tight ${severity}">${severity === 'error' ? '✕' : '△'} ${code}</td><td class="message">${message}</td></tr>`,
  );
  const places = ['Frame', 'Line', 'Word'].map((heading) => html`<th class="numeric">${heading}</th>`);
  return html`<table role="grid"><thead><tr>${places}<th>Check</th><th>Finding</th></tr></thead><tbody>${rows}</tbody></table>`;
}

/** The total of each check, which is all that tells of a flood beyond its first findings. */
function totals({ counts, findings }: MonitorData): Html {
  const items = counts.map(({ code, severity, count, last }) => {
    const listed = findings.filter((finding) => finding.code === code).length;
    const rest = ` (first ${listed} listed; last seen in frame ${last.frame}, line ${last.line})`;
    return html`<span><span class="${severity}">${code}</span> ${count.toLocaleString('en')}${listed < count && rest}</span>`;
  });
  return html`<p class="totals">${items}</p>`;
}

/** Moves to the next or the previous entry of the log. */
export function stepFinding(monitor: Monitor, by: number): void {
  const { findings } = monitor.data;
  if (findings.length === 0) return;
  const from = monitor.finding ? findings.indexOf(monitor.finding) : by > 0 ? -1 : 0;
  monitor.inspectFinding(findings[(from + Math.sign(by) + findings.length) % findings.length]);
}

export function errorLog(monitor: Monitor): Display {
  const { data } = monitor;
  const { findings, notes } = data;
  const list = element(html`<div class="scroll" tabindex="-1">
${findings.length > 0 ? [totals(data), log(findings)] : html`<p><span class="good">No errors and no warnings.</span></p>`}
${notes.length > 0 && html`<h3>Notes</h3><ul>${notes.map((note) => html`<li>${note}</li>`)}</ul>`}</div>`);
  const rows = list.querySelectorAll('[data-row]');
  onRowClick(list, (row) => monitor.inspectFinding(findings[row]));
  let marked: Element | undefined;

  function draw(): void {
    const here = ({ frame, line, word }: LoggedFinding): boolean =>
      frame === monitor.frame.kept.index && line === monitor.line && word === monitor.word;
    const row =
      rows[monitor.finding && here(monitor.finding) ? findings.indexOf(monitor.finding) : findings.findIndex(here)];
    if (row === marked) return;
    marked?.removeAttribute('aria-selected');
    marked = row;
    marked?.setAttribute('aria-selected', 'true');
    marked?.scrollIntoView({ block: 'nearest' });
  }

  const steps = [
    button('Previous', 'Previous finding (P)', () => stepFinding(monitor, -1)),
    button('Next', 'Next finding (N)', () => stepFinding(monitor, 1)),
  ];
  return {
    name: 'Errors',
    parts: [list],
    controls: findings.length > 0 ? steps : [],
    stepRow: findings.length > 0 ? (by) => stepFinding(monitor, by) : undefined,
    draw,
  };
}
