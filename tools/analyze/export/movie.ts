// Frames as an animated WebP or GIF, which any browser plays.
import { extname } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/terminal.ts';
import { pictureToRgb } from '../receiver/picture/picture.ts';
import type { DecodedFrame } from '../receiver/types.ts';
import { sampleAspectOf } from './aspect.ts';

/** The encoder needs every frame in memory at once. This many pixels are 110 frames of 1080 lines. */
const PIXEL_LIMIT = 110 * 1920 * 1080;
/** Browsers take a shorter frame for a mistake, and show it for 100 ms. */
const SHORTEST_FRAME_MS = 20;

export class Movie {
  private readonly kind: 'webp' | 'gif';
  private readonly pictures: Uint8ClampedArray[] = [];
  private first: DecodedFrame | undefined;

  /** The name's ending chooses the kind of file. `widescreen` is as for a PNG. */
  constructor(
    path: string,
    private readonly frames: number,
    private readonly widescreen?: () => boolean | undefined,
  ) {
    const kind = extname(path).slice(1).toLowerCase();
    if (kind !== 'webp' && kind !== 'gif') throw new InputError(`${printable(path)} must end in .webp or .gif`);
    this.kind = kind;
  }

  get isEmpty(): boolean {
    return this.pictures.length === 0;
  }

  add(frame: DecodedFrame): void {
    this.first ??= frame;
    if (frame.signal !== this.first.signal) return;
    const most = Math.floor(PIXEL_LIMIT / frame.picture.y.length);
    if (this.frames > most) throw new InputError(`a movie holds ${most} frames of this format; --y4m has no limit`);
    this.pictures.push(pictureToRgb(frame));
  }

  /** With square pixels, since a browser knows no others. */
  async encode(): Promise<Buffer> {
    const { first, pictures } = this;
    if (!first) throw new InputError('no frame was decoded');
    const { width, height } = first.picture;
    const [frames, seconds] = first.signal.format.frameRate;
    const frameMs = Math.max(SHORTEST_FRAME_MS, (1000 * seconds) / frames);
    const tickMs = this.kind === 'gif' ? 10 : 1;
    const startMs = (index: number): number => tickMs * Math.round((index * frameMs) / tickMs);
    const delay = pictures.map((_, index) => startMs(index + 1) - startMs(index));
    const [across, down] = sampleAspectOf(first, this.widescreen?.());
    const { default: sharp } = await import('sharp');
    const raw = { width, height: height * pictures.length, pageHeight: height, channels: 3 } as const;
    const all = Buffer.concat(pictures.splice(0).map(({ buffer }) => Buffer.from(buffer)));
    const image = sharp(all, { raw, animated: true, limitInputPixels: false });
    if (across !== down) image.resize(Math.round((width * across) / down), height, { fit: 'fill' });
    if (this.kind === 'gif') return image.gif({ delay, loop: 0, effort: 1 }).toBuffer();
    return image.webp({ delay, loop: 0, lossless: true, effort: 0 }).toBuffer();
  }
}
