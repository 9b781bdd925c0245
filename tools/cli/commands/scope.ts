import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { claimInput } from '../../common/claims.ts';
import { Exit, InputError } from '../../common/errors.ts';
import { OutputFile } from '../../common/files.ts';
import { printable, printJson } from '../../common/terminal.ts';
import { parseQuantity } from '../../common/units.ts';
import { judgeAnalog } from '../../measure/analog/check.ts';
import { analogPanels } from '../../measure/analog/report.ts';
import { measureAnalog, PICTURES } from '../../measure/analog/signal.ts';
import { Probes } from '../../measure/core/probes.ts';
import { renderReport } from '../../measure/core/report.ts';
import type { ScopeResult } from '../../measure/core/result.ts';
import { formatResult } from '../../measure/core/text.ts';
import { analogSetup, formatOf, parallelSetup, readOptionsOf, type ScopeFlags } from '../../measure/flags.ts';
import { measureBus } from '../../measure/parallel/bus.ts';
import { judgeBus } from '../../measure/parallel/check.ts';
import { parallelPanels } from '../../measure/parallel/panels.ts';
import type { Html } from '../../report/index.ts';

function examine(probes: Probes, flags: ScopeFlags): { result: ScopeResult; plots: () => Html[] } {
  if (flags.analog) {
    const signal = measureAnalog(analogSetup(probes, flags));
    return { result: judgeAnalog(signal), plots: () => analogPanels(signal) };
  }
  const bus = measureBus(parallelSetup(probes, flags));
  return { result: judgeBus(bus), plots: () => parallelPanels(bus) };
}

function scope(files: string[], flags: ScopeFlags): void {
  // A wrong format should not wait for a large file to be read.
  formatOf(flags);
  for (const file of [...files, ...(flags.secondCapture ?? [])]) claimInput(file);
  const page = flags.report === undefined ? undefined : new OutputFile(flags.report, '--report');
  const probes = new Probes(files, readOptionsOf(flags));
  const { result, plots } = examine(probes, flags);
  result.notes.unshift(...probes.notes);
  page?.write(renderReport(files.map((file) => basename(file)).join(', '), result, plots()));
  page?.commit();
  if (flags.json) printJson(result);
  else console.log(formatResult(result));
  if (page) console.error(`Wrote ${printable(page.path)}`);
  process.exitCode = Exit[result.verdict];
}

const RANGES = { 'above 0': (value: number) => value > 0, '0 or more': (value: number) => value >= 0 };

function numeric(flags: string, unit: string, description: string, range?: keyof typeof RANGES): Option {
  const flag = flags.split(' ')[0];
  return new Option(flags, description).argParser((text) => {
    const value = flag === '--second-load' && text === 'open' ? Infinity : parseQuantity(text, unit, flag);
    if (range && !RANGES[range](value)) throw new InputError(`${flag} must be ${range}`);
    return value;
  });
}

function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

const EPILOGUE = `
Two names are a pair's legs, A then B; one is a differential probe. Numbers take SI prefixes: 1GHz, 120ps.
Exit status: 0 pass; 1 the signal fails; 2 bad usage or unreadable input; 3 the capture cannot decide.

Example:
  linecast scope bus.csv --format 625p50 --clock CH1,CH2 --data CH3,CH4 --bandwidth 1GHz --report bus.html`;

export function register(program: Command): void {
  program
    .command('scope')
    .description('check an oscilloscope capture against the electrical limits')
    .argument('<files...>', 'one capture, or one file for each channel')
    .option('--format <name>', 'the video format, which sets the clock and the limits')
    .option('--clock <A[,B]>', 'the clock pair')
    .option('--data <A[,B]>', 'a data pair; repeat it for more', repeated)
    .addOption(new Option('--at <end>', 'where the probes are (default: driver)').choices(['driver', 'receiver']))
    .option('--analog', "check Y'PbPr with tri-level sync instead of the parallel interface")
    .option('--channels <Y[,Pb[,Pr]]>', "with --analog: the components (default: the file's, in order)")
    .addOption(new Option('--picture <name>', 'with --analog: what the picture is known to be').choices(PICTURES))
    .addOption(numeric('--bandwidth <Hz>', 'Hz', 'of the oscilloscope with its probes', 'above 0'))
    .addOption(numeric('--timebase-ppm <ppm>', 'ppm', "the accuracy of the oscilloscope's time base", '0 or more'))
    .addOption(numeric('--gain-percent <percent>', '%', 'the accuracy of its volts', '0 or more'))
    .addOption(
      numeric('--scale <factor>', 'x', 'multiply every sample, for a probe factor that was not set', 'above 0'),
    )
    .addOption(numeric('--deskew <s>', 's', "how much longer the data probes' delay is than the clock probes'"))
    .addOption(numeric('--jitter-highpass <Hz>', 'Hz', 'leave out jitter slower than this', 'above 0'))
    .addOption(numeric('--second-load <ohms>', 'ohms', 'the load of --second-capture, or "open"', 'above 0'))
    .option('--second-capture <file>', 'the clock pair into that load; repeat it for a file a channel', repeated)
    .addOption(numeric('--source-volts <V>', 'V', "a known source's amplitude, peak to peak with no load", 'above 0'))
    .addOption(numeric('--source-ohms <ohms>', 'ohms', "that source's resistance", 'above 0'))
    .addOption(numeric('--driver-common-mode <V>', 'V', 'what interference is measured from (default: -1.29)'))
    .option('--require <ids>', 'checks that must pass, and may not be left uncovered')
    .addOption(numeric('--interval <s>', 's', 'the time between samples, for a file with no time axis', 'above 0'))
    .option('--encoding <name>', 'the code page of a text file that is not Unicode')
    .option('--json', 'print JSON, in SI units')
    .option('--report <file>', 'write a self-contained HTML page')
    .addHelpText('after', EPILOGUE)
    .action(scope);
}
