// Boots a flash image on the virtual board, latches frames from its pins, and judges them.
import { type Format, frameRateHz, lineClocks } from '../../board/signal/formats.ts';
import { Receiver, type ReceiverOptions, type Report } from '../analyze/receiver/index.ts';
import { fieldsOf } from '../device/link.ts';
import { BoardFault, type VirtualBoard, type WireReport } from '../virtual-board/index.ts';
import { fitOutput, type Output, type OutputOptions } from './output-board.ts';
import { BusProbe } from './probe.ts';

const FIRST_FRAME_LIMIT_SECONDS = 0.25;
/** Long enough to measure by how much a slow start misses the limit. */
const PATIENCE_SECONDS = 0.5;
const SLOWEST_FRAME_RATE_HZ = 24;
const CLOCK_TOLERANCE = 1e-5;

export interface SimulationOptions extends Pick<ReceiverOptions, 'white' | 'bars' | 'onFrame'>, OutputOptions {
  frames?: number;
  /** The format that the image is meant to send. Without it, the receiver finds out. */
  format?: Format;
  /** Whether the firmware has linecast's console, and can be asked for its own count of late lines. */
  hasConsole?: boolean;
  /** Called once the signal runs, to change it before it is recorded. Returns what is then to be expected. */
  prepare?: () => SimulationOptions;
  onWords?: (words: Uint16Array) => void;
  onProgress?: (fraction: number) => void;
}

export interface AppState {
  /** `none` also where the board could not be asked. */
  state: 'none' | 'running' | 'stopped';
  /** Why it was stopped. */
  cause: string | null;
}

export interface Simulation extends Omit<Output, 'problems'> {
  pass: boolean;
  /** What was wrong with the board, the clock or the timing. Faults in the words are in `report`. */
  problems: string[];
  /** What the board said unasked, such as an app's log, or why the app was stopped. */
  notices: string[];
  app: AppState;
  report: Report;
  clockHz: number | null;
  firstFrameSeconds: number | null;
  wire: WireReport;
}

/** What is wrong with the clock, the data's timing and the FIFOs since the board's statistics were last reset. */
export function wireProblems(wire: WireReport): string[] {
  const halves = [wire.minHighCycles, wire.maxHighCycles, wire.minLowCycles, wire.maxLowCycles];
  const checks: [boolean, string][] = [
    [wire.txStalls > 0, `PIO stalled on an empty FIFO ${wire.txStalls} times`],
    [
      halves.some((cycles) => cycles !== halves[0]),
      `the clock is uneven: high for ${halves[0]} to ${halves[1]} cycles, low for ${halves[2]} to ${halves[3]}`,
    ],
    [wire.complementErrors > 0, `clock B was not the complement of clock A ${wire.complementErrors} times`],
    [wire.strayDataChanges > 0, `the data changed away from the clock's falling edge ${wire.strayDataChanges} times`],
  ];
  return checks.filter(([failed]) => failed).map(([, text]) => text);
}

function clockHzOf(board: VirtualBoard): number | null {
  const cycles = board.wire.minHighCycles + board.wire.minLowCycles;
  return Number.isFinite(cycles) ? board.systemClockHz / cycles : null;
}

function appStateOf(status = 'none'): AppState {
  const cause = /^stopped: ?(.*)/.exec(status)?.[1];
  if (cause !== undefined) return { state: 'stopped', cause };
  return { state: status.startsWith('running') ? 'running' : 'none', cause: null };
}

/** A late line is legal black, and a stopped app leaves a legal picture: the words alone give neither away. */
function askConsole(board: VirtualBoard): Pick<Simulation, 'problems' | 'notices' | 'app'> {
  let text = '';
  board.uart.send('status\n');
  const hasAnswered = board.runUntil(() => {
    text += board.uart.takeText();
    return /^late lines: \d+\r\n/m.test(text);
  }, PATIENCE_SECONDS);
  const fields = fieldsOf(text.split('\r\n'));
  const app = appStateOf(fields.get('app'));
  const problems = app.state === 'stopped' ? [`the app stopped: ${app.cause}`] : [];
  const notices: string[] = [];
  for (const [, isFault, notice] of text.matchAll(/^# (error: )?(.*)$/gm)) (isFault ? problems : notices).push(notice);
  const late = fields.get('late lines');
  if (!hasAnswered) problems.push('the console does not answer');
  else if (late !== '0') problems.push(`${late} lines were late`);
  return { problems, notices, app };
}

function record(board: VirtualBoard, probe: BusProbe, frames: number, options: SimulationOptions): string[] {
  const { format, onProgress } = options;
  if (
    !board.runUntil(() => probe.startSeconds !== undefined || board.state === 'bootsel', PATIENCE_SECONDS) ||
    probe.clocks === 0
  ) {
    return [`no frame started within ${1000 * PATIENCE_SECONDS} ms of reset`];
  }
  // The pins settle to rest before the first clock, and that is no fault. Stalls count from power-on all the same.
  const earlyStalls = board.wire.txStalls;
  board.resetWire();
  const frameClocks = format ? lineClocks(format) * format.lines : undefined;
  board.runUntil(
    () => {
      onProgress?.((frameClocks ? probe.clocks / frameClocks : probe.frames) / frames);
      return probe.done;
    },
    (frames + 1) / (format ? frameRateHz(format) : SLOWEST_FRAME_RATE_HZ),
  );
  const problems = wireProblems({ ...board.wire, txStalls: board.wire.txStalls + earlyStalls });
  if (!probe.done) problems.push(`the signal stopped after ${probe.frames} of ${frames} frames`);
  return problems;
}

/** Lets the signal start, and gives `prepare` its turn. */
function prepared(board: VirtualBoard, options: SimulationOptions): SimulationOptions & { startSeconds?: number } {
  if (!options.prepare) return options;
  const probe = new BusProbe(board, () => {});
  try {
    if (!board.runUntil(() => probe.startSeconds !== undefined, PATIENCE_SECONDS)) return options;
    board.onLatch(undefined);
    const changed = options.prepare();
    // A change of format stops the clock on purpose.
    board.resetWire();
    return { ...options, ...changed, startSeconds: probe.startSeconds };
  } catch (error) {
    // The board throws its fault again when it is next run.
    if (error instanceof BoardFault) return options;
    throw error;
  }
}

/** `board` must be fresh from power-on. */
export function simulate(board: VirtualBoard, given: SimulationOptions = {}): Simulation {
  const watchOutput = fitOutput(board, given);
  const options = prepared(board, given);
  const { frames = 1, format, white, bars, onFrame } = options;
  let output: Output | undefined;
  let receiver: Receiver | undefined;
  let clockHz: number | null = null;
  const probe = new BusProbe(
    board,
    (words) => {
      clockHz ??= clockHzOf(board);
      const clock = format ? {} : { busBits: probe.busBits, clockHz: clockHz ?? undefined };
      receiver ??= new Receiver({ format: format?.name, white, bars, onFrame, ...clock });
      receiver.push(words);
      options.onWords?.(words);
    },
    frames,
  );

  const problems: string[] = [];
  let answer: ReturnType<typeof askConsole> | undefined;
  try {
    problems.push(...record(board, probe, frames, options));
    if (probe.done) clockHz = clockHzOf(board);
    if (probe.done) output = watchOutput({ format: format?.name, white });
    problems.push(...(output?.problems ?? []));
    if (probe.done && options.hasConsole) answer = askConsole(board);
    problems.push(...(answer?.problems ?? []));
  } catch (error) {
    if (!(error instanceof BoardFault)) throw error;
    problems.push(error.message);
  }

  const report = (receiver ?? new Receiver()).finish();
  const firstFrameSeconds = options.startSeconds ?? probe.startSeconds ?? null;
  if (firstFrameSeconds !== null && firstFrameSeconds > FIRST_FRAME_LIMIT_SECONDS) {
    problems.push(
      `the first frame started ${Math.round(1000 * firstFrameSeconds)} ms after reset; the limit is 250 ms`,
    );
  }
  const standardHz = report.signal?.format.clockHz;
  if (standardHz && clockHz && Math.abs(clockHz / standardHz - 1) > CLOCK_TOLERANCE) {
    problems.push(`the clock is ${clockHz / 1e6} MHz, and ${report.format} needs ${standardHz / 1e6} MHz`);
  }
  if (report.pass && probe.done && report.frames !== frames)
    problems.push(`${report.frames} of ${frames} frames were whole`);
  return {
    pass: report.pass && problems.length === 0,
    problems,
    notices: answer?.notices ?? [],
    app: answer?.app ?? appStateOf(),
    report,
    clockHz,
    firstFrameSeconds,
    wire: board.wire,
    ...(output?.display && { display: output.display }),
    ...(output?.composite && { composite: output.composite }),
  };
}
