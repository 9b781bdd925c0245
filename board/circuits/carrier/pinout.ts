import type { Pin, PinKind } from './types.ts';

/** A package's pins from their names in order, starting at pin 1. The first pattern that matches a name gives its kind. */
export function pinsInOrder(names: string, kinds: Partial<Record<PinKind, RegExp>>): Pin[] {
  return names.split(/\s+/).map((name, index) => {
    const kind = Object.entries(kinds).find(([, pattern]) => pattern.test(name))?.[0] ?? 'passive';
    return { number: index + 1, name, kind: kind as PinKind };
  });
}

/** Pins that have no name but their number. */
export function numberedPins(count: number): Pin[] {
  return pinsInOrder(Array.from({ length: count }, (_, index) => index + 1).join(' '), {});
}
