import type { Command } from 'commander';
import { Exit } from '../../common/errors.ts';
import { ProgressBar, printable } from '../../common/terminal.ts';
import { flash } from '../../device/flash.ts';
import { ConsoleLink, fieldsOf } from '../../device/link.ts';
import { hostSystem, VIRTUAL_PORT } from '../../device/system.ts';
import { chosenImage } from '../chosen-image.ts';
import { addSettingsOptions, settingsFrom } from '../settings-options.ts';

async function bootVirtual(uf2: Uint8Array): Promise<void> {
  const link = new ConsoleLink((await import('../../device/virtual.ts')).plugIn(uf2));
  await link.synchronise();
  const build = fieldsOf(await link.command('status')).get('build');
  console.error(printable(`Build ${build} is running on the virtual board, which lasts only as long as this command.`));
}

async function run(file: string | undefined, options: { drive?: string; port?: string }): Promise<void> {
  const { uf2 } = await chosenImage(file, settingsFrom(options));
  if (options.port === VIRTUAL_PORT) return bootVirtual(uf2);
  const bar = new ProgressBar('Copying');
  const say = (text: string): void => {
    bar.finish();
    console.error(printable(text));
  };
  const { verdict, message } = await flash(hostSystem, {
    uf2,
    name: file ?? 'the image',
    drive: options.drive,
    port: options.port,
    onStep: say,
    onProgress: (fraction) => bar.update(fraction),
  }).finally(() => bar.finish());
  say(message);
  process.exitCode = Exit[verdict];
}

export function register(program: Command): void {
  const command = program
    .command('flash')
    .description('put an image on a board, and confirm that it runs')
    .argument('[file.uf2]', 'the image (default: build one from the settings)')
    .option('--drive <folder>', 'the drive of a board in BOOTSEL mode (default: search)')
    .option('--port <port>', "the board's serial port, or virtual (default: search)");
  addSettingsOptions(command).action(run);
}
