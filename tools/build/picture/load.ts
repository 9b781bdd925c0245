// Reads a picture file as R'G'B', upright, over black, at the size wanted.
import type { Metadata, SharpOptions } from 'sharp';
import { causeOf, InputError } from '../../common/errors.ts';
import { readInput } from '../../common/files.ts';
import { printable } from '../../common/terminal.ts';
import type { Size } from './raster.ts';

const FILE_LIMIT_BYTES = 500_000_000;
const PIXEL_LIMIT = 250_000_000;
const KINDS = ['png', 'jpeg', 'webp', 'tiff', 'gif', 'heif'];
/** Some phones write a field of the scan header wrongly; the picture itself is whole. */
const HARMLESS_WARNING = 'Invalid SOS parameters for sequential JPEG';

/** Three values a pixel, from 0 to `full`. */
export interface Pixels extends Size {
  values: Uint8Array | Uint16Array;
  full: number;
}

export interface PictureFile {
  /** After the EXIF rotation. */
  size: Size;
  read(size: Size): Promise<Pixels>;
}

function unreadable(path: string, error: unknown): InputError {
  const cause = causeOf(error).split('\n')[0];
  if (/unsupported image format|buffer is empty/i.test(cause)) return notAPicture(path);
  return new InputError(`${path} is damaged or cut short (${printable(cause.replace(/^Input buffer /, 'it '))})`);
}

function notAPicture(path: string): InputError {
  return new InputError(`${path} is not a PNG, JPEG, WebP, TIFF, GIF or AVIF picture`);
}

function checkHeader(path: string, { format, compression, width, height }: Metadata): void {
  if (!KINDS.includes(format)) throw notAPicture(path);
  if (compression === 'hevc') throw new InputError(`${path} is HEIC, which cannot be read; save it as JPEG or PNG`);
  if (width * height > PIXEL_LIMIT) {
    throw new InputError(`${path} is ${width}x${height} pixels; the limit is ${PIXEL_LIMIT / 1e6} megapixels`);
  }
}

export async function openPicture(path: string): Promise<PictureFile> {
  const bytes = readInput(path, FILE_LIMIT_BYTES);
  // Loaded here so that commands without a picture do not pay for it.
  const { default: sharp } = await import('sharp');
  let header: Metadata;
  try {
    header = await sharp(bytes, { limitInputPixels: false, failOn: 'error' }).metadata();
  } catch (error) {
    throw unreadable(path, error);
  }
  checkHeader(path, header);

  // The file's depth is kept throughout, since the library widens 8 bits to 16 by a shift, which is not exact.
  const deep = header.depth === 'ushort';
  // Values are taken as they stand. Only inks need their profile to become R'G'B' at all.
  const ignoreIcc = header.space !== 'cmyk';

  async function decode({ width, height }: Size, failOn: SharpOptions['failOn']): Promise<Pixels> {
    const data = await sharp(bytes, { limitInputPixels: PIXEL_LIMIT, autoOrient: true, ignoreIcc, failOn })
      .flatten({ background: 'black' })
      .resize(width, height, { fit: 'fill', kernel: 'lanczos3', fastShrinkOnLoad: false })
      .toColourspace(deep ? 'rgb16' : 'srgb')
      .raw({ depth: deep ? 'ushort' : 'uchar' })
      .toBuffer();
    if (!deep) return { width, height, values: data, full: 0xff };
    return { width, height, values: new Uint16Array(new Uint8Array(data).buffer), full: 0xffff };
  }

  return {
    size: header.autoOrient,
    // A JPEG decoder only warns of damaged data, and paints grey in its place, so warnings count.
    read: (size) =>
      decode(size, 'warning')
        .catch((error) => (causeOf(error).includes(HARMLESS_WARNING) ? decode(size, 'error') : Promise.reject(error)))
        .catch((error) => Promise.reject(unreadable(path, error))),
  };
}
