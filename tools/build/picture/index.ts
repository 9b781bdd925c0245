// A picture file in, the firmware's picture section out.
import { FORMATS, type Format, frameRateHz } from '../../../board/signal/formats.ts';
import { InputError } from '../../common/errors.ts';
import { Encoder, tierOf } from './codecs.ts';
import { crcsOf } from './crcs.ts';
import { openPicture } from './load.ts';
import { toPlanes } from './planes.ts';
import { type Area, fitInto, type PictureSettings, pictureArea } from './raster.ts';
import { type Rendition, sectionBytes, writeSection } from './section.ts';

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
  /** Formats of the same family that flash had no room for. */
  leftOut: string[];
}

export interface PictureOptions {
  isLight?: boolean;
  /** The most that the section may take. */
  roomBytes?: number;
}

const ANAMORPHIC_STRETCH = 4 / 3;

/**
 * The format whose rendition `format` shows. Flash cannot hold one for each HD format, so those that were not asked for
 * borrow from a faster format of the same raster.
 */
function codedAs(format: Format, asked: Format): Format {
  const peers = FORMATS.filter(
    (other) =>
      other.lines === format.lines && other.width === format.width && other.fields.length === format.fields.length,
  );
  const alike = peers.filter((other) => tierOf(other) === tierOf(format));
  if (format.family !== 'hd' || alike.includes(asked)) return alike[0];
  return peers.reduce((fastest, other) => (frameRateHz(other) > frameRateHz(fastest) ? other : fastest));
}

/** Encodes a picture for the formats of the same family as `format`, so that the console can change among them. */
export async function buildPicture(
  path: string,
  settings: PictureSettings,
  { isLight = false, roomBytes = Infinity }: PictureOptions = {},
): Promise<Picture> {
  const { format: asked, active, isAnamorphic } = settings;
  const stretch = !asked.isWidescreen && isAnamorphic ? ANAMORPHIC_STRETCH : 1;
  const file = await openPicture(path);
  const areaOf = (format: Format): Area =>
    fitInto(file.size, pictureArea(format, active), format.sampleAspect * stretch);

  const family = FORMATS.filter((other) => other.family === asked.family);
  const encoders = new Map<number, Encoder>();
  const renditions: Rendition[] = [];
  // The format that was asked for has first call on flash.
  for (const coded of new Set([asked, ...family].map((format) => codedAs(format, asked)))) {
    const tier = tierOf(coded);
    if (!tier) throw new InputError(`${coded.name} has more samples a second than the board can read and decode`);
    const area = areaOf(coded);
    const encoder =
      encoders.get(coded.lines) ?? new Encoder(toPlanes(await file.read(area), area, coded, settings.white), area.top);
    encoders.set(coded.lines, encoder);
    const encoded = encoder.encode(tier, coded.fields.length, isLight);
    const formats = family.filter((format) => codedAs(format, asked) === coded);
    const crcs = crcsOf(encoder.planes, encoded, coded, area.top, active);
    const rendition = { formats, top: area.top, encoded, crcs };
    const fits = sectionBytes([...renditions, rendition], settings) <= roomBytes;
    if (fits || formats.includes(asked)) renditions.push(rendition);
  }
  renditions.sort((a, b) => family.indexOf(a.formats[0]) - family.indexOf(b.formats[0]));

  const formats: PictureQuality[] = [];
  const leftOut: string[] = [];
  for (const format of family) {
    const encoded = renditions.find((rendition) => rendition.formats.includes(format))?.encoded;
    if (!encoded) leftOut.push(format.name);
    else {
      const { lumaPsnrDb, chromaPsnrDb } = encoded;
      formats.push({ format: format.name, area: areaOf(format), lumaPsnrDb, chromaPsnrDb });
    }
  }
  const [wanted] = formats.filter(({ format }) => format === asked.name);
  return { ...wanted, formats, leftOut, section: writeSection(renditions, settings) };
}

/** One line for the user, such as `810x540 in 625p50, luma PSNR 49.2 dB, chroma PSNR 50.3 dB`. */
export function describePicture({ format, area, lumaPsnrDb, chromaPsnrDb }: PictureQuality): string {
  const figure = (db: number): string => (db === Infinity ? 'lossless' : `PSNR ${db.toFixed(1)} dB`);
  return `${area.width}x${area.height} in ${format}, luma ${figure(lumaPsnrDb)}, chroma ${figure(chromaPsnrDb)}`;
}
