// Every file that a command reads or writes goes through here, which is what keeps commands from destroying or littering.
import { randomUUID } from 'node:crypto';
import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { claimInput, claimOutput, realPath } from './claims.ts';
import { causeOf, InputError } from './errors.ts';
import { uninterrupted } from './signals.ts';
import { printable } from './terminal.ts';

const MOVE_BYTES = 4 << 20;
const OPEN_DESCRIPTOR = /^\/(dev\/(std\w+|fd\/\d+)|proc\/\w+\/fd\/\d+)$/;

/** The real paths of output folders. Each is made when its first file is complete. */
const promisedFolders = new Set<string>();

function nearestExisting(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));
}

function partPathIn(folder: string): string {
  return join(folder, `.linecast-${randomUUID()}.part`);
}

/** A file with no name: the system frees it when the process ends, however that happens. */
function openNameless(folder: string): number {
  const path = partPathIn(folder);
  let descriptor = -1;
  uninterrupted(() => {
    descriptor = openSync(path, 'wx+');
    rmSync(path);
  });
  return descriptor;
}

function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position === undefined ? null : position + done);
  }
}

/** Works from the end, and shortens the source as it goes, so that the drive need not hold the file twice. */
function moveBytes(from: number, path: string): void {
  const to = openSync(path, 'wx');
  try {
    let end = fstatSync(from).size;
    const buffer = Buffer.allocUnsafe(Math.min(end, MOVE_BYTES));
    while (end > 0) {
      const start = Math.floor((end - 1) / MOVE_BYTES) * MOVE_BYTES;
      if (readSync(from, buffer, 0, end - start, start) < end - start) throw new Error('the drive lost part of it');
      ftruncateSync(from, start);
      writeAll(to, buffer.subarray(0, end - start), start);
      end = start;
    }
  } finally {
    closeSync(to);
  }
}

/**
 * A file that appears only when it is complete, and never in place of an input or another output. Until then it has no
 * name, so an interrupt leaves nothing behind. Devices and pipes are written directly.
 */
export class OutputFile {
  /** Where a regular file will be, through any links. */
  private readonly target: string | undefined;
  private readonly descriptor: number;
  private settle: ((wasWritten: boolean) => void) | undefined;

  /** `flag` is the option that named the file, for messages. */
  constructor(
    readonly path: string,
    flag?: string,
  ) {
    if (path === '') throw new InputError(`${flag ?? 'the output'} needs the name of a file`);
    this.settle = claimOutput(path, flag ?? `the output ${path}`);
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats?.isFile() === false || OPEN_DESCRIPTOR.test(resolve(path)) || path.endsWith('/')) {
        this.descriptor = openSync(path, 'w');
        return;
      }
      if (stats) accessSync(path, constants.W_OK);
      this.target = realPath(path);
      const folder = dirname(this.target);
      this.descriptor = openNameless(promisedFolders.has(folder) ? nearestExisting(folder) : folder);
    } catch (error) {
      this.settle(false);
      throw this.failure(error);
    }
  }

  /** Appends, or overwrites earlier bytes when `position` is given. */
  write(data: string | ArrayBufferView, position?: number): void {
    const bytes =
      typeof data === 'string' ? Buffer.from(data) : new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    try {
      writeAll(this.descriptor, bytes, position);
    } catch (error) {
      this.discard();
      throw this.failure(error);
    }
  }

  commit(): void {
    const { target } = this;
    if (!this.settle) return;
    try {
      if (target !== undefined) uninterrupted(() => this.publish(target));
    } catch (error) {
      this.discard();
      throw this.failure(error);
    }
    this.close(true);
  }

  discard(): void {
    this.close(false);
  }

  private publish(target: string): void {
    mkdirSync(dirname(target), { recursive: true });
    const part = partPathIn(dirname(target));
    try {
      moveBytes(this.descriptor, part);
      const replaced = statSync(target, { throwIfNoEntry: false });
      if (replaced && replaced.mode !== statSync(part).mode) chmodSync(part, replaced.mode);
      renameSync(part, target);
    } finally {
      rmSync(part, { force: true });
    }
  }

  private close(wasWritten: boolean): void {
    if (!this.settle) return;
    this.settle(wasWritten);
    this.settle = undefined;
    closeSync(this.descriptor);
  }

  private failure(error: unknown): InputError {
    return new InputError(`cannot write ${printable(this.path)}: ${causeOf(error)}`);
  }
}

export function writeWhole(path: string, data: string | ArrayBufferView): void {
  const file = new OutputFile(path);
  file.write(data);
  file.commit();
}

/** Lets outputs go into a folder that may not exist yet. It appears with its first file. */
export function outputFolder(folder: string): void {
  try {
    const path = realPath(folder);
    const existing = nearestExisting(path);
    if (!statSync(existing).isDirectory()) throw new Error('it is a file');
    promisedFolders.add(path);
  } catch (error) {
    throw new InputError(`cannot make the folder ${printable(folder)}: ${causeOf(error)}`);
  }
}

/** Writes files, by their paths within a folder, and returns their full paths. If one is refused, none is written. */
export function writeFolder(folder: string, contents: Record<string, string | ArrayBufferView>): string[] {
  outputFolder(folder);
  const files = Object.entries(contents).map(([name, data]) => {
    const path = join(folder, name);
    outputFolder(dirname(path));
    const file = new OutputFile(path);
    file.write(data);
    return file;
  });
  uninterrupted(() => {
    for (const file of files) file.commit();
  });
  return files.map(({ path }) => path);
}

/** The size of a file that the user named, which must be a regular file. */
export function inputSize(path: string): number {
  claimInput(path);
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
    return stats.size;
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`);
  }
}

/** Reads a file that the user named, refusing it unread when it is larger than `limitBytes`. */
export function readInput(path: string, limitBytes: number): Buffer {
  const size = inputSize(path);
  if (size > limitBytes) {
    throw new InputError(
      `${path} is ${size.toLocaleString('en')} bytes; the limit is ${limitBytes.toLocaleString('en')}`,
    );
  }
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`);
  }
}
