import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../common/errors.ts';
import { writeFolder } from '../../common/files.ts';
import { packagePath } from '../../common/paths.ts';
import { printable } from '../../common/terminal.ts';

/** AssemblyScript has a library of its own in place of JavaScript's. */
const TSCONFIG = {
  compilerOptions: {
    strict: true,
    noEmit: true,
    noLib: true,
    types: [],
    skipLibCheck: true,
    experimentalDecorators: true,
    target: 'esnext',
    module: 'esnext',
    moduleResolution: 'bundler',
    paths: { 'linecast/app': ['./types/linecast/app.ts'] },
  },
};

/** The types are copies, so that the folder still works when it is moved or shared. */
function starterFiles(): Record<string, string | Buffer> {
  const library = createRequire(import.meta.url).resolve('assemblyscript/std/assembly/index.d.ts');
  return {
    'app.ts': readFileSync(packagePath('examples/rolling-bar.ts')),
    'tsconfig.json': `${JSON.stringify(TSCONFIG, null, 2)}\n`,
    'types/assemblyscript.d.ts': readFileSync(library),
    'types/linecast/app.ts': readFileSync(packagePath('firmware/app/linecast/app.ts')),
    'types/linecast/host.ts': readFileSync(packagePath('firmware/app/linecast/host.ts')),
  };
}

function init(folder: string): void {
  if (folder === '') throw new InputError('init needs the name of a folder');
  const files = Object.entries(starterFiles());
  const kept = files.map(([name]) => name).filter((name) => existsSync(join(folder, name)));
  const written = writeFolder(folder, Object.fromEntries(files.filter(([name]) => !kept.includes(name))));
  if (written.length > 0) console.error(printable(`Wrote ${written.join(', ')}`));
  if (kept.length > 0) console.error(printable(`Kept as they were: ${kept.join(', ')}`));
}

export function register(program: Command): void {
  program
    .command('init')
    .description("start an app, in a folder that is set up for your editor's type-checking")
    .argument('<folder>', 'it is made if it is not there; no file in it is replaced')
    .action(init);
}
