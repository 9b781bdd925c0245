// Settings in, UF2 out. It needs no C compiler: the runtime is prebuilt, and the rest is data.
import { basename } from 'node:path';
import { BOARDS } from '../../../board/chip/pins.ts';
import { FORMATS, type Format, findFormat } from '../../../board/signal/formats.ts';
import { BOARD_DEFAULTS } from '../../../board/signal/settings/board-defaults.ts';
import { InputError } from '../../common/errors.ts';
import { checkSection } from '../picture/section.ts';
import { controlModuleName, prebuilt } from '../prebuilt.ts';
import { assembleImage, type ImageParts } from './layout.ts';
import {
  checkSettings,
  type Settings,
  type SettingValues,
  settingsFromText,
  settingsFromValues,
  settingsToText,
  whiteOf,
} from './settings.ts';
import { settingsWarnings } from './warnings.ts';

export interface FirmwareImage {
  uf2: Uint8Array;
  /** What `status` reports on a board that runs it. */
  buildId: string;
  format: Format;
  /** The settings that were named, with `image` and `app` cut down to file names. */
  settings: Settings;
  /** Lines for the user, such as the picture's PSNR. */
  notes: string[];
}

const NONE = new Uint8Array();
const NAME_BYTES = 48;

function fileLabel(path: string): string {
  const characters = [...basename(path).replace(/\p{Cc}/gu, '?')];
  while (Buffer.byteLength(characters.join('')) > NAME_BYTES) characters.shift();
  return characters.join('');
}

function emptyParts(): ImageParts {
  return {
    runtime: prebuilt('runtime.bin'),
    control: prebuilt(controlModuleName()),
    settings: NONE,
    app: NONE,
    picture: NONE,
  };
}

export function formatOf(settings: Settings): Format {
  return findFormat(settings.format ?? '') ?? FORMATS[0];
}

export function boardOf(settings: Settings): string {
  return (settings.board ?? BOARDS[0]).toLowerCase();
}

/** `base` is an image to start from: what `given` does not name stays as it is there. */
export async function buildImage(values: SettingValues, base: ImageParts = emptyParts()): Promise<FirmwareImage> {
  const given = settingsFromValues(values);
  const settings = settingsFromText(Buffer.from(base.settings).toString());
  const baseBoard = boardOf(settings);
  for (const source of ['image', 'app']) {
    if (given[source] === '') throw new InputError(`${source} needs the name of a file`);
    if (given[source] !== undefined) settings.pattern = source;
  }
  for (const [name, value] of Object.entries(given)) {
    settings[name] = name === 'image' || name === 'app' ? fileLabel(value) : value;
  }
  for (const [name, value] of Object.entries(BOARD_DEFAULTS[boardOf(settings)] ?? {})) settings[name] ??= value;
  checkSettings(settings);
  if (settings.pattern === 'app' && !settings.app)
    throw new InputError('pattern app needs an app; name one with --app');

  const format = formatOf(settings);
  const parts = { ...base, settings: Buffer.from(settingsToText(settings)) };
  if (boardOf(settings) !== baseBoard) {
    // A control module goes with the runtime that it was built with, and `base` may hold an older one.
    parts.runtime = prebuilt('runtime.bin');
    parts.control = prebuilt(controlModuleName(boardOf(settings)));
  }
  const notes = settingsWarnings(given, settings, format);
  const raster = { format, active: Number(settings.active ?? 540), white: whiteOf(settings) };
  if (given.image === undefined && settings.pattern?.toLowerCase() === 'image') checkSection(parts.picture, raster);
  // The picture and app tools load large libraries, so they are imported only when they are needed.
  if (given.image !== undefined) {
    const { buildPicture, describePicture } = await import('../picture/index.ts');
    const picture = await buildPicture(given.image, raster);
    parts.picture = picture.section;
    notes.push(`Picture: ${describePicture(picture)} (calculated)`);
  }
  if (given.app !== undefined) parts.app = await (await import('../app.ts')).compileApp(given.app);
  return { ...assembleImage(parts), format, settings, notes };
}
