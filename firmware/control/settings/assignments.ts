// Settings as text: a line `NAME VALUE` for each. The console, the image and saved settings all use this form.
import { MAX_LINE_BYTES } from '../../../build/generated/board';
import { Scanner, Text } from '../../common/text/text';
import { assign, findSetting, putName, putValue, Setting } from './values';

export const LINE_FEED: i32 = 0x0a;
const QUOTE: i32 = 0x22;
const TEXT_BYTES: i32 = MAX_LINE_BYTES + 8;

const line = Text.over(memory.data(TEXT_BYTES, 4), TEXT_BYTES);
const part = Text.over(memory.data(TEXT_BYTES, 4), TEXT_BYTES);
const lineScanner = changetype<Scanner>(memory.data(offsetof<Scanner>(), 4));

function isQuoted(text: Text): bool {
  return text.length >= 2 && text.at(0) === QUOTE && text.at(text.length - 1) === QUOTE;
}

/** Reads a name; -1, with a complaint, if it is not a setting's. */
export function readSetting(scanner: Scanner): i32 {
  return findSetting(scanner.word(part));
}

/** Takes the rest of the line as the value. Quotes round it are dropped; they let it be empty, or have spaces at its ends. */
export function readValue(scanner: Scanner, setting: Setting): bool {
  scanner.rest(part);
  if (isQuoted(part)) {
    const end = part.length - 1;
    part.clear().slice(part, 1, end);
  }
  return assign(setting, part);
}

/** Writes a setting as `readAssignments` reads it. */
export function putAssignment(into: Text, setting: Setting): Text {
  return putValue(putName(into, setting).put(' "'), setting).byte(QUOTE).byte(LINE_FEED);
}

/** Assigns every line that it can. Returns false if there was one that it could not. */
export function readAssignments(text: Text): bool {
  let allTaken = true;
  for (let start = 0, end = 0; start < text.length; start = ++end) {
    while (end < text.length && text.at(end) !== LINE_FEED) end++;
    const setting = readSetting(lineScanner.start(line.clear().slice(text, start, end)));
    if (setting < 0 || !readValue(lineScanner, setting)) allTaken = false;
  }
  return allTaken;
}
