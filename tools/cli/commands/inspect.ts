import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { isWordFile } from '../../analyze/input/open.ts';
import { describeCapture } from '../../capture/describe.ts';
import { type Capture, RADIXES, type Radix, readCapture } from '../../capture/index.ts';
import { summarise } from '../../capture/summary.ts';
import { InputError } from '../../common/errors.ts';
import { ProgressBar, printJson } from '../../common/terminal.ts';
import { parseQuantity } from '../../common/units.ts';

interface InspectFlags {
  interval?: string;
  encoding?: string;
  radix?: Radix;
  json?: boolean;
}

function read(path: string, { interval, encoding, radix }: InspectFlags): Capture {
  const intervalS = interval === undefined ? undefined : parseQuantity(interval, 's', '--interval');
  const progress = new ProgressBar('Reading');
  try {
    return readCapture(path, { intervalS, encoding, radix, onProgress: (fraction) => progress.update(fraction) });
  } catch (error) {
    if (!(error instanceof InputError && existsSync(path) && isWordFile(path))) throw error;
    const advice = '`linecast analyze` decodes a stream of words';
    // A column of plain numbers may as well be an oscilloscope's samples.
    if (error.message.includes('--interval')) throw new InputError(`${error.message}. ${advice}`);
    throw new InputError(`${path} holds words, and has no channels to list; ${advice}`);
  } finally {
    progress.finish();
  }
}

function inspect(path: string, flags: InspectFlags): void {
  const capture = read(path, flags);
  const channels = summarise(capture.channels);
  if (flags.json) printJson({ ...capture, channels });
  else console.log(describeCapture(capture, channels));
  for (const note of capture.notes) console.error(`Note: ${note}`);
}

export function register(program: Command): void {
  program
    .command('inspect')
    .description("list a capture's channels")
    .argument('<file>', 'what an oscilloscope, a logic analyser or a simulator saved')
    .option('--interval <s>', 'the time between samples, such as 200ps, for a file with no time axis')
    .option('--encoding <name>', 'the code page of a text file that is not Unicode')
    .addOption(new Option('--radix <radix>', 'the radix of a bus, where the file leaves it open').choices(RADIXES))
    .option('--json', 'print JSON')
    .action(inspect);
}
