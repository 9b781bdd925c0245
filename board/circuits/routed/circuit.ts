// What a routed board is made of: its parts, and the net on each of their pins.

/** KiCad's electrical types, which its ERC compares. */
export type PinKind = 'input' | 'output' | 'bidirectional' | 'open_collector' | 'passive' | 'power_in' | 'power_out';

/** Pins that share a name are joined. */
export interface Pin {
  number: string;
  name: string;
  kind: PinKind;
}

/** A fact, and where it was read. */
export interface Citation {
  fact: string;
  document: string;
  /** Left out for a source without pages. */
  pages?: string;
}

/** A rectangular symbol. Each side lists pin names from the top, with `.` for an empty row. */
export interface BoxSymbol {
  left: string;
  right: string;
  /** In grid steps. */
  width: number;
}

/** Something to buy. */
export interface Purchase {
  description: string;
  maker: string;
  partNumber: string;
  /** The stock code at LCSC, by which JLCPCB's assembly service finds a part. */
  lcsc?: string;
  dollars: number;
}

export interface Part {
  /** What the schematic prints beside it. */
  value: string;
  /** A name in KiCad's libraries, or a symbol to draw. */
  symbol: string | BoxSymbol;
  /** In KiCad's libraries. */
  footprint: string;
  /** It stands on sockets, so its footprint loses its courtyard and keep-outs: parts and copper may lie beneath it. */
  raised?: boolean;
  pins: Pin[];
  /** A part that is only copper or a hole has none. */
  buy: Purchase[];
  sources: Citation[];
}

export interface Component {
  ref: string;
  part: Part;
  /** The net on each pin, by pin name. A pin that is not listed is open. */
  nets: Record<string, string>;
  purpose: string;
}

/** A package's pins from their names in order, starting at pin 1. The first pattern that matches a name gives its kind. */
export function pinsInOrder(names: string, kinds: Partial<Record<PinKind, RegExp>> = {}): Pin[] {
  return names
    .trim()
    .split(/\s+/)
    .map((name, index) => {
      const kind = Object.entries(kinds).find(([, pattern]) => pattern.test(name))?.[0] ?? 'passive';
      return { number: String(index + 1), name, kind: kind as PinKind };
    });
}

/** Pins that have no name but their number. */
export function numberedPins(count: number): Pin[] {
  return pinsInOrder(Array.from({ length: count }, (_, index) => index + 1).join(' '));
}

/** Makes the citations of one document. */
export function citing(document: string): (pages: string, fact: string) => Citation {
  return (pages, fact) => ({ fact, document, pages });
}

/** Puts each of the named pins on one net. */
export function onNet(net: string, pins: string): Record<string, string> {
  return Object.fromEntries(pins.split(/\s+/).map((pin) => [pin, net]));
}
