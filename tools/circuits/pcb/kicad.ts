// Runs KiCad 9 on a project in a folder of our own.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { causeOf, InputError } from '../../common/errors.ts';
import { uninterrupted } from '../../common/signals.ts';
import { FOOTPRINT_FOLDER, SYMBOL_FOLDER } from './library.ts';

/** The Python that has KiCad's `pcbnew`, which another Python on the path would lack. */
const PYTHON = process.env.KICAD_PYTHON ?? '/usr/bin/python3';
const FILL_POURS = `import pcbnew, sys
board = pcbnew.LoadBoard(sys.argv[1])
pcbnew.ZONE_FILLER(board).Fill(board.Zones())
pcbnew.SaveBoard(sys.argv[1], board, True)`;

/** A signal waits until the folder is gone. Ctrl-C stops KiCad as well, so the wait is short. */
export function inScratchFolder<Result>(work: (folder: string) => Result): Result {
  let result: Result | undefined;
  uninterrupted(() => {
    const folder = mkdtempSync(join(tmpdir(), 'linecast-board-'));
    try {
      result = work(folder);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  });
  return result as Result;
}

function run(folder: string, program: string, args: string[]): string {
  // With settings of its own, KiCad gives the same files whatever the user has chosen in it.
  const env = {
    ...process.env,
    KICAD_CONFIG_HOME: join(folder, 'settings'),
    TMPDIR: folder,
    KICAD9_SYMBOL_DIR: SYMBOL_FOLDER,
    KICAD9_FOOTPRINT_DIR: FOOTPRINT_FOLDER,
  };
  const { status, signal, stdout, stderr, error } = spawnSync(program, args, { cwd: folder, env, encoding: 'utf8' });
  if (status === 0) return stdout;
  if (signal) throw new InputError(`${program} was stopped by ${signal}`);
  throw new Error(`${program} failed: ${error ? causeOf(error) : `${stdout}${stderr}`.trim().split('\n').at(-1)}`);
}

/** `command` is split at its spaces. */
export function kicadCli(folder: string, command: string): string {
  return run(folder, 'kicad-cli', command.trim().split(/\s+/));
}

/** kicad-cli 9 cannot do this. */
export function fillPours(folder: string, name: string): void {
  run(folder, PYTHON, ['-c', FILL_POURS, `${name}.kicad_pcb`]);
}

/** Why a board cannot be built on this computer, if it cannot. */
export function kicadLack(): string | undefined {
  const outputOf = (program: string, ...args: string[]) => {
    try {
      return inScratchFolder((folder) => run(folder, program, args)).trim();
    } catch {
      return undefined;
    }
  };
  const version = outputOf('kicad-cli', 'version');
  if (!version) return 'KiCad 9 is not installed';
  if (!version.startsWith('9.')) return `this computer has KiCad ${version}, not 9`;
  const missing = [SYMBOL_FOLDER, FOOTPRINT_FOLDER].find((library) => !existsSync(library));
  if (missing) return `KiCad's libraries are not in ${missing}`;
  return outputOf(PYTHON, '-c', 'import pcbnew') === undefined ? `${PYTHON} does not have KiCad's pcbnew` : undefined;
}
