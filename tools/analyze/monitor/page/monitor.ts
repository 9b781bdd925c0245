import type { Position } from '../../receiver/types.ts';
import type { LoggedFinding, MonitorData } from '../model.ts';
import { Frame } from './frame.ts';
import { clamp } from './numbers.ts';

/** The one selection that every display follows. */
export class Monitor {
  frame: Frame;
  line: number;
  word: number;
  /** Whether the traces show the selected line alone. */
  lineSelect = false;
  /** The entry of the log that was chosen last. */
  finding: LoggedFinding | undefined;
  private readonly listeners: (() => void)[] = [];
  private scheduled = false;

  constructor(
    readonly data: MonitorData,
    private readonly frames: Frame[],
  ) {
    this.frame = frames[0];
    const rows = this.frame.rowLines.filter((line) => this.frame.lines.has(line));
    this.line = rows[rows.length >> 2] ?? this.frame.kept.lines[0]?.line ?? 1;
    this.word = this.frame.lumaWordOf(Math.round((this.frame.active.end * 3) / 16));
    // With no line of the picture in the capture, all that can be traced is a line of blanking.
    this.lineSelect = rows.length === 0;
  }

  get sample(): number {
    return this.frame.sampleOf(this.word);
  }

  /** The frames that have words to show or findings to point at, in order. */
  frameIndices(): number[] {
    const indices = [...this.data.frames.map(({ index }) => index), ...this.data.findings.map(({ frame }) => frame)];
    return [...new Set(indices)].sort((a, b) => a - b);
  }

  select({ frame = this.frame.kept.index, line = this.line, word = this.word }: Partial<Position>): void {
    if (frame !== this.frame.kept.index) this.frame = this.frameOf(frame);
    this.line = clamp(line, 1, this.frame.signal.format.lines);
    this.word = clamp(word, 0, this.frame.signal.layout.lineWords - 1);
    this.changed();
  }

  /** Selects a place, and narrows the traces to its line. */
  inspect(position: Partial<Position>): void {
    this.lineSelect = true;
    this.select(position);
  }

  inspectFinding(finding: LoggedFinding): void {
    this.finding = finding;
    this.inspect(finding);
  }

  setLineSelect(on: boolean): void {
    this.lineSelect = on;
    this.changed();
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Redraws once, when the event that is being handled has made all its changes. */
  changed(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    queueMicrotask(() => {
      this.scheduled = false;
      for (const listener of this.listeners) listener();
    });
  }

  private frameOf(index: number): Frame {
    const kept = this.frames.find((frame) => frame.kept.index === index);
    if (kept) return kept;
    const { signal } = this.frame;
    return new Frame(
      { index, signal, extent: 'excerpt', lines: [], words: '', packets: [], timeCode: null },
      new Map(),
    );
  }
}
