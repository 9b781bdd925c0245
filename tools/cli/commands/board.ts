import { join } from 'node:path';
import { Argument, type Command } from 'commander';
import { ROUTED_BOARDS } from '../../../board/circuits/boards.ts';
import type { RoutedBoard } from '../../../board/circuits/routed/board.ts';
import { STACK_UP } from '../../../board/circuits/routed/process.ts';
import { type Build, buildBoard } from '../../circuits/pcb/build.ts';
import { kicadLack } from '../../circuits/pcb/kicad.ts';
import { partsDollars } from '../../circuits/pcb/lists.ts';
import { areFrom, gerberZipName, shippedFiles, withGerbers } from '../../circuits/pcb/shipped.ts';
import { Exit, InputError } from '../../common/errors.ts';
import { outputFolder, writeFolder } from '../../common/files.ts';
import { printable, printJson } from '../../common/terminal.ts';

interface Result extends Build {
  /** Whether KiCad made and checked the files just now. */
  built: boolean;
}

function prebuilt(board: RoutedBoard, reason: string): Result {
  const files = shippedFiles(board);
  if (!areFrom(board, files)) {
    throw new InputError(`board/circuits/${board.name} has changed since its files were built, and ${reason}`);
  }
  console.error(`These are the files that come with linecast, already checked, since ${reason}.`);
  return { built: false, files, findings: [] };
}

async function filesOf(board: RoutedBoard, askedForPrebuilt: boolean): Promise<Result> {
  const reason = askedForPrebuilt ? '--prebuilt was given' : kicadLack();
  if (reason) return prebuilt(board, reason);
  console.error('Building and checking the board with KiCad, which takes about a minute.');
  return { built: true, ...(await buildBoard(board)) };
}

function summary(board: RoutedBoard, folder: string, { built, findings }: Result): string {
  const at = (name: string) => printable(join(folder, name));
  if (findings.length > 0) {
    const lines = findings.map(({ check, message }) => `${check}: ${message}`);
    return [...lines, `FAIL: do not order. Only the project was written: open ${at(`${board.name}.kicad_pro`)}`].join(
      '\n',
    );
  }
  const [width, height] = board.layout.size;
  return [
    ...(built ? ['PASS: ERC, DRC and schematic parity have no finding, and the pairs lie over unbroken ground'] : []),
    `${board.title}, revision ${board.revision}: ${width} x ${height} mm, 4 layers, stack-up ${STACK_UP.name}`,
    `Parts cost about $${Math.round(partsDollars(board))}. This board has not been built.`,
    `For the board house: ${at(gerberZipName(board))}`,
    `For the assembler:   ${at('assembly-bom.csv')}, ${at('placement.csv')}, ${at('assembly.pdf')}`,
    `For you:             ${at('bom.csv')}, ${at('schematic.pdf')}, ${at(`${board.name}.kicad_pro`)}`,
  ].join('\n');
}

async function run(name: string, options: { output?: string; prebuilt?: boolean; json?: boolean }): Promise<void> {
  const board = ROUTED_BOARDS.find((each) => each.name === name) as RoutedBoard;
  const folder = options.output ?? `${name}-board`;
  outputFolder(folder);
  const result = await filesOf(board, options.prebuilt ?? false);
  const { built, findings } = result;
  const pass = findings.length === 0;
  const files = writeFolder(folder, pass ? withGerbers(board, result.files) : result.files);
  if (options.json) printJson({ board: name, revision: board.revision, built, pass, findings, files });
  else console.log(summary(board, folder, result));
  process.exitCode = pass ? Exit.pass : Exit.fail;
}

export function register(program: Command): void {
  program
    .command('board')
    .description("write a circuit board's KiCad project, and the files for ordering it")
    .addArgument(new Argument('<name>', 'the board').choices(ROUTED_BOARDS.map(({ name }) => name)))
    .option('-o, --output <folder>', 'where to write (default: NAME-board)')
    .option('--prebuilt', 'write the files that come with linecast, even if KiCad 9 is installed')
    .option('--json', 'print JSON')
    .action(run);
}
