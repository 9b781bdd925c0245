import { type Command, Option } from 'commander';
import { SETTINGS, type Setting } from '../../board/signal/settings/index.ts';
import { readConfig } from '../build/uf2/config-file.ts';
import type { Settings } from '../build/uf2/settings.ts';

const MAX_CHOICES_SHOWN = 8;

function optionFor(setting: Setting): Option {
  if (!('choices' in setting)) {
    const initial = setting.initial ? ` (default: ${setting.initial})` : '';
    return new Option(`--${setting.name} <${setting.placeholder}>`, `${setting.help}${initial}`);
  }
  const placeholder = setting.choices.length <= MAX_CHOICES_SHOWN ? setting.choices.join('|') : 'name';
  const help = `${setting.help} (default: ${setting.choices[0]})`;
  if (placeholder === 'off|on') return new Option(`--${setting.name} [${placeholder}]`, help).preset('on');
  return new Option(`--${setting.name} <${placeholder}>`, help);
}

/** Gives a command a flag for each setting, and --config. */
export function addSettingsOptions(command: Command): Command {
  for (const setting of SETTINGS) command.addOption(optionFor(setting));
  return command.option('--config <file.json>', 'settings from a file; flags override it');
}

/** The settings that the user named. */
export function settingsFrom(options: object): Settings {
  const values = options as Record<string, string | undefined>;
  const settings = values.config === undefined ? {} : readConfig(values.config);
  for (const setting of SETTINGS) {
    const value = values[optionFor(setting).attributeName()];
    if (value !== undefined) settings[setting.name] = value;
  }
  return settings;
}
