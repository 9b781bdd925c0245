// A --config file: one JSON object whose keys are setting names.
import { dirname, resolve } from 'node:path';
import { claimInput } from '../../common/claims.ts';
import { causeOf, InputError } from '../../common/errors.ts';
import { readInput } from '../../common/files.ts';
import { printable } from '../../common/terminal.ts';
import { decodeSource } from '../../common/text.ts';
import { checkSettingName, type Settings } from './settings.ts';

export const CONFIG_VERSION = 1;
const LIMIT_BYTES = 1 << 20;
const PATH_SETTINGS = ['image', 'app'];

function valueText(name: string, value: unknown): string {
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  throw new InputError(`${name} must be a string or a number`);
}

function parse(text: string, folder: string): Settings {
  const config: unknown = JSON.parse(text);
  if (typeof config !== 'object' || config === null || Array.isArray(config)) {
    throw new InputError('it must hold one JSON object, such as {"format": "625p50"}');
  }
  const { version = CONFIG_VERSION, ...values } = config as Record<string, unknown>;
  if (version !== CONFIG_VERSION) {
    throw new InputError(`it is version ${JSON.stringify(version)}, and this linecast reads version ${CONFIG_VERSION}`);
  }
  const settings: Settings = {};
  for (const [name, value] of Object.entries(values)) {
    checkSettingName(name);
    if (value === null) continue;
    settings[name] = PATH_SETTINGS.includes(name) ? resolve(folder, valueText(name, value)) : valueText(name, value);
    // A flag may override the setting, and the file is the user's source all the same.
    if (PATH_SETTINGS.includes(name)) claimInput(settings[name]);
  }
  return settings;
}

/** Paths in the file are taken from the file's own folder. */
export function readConfig(path: string): Settings {
  return configFromBytes(readInput(path, LIMIT_BYTES), path);
}

export function configFromBytes(bytes: Buffer, path: string): Settings {
  try {
    return parse(decodeSource(bytes, path), dirname(path));
  } catch (error) {
    throw new InputError(
      `${path}: ${error instanceof SyntaxError ? 'not valid JSON: ' : ''}${printable(causeOf(error))}`,
    );
  }
}
