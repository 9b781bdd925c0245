// Uncompressed 10-bit 4:2:2 files. Both carry the codes exactly as they were received.

import type { DecodedFrame, Picture, VideoFormat } from '../receiver/types.ts';

/** v210 pads each row to whole blocks of 48 samples, 128 bytes each. */
const V210_BLOCK_SAMPLES = 48;
const V210_BLOCK_VALUES = 32;

export function y4mHeader({ frameRate, scan, sampleAspect }: VideoFormat, { width, height }: Picture): string {
  const order = scan === 'interlaced' ? 't' : 'p';
  const shape = `W${width} H${height} F${frameRate.join(':')} I${order} A${sampleAspect.join(':')}`;
  return `YUV4MPEG2 ${shape} C422p10 XYSCSS=422P10 XCOLORRANGE=LIMITED\n`;
}

export function y4mFrame({ y, cb, cr }: Picture): (string | Uint16Array)[] {
  return ['FRAME\n', y, cb, cr];
}

/** v210 is the Cb Y Cr Y multiplex itself, three words to 32 bits. */
export function v210Frame({ picture, words, signal }: DecodedFrame): Uint32Array {
  const rowValues = Math.ceil(picture.width / V210_BLOCK_SAMPLES) * V210_BLOCK_VALUES;
  const packed = new Uint32Array(rowValues * picture.height);
  for (const [row, line] of picture.rowLines.entries()) {
    const end = line * signal.layout.lineWords;
    for (let at = end - 2 * picture.width, value = row * rowValues; at < end; at += 3, value++) {
      packed[value] = words[at] | (at + 1 < end ? words[at + 1] << 10 : 0) | (at + 2 < end ? words[at + 2] << 20 : 0);
    }
  }
  return packed;
}
