// Settings on the host. They are judged by the firmware's own code, so the tools and the console never disagree.
import { FORMATS } from '../../../board/signal/formats.ts';
import { SETTINGS } from '../../../board/signal/settings/index.ts';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/terminal.ts';
import { formatBytes } from '../generate/format-record.ts';
import { prebuilt } from '../prebuilt.ts';

/** Values by setting name, as they would be typed. A setting that is left out has its default. */
export type Settings = Record<string, string>;

/** Settings as a program gives them: `true` and `false` stand for `on` and `off`. */
export type SettingValues = Record<string, string | number | boolean | undefined>;

interface Checker {
  memory: WebAssembly.Memory;
  inputText(): number;
  problemText(): number;
  check(): number;
  whiteCode(): 940 | 960;
  glyphPlaces(codePoint: number): number;
}

/** A text in the firmware is its length, its capacity and then its bytes. */
const TEXT_BYTES_AT = 8;

export function checkSettingName(name: string): void {
  if (SETTINGS.some((setting) => setting.name === name)) return;
  const names = SETTINGS.map((setting) => setting.name).join(' ');
  throw new InputError(`unknown setting "${printable(name)}"; the settings are: ${names}`);
}

/** Other spellings, and the firmware's own. A comma that might be a decimal or thousands mark is left to be refused. */
const SPELLINGS: Record<string, [RegExp, string]> = {
  colour: [/^gray$/gi, 'grey'],
  'audio-level': [/ *,(?: +|(?=-|off))|(?<=off),/gi, ' '],
  'audio-frequency': [/ *, +|(?<=\d{3}),(?=\d{3})|,(?=\d{4})/g, ' '],
};

export function settingsFromValues(values: SettingValues): Settings {
  const settings: Settings = {};
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) continue;
    checkSettingName(name);
    const text = typeof value === 'boolean' ? (value ? 'on' : 'off') : String(value);
    settings[name] = name in SPELLINGS ? text.replace(...SPELLINGS[name]) : text;
  }
  return settings;
}

/** In a fixed order, so that the order of flags does not change the image. */
export function settingsToText(settings: Settings): string {
  for (const name of Object.keys(settings)) checkSettingName(name);
  const lines = SETTINGS.filter(({ name }) => settings[name] !== undefined).map((setting) => {
    const { name } = setting;
    const value = settings[name].normalize('NFC');
    const bytes = Buffer.byteLength(value);
    const limit = 'maxBytes' in setting ? setting.maxBytes : 64;
    if (/\p{Cc}/u.test(value)) throw new InputError(`${name} has a control character in it: "${printable(value)}"`);
    if (bytes > limit) throw new InputError(`${name} is too long: ${bytes} bytes, and the limit is ${limit}`);
    return `${name} "${value}"\n`;
  });
  return lines.join('');
}

export function settingsFromText(text: string): Settings {
  return Object.fromEntries([...text.matchAll(/^(\S+) "(.*)"$/gm)].map(([, name, value]) => [name, value]));
}

/** The settings in the reply to `get`, without those that have their default. */
export function settingsOfReply(lines: string[]): Settings {
  const settings: Settings = {};
  for (const setting of SETTINGS) {
    const value = lines.find((line) => line.startsWith(`${setting.name}: `))?.slice(setting.name.length + 2);
    const initial = 'choices' in setting ? setting.choices[0] : setting.initial;
    if (value !== undefined && value !== initial) settings[setting.name] = value;
  }
  return settings;
}

function newChecker(): Checker {
  const readFormat = (index: number, address: number): void =>
    new Uint8Array(checker.memory.buffer).set(formatBytes(FORMATS[index]), address);
  const module = new WebAssembly.Module(prebuilt('checker.wasm'));
  const checker = new WebAssembly.Instance(module, { chip: { readFormat } }).exports as unknown as Checker;
  return checker;
}

/** Throws the firmware's own complaint if a value is bad, or the settings do not fit together. */
export function checkSettings(settings: Settings): Checker {
  const checker = newChecker();
  const memory = Buffer.from(checker.memory.buffer);
  const input = checker.inputText();
  memory.writeInt32LE(memory.write(settingsToText(settings), input + TEXT_BYTES_AT), input);
  if (checker.check()) return checker;
  const start = checker.problemText() + TEXT_BYTES_AT;
  throw new InputError(memory.toString('utf8', start, start + memory.readInt32LE(checker.problemText())));
}

/** The luma code of white that the firmware sends with these settings. */
export function whiteOf({ format, white }: Settings): 940 | 960 {
  return checkSettings(settingsFromValues({ format, white })).whiteCode();
}

/** How many places each character takes in the firmware's font: 0 for one that it lacks. */
export function glyphPlaces(characters: string[]): number[] {
  if (characters.length === 0) return [];
  const checker = newChecker();
  return characters.map((character) => checker.glyphPlaces(character.codePointAt(0) ?? 0));
}
