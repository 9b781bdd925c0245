import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { type ExportPaths, Exports, openExports } from '../../analyze/export/exports.ts';
import { INPUT_KINDS, type InputRequest, openInput } from '../../analyze/input/open.ts';
import { GAMUT_PRESETS, Receiver, type ReceiverOptions, summarise, videoFormat } from '../../analyze/receiver/index.ts';
import { RADIXES } from '../../capture/index.ts';
import { claimInput } from '../../common/claims.ts';
import { Exit, InputError } from '../../common/errors.ts';
import { ProgressBar, printable, printJson } from '../../common/terminal.ts';
import { parseQuantity } from '../../common/units.ts';

interface AnalyzeFlags extends InputRequest, ExportPaths {
  format?: string;
  white?: '960' | '940';
  clockRate?: number;
  interval?: number;
  bars?: '100' | '75';
  gamut: keyof typeof GAMUT_PRESETS;
  enforceGamut?: boolean;
  strict?: boolean;
  frame?: number;
  oversample?: number;
  squarePixels?: boolean;
  json?: boolean;
}

function receiverOptions(flags: AnalyzeFlags): ReceiverOptions {
  return {
    format: flags.format,
    white: flags.white && ({ 960: 960, 940: 940 } as const)[flags.white],
    bars: flags.bars && ({ 100: 100, 75: 75 } as const)[flags.bars],
    gamutLimits: GAMUT_PRESETS[flags.gamut],
    enforceGamut: flags.enforceGamut,
    lenient: !flags.strict,
  };
}

function checkOutputs(flags: AnalyzeFlags): void {
  if (flags.frame !== undefined && !flags.png && !flags.analog) throw new InputError('--frame needs --png or --analog');
  if (flags.squarePixels && !flags.png) throw new InputError('--square-pixels needs --png');
  if (flags.oversample !== undefined && !flags.analog) throw new InputError('--oversample needs --analog');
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
    const { written, unwritten } = await exports.finish(report);
    decoding.finish();
    if (flags.json) printJson({ ...report, clock: flags.clockRate ?? source.clockHz ?? null });
    else console.log(summarise(report));
    if (written.length > 0) console.error(`Wrote ${printable(written.join(', '))}`);
    for (const message of unwritten) console.error(`linecast: ${printable(message)}`);
    process.exitCode = report.pass && unwritten.length > 0 ? Exit.usage : Exit[report.verdict];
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

function wholeNumber(flag: string): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text)) return Number(text);
    throw new InputError(`${flag} takes a whole number, not "${printable(text)}"`);
  };
}

const EPILOGUE = `
Channels are listed least significant first: D0..D9, or D2..D9 for the top eight bits, or a vector such as bus[9:0].
Exit status: 0 pass; 1 the signal fails; 2 bad usage or unreadable input; 3 the capture cannot decide.

Examples:
  linecast analyze frame.u16 --bars 100 --report frame.html
  linecast analyze bus.sr --clock D10 --data D0..D9 --png picture.png`;

export function register(program: Command): void {
  program
    .command('analyze')
    .description('decode and check a word stream or a logic capture')
    .argument('<file>', 'words, an 8-bit dump, a serial stream or a logic capture; - is standard input')
    .option('--format <name>', 'the format that the stream must have', (name) => videoFormat(name).name)
    .addOption(new Option('--white <code>', 'the code of white (default: 960 in GOST formats)').choices(['960', '940']))
    .addOption(new Option('--bars <percent>', 'check that the picture is colour bars').choices(['100', '75']))
    .addOption(new Option('--gamut <limits>', 'the gamut limits').choices(Object.keys(GAMUT_PRESETS)).default('r103'))
    .option('--enforce-gamut', 'fail on gamut excursions')
    .option('--strict', 'fail on faults that a receiver rides out, such as corrected timing references')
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
    .option('--encoding <name>', 'the code page of a text file that is not Unicode')
    .option('--report <file.html>', 'write the waveform monitor page')
    .option('--png <file>', 'write one frame as a monitor would show it')
    .option('--square-pixels', 'resample the PNG of an SD format, so that every viewer shows its true shape')
    .option('--analog <file.csv>', "write one frame as Y', Pb and Pr in millivolts, with tri-level sync")
    .option('--oversample <n>', 'rows of that file for each luma sample', wholeNumber('--oversample'))
    .option('--frame <n>', 'the frame for those two, from 0 (default: the first whole one)', wholeNumber('--frame'))
    .option('--y4m <file>', 'write the whole frames as 10-bit 4:2:2 Y4M')
    .option('--v210 <file>', 'write the whole frames as v210')
    .option('--wav <file>', 'write the embedded audio')
    .option('--words <file.u16>', 'write the words')
    .option('--serial <file.sdi>', 'write the words as a scrambled NRZI bit stream')
    .option('--json', 'print JSON')
    .addHelpText('after', EPILOGUE)
    .action(analyze);
}
