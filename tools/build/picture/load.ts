// Reads a picture file as R'G'B', upright, over black, at the size wanted.
import type { Metadata, SharpOptions } from 'sharp';
import { causeOf, InputError } from '../../common/errors.ts';
import { readInput } from '../../common/files.ts';
import { printable, warn } from '../../common/terminal.ts';
import { isBmp, openBmp } from './bmp.ts';
import { floatsToWords } from './float.ts';
import { withoutSpareBytes } from './jpeg.ts';
import type { Size } from './raster.ts';
import { markupAsUtf8, warnOfLinks } from './svg.ts';

const FILE_LIMIT_BYTES = 500_000_000;
const PIXEL_LIMIT = 250_000_000;
const KINDS = ['png', 'jpeg', 'webp', 'tiff', 'gif', 'heif', 'svg'];
/** Fields that phones and scanners write in their own way. The picture itself is whole. */
const HARMLESS_WARNING = /Invalid SOS parameters|unknown JFIF revision|Unknown field with tag/i;
/** Padding after a JPEG's data gives this warning, and so does some damage. */
const SPARE_BYTES_WARNING = /\d+ extraneous bytes/;
const UNSUPPORTED = /unsupported|not supported|not configured|not implemented|no support|can ?not handle|not built/i;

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
  if (error instanceof InputError) return error;
  const causes = causeOf(error).split('\n');
  const [cause] = causes;
  if (/unsupported image format|buffer is empty/i.test(cause)) return notAPicture(path);
  const lacking = causes.find((line) => UNSUPPORTED.test(line));
  if (lacking) return unsupported(path, lacking.replace(/^Input buffer has corrupt header: /, ''));
  return new InputError(`${path} is damaged or cut short (${printable(cause.replace(/^Input buffer /, 'it '))})`);
}

function unsupported(path: string, what: string): InputError {
  return new InputError(`${path} is of a kind that cannot be read (${printable(what)}); save it as PNG or JPEG`);
}

function notAPicture(path: string): InputError {
  return new InputError(`${path} is not a PNG, JPEG, WebP, TIFF, GIF, AVIF, BMP or SVG picture`);
}

function checkSize(path: string, { width, height }: Size): void {
  if (width * height <= PIXEL_LIMIT) return;
  throw new InputError(`${path} is ${width}x${height} pixels; the limit is ${PIXEL_LIMIT / 1e6} megapixels`);
}

function checkHeader(path: string, header: Metadata): void {
  const { format, compression, depth } = header;
  if (!KINDS.includes(format)) throw notAPicture(path);
  if (compression === 'hevc') throw new InputError(`${path} is HEIC, which cannot be read; save it as JPEG or PNG`);
  if (!['uchar', 'ushort', 'float', 'double'].includes(depth))
    throw unsupported(path, 'signed or 32-bit whole samples');
  checkSize(path, header);
}

/** What the library is to read: a file's bytes, or pixels that were decoded here. */
interface Source {
  data: Uint8Array | Uint16Array;
  options: SharpOptions;
  size: Size;
  /** Has 16 bits a sample. */
  deep: boolean;
}

async function openSource(path: string, bytes: Buffer): Promise<Source> {
  if (isBmp(bytes)) {
    const { decode, ...size } = openBmp(bytes);
    checkSize(path, size);
    return { data: decode(), options: { raw: { ...size, channels: 4 } }, size, deep: false };
  }
  // Loaded here so that commands without a picture do not pay for it.
  const { default: sharp } = await import('sharp');
  const header = await sharp(bytes, { limitInputPixels: false, failOn: 'error' }).metadata();
  checkHeader(path, header);
  const size = header.autoOrient;
  // Values are taken as they stand. Only inks need their profile to become R'G'B' at all.
  const options = { autoOrient: true, ignoreIcc: header.space !== 'cmyk' };
  if (header.format === 'svg') warnOfLinks(path, bytes);
  if (header.depth !== 'float' && header.depth !== 'double') {
    return { data: bytes, options, size, deep: header.depth === 'ushort' };
  }
  const { data, info } = await sharp(bytes, { ...options, limitInputPixels: PIXEL_LIMIT, failOn: 'error' })
    .pipelineColourspace(header.space)
    .toColourspace(header.space)
    .raw({ depth: 'float' })
    .toBuffer({ resolveWithObject: true });
  const words = floatsToWords(path, new Float32Array(new Uint8Array(data).buffer));
  return { data: words, options: { raw: { ...size, channels: info.channels } }, size, deep: true };
}

export async function openPicture(path: string): Promise<PictureFile> {
  const refuse = (error: unknown): Promise<never> => Promise.reject(unreadable(path, error));
  const bytes = markupAsUtf8(withoutSpareBytes(readInput(path, FILE_LIMIT_BYTES)));
  const source = await openSource(path, bytes).catch(refuse);
  // The file's depth is kept throughout, since the library widens 8 bits to 16 by a shift, which is not exact.
  const { deep } = source;

  async function decode({ width, height }: Size, failOn: SharpOptions['failOn']): Promise<Pixels> {
    const { default: sharp } = await import('sharp');
    const data = await sharp(source.data, { ...source.options, limitInputPixels: PIXEL_LIMIT, failOn })
      .flatten({ background: 'black' })
      .resize(width, height, { fit: 'fill', kernel: 'lanczos3', fastShrinkOnLoad: false })
      .toColourspace(deep ? 'rgb16' : 'srgb')
      .raw({ depth: deep ? 'ushort' : 'uchar' })
      .toBuffer();
    if (!deep) return { width, height, values: data, full: 0xff };
    return { width, height, values: new Uint16Array(new Uint8Array(data).buffer), full: 0xffff };
  }

  /** A JPEG decoder only warns of damaged data, and paints grey in its place, so warnings count. */
  async function decodeWarily(size: Size): Promise<Pixels> {
    try {
      return await decode(size, 'warning');
    } catch (error) {
      const hasSpareBytes = SPARE_BYTES_WARNING.test(causeOf(error));
      if (!hasSpareBytes && !HARMLESS_WARNING.test(causeOf(error))) throw error;
      const pixels = await decode(size, 'error');
      if (hasSpareBytes) warn(`${path} has spare bytes in its data; damage can cause that too, so look at the picture`);
      return pixels;
    }
  }

  return { size: source.size, read: (size) => decodeWarily(size).catch(refuse) };
}
