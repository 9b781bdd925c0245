// Settings in, UF2 out. It needs no C compiler: the runtime is prebuilt, and the rest is data.
import { basename } from 'node:path';
import { FORMATS, type Format, findFormat } from '../../board/signal/formats.ts';
import { BOARD_DEFAULTS } from '../../board/signal/settings/board-defaults.ts';
import { BOARDS } from '../../board/signal/settings/boards.ts';
import { InputError } from '../common/errors.ts';
import type { PictureSettings } from './picture/raster.ts';
import { checkSection } from './picture/section.ts';
import { controlModuleName, prebuilt } from './prebuilt.ts';
import { assembleImage, type ImageParts, pictureRoom } from './uf2/layout.ts';
import {
  checkSettings,
  type Settings,
  type SettingValues,
  settingsFromText,
  settingsFromValues,
  settingsToText,
  whiteOf,
} from './uf2/settings.ts';
import { settingsWarnings } from './uf2/warnings.ts';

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
/** Firmware from an older image cannot show a picture that is coded now, and does not know the other two. */
const FOR_NEW_FIRMWARE = ['image', 'aspect', 'flash-size'];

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

function has(settings: Settings, name: string, value: string): boolean {
  return settings[name]?.toLowerCase() === value;
}

function controlOf(settings: Settings): string {
  return controlModuleName(has(settings, 'role', 'capture') ? 'capture' : boardOf(settings));
}

/** The capture role takes the bus's pins as inputs, so it can have no output board, and has nothing to show. */
function checkRole(given: Settings, settings: Settings): void {
  if (!has(settings, 'role', 'capture')) return;
  if (boardOf(settings) !== BOARDS[0])
    throw new InputError(`role capture needs a bare Pico 2, not board ${boardOf(settings)}`);
  const unused = Object.keys(given).filter((name) => !['role', 'board', 'flash-size'].includes(name));
  if (unused.length > 0) throw new InputError(`role capture sends no signal, so it takes no ${unused.join(' or ')}`);
}

function rasterOf(settings: Settings): PictureSettings {
  return {
    format: formatOf(settings),
    active: Number(settings.active ?? 540),
    white: whiteOf(settings),
    isAnamorphic: has(settings, 'aspect', '16:9'),
  };
}

/** The picture takes the flash that the other parts leave. Returns notes for the user. */
async function addPicture(parts: ImageParts, path: string, settings: Settings): Promise<string[]> {
  const { buildPicture, describePicture } = await import('./picture/index.ts');
  const picture = await buildPicture(path, rasterOf(settings), {
    isLight: has(settings, 'picture-coding', 'light'),
    roomBytes: pictureRoom(parts, settings['flash-size']),
  });
  parts.picture = picture.section;
  const notes = [`Picture: ${describePicture(picture)} (calculated)`];
  if (picture.leftOut.length > 0) notes.push(`Flash has no room for the picture in ${picture.leftOut.join(', ')}`);
  return notes;
}

/** `base` is an image to start from: what `given` does not name stays as it is there. */
export async function buildImage(values: SettingValues, base: ImageParts = emptyParts()): Promise<FirmwareImage> {
  const given = settingsFromValues(values);
  const settings = settingsFromText(Buffer.from(base.settings).toString());
  const baseControl = controlOf(settings);
  for (const source of ['image', 'app']) {
    if (given[source] === '') throw new InputError(`${source} needs the name of a file`);
    if (given[source] !== undefined) settings.pattern = source;
  }
  for (const [name, value] of Object.entries(given)) {
    settings[name] = name === 'image' || name === 'app' ? fileLabel(value) : value;
  }
  for (const [name, value] of Object.entries(BOARD_DEFAULTS[boardOf(settings)] ?? {})) settings[name] ??= value;
  checkSettings(settings);
  checkRole(given, settings);
  if (settings.pattern === 'app' && !settings.app)
    throw new InputError('pattern app needs an app; name one with --app');

  const format = formatOf(settings);
  const parts = { ...base, settings: Buffer.from(settingsToText(settings)) };
  const needsNewFirmware =
    controlOf(settings) !== baseControl || FOR_NEW_FIRMWARE.some((name) => given[name] !== undefined);
  if (needsNewFirmware) {
    // A control module goes with the runtime that it was built with, and `base` may hold an older one.
    parts.runtime = prebuilt('runtime.bin');
    parts.control = prebuilt(controlOf(settings));
  }
  // The picture and app tools load large libraries, so they are imported only when they are needed.
  if (given.app !== undefined) parts.app = await (await import('./app.ts')).compileApp(given.app);
  const notes = settingsWarnings(given, settings, format);
  if (given.image !== undefined) notes.push(...(await addPicture(parts, given.image, settings)));
  else if (has(settings, 'pattern', 'image')) {
    checkSection(parts.picture, rasterOf(settings), has(settings, 'crc', 'on') || has(settings, 'edh', 'on'));
  }
  return { ...assembleImage(parts, settings['flash-size']), format, settings, notes };
}
