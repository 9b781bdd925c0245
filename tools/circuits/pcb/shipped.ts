// The files of each board as they were last built, which come with the package so that ordering needs no KiCad.

import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { unzipSync } from 'fflate';
import type { RoutedBoard } from '../../../board/circuits/routed/board.ts';
import { packagePath } from '../../common/paths.ts';
import { fingerprint } from './fingerprint.ts';

/** By their paths in a board's folder. */
export type Files = Record<string, Uint8Array>;

const UNZIPPED = 'gerbers/';

export function gerberZipName({ name }: RoutedBoard): string {
  return `${name}-gerbers.zip`;
}

export function shippedFiles({ name }: RoutedBoard): Files {
  const folder = packagePath('board', 'circuits', name, 'fabrication');
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  const kept = paths
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => !path.startsWith(UNZIPPED) && statSync(join(folder, path)).isFile());
  return Object.fromEntries(kept.sort().map((path) => [path, readFileSync(join(folder, path))]));
}

/** Whether the files were built from this very data. */
export function areFrom(board: RoutedBoard, files: Files): boolean {
  return ['sch', 'pcb'].every((kind) =>
    Buffer.from(files[`${board.name}.kicad_${kind}`] ?? []).includes(fingerprint(board)),
  );
}

/** Adds the contents of the zip, for a Gerber viewer. */
export function withGerbers(board: RoutedBoard, files: Files): Files {
  const gerbers = Object.entries(unzipSync(files[gerberZipName(board)]));
  return { ...files, ...Object.fromEntries(gerbers.map(([name, data]) => [UNZIPPED + name, data])) };
}
