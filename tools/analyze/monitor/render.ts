import { badge, type Fact, html, pageScript, renderPage } from '../../report/index.ts';
import type { Report, Signal } from '../receiver/types.ts';
import type { MonitorData } from './model.ts';
import { MONITOR_STYLE } from './style.ts';

export interface Capture {
  /** Names the capture: its file name, say. */
  title: string;
  /** Where the words came from, such as "emulated". */
  source?: string;
  /** The first words of the stream, a few thousand. The page shows them when nothing locked. */
  firstWords?: Uint16Array;
}

function total(report: Report, severity: 'error' | 'warning'): string {
  const counts = report.counts.filter((count) => count.severity === severity);
  return counts.reduce((sum, { count }) => sum + count, 0).toLocaleString('en');
}

function signalFacts({ format, candidates, formatGiven, layout, white, wordBits }: Signal): Fact[] {
  const others = formatGiven ? [] : candidates.filter((name) => name !== format.name);
  const depth = wordBits === 8 ? ', top 8 bits' : '';
  const doubled = format.busBits === 10 && layout.trsWords === 8 ? ', doubled codes' : '';
  return [
    ['Format', html`${format.name}${others.length > 0 && html` <span class="muted">or ${others.join(', ')}</span>`}`],
    ['Bus', `${format.busBits}-bit, ${format.clockHz / 1e6} MHz${doubled}${depth}`],
    ['Levels', `${format.matrix.replace('bt', 'BT.')}, white ${white}`],
  ];
}

export function renderMonitor(report: Report, capture: Capture, data: MonitorData): string {
  const facts: Fact[] = [
    ...(capture.source ? [['Source', capture.source] as const] : []),
    ...signalFacts(data.frames[0].signal),
    report.frames > 0 ? ['Frames', report.frames.toLocaleString('en')] : ['Lines', report.lines],
    ['Corrected', report.corrected.toLocaleString('en')],
    ['Errors', total(report, 'error')],
    ['Warnings', total(report, 'warning')],
  ];
  return renderPage({
    title: capture.title,
    verdict: badge(report.verdict),
    facts,
    body: html`<noscript><p>The displays need JavaScript.</p></noscript>`,
    style: MONITOR_STYLE,
    script: pageScript('monitor'),
    data,
  });
}
