// The ADV7513's 4:2:2 to 4:4:4 conversion and colour matrix: programming guide 4.3.5 and 4.3.7, Equations 1 to 3.
import type { Registers } from './registers.ts';

const FULL_SCALE = 4095;

/** A1 to A4, B1 to B4 and C1 to C4, as factors of the inputs and an offset. */
function matrixOf(registers: Registers): number[] {
  const gain = 2 ** Math.min(registers.bits(0x18, 6, 5), 2);
  return Array.from({ length: 12 }, (_, index) => {
    const value = (registers.field(0x18 + 2 * index, 4, 13) << 19) >> 19;
    return (gain * value) / (index % 4 === 3 ? 1 : 4096);
  });
}

/** Turns a line's active samples into the three channels of the link, each pixel `repeat` times. */
export function convertPixels(registers: Registers, samples: Uint32Array, repeat: number, into: Uint16Array): void {
  const matrix = registers.bits(0x18, 7) ? matrixOf(registers) : undefined;
  const is422 = registers.bits(0x16, 7) === 1;
  const interpolates = registers.bits(0x17, 2) === 1;
  const isBlack = registers.bits(0xd5, 0) === 1;
  const black = registers.bits(0x16, 0) ? [2048, 256, 2048] : [0, 0, 0];
  const pixel = [0, 0, 0];
  for (let x = 0, at = 0; x < samples.length; x++) {
    const left = x & ~1;
    const right = x & 1 && interpolates && !is422 && x + 2 < samples.length ? x + 1 : left;
    const cb = ((samples[left] & FULL_SCALE) + (samples[right] & FULL_SCALE)) >> 1;
    const cr = ((samples[left + 1] & FULL_SCALE) + (samples[right + 1] & FULL_SCALE)) >> 1;
    const y = samples[x] >> 12;
    pixel[0] = cr;
    pixel[1] = y;
    pixel[2] = cb;
    for (let channel = 0, row = 0; channel < 3; channel++, row += 4) {
      const value = matrix
        ? matrix[row] * cr + matrix[row + 1] * y + matrix[row + 2] * cb + matrix[row + 3]
        : pixel[channel];
      // 4:4:4 has eight bits on the link. The guide does not say how the rest are dropped; this cuts them off.
      pixel[channel] = isBlack ? black[channel] : Math.max(0, Math.min(FULL_SCALE, value)) & (is422 ? 0xfff : 0xff0);
    }
    for (let copy = 0; copy < repeat; copy++, at += 3) {
      into[at] = is422 && !(x & 1) ? pixel[2] : pixel[0];
      into[at + 1] = pixel[1];
      into[at + 2] = is422 ? 0 : pixel[2];
    }
  }
}
