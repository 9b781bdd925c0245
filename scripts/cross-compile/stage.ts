// Skips each stage of the build whose files are as its last run left them.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { packagePath } from '../../tools/common/paths.ts';

interface Stamp {
  recipe: string;
  /** Each file's SHA-256. */
  files: Record<string, string>;
}

function digest(path: string): string {
  return existsSync(path) ? createHash('sha256').update(readFileSync(path)).digest('hex') : 'absent';
}

export function filesUnder(...folders: string[]): string[] {
  return folders
    .flatMap((folder) => readdirSync(packagePath(folder), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

function isCurrent(stampPath: string, recipe: string): boolean {
  try {
    const stamp: Stamp = JSON.parse(readFileSync(stampPath, 'utf8'));
    return stamp.recipe === recipe && Object.entries(stamp.files).every(([path, hash]) => digest(path) === hash);
  } catch {
    return false;
  }
}

/** A stage may have read such a file before the edit, so it has to run again. */
function isSourceEditedSince(path: string, startMs: number): boolean {
  const isBuilt = ['build', 'dist'].some((folder) => path.startsWith(packagePath(folder) + sep));
  return !isBuilt && (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) > startMs;
}

/**
 * `run` returns every file that it read or wrote, and `recipe` holds whatever else decides its result. It is skipped if
 * none of that has changed. The package's own versions and place always count.
 */
export async function stage(name: string, recipe: unknown, run: () => Promise<string[]>): Promise<void> {
  const stampPath = packagePath('build/stamps', `${name}.json`);
  const { dependencies, devDependencies } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const wholeRecipe = JSON.stringify([recipe, packagePath(), dependencies, devDependencies]);
  if (isCurrent(stampPath, wholeRecipe)) return;
  rmSync(stampPath, { force: true });
  const startMs = Date.now();
  const paths = await run();
  if (paths.some((path) => isSourceEditedSince(path, startMs))) return;
  const files = Object.fromEntries(paths.map((path) => [path, digest(path)]));
  mkdirSync(dirname(stampPath), { recursive: true });
  writeFileSync(stampPath, JSON.stringify({ recipe: wholeRecipe, files } satisfies Stamp));
}
