// Made-up pictures that fill a format's raster, encoded once for all the formats that share a coding.
import { FORMATS, type Format } from '../board/signal/formats.ts';
import { busyScene, fineTexture } from '../tests/build/picture/pictures.ts';
import { buildImage } from '../tools/build/image.ts';
import { tierOf } from '../tools/build/picture/codecs.ts';
import { pictureArea } from '../tools/build/picture/raster.ts';
import { type ImageParts, partsInFlash } from '../tools/build/uf2/layout.ts';
import { uf2ToFlash } from '../tools/build/uf2/uf2.ts';
import { inScratchFolder } from './support.ts';

/** `texture` is given a format's coding for fine detail, and `light` asks for the light one. */
const PAINTERS = { picture: busyScene, texture: fineTexture, light: busyScene };
const GOST_ROWS = 540;

const known = new Map<string, ImageParts | undefined>();

export function hasDetailedCoding(format: Format): boolean {
  return tierOf(format)?.detailed !== undefined;
}

export async function storedPicture(name: keyof typeof PAINTERS, format: Format): Promise<ImageParts | undefined> {
  // Only the HD format that is asked for is sure of its own coding.
  const asked = FORMATS.filter(
    (other) =>
      other.family === format.family &&
      (other.family !== 'hd' || (tierOf(other) === tierOf(format) && other.scan === format.scan)),
  )[0];
  const key = `${name} ${asked.name}`;
  if (known.has(key)) return known.get(key);
  const { width, height } = pictureArea(asked, GOST_ROWS);
  const { uf2 } = await inScratchFolder(async (scratch) => {
    const image = scratch('picture.png');
    await PAINTERS[name](width, height).image().png({ compressionLevel: 0 }).toFile(image);
    return buildImage({ format: asked.name, image, 'picture-coding': name === 'light' ? 'light' : 'full' });
  });
  known.set(key, partsInFlash(uf2ToFlash(uf2)));
  return known.get(key);
}
