import { Argument, type Command } from 'commander';
import { FORMATS } from '../../../board/signal/formats.ts';
import { LISTINGS } from '../../build/generate/listings.ts';
import { formatOf } from '../../build/image.ts';
import { checkSettings } from '../../build/uf2/settings.ts';

function print(name: string, { format }: { format: string }): void {
  checkSettings({ format });
  console.log(LISTINGS[name](formatOf({ format })));
}

export function register(program: Command): void {
  program
    .command('tables')
    .description('print the PIO programs, the clock plans or a look-up table')
    .addArgument(new Argument('<name>', 'correction is Table 12 of the standard').choices(Object.keys(LISTINGS)))
    .option('--format <name>', 'the format, for pio and matrix', FORMATS[0].name)
    .action(print);
}
