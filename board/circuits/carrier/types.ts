import type { Rating, Source } from './sources.ts';

export type PinKind =
  | 'supply'
  | 'supply-out'
  | 'gpio'
  | 'cmos-in'
  | 'cmos-out'
  | 'ecl-in'
  | 'ecl-out'
  /** A single-ended ECL input that this design needs low. */
  | 'ecl-control'
  | 'passive'
  /** Must stay open. */
  | 'open';

/** Pins that share a name are joined. */
export interface Pin {
  number: number;
  name: string;
  kind: PinKind;
}

/** The names of a true pin and its complement, or of their nets. */
export type Pair = [string, string];

/** One path through a part, by pin names. A register takes its input as its clock rises. */
export interface Gate {
  kind: 'translator' | 'buffer' | 'register';
  input: [string] | Pair;
  clock?: Pair;
  output: Pair;
  delay: Rating;
}

export interface Part {
  name: string;
  maker?: string;
  description: string;
  /** The letters of a reference, such as `U`. */
  prefix: string;
  /** In KiCad's libraries. */
  footprint: string;
  pins: Pin[];
  pinout: Source;
  gates?: Gate[];
  /** The voltage that each supply pin needs, by pin name. */
  needs?: Record<string, Rating>;
  /** The current that a supply pin takes, without what the outputs carry. */
  draws?: Record<string, Rating>;
  /** The current that a supply output can give. */
  delivers?: Record<string, Rating>;
  ratings?: Rating[];
}

export interface Component {
  ref: string;
  part: Part;
  /** Ohms or farads. */
  value?: number;
  /** The net on each pin, by pin name. A pin that is not listed is open. */
  nets: Record<string, string>;
  purpose: string;
  /** The component that a decoupling capacitor sits beside. */
  beside?: string;
}

export interface Circuit {
  busBits: 10 | 20;
  components: Component[];
}

/** A balanced pair of the interface, from the GPIO that makes it to the pins that the receiver sees. */
export interface Line {
  name: string;
  role: 'clock' | 'data';
  gpio: number;
  connector: string;
  /** Legs A and B. A logic 1 makes A the more positive. */
  pins: [number, number];
}
