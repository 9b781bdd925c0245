// The values of the settings that board/signal/settings/ describes. A choice is kept as its position, and the rest as text
// that the feature it belongs to parses.
import {
  FORMAT_ALIASES,
  FORMAT_BYTES,
  UNREACHABLE_FORMATS,
  UNREACHABLE_REASON,
} from '../../../build/generated/formats';
import {
  SETTING_BUILT_IN,
  SETTING_CAPACITIES,
  SETTING_COUNT,
  SETTING_NAMES,
  SETTING_OFFSETS,
  SETTING_PLACEHOLDERS,
  SETTING_STORE_BYTES,
  SETTING_TEXTS,
  Setting,
} from '../../../build/generated/settings';
import { Scanner, Text } from '../../common/text/text';
import { readFormat } from '../chip';
import { complain, problem } from '../problem';

export { Setting };

/** The values, and after them the record of the format that they name. */
const STORE_BYTES: i32 = SETTING_STORE_BYTES + FORMAT_BYTES;
const STORE: usize = memory.data(STORE_BYTES, 4);
const REMEMBERED: usize = memory.data(STORE_BYTES, 4);
const scanner = changetype<Scanner>(memory.data(offsetof<Scanner>(), 4));

/** The record of the format that the settings name. */
export const FORMAT: usize = STORE + SETTING_STORE_BYTES;

function slotOf(setting: Setting): usize {
  return STORE + load<u16>(SETTING_OFFSETS + 2 * setting);
}

/** 0 for a choice. */
function capacityOf(setting: Setting): i32 {
  return load<u16>(SETTING_CAPACITIES + 2 * setting);
}

/** A choice's list, or a text's default. */
function described(setting: Setting): string {
  return unchecked(SETTING_TEXTS[setting]);
}

export function isBuiltIn(setting: Setting): bool {
  return load<bool>(SETTING_BUILT_IN + setting);
}

export function choice(setting: Setting): i32 {
  return load<i32>(slotOf(setting));
}

export function setChoice(setting: Setting, position: i32): void {
  store<i32>(slotOf(setting), position);
  if (setting === Setting.Format) readFormat(position, FORMAT);
}

export function textOf(setting: Setting): Text {
  return changetype<Text>(slotOf(setting));
}

/** A scanner at the start of a setting's text. There is only one. */
export function scan(setting: Setting): Scanner {
  return scanner.start(textOf(setting));
}

export function resetSettings(): void {
  for (let setting = 0; setting < SETTING_COUNT; setting++) {
    setChoice(setting, 0);
    textOf(setting).capacity = capacityOf(setting);
    if (capacityOf(setting) > 0) textOf(setting).put(described(setting));
  }
}

/** Keeps a copy of all values, for `restoreSettings`. */
export function rememberSettings(): void {
  memory.copy(REMEMBERED, STORE, STORE_BYTES);
}

export function restoreSettings(): void {
  memory.copy(STORE, REMEMBERED, STORE_BYTES);
}

export function putName(into: Text, setting: Setting): Text {
  return into.listed(SETTING_NAMES, setting);
}

export function putValue(into: Text, setting: Setting): Text {
  return capacityOf(setting) > 0 ? into.add(textOf(setting)) : into.listed(described(setting), choice(setting));
}

/** Adds what a setting takes: its choices, or what its text is. */
export function putUsage(into: Text, setting: Setting): Text {
  if (capacityOf(setting) === 0) return into.put(described(setting));
  return into.put('<').listed(SETTING_PLACEHOLDERS, setting).put('>');
}

/** Adds a setting's value in a form that is only good for comparing: its choice or its length, then any text. */
export function putRawValue(into: Text, setting: Setting): void {
  into.byte(choice(setting));
  if (capacityOf(setting) > 0) into.add(textOf(setting));
}

/** -1, with a complaint, if there is no such setting. */
export function findSetting(name: Text): i32 {
  const setting = name.positionIn(SETTING_NAMES);
  if (setting < 0) complain('unknown setting "').add(name).put('"; the settings are: ').put(SETTING_NAMES);
  return setting;
}

function assignChoice(setting: Setting, value: Text): bool {
  const isFormat = setting === Setting.Format;
  let position = value.positionIn(described(setting));
  if (position < 0 && isFormat) position = value.positionIn(FORMAT_ALIASES);
  if (position >= 0) {
    setChoice(setting, position);
  } else if (isFormat && value.positionIn(UNREACHABLE_FORMATS) >= 0) {
    complain('format ').add(value).put(' ').put(UNREACHABLE_REASON);
  } else {
    putName(problem.clear(), setting).put(' cannot be "').add(value).put('"; it takes: ').put(described(setting));
  }
  return position >= 0;
}

/** Stores a value. Whether it parses, and goes with the other settings, is for `checkSettings` to say. */
export function assign(setting: Setting, value: Text): bool {
  const capacity = capacityOf(setting);
  if (capacity === 0) return assignChoice(setting, value);
  if (value.length > capacity) {
    putName(problem.clear(), setting)
      .put(' is too long: ')
      .number(value.length)
      .put(' bytes, and the limit is ')
      .number(capacity);
    return false;
  }
  textOf(setting).clear().add(value);
  return true;
}
