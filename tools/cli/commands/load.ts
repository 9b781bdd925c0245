import type { Command } from 'commander';
import { compileApp } from '../../build/app.ts';
import { Exit } from '../../common/errors.ts';
import { printable } from '../../common/terminal.ts';
import { PORT_HELP, withConsole } from '../../device/ports.ts';
import { upload } from '../../device/upload.ts';

async function load(path: string, options: { port?: string; follow?: boolean }): Promise<void> {
  const module = await compileApp(path);
  await withConsole(options.port, async (link) => {
    link.onNotice = (text) => console.error(`# ${printable(text)}`);
    await upload(link, module);
    const { error } = await link.send('load app');
    if (error !== undefined) {
      console.error(`linecast: ${printable(error)}`);
      process.exitCode = Exit.fail;
      return;
    }
    console.error(`${path} is running on ${link.name}`);
    if (options.follow) while (await link.awaitNotice(Number.POSITIVE_INFINITY));
  });
}

export function register(program: Command): void {
  program
    .command('load')
    .description('compile an app and swap it into a running board')
    .argument('<app.ts>', 'AssemblyScript that imports linecast/app')
    .option('--port <port>', PORT_HELP)
    .option('--follow', "then keep printing the app's log, until Ctrl-C")
    .action(load);
}
