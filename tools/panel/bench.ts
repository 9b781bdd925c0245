// Keeps one board connected, and shares its console between what the user asks and the captures.
import { EventEmitter } from 'node:events';
import { causeOf, InputError } from '../common/errors.ts';
import { captureFrame, captureLine } from '../device/capture/index.ts';
import { type ConsoleLink, fieldsOf, LinkClosed, LinkTimeout } from '../device/link.ts';
import { liveFrame, partFrame } from './live-frame.ts';
import type { LiveFrame, LiveLine, LogEntry, PanelState } from './model.ts';

const LOG_ENTRIES = 300;
const RECONNECT_MS = 1000;
/** The least time from one start to the next, of each kind of work that repeats. */
const PERIOD_MS = { frame: 250, line: 50, status: 1000, retry: 1000 };
/** After a change, a frame that is slow to read is shown as it fills: first after this long, and then less and less often. */
const FILL_MS = { first: 500, longest: 4000 };
/** A real board may speak, or be unplugged, at any time. A request waits for one of these to pass. */
const LISTEN_MS = { watched: 20, alone: 500 };

/** Opens the console, runs `use` on it, and closes it. */
export type Connect = (use: (link: ConsoleLink) => Promise<void>) => Promise<void>;

interface Job {
  run(link: ConsoleLink): Promise<void>;
  fail(error: unknown): void;
}

/** Whether an error leaves the link in step with the board. */
function isRefusal(error: unknown): boolean {
  return error instanceof InputError && !(error instanceof LinkClosed || error instanceof LinkTimeout);
}

export class Bench extends EventEmitter<{ change: []; connect: []; absent: [string]; line: [LiveLine] }> {
  readonly state: PanelState;
  frame: LiveFrame | undefined;
  private readonly jobs: Job[] = [];
  private viewers = 0;
  private framesTaken = 0;
  /** The one line to read again and again, in place of frames. */
  private line: number | undefined;
  private capturing: AbortController | undefined;
  private readonly dueMs = { capture: 0, status: 0 };
  private hasEnded = false;
  private wake = (): void => {};

  constructor(
    private readonly connect: Connect,
    isVirtual: boolean,
  ) {
    super();
    this.state = {
      isVirtual,
      port: null,
      absence: null,
      settings: {},
      status: {},
      isRunning: !isVirtual,
      frame: null,
      isStale: true,
      progress: null,
      isFilling: false,
      captureProblem: null,
      app: null,
      log: [],
    };
  }

  update(changes: Partial<PanelState>): void {
    Object.assign(this.state, changes);
    this.emit('change');
    this.wake();
  }

  log(kind: LogEntry['kind'], text: string): void {
    const { log } = this.state;
    this.update({ log: [...log.slice(1 - LOG_ENTRIES), { serial: (log.at(-1)?.serial ?? -1) + 1, kind, text }] });
  }

  /** Nothing is captured while no page is looking. */
  setViewers(count: number): void {
    this.viewers = count;
    if (count === 0) this.capturing?.abort();
    this.wake();
  }

  followLine(line: number | undefined): void {
    this.line = line;
    if (line !== undefined && this.state.isRunning && !this.state.isStale) this.capturing?.abort();
  }

  setRunning(isRunning: boolean): void {
    if (!isRunning && !this.state.isStale) this.capturing?.abort();
    this.update({ isRunning });
  }

  /** Asks for a new frame. */
  retake(): void {
    this.dueMs.capture = 0;
    this.update({ isStale: true });
  }

  /** Gives `work` the console as soon as it is free, breaking off any capture. */
  ask<Result>(work: (link: ConsoleLink) => Promise<Result>): Promise<Result> {
    if (this.state.port === null && this.state.absence !== null)
      return Promise.reject(new InputError(this.state.absence));
    return new Promise((resolve, fail) => {
      const run = (link: ConsoleLink): Promise<void> => work(link).then(resolve);
      this.jobs.push({ run, fail });
      this.capturing?.abort();
      this.wake();
    });
  }

  /** Reads one setting from the board, or all. Any change brings a new frame. */
  async readSettings(link: ConsoleLink, name?: string): Promise<void> {
    // A board in the capture role refuses this, and so has no settings.
    const { lines } = await link.send(name === undefined ? 'get' : `get ${name}`);
    const settings = { ...(name !== undefined && this.state.settings), ...Object.fromEntries(fieldsOf(lines)) };
    if (JSON.stringify(settings) !== JSON.stringify(this.state.settings)) this.retake();
    this.update({ settings });
  }

  /** Returns once `end` has been called, and the port is closed. */
  async run(): Promise<void> {
    while (!this.hasEnded) {
      try {
        await this.connect((link) => this.serve(link));
      } catch (error) {
        const absence = causeOf(error);
        if (absence !== this.state.absence) this.emit('absent', absence);
        for (const job of this.jobs.splice(0)) job.fail(error);
        this.update({ port: null, absence, progress: null, isStale: true });
        const endMs = performance.now() + RECONNECT_MS;
        while (!this.hasEnded && performance.now() < endMs) await this.rest(endMs - performance.now());
      }
    }
  }

  end(): void {
    this.hasEnded = true;
    this.capturing?.abort();
    this.wake();
  }

  private rest(limitMs?: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = limitMs === undefined ? undefined : setTimeout(resolve, limitMs);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  private async readStatus(link: ConsoleLink): Promise<void> {
    this.dueMs.status = this.state.isVirtual ? Number.POSITIVE_INFINITY : performance.now() + PERIOD_MS.status;
    // Someone may have changed a real board's settings through its UART.
    if (!this.state.isVirtual) await this.readSettings(link);
    this.update({ status: Object.fromEntries(fieldsOf(await link.command('status'))) });
  }

  private async serve(link: ConsoleLink): Promise<void> {
    const { state, dueMs } = this;
    link.onNotice = (text) => this.log('notice', text);
    if (state.isVirtual) await this.readSettings(link);
    await this.readStatus(link);
    this.update({ port: link.name, absence: null });
    this.retake();
    this.emit('connect');
    while (!this.hasEnded) {
      const nowMs = performance.now();
      const isWatched = this.viewers > 0;
      const wantsCapture = isWatched && (state.isStale || state.isRunning);
      const job = this.jobs.shift();
      if (job) await this.runJob(link, job);
      else if (isWatched && nowMs >= dueMs.status && !(state.isStale && nowMs >= dueMs.capture))
        await this.readStatus(link);
      else if (wantsCapture && nowMs >= dueMs.capture) await this.capture(link);
      else if (state.isVirtual) await this.rest(wantsCapture ? dueMs.capture - nowMs : undefined);
      else await link.awaitNotice(isWatched ? LISTEN_MS.watched : LISTEN_MS.alone);
    }
  }

  private async runJob(link: ConsoleLink, job: Job): Promise<void> {
    this.dueMs.status = 0;
    try {
      await job.run(link);
    } catch (error) {
      job.fail(error);
      if (!isRefusal(error)) throw error;
    }
  }

  private async capture(link: ConsoleLink): Promise<void> {
    const { state, dueMs } = this;
    const line = state.isStale ? undefined : this.line;
    this.capturing = new AbortController();
    const { signal } = this.capturing;
    dueMs.capture = performance.now() + (line === undefined ? PERIOD_MS.frame : PERIOD_MS.line);
    try {
      if (line === undefined) await this.takeFrame(link, signal);
      else this.emit('line', { line, words: [...(await captureLine(link, line, { signal })).words] });
      if (state.captureProblem !== null) this.update({ captureProblem: null });
    } catch (error) {
      if (error === signal.reason) return;
      if (!isRefusal(error)) throw error;
      dueMs.capture = performance.now() + PERIOD_MS.retry;
      this.update({ captureProblem: causeOf(error), isStale: false });
    } finally {
      this.capturing = undefined;
      if (state.progress !== null) this.update({ progress: null, isFilling: false });
    }
  }

  private async takeFrame(link: ConsoleLink, signal: AbortSignal): Promise<void> {
    const { state } = this;
    this.update({ progress: 0 });
    const onLine = state.isStale && state.settings.format ? this.filler() : undefined;
    const captured = await captureFrame(link, { signal, onLine, onProgress: (progress) => this.update({ progress }) });
    this.publish(liveFrame(captured, this.framesTaken++, state.settings), { isStale: false });
    if (state.isVirtual) this.dueMs.status = 0;
  }

  private filler(): (line: number, words: Uint16Array) => void {
    const arrived = new Map<number, Uint16Array>();
    let periodMs = FILL_MS.first;
    let dueMs = performance.now() + periodMs;
    return (line, words) => {
      arrived.set(line, words);
      if (performance.now() < dueMs) return;
      const part = partFrame(arrived, this.framesTaken, this.state.settings);
      if (!part) return;
      this.publish(part, { isFilling: true });
      periodMs = Math.min(1.25 * periodMs, FILL_MS.longest);
      dueMs = performance.now() + periodMs;
    };
  }

  private publish(contents: Omit<LiveFrame, 'serial'>, changes: Partial<PanelState>): void {
    this.frame = { ...contents, serial: (this.state.frame ?? -1) + 1 };
    this.update({ frame: this.frame.serial, ...changes });
  }
}
