// A frame as pixels.

import { WHITE_MV } from '../../receiver/picture/colour.ts';
import { primaries } from './colour.ts';
import type { Frame, Span } from './frame.ts';

/** Rows that were not received or not kept are left clear. */
export function pictureOf(frame: Frame): OffscreenCanvas {
  const { red, green, blue } = primaries(frame.signal.format.matrix);
  const image = new ImageData(frame.active.end, frame.rowLines.length);
  const bytes = image.data;
  const scale = 255 / WHITE_MV;
  for (const [row, line] of frame.rowLines.entries()) {
    const { y, pb, pr } = frame.components(line, { extent: frame.active });
    for (let sample = 0, at = 4 * row * image.width; sample < y.length; sample++) {
      bytes[at++] = scale * red(y[sample], pb[sample], pr[sample]);
      bytes[at++] = scale * green(y[sample], pb[sample], pr[sample]);
      bytes[at++] = scale * blue(y[sample], pb[sample], pr[sample]);
      bytes[at++] = 255;
    }
  }
  const canvas = new OffscreenCanvas(image.width, image.height);
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

/** Each stretch of a row in which a mask is set. */
export function* runsOf(mask: Uint8Array, width: number): Generator<Span & { row: number }> {
  for (let row = 0, start = 0; start < mask.length; row++, start += width) {
    for (let sample = 0; sample < width; sample++) {
      const first = sample;
      while (sample < width && mask[start + sample]) sample++;
      if (sample > first) yield { row, first, end: sample };
    }
  }
}

export function hatch(context: CanvasRenderingContext2D, stripe: string, ground: string): CanvasPattern {
  const size = 6;
  const tile = new OffscreenCanvas(size, size).getContext('2d') as OffscreenCanvasRenderingContext2D;
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      tile.fillStyle = (x + y) % size < size / 2 ? stripe : ground;
      tile.fillRect(x, y, 1, 1);
    }
  }
  return context.createPattern(tile.canvas, 'repeat') as CanvasPattern;
}
