// Lays out the picture section as board/storage/picture-layout.ts describes it.
import { createHash } from 'node:crypto';
import * as layout from '../../../board/storage/picture-layout.ts';
import { InputError } from '../../common/errors.ts';
import type { Encoded } from './codecs.ts';
import type { EncodedPlane } from './codings.ts';
import type { PictureSettings } from './raster.ts';

export interface Rendition {
  width: number;
  frameRateHz: number;
  fields: number;
  top: number;
  encoded: Encoded;
}

/** The stream from flash runs straight through, so records lie in the order in which they are sent. */
function recordsOf({ encoded: { luma, chroma, recordRows }, fields, top }: Rendition): Uint32Array[] {
  const padding = new Uint32Array(luma.rows[0].length);
  const records = chroma.rows.map((chromaRow, record) => [
    chromaRow,
    ...Array.from({ length: recordRows }, (_, row) => luma.rows[record * recordRows + row] ?? padding),
  ]);
  const field = (parity: number): Uint32Array[][] => records.filter((_, row) => (top + row) % 2 === parity);
  return (fields === 2 ? [...field(0), ...field(1)] : records).flat();
}

function bytesOf(parts: Uint32Array[]): number {
  return parts.reduce((sum, part) => sum + part.byteLength, 0);
}

export function writeSection(renditions: Rendition[], white: number, active: number): Uint8Array {
  const head = new Uint32Array((layout.HEADER_BYTES + renditions.length * layout.RENDITION_BYTES) / 4);
  const put = (offset: number, value: number): void => head.set([value], offset / 4);
  put(layout.HEADER_MAGIC, layout.PICTURE_MAGIC);
  put(layout.HEADER_VERSION, layout.PICTURE_VERSION);
  put(layout.HEADER_WHITE, white);
  put(layout.HEADER_ACTIVE, active);
  put(layout.HEADER_RENDITIONS, renditions.length);

  const parts: Uint32Array[] = [head];
  const putPlane = (offset: number, { coding, tables, rows }: EncodedPlane): void => {
    put(offset + layout.PLANE_CODING, coding);
    put(offset + layout.PLANE_TABLES_BYTES, bytesOf(tables));
    put(offset + layout.PLANE_ROW_BYTES, rows[0].byteLength);
    parts.push(...tables);
  };
  for (const [index, rendition] of renditions.entries()) {
    const { luma, chroma, recordRows } = rendition.encoded;
    const entry = layout.HEADER_BYTES + index * layout.RENDITION_BYTES;
    put(entry + layout.RENDITION_WIDTH, rendition.width);
    put(entry + layout.RENDITION_FRAME_RATE_HZ, rendition.frameRateHz);
    put(entry + layout.RENDITION_FIELDS, rendition.fields);
    put(entry + layout.RENDITION_TOP, rendition.top);
    put(entry + layout.RENDITION_ROWS, luma.rows.length);
    put(entry + layout.RENDITION_TABLES_OFFSET, bytesOf(parts));
    putPlane(entry + layout.RENDITION_LUMA, luma);
    putPlane(entry + layout.RENDITION_CHROMA, chroma);
    put(entry + layout.RENDITION_RECORDS_OFFSET, bytesOf(parts));
    put(entry + layout.RENDITION_RECORD_ROWS, recordRows);
    parts.push(...recordsOf(rendition));
  }
  parts.push(new Uint32Array(1));
  const section = Buffer.concat(parts.map((part) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength)));
  const seal = createHash('sha256').update(section).digest().subarray(0, 4);
  section.set(seal, layout.HEADER_SEAL);
  section.set(seal, section.length - seal.length);
  return section;
}

/** Refuses settings that the picture in an image that is already built cannot be shown with. */
export function checkSection(section: Uint8Array, { format, active, white }: PictureSettings): void {
  const view = new DataView(section.buffer, section.byteOffset, section.byteLength);
  const expect = (what: string, offset: number, wanted: number): void => {
    const stored = offset + 4 <= section.length ? view.getUint32(offset, true) : 0;
    if (stored === wanted) return;
    throw new InputError(`the image's picture has ${what} ${stored}, not ${wanted}; name its file again with --image`);
  };
  expect('layout version', layout.HEADER_VERSION, layout.PICTURE_VERSION);
  expect('width', layout.HEADER_BYTES + layout.RENDITION_WIDTH, format.width);
  if (format.family !== 'gost') return;
  expect('white', layout.HEADER_WHITE, white);
  expect('active', layout.HEADER_ACTIVE, active);
}
