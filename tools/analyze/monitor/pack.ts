import { deflateRawSync } from 'node:zlib';
import { type Packed, PREDICTOR_WORDS } from './model.ts';

export function packBytes(bytes: ArrayBufferView): Packed {
  const view = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return deflateRawSync(view, { level: 4 }).toString('base64');
}

/** Lines of one length, end to end. */
export function packLines(lines: Uint16Array[]): Packed {
  const lineWords = lines[0]?.length ?? 0;
  const total = lines.length * lineWords;
  const planes = new Uint8Array(2 * total);
  for (const [index, words] of lines.entries()) {
    for (let word = 0, at = index * lineWords; word < lineWords; word++, at++) {
      // The offset keeps small differences of either sign out of the high byte.
      const difference = words[word] - (word < PREDICTOR_WORDS ? 0 : words[word - PREDICTOR_WORDS]) + 128;
      planes[at] = difference;
      planes[total + at] = difference >> 8;
    }
  }
  return packBytes(planes);
}
