import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { Exports, openExports } from '../../analyze/export/exports.ts';
import { INPUT_KINDS, type InputRequest, openInput } from '../../analyze/input/open.ts';
import { BROKEN_BY_ASSEMBLY } from '../../analyze/receiver/findings.ts';
import { Receiver, type Report } from '../../analyze/receiver/index.ts';
import { RADIXES } from '../../capture/index.ts';
import { claimInput } from '../../common/claims.ts';
import { InputError } from '../../common/errors.ts';
import { ProgressBar } from '../../common/terminal.ts';
import { parseQuantity } from '../../common/units.ts';
import {
  type AnalysisFlags,
  addCheckOptions,
  addPictureOptions,
  checkOutputs,
  conclude,
  receiverOptions,
} from '../analysis.ts';

interface AnalyzeFlags extends InputRequest, AnalysisFlags {
  clockRate?: number;
  interval?: number;
  assembled?: true;
}

/** A .u16 file has no header, so it cannot say that `linecast capture` put its frames together. */
function mayBeAssembled(path: string, { errors }: Report): boolean {
  return /\.u16$/i.test(path) && errors.length > 0 && errors.every(({ code }) => BROKEN_BY_ASSEMBLY.includes(code));
}

async function analyze(path: string, flags: AnalyzeFlags): Promise<void> {
  checkOutputs(flags);
  claimInput(path === '-' ? 0 : path);
  const files = openExports(flags);
  const reading = new ProgressBar('Reading', process.stderr, true);
  const decoding = new ProgressBar('Decoding', process.stderr, true);
  try {
    const source = openInput(path, { ...flags, intervalS: flags.interval, onProgress: (done) => reading.update(done) });
    reading.finish();
    const exports = new Exports(files, {
      frame: flags.frame,
      oversample: flags.oversample,
      squarePixels: flags.squarePixels,
      capture: { title: basename(path), source: source.description },
    });
    const receiver = new Receiver({
      ...receiverOptions(flags),
      clockHz: flags.clockRate ?? source.clockHz,
      assembled: flags.assembled,
      busBits: source.busBits,
      wordBits: source.wordBits,
      onFrame: exports.needFrames ? (frame, findings) => exports.addFrame(frame, findings) : undefined,
    });
    for (const words of source.blocks((done) => decoding.update(done))) {
      receiver.push(words);
      exports.addWords(words);
    }
    const report = receiver.finish();
    if (source.slip && !report.pass) Object.assign(report, { slip: source.slip, verdict: 'fail' });
    if (source.unknownWords && report.pass) Object.assign(report, { pass: false, verdict: 'inconclusive' });
    report.notes.unshift(`Read as ${source.description}.`, ...source.notes);
    if (!flags.assembled && mayBeAssembled(path, report))
      report.notes.push(
        'If linecast capture wrote this file, its frames were put together from several: add --assembled.',
      );
    const outcome = await exports.finish(report);
    decoding.finish();
    conclude(report, outcome, flags, { clock: flags.clockRate ?? source.clockHz ?? null });
  } finally {
    reading.finish();
    decoding.finish();
  }
}

function positive(flag: string, unit: string): (text: string) => number {
  return (text) => {
    const value = parseQuantity(text, unit, flag);
    if (value > 0) return value;
    throw new InputError(`${flag} must be above 0`);
  };
}

const EPILOGUE = `
Channels are listed least significant first: D0..D9, or D2..D9 for the top eight bits, or a vector such as bus[9:0].
Exit status: 0 pass; 1 the signal fails; 2 bad usage or unreadable input; 3 the capture cannot decide.

Examples:
  linecast analyze frame.u16 --bars 100 --report frame.html
  linecast analyze bus.sr --clock D10 --data D0..D9 --png picture.png`;

export function register(program: Command): void {
  const command = program
    .command('analyze')
    .description('decode and check a word stream or a logic capture')
    .argument('<file>', 'words, an 8-bit dump, a serial stream or a logic capture; - is standard input');
  addCheckOptions(command)
    .option('--assembled', 'the frames were put together from several, as by linecast capture')
    .addOption(new Option('--input <kind>', 'what the file is (default: found from its content)').choices(INPUT_KINDS))
    .option('--clock <channel>', 'the clock of a logic capture, or "none" if each sample is a word')
    .option('--data <channels>', 'the data wires: the multiplex, or Y of the 20-bit bus')
    .option('--chroma <channels>', 'the C wires of the 20-bit bus')
    .addOption(
      new Option('--edge <edge>', 'the clock edge that latches (default: rising)').choices(['rising', 'falling']),
    )
    .option(
      '--clock-rate <Hz>',
      'the bus clock, such as 74.25MHz, where the file lacks it',
      positive('--clock-rate', 'Hz'),
    )
    .option('--interval <s>', 'the time between samples, for a capture with no time axis', positive('--interval', 's'))
    .addOption(new Option('--radix <radix>', 'the radix of a bus, where the file leaves it open').choices(RADIXES))
    .option('--encoding <name>', 'the code page of a text file that is not Unicode');
  addPictureOptions(command)
    .option('--wav <file>', 'write the embedded audio')
    .option('--words <file.u16>', 'write the words')
    .option('--serial <file.sdi>', 'write the words as a scrambled NRZI bit stream')
    .option('--json', 'print JSON')
    .addHelpText('after', EPILOGUE)
    .action(analyze);
}
