// What `analyze` and `capture` share: the flags that say how to judge a stream and what to write, and the verdict.
import { type Command, Option } from 'commander';
import type { ExportPaths, Exports } from '../analyze/export/exports.ts';
import { GAMUT_PRESETS, type ReceiverOptions, type Report, summarise, videoFormat } from '../analyze/receiver/index.ts';
import { Exit, InputError } from '../common/errors.ts';
import { printable, printJson } from '../common/terminal.ts';

export interface AnalysisFlags extends ExportPaths {
  format?: string;
  white?: '960' | '940';
  bars?: '100' | '75';
  gamut: keyof typeof GAMUT_PRESETS;
  enforceGamut?: boolean;
  strict?: boolean;
  frame?: number;
  oversample?: number;
  squarePixels?: boolean;
  json?: boolean;
}

export function receiverOptions(flags: AnalysisFlags): ReceiverOptions {
  return {
    format: flags.format,
    white: flags.white && ({ 960: 960, 940: 940 } as const)[flags.white],
    bars: flags.bars && ({ 100: 100, 75: 75 } as const)[flags.bars],
    gamutLimits: GAMUT_PRESETS[flags.gamut],
    enforceGamut: flags.enforceGamut,
    lenient: !flags.strict,
  };
}

export function checkOutputs(flags: AnalysisFlags): void {
  if (flags.frame !== undefined && !flags.png && !flags.analog) throw new InputError('--frame needs --png or --analog');
  if (flags.squarePixels && !flags.png) throw new InputError('--square-pixels needs --png');
  if (flags.oversample !== undefined && !flags.analog) throw new InputError('--oversample needs --analog');
}

/** Prints the verdict, with `extra` in its JSON, and what was written. It sets the exit status. */
export function conclude(
  report: Report,
  { written, unwritten }: Awaited<ReturnType<Exports['finish']>>,
  flags: AnalysisFlags,
  extra: object,
): void {
  if (flags.json) printJson({ ...report, ...extra });
  else console.log(summarise(report));
  if (written.length > 0) console.error(`Wrote ${printable(written.join(', '))}`);
  for (const message of unwritten) console.error(`linecast: ${printable(message)}`);
  process.exitCode = report.pass && unwritten.length > 0 ? Exit.usage : Exit[report.verdict];
}

export function wholeNumber(flag: string): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text)) return Number(text);
    throw new InputError(`${flag} takes a whole number, not "${printable(text)}"`);
  };
}

export function addCheckOptions(command: Command): Command {
  return command
    .option('--format <name>', 'the format that the stream must have', (name) => videoFormat(name).name)
    .addOption(new Option('--white <code>', 'the code of white (default: 960 in GOST formats)').choices(['960', '940']))
    .addOption(new Option('--bars <percent>', 'check that the picture is colour bars').choices(['100', '75']))
    .addOption(new Option('--gamut <limits>', 'the gamut limits').choices(Object.keys(GAMUT_PRESETS)).default('r103'))
    .option('--enforce-gamut', 'fail on gamut excursions')
    .option('--strict', 'fail on faults that a receiver rides out, such as corrected timing references');
}

export function addPictureOptions(command: Command): Command {
  return command
    .option('--report <file.html>', 'write the waveform monitor page')
    .option('--png <file>', 'write one frame as a monitor would show it')
    .option('--square-pixels', 'resample the PNG of an SD format, so that every viewer shows its true shape')
    .option('--analog <file.csv>', "write one frame as Y', Pb and Pr in millivolts, with tri-level sync")
    .option('--oversample <n>', 'rows of that file for each luma sample', wholeNumber('--oversample'))
    .option('--frame <n>', 'the frame for those two, from 0 (default: the first whole one)', wholeNumber('--frame'))
    .option('--y4m <file>', 'write the whole frames as 10-bit 4:2:2 Y4M')
    .option('--v210 <file>', 'write the whole frames as v210');
}
