import { badge, type Fact, html, pageScript, renderPage } from '../../report/index.ts';
import type { Report } from '../receiver/types.ts';
import { signalFacts, total } from './facts.ts';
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
