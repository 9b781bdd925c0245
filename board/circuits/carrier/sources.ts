// Where each pin-out and figure of the carrier comes from.

export const SOURCES = {
  gost: 'GOST R 53540-2009, Tables 13 to 15',
  rp2350: 'RP2350 datasheet (29 July 2025), sections 8.2, 12.14.3.4 and 14.9.4',
  element14:
    "element14's EAGLE library of ON Semiconductor parts (2012), in github.com/Ralim/Eagle_Libs; not the datasheet",
  kicad: 'KiCad 6.0 symbol library; not the datasheet',
  'kicad-pico': 'KiCad symbol of the Pico in github.com/ncarandini/KiCad-RP-Pico; not the datasheet',
  requirement: 'set by this design: buy, or lay out, to meet it',
  unconfirmed: 'recalled or estimated, and found in no source: check it before ordering',
} as const;

export type Source = keyof typeof SOURCES;

/** A figure with its limits, in SI units. */
export interface Rating {
  label: string;
  min: number;
  max: number;
  unit: 'V' | 'A' | 's' | 'Ω' | 'F' | 'W' | 'ppm' | 'dB' | 'c';
  source: Source;
}

export function between(label: string, min: number, max: number, unit: Rating['unit'], source: Source): Rating {
  return { label, min, max, unit, source };
}

export function atMost(label: string, max: number, unit: Rating['unit'], source: Source): Rating {
  return between(label, 0, max, unit, source);
}

export function within(label: string, max: number, unit: Rating['unit'], source: Source): Rating {
  return between(label, -max, max, unit, source);
}

export function exactly(label: string, value: number, unit: Rating['unit'], source: Source): Rating {
  return between(label, value, value, unit, source);
}

/** The value at a position in the range: -1 is the minimum, 0 the middle and 1 the maximum. */
export function valueAt(range: Pick<Rating, 'min' | 'max'>, position: number): number {
  return (range.min + range.max + position * (range.max - range.min)) / 2;
}
