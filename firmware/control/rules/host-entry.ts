// The entry of a small module that the tools run, so that they refuse the same settings as the board, in the same words.
import { Text } from '../../common/text/text';
import { problem } from '../problem';
import { readAssignments } from '../settings/assignments';
import { resetSettings } from '../settings/values';
import { checkSettings } from './check';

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
  return readAssignments(input) && checkSettings();
}
