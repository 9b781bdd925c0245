import { crc32 } from 'node:zlib';
import { pictureToRgb } from '../receiver/picture/picture.ts';
import type { DecodedFrame } from '../receiver/types.ts';
import { sampleAspectOf } from './aspect.ts';

export interface PngOptions {
  /** Resamples the width of an SD picture. Most viewers ignore a PNG's pixel aspect, and would show circles as ovals. */
  squarePixels?: boolean;
  /** Whether an SD picture is 16:9, where that is known from outside the stream. */
  widescreen?: boolean;
}

/** The encoder always writes a pHYs chunk of square pixels. Its unit 0 states a shape with no size. */
function statePixelAspect(png: Buffer, [width, height]: readonly [number, number]): Buffer {
  const at = png.indexOf('pHYs');
  png.writeUInt32BE(height, at + 4);
  png.writeUInt32BE(width, at + 8);
  png.writeUInt8(0, at + 12);
  png.writeUInt32BE(crc32(png.subarray(at, at + 13)), at + 13);
  return png;
}

/** What a monitor would show: every line with V = 0, fields woven, and by default one pixel for each luma sample. */
export function frameToPng(frame: DecodedFrame, { squarePixels, widescreen }: PngOptions = {}): Promise<Buffer> {
  return rgbToPng(pictureToRgb(frame), frame.picture, sampleAspectOf(frame, widescreen), squarePixels);
}

/** `aspect` is the width and height of a pixel. */
export async function rgbToPng(
  rgb: Uint8ClampedArray,
  { width, height }: { width: number; height: number },
  aspect: readonly [number, number],
  squarePixels = false,
): Promise<Buffer> {
  // Loading sharp takes longer than checking several frames, so it waits until a picture is wanted.
  const { default: sharp } = await import('sharp');
  const image = sharp(rgb, { raw: { width, height, channels: 3 } }).png();
  if (aspect[0] === aspect[1]) return image.toBuffer();
  if (!squarePixels) return statePixelAspect(await image.toBuffer(), aspect);
  return image.resize(Math.round((width * aspect[0]) / aspect[1]), height, { fit: 'fill' }).toBuffer();
}
