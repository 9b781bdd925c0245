// An app's loop as users write it: each step has a function call, an array read and an array write.
import { logValue } from 'linecast/app';

const STEPS: i32 = 2000;
const codes = new StaticArray<u16>(STEPS);
const gains = new StaticArray<u16>(STEPS);

function level(position: i32, gain: i32): i32 {
  const value = 64 + ((position * (gain + 7)) >> 4);
  return min(value, 940);
}

export function setup(): void {
  for (let step = 0; step < STEPS; step++) codes[step] = u16(level(step, gains[step]));
  logValue('last', codes[level(STEPS, 0)]);
}
