// The parts of an image, and how they lie in flash. board/storage/flash-map.ts describes the directory.
import { createHash } from 'node:crypto';
import { DIRECTORY, DIRECTORY_MAGIC, FLASH_MAP } from '../../../board/storage/flash-map.ts';
import { InputError } from '../../common/errors.ts';
import { toUf2 } from './uf2.ts';
import { ERASED, FLASH_BASE, PAGE_BYTES } from './uf2-format.ts';

/** A part that is absent is empty. */
export interface ImageParts {
  runtime: Uint8Array;
  control: Uint8Array;
  /** A line `NAME "VALUE"` for each setting that was named. */
  settings: Uint8Array;
  app: Uint8Array;
  picture: Uint8Array;
}

const SECTIONS = [
  ['control', DIRECTORY.SECTION_CONTROL],
  ['settings', DIRECTORY.SECTION_SETTINGS],
  ['app', DIRECTORY.SECTION_APP],
  ['picture', DIRECTORY.SECTION_PICTURE],
] as const;

function entryAt(section: number): number {
  return DIRECTORY.DIRECTORY_ENTRIES + 8 * section;
}

function wholePages(bytes: number): number {
  return PAGE_BYTES * Math.ceil(bytes / PAGE_BYTES);
}

/** An image ends before the saved settings. `flashSize` is the setting's value. */
function imageLimit(flashSize = ''): number {
  return flashSize.toUpperCase() === '2MB' ? FLASH_MAP.FLASH_SAVED_2MB : FLASH_MAP.FLASH_SAVED;
}

/** The bytes that the other parts leave for the picture. */
export function pictureRoom({ control, settings, app }: ImageParts, flashSize?: string): number {
  const others = [control, settings, app].reduce((sum, { length }) => sum + wholePages(length), 0);
  return imageLimit(flashSize) - FLASH_MAP.FLASH_DIRECTORY - PAGE_BYTES - others;
}

/** The build id is a digest of all the parts, so the same inputs give the same file. */
export function assembleImage(parts: ImageParts, flashSize?: string): { uf2: Uint8Array; buildId: string } {
  const directory = Buffer.alloc(entryAt(DIRECTORY.SECTION_COUNT));
  directory.write(DIRECTORY_MAGIC);
  directory.writeUInt32LE(DIRECTORY.DIRECTORY_VERSION, DIRECTORY_MAGIC.length);
  const hash = createHash('sha256').update(parts.runtime);
  const sections = [
    { address: FLASH_BASE, bytes: parts.runtime },
    { address: FLASH_BASE + FLASH_MAP.FLASH_DIRECTORY, bytes: directory },
  ];
  let offset = FLASH_MAP.FLASH_DIRECTORY + PAGE_BYTES;
  for (const [name, section] of SECTIONS) {
    const bytes = parts[name];
    directory.writeUInt32LE(offset, entryAt(section));
    directory.writeUInt32LE(bytes.length, entryAt(section) + 4);
    hash.update(bytes);
    if (bytes.length > 0) sections.push({ address: FLASH_BASE + offset, bytes });
    offset += wholePages(bytes.length);
  }
  if (offset > imageLimit(flashSize)) {
    const advice = parts.picture.length > 0 ? '; name the picture again with --image, and it is made to fit' : '';
    throw new InputError(`the image needs ${offset} bytes of flash, and there are ${imageLimit(flashSize)}${advice}`);
  }
  const buildId = hash.update(directory).digest('hex').slice(0, DIRECTORY.BUILD_ID_BYTES);
  directory.write(buildId, DIRECTORY.DIRECTORY_BUILD_ID);
  return { uf2: toUf2(sections), buildId };
}

/** Undefined if the flash does not hold a linecast image. */
export function partsInFlash(flash: Uint8Array): ImageParts | undefined {
  const directory = Buffer.from(flash.subarray(FLASH_MAP.FLASH_DIRECTORY, FLASH_MAP.FLASH_DIRECTORY + PAGE_BYTES));
  const isOurs = directory.toString('latin1', 0, DIRECTORY_MAGIC.length) === DIRECTORY_MAGIC;
  if (!isOurs || directory.readUInt32LE(DIRECTORY_MAGIC.length) !== DIRECTORY.DIRECTORY_VERSION) return undefined;
  const [control, settings, app, picture] = SECTIONS.map(([, section]) => {
    const offset = directory.readUInt32LE(entryAt(section));
    return flash.subarray(offset, offset + directory.readUInt32LE(entryAt(section) + 4));
  });
  const runtimeBytes = flash.subarray(0, FLASH_MAP.FLASH_DIRECTORY).findLastIndex((byte) => byte !== ERASED) + 1;
  return { runtime: flash.subarray(0, runtimeBytes), control, settings, app, picture };
}
