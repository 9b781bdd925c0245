import type { Command } from 'commander';
import { Exit } from '../../common/errors.ts';
import { checkLine } from '../../device/link.ts';
import { PORT_HELP, withConsole } from '../../device/ports.ts';
import { sendLines } from '../../device/send.ts';

async function send(lines: string[], options: { port?: string; follow?: boolean }): Promise<void> {
  for (const line of lines) checkLine(line);
  await withConsole(options.port, async (link) => {
    process.exitCode = await sendLines(link, lines);
    if (options.follow && process.exitCode === Exit.pass) while (await link.awaitNotice(Number.POSITIVE_INFINITY));
  });
}

export function register(program: Command): void {
  program
    .command('send')
    .description("send commands to a running board's console")
    .argument('<line...>', 'one command each, such as "set pattern bars75"')
    .option('--port <port>', PORT_HELP)
    .option('--follow', "then keep printing the board's notices, until Ctrl-C")
    .action(send);
}
