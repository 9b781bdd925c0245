// A program may hand over the bytes of a .u16 file in place of its words.

import { InputError } from '../../common/errors.ts';

/** 10-bit words, or the bytes of a .u16 file, as `readFileSync` gives them. */
export type WordData = Uint16Array | Uint32Array | Uint8Array | ArrayBuffer;

const JUDGED_WORDS = 4096;

export class WordBytes {
  /** The first half of a word that the last piece cut. */
  private carried = new Uint8Array();
  private judged = false;

  get endsInHalfAWord(): boolean {
    return this.carried.length > 0;
  }

  toWords(data: WordData): Uint16Array {
    if (data instanceof Uint16Array) return data;
    if (data instanceof ArrayBuffer) return this.fromBytes(new Uint8Array(data));
    if (!ArrayBuffer.isView(data)) throw new InputError('the words must be a Uint16Array, or the bytes of a .u16 file');
    if (data.BYTES_PER_ELEMENT > 1) return Uint16Array.from(data);
    return this.fromBytes(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
  }

  private fromBytes(piece: Uint8Array): Uint16Array {
    const bytes = new Uint8Array(this.carried.length + piece.length);
    bytes.set(this.carried);
    bytes.set(piece, this.carried.length);
    this.carried = bytes.slice(bytes.length & ~1);
    const words = new Uint16Array(bytes.buffer, 0, bytes.length >> 1);
    const opening = words.subarray(0, this.judged ? 0 : JUDGED_WORDS);
    this.judged ||= words.length > 0;
    if (opening.filter((word) => word > 0x3ff).length > opening.length / 2) {
      throw new InputError(
        'these bytes are not a .u16 file of 10-bit words; for an 8-bit dump, give ' +
          'Uint16Array.from(bytes, (byte) => byte << 2) and the option wordBits: 8',
      );
    }
    return words;
  }
}
