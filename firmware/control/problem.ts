import { Text } from '../common/text/text';

const PROBLEM_BYTES: i32 = 640;

/** Why the last thing that returned false failed. */
export const problem = Text.over(memory.data(PROBLEM_BYTES, 4), PROBLEM_BYTES);

/** Starts a new message, which the caller may add to. */
export function complain(text: string): Text {
  return problem.clear().put(text);
}

export function fail(text: string): bool {
  complain(text);
  return false;
}
