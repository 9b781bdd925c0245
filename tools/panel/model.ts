// What the panel's server and its page say to each other.
import type { MonitorData } from '../analyze/monitor/model.ts';
import type { Report } from '../analyze/receiver/types.ts';

export interface LogEntry {
  /** Counts up from 0, so that a page adds only what is new to it. */
  serial: number;
  kind: 'sent' | 'reply' | 'notice' | 'error';
  text: string;
}

export interface AppFile {
  path: string;
  phase: 'compiling' | 'compiled' | 'loaded' | 'failed';
  /** The compiler's diagnostics, or the board's refusal. */
  error?: string;
}

export interface PanelState {
  isVirtual: boolean;
  /** The name of the port, while a board answers on it. */
  port: string | null;
  /** Why there is no board. */
  absence: string | null;
  /** The replies to `get` and `status`. */
  settings: Record<string, string>;
  status: Record<string, string>;
  /** Whether one capture follows another without being asked for. */
  isRunning: boolean;
  /** The serial of the latest frame that there is to fetch. */
  frame: number | null;
  /** Whether the signal has been changed, or a capture asked for, since the last whole one. */
  isStale: boolean;
  /** From 0 to 1, while a frame is being read. */
  progress: number | null;
  /** Whether that frame is the part that has arrived of the one being read. */
  isFilling: boolean;
  captureProblem: string | null;
  app: AppFile | null;
  log: LogEntry[];
}

export interface LiveFrame {
  serial: number;
  /** Numbers the capture. Its unfinished versions have the same number. */
  index: number;
  /** Absent while lines are still to come. */
  report?: Report;
  /** Absent if nothing locked. */
  data?: MonitorData;
  /** How many frames of the signal it was put together from. */
  sourceFrames?: number;
}

export interface LiveLine {
  line: number;
  words: number[];
}

/** Each has one text as its `value`; `set` also has the setting's `name`. */
export const ACTIONS = ['set', 'console', 'preset', 'run', 'single', 'line'] as const;

export interface Action {
  kind: (typeof ACTIONS)[number];
  name?: string;
  value: string;
}

export interface Answer {
  /** Why the action as a whole failed. */
  error?: string;
  /** Why the board would not take a setting, by the setting's name. */
  refusals?: Record<string, string>;
  /** What it said of a setting that it took. */
  remarks?: string[];
}
