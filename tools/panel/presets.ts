// A preset is a config file: what `--config` reads.
import { resolve } from 'node:path';
import { BOARD_DEFAULTS } from '../../board/signal/settings/board-defaults.ts';
import { SETTINGS, type Setting } from '../../board/signal/settings/index.ts';
import { CONFIG_VERSION } from '../build/uf2/config-file.ts';
import { checkSettings, type Settings } from '../build/uf2/settings.ts';
import type { ConsoleLink } from '../device/link.ts';

/** The board knows these by their names alone. */
const FILE_SETTINGS = ['image', 'app'];

function initialOf(setting: Setting, board: string): string {
  return BOARD_DEFAULTS[board]?.[setting.name] ?? ('choices' in setting ? setting.choices[0] : setting.initial);
}

/** The settings that differ from the defaults. `files` has the paths that the panel was started with. */
export function presetText(current: Settings, files: Settings): string {
  const preset: Record<string, string | number> = { version: CONFIG_VERSION };
  for (const setting of SETTINGS) {
    const { name } = setting;
    if (FILE_SETTINGS.includes(name)) {
      if (current.pattern === name && files[name] !== undefined) preset[name] = resolve(files[name]);
    } else if (name in current && current[name] !== initialOf(setting, current.board)) preset[name] = current[name];
  }
  return `${JSON.stringify(preset, null, 2)}\n`;
}

/** Every setting that the console can change, as a preset would have it. Throws if they do not fit together. */
export function wholePreset(preset: Settings, current: Settings): Settings {
  const source = FILE_SETTINGS.findLast((name) => name in preset);
  const given: Settings = { ...(source && { pattern: source }), ...preset };
  const whole = { ...current };
  for (const setting of SETTINGS.filter(({ name, builtIn }) => !builtIn && name in current)) {
    whole[setting.name] = given[setting.name] ?? initialOf(setting, current.board);
  }
  checkSettings(whole);
  return Object.fromEntries(Object.entries(whole).filter(([name, value]) => value !== current[name]));
}

/** What a preset asks for that only flashing can give. */
export function builtInRefusals(preset: Settings, current: Settings): Record<string, string> {
  const fixed = SETTINGS.filter(({ name, builtIn }) => builtIn && !FILE_SETTINGS.includes(name));
  const differing = fixed.filter(
    ({ name }) => name in preset && preset[name].toLowerCase() !== current[name]?.toLowerCase(),
  );
  return Object.fromEntries(differing.map(({ name }) => [name, `${preset[name]} needs linecast flash`]));
}

export type SetOne = (link: ConsoleLink, name: string, value: string) => Promise<string | undefined>;

/** One change may be refused until another has been made, so the refused ones are tried again while any goes through. */
export async function setAll(link: ConsoleLink, changes: Settings, set: SetOne): Promise<Record<string, string>> {
  const refusals: Record<string, string> = {};
  for (const [name, value] of Object.entries(changes)) {
    const refusal = await set(link, name, value);
    if (refusal !== undefined) refusals[name] = refusal;
  }
  const left = Object.keys(refusals);
  if (left.length === 0 || left.length === Object.keys(changes).length) return refusals;
  return setAll(link, Object.fromEntries(left.map((name) => [name, changes[name]])), set);
}
