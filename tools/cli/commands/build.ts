import type { Command } from 'commander';
import { buildImage } from '../../build/image.ts';
import { writeWhole } from '../../common/files.ts';
import { printJson } from '../../common/terminal.ts';
import { addSettingsOptions, settingsFrom } from '../settings-options.ts';

async function run(options: { output: string; json?: boolean }): Promise<void> {
  const { uf2, buildId, format, settings, notes } = await buildImage(settingsFrom(options));
  writeWhole(options.output, uf2);
  for (const note of notes) console.error(note);
  console.error(`Wrote ${options.output}: ${format.name}, build ${buildId}`);
  if (options.json)
    printJson({ file: options.output, bytes: uf2.length, build: buildId, format: format.name, settings, notes });
}

export function register(program: Command): void {
  const command = program
    .command('build')
    .description('make a firmware image')
    .option('-o, --output <file.uf2>', 'where to write it', 'linecast.uf2')
    .option('--json', 'print JSON');
  addSettingsOptions(command).action(run);
}
