import { closeSync, openSync, readSync } from 'node:fs';
import { causeOf, InputError } from '../common/errors.ts';
import { inputSize } from '../common/files.ts';
import { decodeText, encodingOf, textDecoder, utf16Order } from '../common/text.ts';
import { count, LIMITS, Store } from './limits.ts';
import type { ReadOptions } from './types.ts';

const HEAD_BYTES = 16384;
export const LF = 10;
export const CR = 13;

/** Whole lines, in an encoding of which ASCII is a part. */
export interface TextBlock {
  /** Ends with a line break. */
  bytes: Buffer;
  /** The file ends here without a line break of its own. */
  unterminated: boolean;
}

/** An open capture file, with what every reader needs beside it. */
export class Source {
  readonly size: number;
  readonly head: Buffer;
  readonly store = new Store();
  readonly notes: string[] = [];
  private readonly descriptor: number;

  constructor(
    path: string,
    readonly options: ReadOptions,
  ) {
    this.size = inputSize(path);
    try {
      this.descriptor = openSync(path, 'r');
    } catch (error) {
      throw new InputError(`cannot read ${path}: ${causeOf(error)}`);
    }
    this.head = this.readUpTo(0, HEAD_BYTES);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** Checks a length field against the file, before anything is allocated on the strength of it. */
  require(position: number, length: number, what: string): void {
    if (!Number.isSafeInteger(length) || length < 0 || position < 0) {
      throw new InputError(`the file is damaged: it gives ${length} as the length of ${what}`);
    }
    if (position + length <= this.size) return;
    const left = Math.max(0, this.size - position).toLocaleString('en');
    throw new InputError(
      `the file is cut off or damaged: ${what} should take ${count(length, 'byte')}, of which it has ${left}`,
    );
  }

  read(position: number, length: number, what: string): Buffer {
    this.require(position, length, what);
    return this.readUpTo(position, length);
  }

  readUpTo(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, this.size - position)));
    for (let done = 0; done < bytes.length; ) {
      let read: number;
      try {
        read = readSync(this.descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30), position + done);
      } catch (error) {
        throw new InputError(causeOf(error));
      }
      if (read === 0) throw new InputError('the file became shorter while it was read');
      done += read;
    }
    return bytes;
  }

  /** The start of the file, if it is text. Outside UTF-16 each byte is one character. */
  headText(): string | undefined {
    const { head } = this;
    const text = (utf16Order(head) ? decodeText(head) : head.toString('latin1')).replace(/^(?:\xef\xbb\xbf)+/, '');
    const unpadded = text.slice(0, text.split('').findLastIndex((character) => character !== '\0') + 1);
    return unpadded.includes('\0') ? undefined : unpadded;
  }

  /** Text from the file. A code page that had to be guessed is noted. */
  decode(bytes: Buffer): string {
    const { encoding } = this.options;
    const guessed = encoding ? 'utf-8' : encodingOf(bytes);
    if (!guessed.startsWith('utf-'))
      this.notes.push(`the text is not Unicode and is read as ${guessed}; --encoding names another code page`);
    return decodeText(bytes, encoding);
  }

  reportProgress(position: number): void {
    this.options.onProgress?.(position / this.size);
  }

  *textBlocks(): Generator<TextBlock, void> {
    const order = utf16Order(this.head);
    const decoder = order && textDecoder(order);
    let carried: Buffer = Buffer.alloc(0);
    for (let position = 0; position < this.size; position += LIMITS.lineBytes) {
      this.reportProgress(position);
      const raw = this.readUpTo(position, LIMITS.lineBytes);
      const bytes = Buffer.concat([carried, decoder ? Buffer.from(decoder.decode(raw, { stream: true })) : raw]);
      if (position + raw.length === this.size) {
        yield lastBlock(bytes);
        return;
      }
      const end = (bytes.includes(LF) ? bytes.lastIndexOf(LF) : bytes.lastIndexOf(CR)) + 1;
      carried = bytes.subarray(end);
      if (carried.length >= LIMITS.lineBytes) {
        throw new InputError(`a line is longer than the limit of ${count(LIMITS.lineBytes, 'byte')}`);
      }
      if (end > 0) yield { bytes: bytes.subarray(0, end), unterminated: false };
    }
  }
}

/** Some instruments pad a file with zeros, and DOS programs end one with Ctrl-Z. */
export function lastBlock(bytes: Buffer): TextBlock {
  const end = bytes.findLastIndex((byte) => byte !== 0 && byte !== 0x1a && byte !== 0x20) + 1;
  const unterminated = end > 0 && bytes[end - 1] !== LF && bytes[end - 1] !== CR;
  const text = bytes.subarray(0, end);
  return { bytes: unterminated || end === 0 ? Buffer.concat([text, Buffer.of(LF)]) : text, unterminated };
}
