import { Exit } from '../common/errors.ts';
import { printable } from '../common/terminal.ts';
import { type ConsoleLink, LinkClosed, RESTARTS, type Reply } from './link.ts';

async function exchange(link: ConsoleLink, line: string): Promise<Reply> {
  try {
    return await link.send(line);
  } catch (error) {
    if (error instanceof LinkClosed && RESTARTS.test(line)) return { lines: [] };
    throw error;
  }
}

/** Prints each reply as the board gave it, and stops at the first refusal. Returns the exit status. */
export async function sendLines(
  link: ConsoleLink,
  lines: string[],
  output: Pick<Console, 'log' | 'error'> = console,
): Promise<number> {
  link.onNotice = (text) => output.error(`# ${printable(text)}`);
  for (const [index, line] of lines.entries()) {
    const reply = await exchange(link, line);
    for (const text of [...reply.lines, reply.error === undefined ? 'ok' : `error: ${reply.error}`]) {
      output.log(printable(text));
    }
    if (reply.error === undefined) continue;
    const unsent = lines.length - index - 1;
    if (unsent > 0) output.error(`linecast: stopped at "${printable(line)}" with ${unsent} more not sent`);
    if (unsent > 0 && !lines.some((each) => each.includes(' '))) {
      output.error(`Each argument is a whole line. For one command, quote it: "${printable(lines.join(' '))}"`);
    }
    return line.trim() === 'selftest' ? Exit.fail : Exit.usage;
  }
  return Exit.pass;
}
