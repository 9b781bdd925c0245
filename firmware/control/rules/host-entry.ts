// The entry of a small module that the tools run, so that they refuse the same settings as the board, in the same words.
import { CHARACTER_BYTES, putGlyph } from '../../common/text/lettering';
import { Text } from '../../common/text/text';
import { problem } from '../problem';
import { readAssignments } from '../settings/assignments';
import { resetSettings } from '../settings/values';
import { checkSettings } from './check';
import { checkRequests } from './ignored';

export { whiteCode } from './signal';

const INPUT_BYTES: i32 = 16 * 1024;
const input = Text.over(memory.data(INPUT_BYTES, 4), INPUT_BYTES);

export function inputText(): Text {
  return input;
}

export function problemText(): Text {
  return problem;
}

export function check(): bool {
  resetSettings();
  return readAssignments(input) && checkRequests() && checkSettings();
}

const GLYPH: usize = memory.data(2 * CHARACTER_BYTES, 4);
const NOT_A_CHARACTER: i32 = 0xfffe;

/** How many places a character takes in a text, or 0 if the font draws its box for it. */
export function glyphPlaces(codePoint: i32): i32 {
  const places = putGlyph(GLYPH, 0, 1, codePoint);
  putGlyph(GLYPH, 1, 2, NOT_A_CHARACTER);
  return memory.compare(GLYPH, GLYPH + CHARACTER_BYTES, CHARACTER_BYTES) === 0 ? 0 : places;
}
