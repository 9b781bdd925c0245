// Which files a command reads and writes, so that no output replaces an input or another output.
import { type BigIntStats, fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { InputError } from './errors.ts';
import { printable } from './terminal.ts';

const MAX_LINKS = 40;
const FOLDS_CASE = process.platform === 'win32' || process.platform === 'darwin';

interface Claim {
  /** What a message calls the file. */
  label: string;
  /** Two claims are on one file if they share any of these. */
  keys: string[];
}

/** Kept only while a command runs: a program that uses the library looks after its own files. */
let claims: { inputs: Map<string, Claim>; outputs: Set<Claim> } | undefined;

export function startClaims(): void {
  claims = { inputs: new Map(), outputs: new Set() };
}

/** Where a path leads, through every link, whether or not a file is there yet. */
export function realPath(path: string, links = 0): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT' || dirname(path) === path || links > MAX_LINKS) throw error;
  }
  const folder = realPath(dirname(path), links);
  const named = join(folder, basename(path));
  if (!lstatSync(named, { throwIfNoEntry: false })?.isSymbolicLink()) return named;
  const target = readlinkSync(named);
  return realPath(isAbsolute(target) ? target : `${folder}${sep}${target}`, links + 1);
}

/** Hard links share a number. Some drives number every file 0. */
function numberKeys(stats: BigIntStats | undefined): string[] {
  return stats?.ino ? [`${stats.dev}:${stats.ino}`] : [];
}

function keysOf(file: string | number): string[] {
  try {
    const options = { bigint: true, throwIfNoEntry: false } as const;
    const stats = typeof file === 'number' ? fstatSync(file, options) : statSync(file, options);
    // Terminals and /dev/null hold nothing that could be lost.
    if (stats?.isCharacterDevice()) return [];
    if (typeof file === 'number' || stats?.isFIFO()) return numberKeys(stats);
    const path = realPath(file);
    return [FOLDS_CASE ? path.normalize('NFC').toLowerCase() : path, ...numberKeys(stats)];
  } catch {
    // Whoever opens the file will say what is wrong with the path.
    return [];
  }
}

function refuseShared(output: Claim, other: Claim): void {
  if (!output.keys.some((key) => other.keys.includes(key))) return;
  throw new InputError(printable(`${output.label} names the same file as ${other.label}; choose another name`));
}

/** Protects a file, or an open descriptor, from the command's outputs. `inputSize` and `readInput` do this themselves. */
export function claimInput(file: string | number): void {
  if (!claims) return;
  const input = { label: typeof file === 'number' ? 'the input' : `the input ${file}`, keys: keysOf(file) };
  for (const output of claims.outputs) if (unfinished.has(output)) refuseShared(output, input);
  claims.inputs.set(input.label, input);
}

/** A command may read back an output that it has finished. */
const unfinished = new WeakSet<Claim>();

/** Refuses a path that is taken. Call the result when the file has been written, or given up. */
export function claimOutput(path: string, label: string): (wasWritten: boolean) => void {
  if (!claims) return () => undefined;
  const { inputs, outputs } = claims;
  const output = { label, keys: keysOf(path) };
  for (const other of [...inputs.values(), ...outputs]) refuseShared(output, other);
  outputs.add(output);
  unfinished.add(output);
  return (wasWritten) => {
    unfinished.delete(output);
    if (!wasWritten) outputs.delete(output);
  };
}
