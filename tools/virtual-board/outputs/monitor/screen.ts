// What a monitor makes of the channels of the link: BT.601 and BT.709, and CTA-861's two ranges.
import type { Mode } from './judge.ts';

/** The shares of red and blue in luma. */
const WEIGHTS = { bt601: [0.299, 0.114], bt709: [0.2126, 0.0722] };
/** In 12-bit codes. */
const [BLACK, LUMA_SPAN, CHROMA_ZERO, CHROMA_SPAN, FULL_SPAN] = [256, 3504, 2048, 3584, 4080];

/** 8-bit R'G'B' from black to white, three bytes for each pixel of the picture. */
export function screenOf(
  rows: Uint16Array[],
  { width, pixelRepeat, encoding, range, matrix }: Mode,
): Uint8ClampedArray {
  const rgb = new Uint8ClampedArray(3 * width * rows.length);
  const [kr, kb] = WEIGHTS[matrix];
  const [black, span] = range === 'full' ? [0, FULL_SPAN] : [BLACK, LUMA_SPAN];
  let to = 0;
  for (const row of rows) {
    const channel = (x: number, index: number) => row[3 * pixelRepeat * x + index];
    for (let x = 0; x < width; x++) {
      if (encoding === 'rgb') {
        for (let index = 0; index < 3; index++) rgb[to++] = (255 * (channel(x, index) - black)) / span;
        continue;
      }
      // An odd pixel lies midway between two chroma samples, except at the end of the row.
      const [left, right] = [x & ~1, x & 1 && x + 1 < width ? x + 1 : x & ~1];
      const cb = encoding === 'ycbcr444' ? channel(x, 2) : (channel(left, 0) + channel(right, 0)) / 2;
      const cr = encoding === 'ycbcr444' ? channel(x, 0) : (channel(left + 1, 0) + channel(right + 1, 0)) / 2;
      const luma = (channel(x, 1) - BLACK) / LUMA_SPAN;
      const red = (2 * (1 - kr) * (cr - CHROMA_ZERO)) / CHROMA_SPAN;
      const blue = (2 * (1 - kb) * (cb - CHROMA_ZERO)) / CHROMA_SPAN;
      rgb[to++] = 255 * (luma + red);
      rgb[to++] = 255 * (luma - (kr * red + kb * blue) / (1 - kr - kb));
      rgb[to++] = 255 * (luma + blue);
    }
  }
  return rgb;
}
