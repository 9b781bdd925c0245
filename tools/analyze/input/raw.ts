// Files with no header: 16-bit words, 8-bit BT.656 dumps and serial bit streams. Pipes are read as well.

import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { isWordList } from '../../capture/word-list.ts';
import { causeOf, InputError } from '../../common/errors.ts';
import { HUNT_WORDS } from '../receiver/lock/framer.ts';
import { findGeometry } from '../receiver/lock/geometry.ts';
import { findSlip } from '../receiver/lock/wiring-mistakes.ts';
import { Deserialiser } from '../serial-link.ts';
import type { WordSource } from './source.ts';

export const STANDARD_INPUT = '-';
const BLOCK_BYTES = 1 << 18;
const PIPE_WAIT_MS = 2;

interface Unpacker {
  decode(bytes: Uint8Array): Uint16Array;
  finish?(): Uint16Array;
}

const RAW_KINDS = {
  u16: {
    description: '16-bit words',
    unpacker: (): Unpacker => ({ decode: (bytes) => new Uint16Array(bytes.buffer, 0, bytes.length >> 1) }),
  },
  u8: { description: '8-bit words', unpacker: (): Unpacker => ({ decode: widen }) },
  serial: { description: 'serial bit stream', unpacker: (): Unpacker => new Deserialiser() },
};

export type RawKind = keyof typeof RAW_KINDS;
export const RAW_KIND_NAMES = Object.keys(RAW_KINDS) as RawKind[];

function widen(bytes: Uint8Array): Uint16Array {
  const words = new Uint16Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) words[at] = bytes[at] << 2;
  return words;
}

export class RawFile {
  /** Null for a pipe. */
  readonly sizeBytes: number | null;
  private readonly descriptor: number;
  private readonly buffer = new Uint8Array(BLOCK_BYTES);
  private block: Uint8Array;

  constructor(private readonly path: string) {
    this.descriptor = this.attempt(() => (path === STANDARD_INPUT ? 0 : openSync(path, 'r')));
    const stats = fstatSync(this.descriptor);
    this.sizeBytes = stats.isFile() ? stats.size : null;
    this.block = this.readBlock();
    if (this.block.length === 0) throw new InputError(`${path} is empty`);
  }

  /** The kind under which the start of the file has timing codes, or has them but for a wiring slip. */
  recognise(): RawKind | undefined {
    const opening = (kind: RawKind): Uint16Array =>
      RAW_KINDS[kind].unpacker().decode(this.block).subarray(0, HUNT_WORDS);
    return (
      RAW_KIND_NAMES.find((kind) => findGeometry(opening(kind).map((word) => word & 0x3ff))) ??
      RAW_KIND_NAMES.find((kind) => findSlip(opening(kind)))
    );
  }

  startsWithWordList(): boolean {
    return isWordList(Buffer.from(this.block.subarray(0, 4096)).toString('latin1'));
  }

  read(kind: RawKind): WordSource {
    const notes: string[] = [];
    return {
      description: RAW_KINDS[kind].description,
      wordBits: kind === 'u8' ? 8 : 10,
      notes,
      blocks: (onProgress) => this.blocks(kind, notes, onProgress),
    };
  }

  close(): void {
    if (this.path !== STANDARD_INPUT) closeSync(this.descriptor);
  }

  private *blocks(kind: RawKind, notes: string[], onProgress: (fraction: number) => void): Generator<Uint16Array> {
    const unpacker = RAW_KINDS[kind].unpacker();
    let doneBytes = 0;
    for (; this.block.length > 0; this.block = this.readBlock()) {
      yield unpacker.decode(this.block);
      doneBytes += this.block.length;
      if (this.sizeBytes) onProgress(doneBytes / this.sizeBytes);
    }
    if (unpacker.finish) yield unpacker.finish();
    if (kind === 'u16' && doneBytes % 2 === 1) notes.push('The file ends with half a word, which was left out.');
    this.close();
  }

  /** Only the last block is short, so no word is ever split between two. */
  private readBlock(): Uint8Array {
    let filled = 0;
    for (let count = 1; count > 0 && filled < BLOCK_BYTES; filled += count) {
      count = this.attempt(() => readSync(this.descriptor, this.buffer, filled, BLOCK_BYTES - filled, null));
    }
    return this.buffer.subarray(0, filled);
  }

  private attempt(action: () => number): number {
    for (;;) {
      try {
        return action();
      } catch (error) {
        // A pipe that its writer made non-blocking has nothing yet.
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') {
          throw new InputError(`cannot read ${this.path}: ${causeOf(error)}`);
        }
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_WAIT_MS);
      }
    }
  }
}
