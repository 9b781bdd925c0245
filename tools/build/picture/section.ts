// Lays out the picture section as board/storage/picture-layout.ts describes it.
import { createHash } from 'node:crypto';
import { FORMATS, type Format, frameRateHz } from '../../../board/signal/formats.ts';
import * as layout from '../../../board/storage/picture-layout.ts';
import { InputError } from '../../common/errors.ts';
import type { Encoded } from './codecs.ts';
import type { EncodedPlane } from './codings.ts';
import type { Crcs } from './crcs.ts';
import type { PictureSettings } from './raster.ts';

/** The picture as one or more formats send it. */
export interface Rendition {
  formats: Format[];
  top: number;
  encoded: Encoded;
  crcs: Crcs | undefined;
}

/** The stream from flash runs straight through, so records lie in the order in which they are sent. */
function recordsOf({ encoded: { luma, chroma, recordRows, records }, crcs }: Rendition): Uint32Array[] {
  const padding = new Uint32Array(luma.rows[0].length);
  return records.flatMap((rows, record) => {
    const lumaRows = Array.from({ length: recordRows }, (_, place) => luma.rows[rows[place]] ?? padding);
    if (!crcs) return [chroma.rows[record], ...lumaRows];
    const words = new Uint32Array(1 + recordRows);
    words.set([crcs.chroma[rows[0]], ...rows.map((row) => crcs.luma[row])]);
    return [chroma.rows[record], ...lumaRows, words];
  });
}

function bytesOf(parts: Uint32Array[]): number {
  return parts.reduce((sum, part) => sum + part.byteLength, 0);
}

function put(words: Uint32Array, offset: number, value: number): void {
  words[offset / 4] = value;
}

function putPlane(entry: Uint32Array, offset: number, { coding, tables, rows }: EncodedPlane): void {
  put(entry, offset + layout.PLANE_CODING, coding);
  put(entry, offset + layout.PLANE_TABLES_BYTES, bytesOf(tables));
  put(entry, offset + layout.PLANE_ROW_BYTES, rows[0].byteLength);
}

function addBands(parts: Uint32Array[], { bands }: Crcs): void {
  const described = bands.map(() => new Uint32Array(layout.BAND_BYTES / 4));
  parts.push(...described);
  for (const [index, band] of bands.entries()) {
    put(described[index], layout.BAND_TOP, band.top);
    put(described[index], layout.BAND_ROWS, band.rows);
    put(described[index], layout.BAND_MOVES, Number(band.moves));
    put(described[index], layout.BAND_FIRST, band.first);
    put(described[index], layout.BAND_STEP, band.step);
    put(described[index], layout.BAND_TABLE_OFFSET, bytesOf(parts));
    parts.push(band.table);
  }
}

/** Adds a rendition's data to `parts`, and returns an entry for each of its formats. */
function addRendition(parts: Uint32Array[], rendition: Rendition, isAnamorphic: boolean): Uint32Array[] {
  const { luma, chroma, recordRows } = rendition.encoded;
  const entry = new Uint32Array(layout.RENDITION_BYTES / 4);
  put(entry, layout.RENDITION_TOP, rendition.top);
  put(entry, layout.RENDITION_ROWS, luma.rows.length);
  put(entry, layout.RENDITION_ANAMORPHIC, Number(isAnamorphic));
  putPlane(entry, layout.RENDITION_LUMA, luma);
  putPlane(entry, layout.RENDITION_CHROMA, chroma);
  put(entry, layout.RENDITION_TABLES_OFFSET, bytesOf(parts));
  parts.push(...luma.tables, ...chroma.tables);
  put(entry, layout.RENDITION_RECORD_ROWS, recordRows);
  put(entry, layout.RENDITION_RECORDS_OFFSET, bytesOf(parts));
  parts.push(...recordsOf(rendition));
  if (rendition.crcs) {
    put(entry, layout.RENDITION_BANDS_OFFSET, bytesOf(parts));
    addBands(parts, rendition.crcs);
  }
  return rendition.formats.map((format) => {
    const own = entry.slice();
    for (const [offset, value] of keyOf(format)) put(own, offset, value);
    return own;
  });
}

/** The fields by which the firmware finds a format's entry. */
function keyOf(format: Format): [offset: number, value: number][] {
  return [
    [layout.RENDITION_WIDTH, format.width],
    [layout.RENDITION_FRAME_RATE_HZ, Math.round(frameRateHz(format))],
    [layout.RENDITION_FIELDS, format.fields.length],
  ];
}

function isAnamorphicSd({ format, isAnamorphic = false }: PictureSettings): boolean {
  return !format.isWidescreen && isAnamorphic;
}

/** All of the section, with the seal still blank. */
function layOut(renditions: Rendition[], settings: PictureSettings): Uint32Array[] {
  const count = renditions.flatMap(({ formats }) => formats).length;
  const head = new Uint32Array((layout.HEADER_BYTES + count * layout.RENDITION_BYTES) / 4);
  put(head, layout.HEADER_MAGIC, layout.PICTURE_MAGIC);
  put(head, layout.HEADER_VERSION, layout.PICTURE_VERSION);
  put(head, layout.HEADER_WHITE, settings.white);
  put(head, layout.HEADER_ACTIVE, settings.active);
  put(head, layout.HEADER_RENDITIONS, count);
  const parts: Uint32Array[] = [head];
  const entries = renditions.flatMap((rendition) => addRendition(parts, rendition, isAnamorphicSd(settings)));
  for (const [index, entry] of entries.entries()) head.set(entry, layout.HEADER_BYTES / 4 + index * entry.length);
  return [...parts, new Uint32Array(1)];
}

export function sectionBytes(renditions: Rendition[], settings: PictureSettings): number {
  return bytesOf(layOut(renditions, settings));
}

export function writeSection(renditions: Rendition[], settings: PictureSettings): Uint8Array {
  const parts = layOut(renditions, settings);
  const section = Buffer.concat(parts.map((part) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength)));
  const seal = createHash('sha256').update(section).digest().subarray(0, 4);
  section.set(seal, layout.HEADER_SEAL);
  section.set(seal, section.length - seal.length);
  return section;
}

/** Refuses settings that the picture in an image that is already built cannot be shown with. */
export function checkSection(section: Uint8Array, settings: PictureSettings, needsCrcs: boolean): void {
  const { format, active, white } = settings;
  const view = new DataView(section.buffer, section.byteOffset, section.byteLength);
  const word = (offset: number): number => (offset + 4 <= section.length ? view.getUint32(offset, true) : 0);
  const refusal = (problem: string): InputError =>
    new InputError(`the image's picture ${problem}; name its file again with --image`);
  const expect = (what: string, offset: number, wanted: number): void => {
    if (word(offset) !== wanted) throw refusal(`has ${what} ${word(offset)}, not ${wanted}`);
  };
  const isV1 = word(layout.HEADER_VERSION) === 1;
  if (!isV1) expect('layout version', layout.HEADER_VERSION, layout.PICTURE_VERSION);
  const entries = Array.from(
    { length: Math.min(word(layout.HEADER_RENDITIONS), FORMATS.length) },
    (_, index) => layout.HEADER_BYTES + index * (isV1 ? layout.RENDITION_BYTES_V1 : layout.RENDITION_BYTES),
  );
  const entry = entries.find((at) => keyOf(format).every(([offset, value]) => word(at + offset) === value));
  if (entry === undefined) throw refusal(`was not built for ${format.name}`);
  if (isV1 && needsCrcs) throw refusal('was built without CRCs');
  const storedAspect = !isV1 && word(entry + layout.RENDITION_ANAMORPHIC) === 1;
  if (storedAspect !== isAnamorphicSd(settings)) throw refusal(`was built for aspect ${storedAspect ? '16:9' : '4:3'}`);
  if (format.family !== 'gost') return;
  expect('white', layout.HEADER_WHITE, white);
  expect('active', layout.HEADER_ACTIVE, active);
}
