import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { startClaims } from '../common/claims.ts';
import { causeOf, Exit, InputError } from '../common/errors.ts';
import { packagePath } from '../common/paths.ts';

/** Each has a module in commands/. Only the one asked for is loaded, so that no command pays for another's libraries. */
const COMMANDS = [
  'build',
  'simulate',
  'formats',
  'patterns',
  'tables',
  'flash',
  'send',
  'load',
  'capture',
  'init',
  'panel',
  'test-target',
  'analyze',
  'inspect',
  'scope',
  'carrier',
  'board',
];

interface CommandModule {
  register(program: Command): void;
}

async function main(): Promise<void> {
  const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const program = new Command('linecast').description(description).version(version).exitOverride();
  const asked = process.argv[2];
  for (const name of COMMANDS.includes(asked) ? [asked] : COMMANDS) {
    const command: CommandModule = await import(`./commands/${name}.ts`);
    command.register(program);
  }
  startClaims();
  await program.parseAsync();
}

process.stdout.on('error', () => process.exit());

try {
  await main();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? Exit.pass : Exit.usage;
  } else {
    const kind = error instanceof InputError ? '' : 'unexpected failure: ';
    console.error(process.env.LINECAST_DEBUG ? error : `linecast: ${kind}${causeOf(error)}`);
    process.exitCode = Exit.usage;
  }
}
