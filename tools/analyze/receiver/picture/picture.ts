import { rowLines } from '../formats.ts';
import type { DecodedFrame, Picture, Signal } from '../types.ts';
import { CHROMA_ZERO_CODE, colourDifferences, lumaLevel } from './colour.ts';

/** The planes of a frame's words, which start at the EAV of line 1. */
export function unpackPicture(words: Uint16Array, { format, layout }: Signal): Picture {
  const lines = rowLines(format);
  const { width } = format;
  const y = new Uint16Array(width * lines.length);
  const cb = new Uint16Array(y.length / 2);
  const cr = new Uint16Array(y.length / 2);
  let pair = 0;
  for (const line of lines) {
    const end = line * layout.lineWords;
    for (let at = end - 2 * width; at < end; at += 4, pair++) {
      cb[pair] = words[at];
      y[2 * pair] = words[at + 1];
      cr[pair] = words[at + 2];
      y[2 * pair + 1] = words[at + 3];
    }
  }
  return { width, height: lines.length, y, cb, cr, rowLines: lines };
}

/** What a monitor would show: 8-bit R'G'B', three bytes a sample, clipped to black and white. */
export function pictureToRgb({ picture, signal }: Pick<DecodedFrame, 'picture' | 'signal'>): Uint8ClampedArray {
  const { width, y, cb, cr } = picture;
  const [, greenPerCb, bluePerCb] = colourDifferences(CHROMA_ZERO_CODE + 1, CHROMA_ZERO_CODE, signal.format.matrix);
  const [redPerCr, greenPerCr] = colourDifferences(CHROMA_ZERO_CODE, CHROMA_ZERO_CODE + 1, signal.format.matrix);
  const rgb = new Uint8ClampedArray(3 * y.length);
  for (let sample = 0; sample < y.length; sample++) {
    // Odd samples lie midway between two chroma samples, except at the end of the row.
    const left = sample >> 1;
    const right = sample & 1 && (sample + 1) % width !== 0 ? left + 1 : left;
    const blue = (cb[left] + cb[right]) / 2 - CHROMA_ZERO_CODE;
    const red = (cr[left] + cr[right]) / 2 - CHROMA_ZERO_CODE;
    const luma = lumaLevel(y[sample], signal.white);
    rgb[3 * sample] = 255 * (luma + redPerCr * red);
    rgb[3 * sample + 1] = 255 * (luma + greenPerCb * blue + greenPerCr * red);
    rgb[3 * sample + 2] = 255 * (luma + bluePerCb * blue);
  }
  return rgb;
}
