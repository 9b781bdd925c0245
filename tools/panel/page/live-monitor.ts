// The waveform monitor, fed with each capture as it arrives.
import { element } from '../../analyze/monitor/page/dom.ts';
import { Monitor } from '../../analyze/monitor/page/monitor.ts';
import { type Layout, mountMonitor } from '../../analyze/monitor/page/mount.ts';
import { loadRecording } from '../../analyze/monitor/page/recording.ts';
import { html } from '../../report/html.ts';
import type { LiveFrame, LiveLine, PanelState } from '../model.ts';
import { act, latestFrame } from './server.ts';

const LAYOUT: Layout = [
  ['picture'],
  ['waveform', 'bowtie', 'field'],
  ['errors', 'words', 'packets', 'audio'],
  ['vector', 'lightning', 'diamond', 'arrowhead'],
];

function troubleOf({ port, absence, isVirtual, captureProblem }: PanelState, frame?: LiveFrame): string | undefined {
  if (port === null)
    return absence === null
      ? `${isVirtual ? 'Starting' : 'Looking for'} the board…`
      : `Waiting for a board: ${absence}`;
  if (captureProblem !== null) return `The pins cannot be read: ${captureProblem}`;
  if (!frame) return 'Reading the pins…';
  if (frame.data || !frame.report) return undefined;
  const { slip, errors, notes } = frame.report;
  return ['No video lines were found.', slip?.message, errors[0]?.message, ...notes].filter(Boolean).join('\n');
}

export class LiveMonitor {
  readonly element = element(html`<div id="monitor"><p id="trouble" role="status" hidden></p></div>`);
  /** The latest capture that has arrived. */
  frame: LiveFrame | undefined;
  /** The line that the server has been asked to read alone. */
  line: number | undefined;
  private monitor: Monitor | undefined;
  private state: PanelState | undefined;
  private isFetching = false;

  constructor(private readonly onChange: () => void) {
    void act('line');
  }

  show(state: PanelState): void {
    this.state = state;
    const isBehind = state.frame !== null && state.frame !== this.frame?.serial;
    // What is arriving is of the present signal, and is not dimmed.
    const isPart = this.frame !== undefined && !this.frame.report;
    const isCurrent = isPart ? state.isFilling || !state.isStale : !state.isStale && (!isBehind || state.isRunning);
    this.element.classList.toggle('stale', !isCurrent);
    this.showTrouble(troubleOf(state, this.frame));
    if (isBehind && !this.isFetching) void this.fetch();
  }

  showLine({ line, words }: LiveLine): void {
    this.monitor?.refreshLine(line, Uint16Array.from(words));
  }

  showTrouble(text: string | undefined): void {
    Object.assign(this.element.firstElementChild as HTMLElement, { hidden: text === undefined, textContent: text });
  }

  private async fetch(): Promise<void> {
    this.isFetching = true;
    try {
      const frame = await latestFrame();
      const recording = frame.data && (await loadRecording(frame.data));
      this.frame = frame;
      if (recording && this.monitor) this.monitor.add(recording);
      else if (recording) this.mount(new Monitor(recording));
      if (frame.report) this.element.dataset.frame = String(frame.index);
      this.element.dataset.lines = `${frame.index}: ${frame.data?.frames[0].lines.length ?? 0}`;
    } catch (error) {
      this.showTrouble(`The capture cannot be shown: ${error}`);
      return;
    } finally {
      this.isFetching = false;
    }
    this.onChange();
  }

  private mount(monitor: Monitor): void {
    this.monitor = monitor;
    mountMonitor(this.element, monitor, LAYOUT);
    monitor.onChange(() => {
      // Stepping back holds the display, or the next capture would take it away.
      const isLatest = monitor.frame.kept.index === monitor.frameIndices().at(-1);
      if (!isLatest && this.state?.isRunning) void act('run', 'off');
      const line = monitor.lineSelect ? monitor.line : undefined;
      if (line === this.line) return;
      this.line = line;
      void act('line', String(line ?? ''));
      this.onChange();
    });
  }
}
