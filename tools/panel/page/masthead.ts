// The top of the page: which board it is, how its signal was judged, and what is being captured.
import { signalFacts, total } from '../../analyze/monitor/facts.ts';
import { button, element, fill, Toggle } from '../../analyze/monitor/page/dom.ts';
import { html } from '../../report/html.ts';
import { badge, type Fact, facts } from '../../report/parts.ts';
import type { LiveFrame, PanelState } from '../model.ts';
import { act } from './server.ts';

function activityOf({ port, isRunning, isStale, progress }: PanelState, frame?: LiveFrame, line?: number): string {
  if (port === null) return '';
  if (progress !== null && (isStale || !frame)) return `Reading the pins: ${Math.round(100 * progress)}%`;
  if (isRunning && line !== undefined) return `Line ${line} is live; the rest is held`;
  const sourceFrames = frame?.sourceFrames ?? 1;
  const joined = sourceFrames > 1 ? `; put together from ${sourceFrames} frames` : '';
  return isRunning ? `Live${joined}` : `Held until a change${joined}`;
}

function count(text: string | undefined): Fact[1] {
  return text === undefined || text === '0' ? text : html`<span class="error">${text}</span>`;
}

export class Masthead {
  private readonly title = document.querySelector('h1') as HTMLElement;
  private readonly verdict = element(html`<span id="verdict"></span>`);
  private readonly activity = element(html`<span id="activity"></span>`);
  private readonly figures = element(html`<div></div>`);
  private readonly progress = element(html`<div id="progress"></div>`);
  private readonly run: Toggle = new Toggle('Run', 'Capture again and again', () =>
    act('run', this.run.on ? 'on' : 'off'),
  );

  constructor() {
    const acquire = element(html`<span class="acquire"></span>`);
    acquire.append(
      this.run.element,
      button('Single', 'Capture one frame', () => this.single()),
    );
    this.title.after(this.verdict, acquire, this.activity, this.figures, this.progress);
  }

  /** `line` is the one that is being read alone, if any is. */
  show(state: PanelState, frame?: LiveFrame, line?: number): void {
    const { port, isVirtual, status, progress, isStale } = state;
    this.title.textContent = isVirtual ? 'Virtual board (emulated)' : (port ?? 'No board');
    this.title.title = status.build ? `Build ${status.build}` : '';
    this.run.on = state.isRunning;
    this.activity.textContent = activityOf(state, frame, line);
    this.progress.style.width = `${100 * (progress ?? 0)}%`;
    // A verdict on an earlier signal must not pass for one on this.
    const report = port === null || state.captureProblem !== null ? undefined : frame?.report;
    const isJudged = report && !isStale && (frame?.serial === state.frame || state.isRunning);
    fill(this.verdict, isJudged ? badge(report.verdict) : badge('not-measured', 'wait'));
    const signal: Fact[] = report?.signal
      ? [...signalFacts(report.signal), ['Errors', count(total(report, 'error'))]]
      : [];
    const health = ['stalls', 'late lines'].filter((name) => port !== null && name in status);
    fill(this.figures, facts([...signal, ...health.map((name): Fact => [name, count(status[name])])]));
  }

  private async single(): Promise<void> {
    await act('run', 'off');
    await act('single');
  }
}
