import { pictureToRgb } from '../receiver/picture/picture.ts';
import type { DecodedFrame } from '../receiver/types.ts';

/** What a monitor would show: every line with V = 0, fields woven, one pixel for each luma sample. */
export async function frameToPng(frame: DecodedFrame): Promise<Buffer> {
  // Loading sharp takes longer than checking several frames, so it waits until a picture is wanted.
  const { default: sharp } = await import('sharp');
  const { width, height } = frame.picture;
  return sharp(pictureToRgb(frame), { raw: { width, height, channels: 3 } })
    .png()
    .toBuffer();
}
