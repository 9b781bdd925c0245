import type { Position } from '../../receiver/types.ts';
import type { LoggedFinding, MonitorData } from '../model.ts';
import { Frame } from './frame.ts';
import { clamp } from './numbers.ts';
import type { Recording } from './recording.ts';

/** How many live captures can be stepped back through. */
const RECORDING_LIMIT = 8;

function indicesOf({ data }: Recording): number[] {
  return [...data.frames.map(({ index }) => index), ...data.findings.map(({ frame }) => frame)];
}

/** The one selection that every display follows. */
export class Monitor {
  frame: Frame;
  line = 1;
  word = 0;
  /** Counts the times that words have been replaced by newer ones. */
  revision = 0;
  /** Whether the sweeps show their two measuring cursors. */
  cursors = false;
  /** Whether the traces show the selected line alone. */
  lineSelect = false;
  /** The entry of the log that was chosen last. */
  finding: LoggedFinding | undefined;
  private readonly listeners: (() => void)[] = [];
  private recordings: Recording[];
  private scheduled = false;

  /** `recording` is always the one that holds the selected frame. */
  constructor(public recording: Recording) {
    this.recordings = [recording];
    this.frame = recording.frames[0];
    this.selectOpening();
  }

  get data(): MonitorData {
    return this.recording.data;
  }

  get sample(): number {
    return this.frame.sampleOf(this.word);
  }

  /** The frames that have words to show or findings to point at, in order. */
  frameIndices(): number[] {
    return [...new Set(this.recordings.flatMap(indicesOf))].sort((a, b) => a - b);
  }

  stepFrame(by: number): void {
    const indices = this.frameIndices();
    this.select({ frame: indices[indices.indexOf(this.frame.kept.index) + by] });
  }

  /** Shows a newer capture. It is numbered after all the others, or takes the place of the last. */
  add(recording: Recording): void {
    const { format } = this.frame.signal;
    const [frame] = recording.frames;
    const older = this.recordings.filter(({ frames }) => frames[0].kept.index < frame.kept.index);
    this.recordings = [...older, recording].slice(-RECORDING_LIMIT);
    this.recording = recording;
    this.frame = frame;
    this.revision++;
    this.select({});
    if (this.frame.signal.format.name !== format.name) this.selectOpening();
  }

  /** Puts newer words into one line of the latest capture. */
  refreshLine(line: number, words: Uint16Array): void {
    this.recordings.at(-1)?.frames[0].replaceLine(line, words);
    this.revision++;
    this.changed();
  }

  select({ frame = this.frame.kept.index, line = this.line, word = this.word }: Partial<Position>): void {
    if (frame !== this.frame.kept.index) {
      this.recording = this.recordings.find((each) => indicesOf(each).includes(frame)) ?? this.recording;
      this.frame = this.frameOf(frame);
    }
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

  setCursors(on: boolean): void {
    this.cursors = on;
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

  private selectOpening(): void {
    const rows = this.frame.rowLines.filter((line) => this.data.isUnchecked || this.frame.lines.has(line));
    this.line = rows[rows.length >> 2] ?? this.frame.kept.lines[0]?.line ?? 1;
    this.word = this.frame.lumaWordOf(Math.round((this.frame.active.end * 3) / 16));
    // With no line of the picture in the capture, all that can be traced is a line of blanking.
    this.lineSelect = rows.length === 0;
  }

  private frameOf(index: number): Frame {
    const kept = this.recording.frames.find((frame) => frame.kept.index === index);
    if (kept) return kept;
    const { signal } = this.frame;
    return new Frame(
      { index, signal, extent: 'excerpt', lines: [], words: '', packets: [], timeCode: null },
      new Map(),
    );
  }
}
