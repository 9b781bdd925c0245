// A simulator lists one signal again under each module that it passes through, often as wires of its own.
import type { Wire } from './types.ts';

export function sameWire(a: Wire, b: Wire): boolean {
  return a.bank === b.bank && a.bit === b.bit;
}

/** Each state of a wire, x and z included, with the time at which it begins. */
function* statesOf({ bank: { timesS, levels, unknown }, bit }: Wire): Generator<number> {
  let previous = -1;
  for (let row = 0; row < levels.length; row++) {
    const state = ((levels[row] >>> bit) & 1) + 2 * (((unknown?.[row] ?? 0) >>> bit) & 1);
    if (state === previous) continue;
    previous = state;
    yield timesS[row];
    yield state;
  }
}

function isCopy(a: Wire, b: Wire): boolean {
  if (sameWire(a, b)) return true;
  const others = statesOf(b);
  for (const item of statesOf(a)) if (item !== others.next().value) return false;
  return others.next().done === true;
}

/** Whether two channels have the same value at every instant. */
export function carrySame(a: Wire[], b: Wire[]): boolean {
  return a.length === b.length && a.every((wire, bit) => isCopy(wire, b[bit]));
}
