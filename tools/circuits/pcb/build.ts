// From a board's data to its project and fabrication files, through KiCad.

import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import sharp from 'sharp';
import type { RoutedBoard } from '../../../board/circuits/routed/board.ts';
import { checkProject, type Finding } from './checks.ts';
import { fabricationFiles } from './fabrication.ts';
import { fillPours, inScratchFolder, kicadCli } from './kicad.ts';
import { projectFiles } from './project.ts';
import { type Files, shippedFiles } from './shipped.ts';

const RENDER = 'render.png';
const FILLED_POLYGON = /\n\t\t\(filled_polygon\n.*?\n\t\t\)/gs;

export interface Build {
  files: Files;
  findings: Finding[];
}

/** Writes the project into a scratch folder, with its pours not yet filled, and returns the files' paths in it. */
export function writeProject(board: RoutedBoard, folder: string): string[] {
  const files = projectFiles(board);
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return Object.keys(files);
}

/**
 * Now and then, KiCad fills the same pours a little differently. So while all else in the project is as shipped, the
 * shipped pours are the ones that are checked and exported.
 */
function keepShippedPours(board: RoutedBoard, folder: string, paths: string[]): void {
  const shipped = shippedFiles(board);
  const unfilled = (data: Uint8Array) => Buffer.from(data).toString().replace(FILLED_POLYGON, '');
  const isAsShipped = (path: string) =>
    shipped[path] && unfilled(shipped[path]) === unfilled(readFileSync(join(folder, path)));
  const boardPath = `${board.name}.kicad_pcb`;
  if (paths.every(isAsShipped)) writeFileSync(join(folder, boardPath), shipped[boardPath]);
}

function checkAndExport(board: RoutedBoard, folder: string): Build {
  const paths = writeProject(board, folder);
  fillPours(folder, board.name);
  keepShippedPours(board, folder, paths);
  const project: Files = Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path))]));
  const findings = checkProject(board, folder);
  return { files: findings.length > 0 ? project : { ...project, ...fabricationFiles(board, folder) }, findings };
}

/** A render needs KiCad's 3D models, which are 5 GB. So it names the board that it shows, and is kept while that stands. */
async function render(board: RoutedBoard, boardFile: Uint8Array): Promise<Uint8Array> {
  const stamp = `Board ${createHash('sha256').update(boardFile).digest('hex')}`;
  const shipped = shippedFiles(board)[RENDER];
  if (shipped && Buffer.from(shipped).includes(stamp)) return shipped;
  const picture = inScratchFolder((folder) => {
    writeFileSync(join(folder, 'board.kicad_pcb'), boardFile);
    kicadCli(
      folder,
      `pcb render --width 1600 --height 1280 --zoom 1.22 --background opaque -o ${RENDER} board.kicad_pcb`,
    );
    return readFileSync(join(folder, RENDER));
  });
  return sharp(picture)
    .withExif({ IFD0: { ImageDescription: stamp } })
    .png({ palette: true })
    .toBuffer();
}

/** A board with any finding gets its project, in which to look at them, and no fabrication files. */
export async function buildBoard(board: RoutedBoard): Promise<Build> {
  const { files, findings } = inScratchFolder((folder) => checkAndExport(board, folder));
  if (findings.length === 0) files[RENDER] = await render(board, files[`${board.name}.kicad_pcb`]);
  return { files, findings };
}
