// A picture file in, the firmware's picture section out.
import { FORMATS, frameRateHz } from '../../../board/signal/formats.ts';
import { InputError } from '../../common/errors.ts';
import { type Encoded, encode } from './codecs.ts';
import { openPicture } from './load.ts';
import { type Planes, toPlanes } from './planes.ts';
import { type Area, fitInto, type PictureSettings, pictureArea } from './raster.ts';
import { type Rendition, writeSection } from './section.ts';

/** How the picture comes out in one format. A PSNR is Infinity where every code is exact. */
export interface PictureQuality {
  format: string;
  area: Area;
  lumaPsnrDb: number;
  chromaPsnrDb: number;
}

/** The figures are those of the format asked for. */
export interface Picture extends PictureQuality {
  section: Uint8Array;
  /** Every format that the section can be shown in. */
  formats: PictureQuality[];
}

const STUDIO_WHITE = 940;

async function remembered<T>(known: Map<string, T>, key: unknown[], make: () => T | Promise<T>): Promise<T> {
  const value = known.get(key.join()) ?? (await make());
  known.set(key.join(), value);
  return value;
}

/** Encodes a picture for every format of the same family as `format`, so that the console can change among them. */
export async function buildPicture(path: string, settings: PictureSettings): Promise<Picture> {
  const { family, name } = settings.format;
  if (family === 'hd') {
    throw new InputError(
      `${name} cannot show a picture: its lines carry more samples than the board can read from flash and decode`,
    );
  }
  const white = family === 'gost' ? settings.white : STUDIO_WHITE;
  const file = await openPicture(path);

  const sources = new Map<string, Planes>();
  const encodings = new Map<string, Encoded>();
  const renditions = new Map<string, Rendition>();
  const formats: PictureQuality[] = [];
  for (const format of FORMATS.filter((other) => other.family === family)) {
    const area = fitInto(file.size, pictureArea(format, settings.active), format.sampleAspect);
    const rateHz = Math.round(frameRateHz(format));
    const fields = format.fields.length;
    const planes = await remembered(sources, [format.lines], async () =>
      toPlanes(await file.read(area), area, format, white),
    );
    const encoded = await remembered(encodings, [rateHz], () => encode(planes, format));
    renditions.set(`${rateHz}/${fields}`, { width: format.width, frameRateHz: rateHz, fields, top: area.top, encoded });
    formats.push({ format: format.name, area, lumaPsnrDb: encoded.lumaPsnrDb, chromaPsnrDb: encoded.chromaPsnrDb });
  }
  const [wanted] = formats.filter(({ format }) => format === name);
  return { ...wanted, formats, section: writeSection([...renditions.values()], white, settings.active) };
}

/** One line for the user, such as `810x540 in 625p50, luma PSNR 49.2 dB, chroma PSNR 50.3 dB`. */
export function describePicture({ format, area, lumaPsnrDb, chromaPsnrDb }: PictureQuality): string {
  const figure = (db: number): string => (db === Infinity ? 'lossless' : `PSNR ${db.toFixed(1)} dB`);
  return `${area.width}x${area.height} in ${format}, luma ${figure(lumaPsnrDb)}, chroma ${figure(chromaPsnrDb)}`;
}
