import { type Command, InvalidArgumentError } from 'commander';
import { printable } from '../../common/terminal.ts';
import { PORT_HELP } from '../../device/ports.ts';
import { startPanel } from '../../panel/index.ts';
import { addSettingsOptions, settingsFrom } from '../settings-options.ts';

const HIGHEST_PORT = 65_535;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= HIGHEST_PORT) return Number(text);
  throw new InvalidArgumentError(`It must be a port number, from 0 to ${HIGHEST_PORT}.`);
}

async function run(options: { port?: string; listen?: number }): Promise<void> {
  const say = (text: string): void => console.error(printable(text));
  const { url } = await startPanel({
    port: options.port,
    listen: options.listen,
    settings: settingsFrom(options),
    say,
  });
  console.log(url);
  say('Open that address in a browser. Ctrl-C stops the panel.');
}

const EPILOGUE = `
A virtual board is built with the settings, and a real one is sent them. The file of --app is loaded each time it is saved.

Examples:
  linecast panel
  linecast panel --port virtual --image photo.jpg
  linecast panel --app my-app/app.ts`;

export function register(program: Command): void {
  const command = program
    .command('panel')
    .description('control a board and watch its pins, in a browser')
    .option('--port <port>', PORT_HELP)
    .option('--listen <number>', 'the TCP port of the page, on this computer only (default: any free one)', parsePort)
    .addHelpText('after', EPILOGUE);
  addSettingsOptions(command).action(run);
}
