import { type Command, Option } from 'commander';
import { Exports, openExports } from '../../analyze/export/exports.ts';
import { Receiver, type Report } from '../../analyze/receiver/index.ts';
import { Exit, InputError } from '../../common/errors.ts';
import { ProgressBar, printJson } from '../../common/terminal.ts';
import { type CapturedFrame, type CaptureOptions, captureFrame, NoCapture } from '../../device/capture/index.ts';
import type { ConsoleLink } from '../../device/link.ts';
import { PORT_HELP, withConsole } from '../../device/ports.ts';
import {
  type AnalysisFlags,
  addCheckOptions,
  addPictureOptions,
  checkOutputs,
  conclude,
  receiverOptions,
  wholeNumber,
} from '../analysis.ts';

const MAX_FRAMES = 1000;

interface CaptureFlags extends AnalysisFlags, Pick<CaptureOptions, 'edge'> {
  port?: string;
  frames?: number;
  bits?: '8' | '10';
}

type Facts = Omit<CapturedFrame, 'words'>;

/** It stops at a frame with a problem, since what follows could not be joined to it. */
async function* captureFrames(link: ConsoleLink, flags: CaptureFlags): AsyncGenerator<CapturedFrame> {
  const { frames = 1, edge } = flags;
  const bits = flags.bits && ({ 8: 8, 10: 10 } as const)[flags.bits];
  const progress = new ProgressBar('Capturing', process.stderr, true);
  try {
    for (let index = 0; index < frames; index++) {
      const onProgress = (fraction: number): void => progress.update((index + fraction) / frames);
      const frame = await captureFrame(link, { onProgress, edge, bits });
      yield frame;
      if (frame.problem) return;
    }
  } finally {
    progress.finish();
  }
}

/** Adds what only the capture knows to the analyser's report, and returns it for the JSON. */
function describe(report: Report, facts: Facts[], source: string): object {
  const sourceFrames = facts.reduce((sum, frame) => sum + frame.sourceFrames, 0);
  const retries = facts.reduce((sum, frame) => sum + frame.retries, 0);
  const { problem, notes, receiverOptions: known } = facts[facts.length - 1];
  const from = known.assembled
    ? `in lines from ${sourceFrames} ${sourceFrames === 1 ? 'frame' : 'frames'} of the signal`
    : 'as one unbroken stretch of words';
  report.notes.unshift(`Read at ${source}, ${from}.`, ...notes);
  if (retries > 0) report.notes.push(`Damaged transfers were caught, and asked for again: ${retries}.`);
  if (problem) Object.assign(report, { pass: false, verdict: 'fail', causes: [...report.causes, problem] });
  if (problem && report.slip) report.notes.unshift(`${problem[0].toUpperCase()}${problem.slice(1)}.`);
  const capture = { assembled: Boolean(known.assembled), sourceFrames, retries, problem: problem ?? null };
  return { clock: known.clockHz, capture };
}

async function judge(link: ConsoleLink, flags: CaptureFlags, files: ReturnType<typeof openExports>): Promise<void> {
  const source = `the pins, through ${link.name}`;
  const { frame, oversample, squarePixels } = flags;
  const exports = new Exports(files, { frame, oversample, squarePixels, capture: { title: 'Capture', source } });
  const facts: Facts[] = [];
  const joins: number[][] = [];
  let receiver: Receiver | undefined;
  for await (const { words, ...rest } of captureFrames(link, flags)) {
    const known = rest.receiverOptions;
    const asked = receiverOptions(flags);
    facts.push(rest);
    if (Array.isArray(known.assembled)) joins.push(...known.assembled);
    receiver ??= new Receiver({
      ...known,
      ...asked,
      format: asked.format ?? known.format,
      white: asked.white ?? known.white,
      assembled: known.assembled && joins,
      onFrame: exports.needFrames ? (decoded, findings) => exports.addFrame(decoded, findings) : undefined,
    });
    receiver.push(words);
    exports.addWords(words);
  }
  const report = (receiver as Receiver).finish();
  const extra = describe(report, facts, source);
  conclude(report, await exports.finish(report), flags, extra);
}

async function capture(flags: CaptureFlags): Promise<void> {
  const { frames = 1 } = flags;
  if (frames < 1 || frames > MAX_FRAMES) throw new InputError(`--frames must be from 1 to ${MAX_FRAMES}`);
  checkOutputs(flags);
  if (flags.frame !== undefined && flags.frame >= frames)
    throw new InputError(`frames count from 0, so --frame ${flags.frame} needs --frames ${flags.frame + 1} or more`);
  const files = openExports(flags);
  try {
    await withConsole(flags.port, (link) => judge(link, flags, files));
  } catch (error) {
    if (!(error instanceof NoCapture)) throw error;
    if (flags.json) printJson({ pass: false, verdict: 'inconclusive', capture: { problem: error.message } });
    console.error(`linecast: ${error.message}`);
    process.exitCode = Exit.inconclusive;
  }
}

const EPILOGUE = `
A transmitter reads its own pins while it sends. A board flashed with --role capture reads someone else's bus.
Exit status: 0 pass; 1 the signal fails; 2 bad usage or no board; 3 the bus cannot be read, as when it has no clock.

Examples:
  linecast capture --words frame.u16 --png frame.png
  linecast capture --port virtual --bars 100`;

export function register(program: Command): void {
  const command = program
    .command('capture')
    .description("read the bus at a board's pins, and check it")
    .option('--port <port>', PORT_HELP)
    .option('--frames <n>', 'how many frames (default: 1)', wholeNumber('--frames'))
    .addOption(
      new Option('--edge <edge>', "the edge that latches someone else's bus (default: rising)").choices([
        'rising',
        'falling',
      ]),
    )
    .addOption(new Option('--bits <n>', "the width of someone else's bus (default: found)").choices(['8', '10']));
  addCheckOptions(command).option('--words <file.u16>', 'write the words');
  addPictureOptions(command).option('--json', 'print JSON').addHelpText('after', EPILOGUE).action(capture);
}
