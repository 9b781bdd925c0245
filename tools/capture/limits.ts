import { InputError } from '../common/errors.ts';
import { printable } from '../common/terminal.ts';

const MIB = 2 ** 20;

export const LIMITS = {
  fileBytes: 4096 * MIB,
  /** Samples, times and changes held in memory. */
  storedBytes: 2048 * MIB,
  /** A line of text, and all that precedes the first row of a table. */
  lineBytes: MIB,
  headerLines: 2 ** 15,
  columns: 1024,
  /** The columns of an on-chip analyser's table, and the bits in one of them. */
  probes: 2 ** 14,
  busBits: 2 ** 13,
  nameCharacters: 4096,
  variables: 2 ** 18,
  wires: 2 ** 20,
  /** The waveforms of one binary file, each segment counted. */
  waveforms: 2 ** 16,
  unpackedBytes: 2048 * MIB,
  unpackedMemberBytes: 256 * MIB,
} as const;

const QUOTED_CHARACTERS = 60;

/** A piece of a file, made fit for a message. */
export function quoted(text: string): string {
  return `"${printable(text.slice(0, QUOTED_CHARACTERS))}${text.length > QUOTED_CHARACTERS ? '...' : ''}"`;
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

export function checkSize(what: string, bytes: number, limitBytes: number): void {
  if (bytes <= limitBytes) return;
  throw new InputError(`${what} ${Math.ceil(bytes / MIB)} MiB; the limit is ${limitBytes / MIB} MiB`);
}

type Samples = Uint8Array | Uint32Array | Float32Array | Float64Array;

interface SamplesType<T extends Samples> {
  new (length: number): T;
  BYTES_PER_ELEMENT: number;
}

/** Hands out the arrays of one capture, and refuses the capture once they pass the limit. */
export class Store {
  private usedBytes = 0;

  constructor(private readonly limitBytes: number = LIMITS.storedBytes) {}

  allocate<T extends Samples>(type: SamplesType<T>, length: number): T {
    this.usedBytes += length * type.BYTES_PER_ELEMENT;
    if (this.usedBytes > this.limitBytes) {
      throw new InputError(`its samples need more than ${this.limitBytes / MIB} MiB of memory; save a shorter record`);
    }
    return new type(length);
  }

  release(array: Samples): void {
    this.usedBytes -= array.byteLength;
  }

  resize<T extends Samples>(array: T, length: number): T {
    this.release(array);
    const resized = this.allocate(array.constructor as SamplesType<T>, length);
    resized.set(array);
    return resized;
  }
}

/** The next capacity of a full array. Growing by a factor keeps the total of all copying linear. */
export function grown(length: number): number {
  return Math.ceil(length * 1.5) + 16;
}
