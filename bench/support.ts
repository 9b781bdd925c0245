// What the benchmarks share.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readSymbols } from '../tools/build/compilers/elf.ts';
import { packagePath } from '../tools/common/paths.ts';

/** One table of figures, and the targets that it misses. */
export interface Section {
  title: string;
  columns: string[];
  rows: (string | number)[][];
  misses: string[];
}

/** Runs a script's work. A failure is caught here because Node would print the whole of binaryen's source with it. */
export async function runScript(work: () => Promise<boolean>): Promise<void> {
  try {
    process.exitCode = (await work()) ? 0 : 1;
  } catch (error) {
    console.error(error);
    process.exitCode = 2;
  }
}

export function percent(share: number, digits = 0): string {
  return `${(100 * share).toFixed(digits)}%`;
}

export function symbolAddress(name: string, elfPath = packagePath('build/runtime.elf')): number {
  const symbol = readSymbols(readFileSync(elfPath)).find((candidate) => candidate.name === name);
  if (!symbol) throw new Error(`the firmware has no symbol ${name}`);
  return symbol.address;
}

/** Runs `use` with a folder that is removed afterwards. */
export async function inScratchFolder<T>(use: (path: (name: string) => string) => T | Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'linecast-bench-'));
  try {
    return await use((name) => join(folder, name));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export interface Cost {
  stdout: string;
  wallSeconds: number;
  /** User and system time together, start-up included. */
  cpuSeconds: number;
  peakMegabytes: number;
}

const REPORT_USAGE = `data:text/javascript,process.on('exit',()=>console.error(JSON.stringify(process.resourceUsage())))`;
/** A child starts with its parent's peak memory on record, so a small process stands between this one and the command. */
const LAUNCH = `process.exitCode=child_process.spawnSync(process.execPath,process.argv.slice(1),{stdio:'inherit'}).status`;

/** Runs a linecast command, which must succeed, as a whole process. */
export function costOf(...args: string[]): Cost {
  const command = ['-e', LAUNCH, '--', '--import', REPORT_USAGE, packagePath('dist/linecast.js'), ...args];
  const startMs = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8', maxBuffer: 1 << 28 });
  const wallSeconds = (performance.now() - startMs) / 1000;
  if (status !== 0) throw new Error(`linecast ${args.join(' ')} failed: ${stderr}${stdout.slice(0, 1000)}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1) as string);
  return { stdout, wallSeconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMegabytes: maxRSS / 1024 };
}

export function milliseconds(seconds: number): string {
  return `${Math.round(1000 * seconds)} ms`;
}
