import type { Command } from 'commander';
import { PATTERNS } from '../../../board/signal/patterns.ts';
import { formatTable, printJson } from '../../common/terminal.ts';

function list(options: { json?: boolean }): void {
  if (options.json) printJson({ patterns: PATTERNS });
  else console.log(formatTable(PATTERNS.map(({ name, description }) => [name, description])));
}

export function register(program: Command): void {
  program.command('patterns').description('list the test patterns').option('--json', 'print JSON').action(list);
}
