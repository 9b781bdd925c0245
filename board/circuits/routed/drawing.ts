// How a board's schematic is drawn. Positions are in steps of the 2.54 mm grid, from the top left of the sheet.

import type { PinRef, Point, Turn } from './layout.ts';

export interface SymbolPlacement {
  /** The top left corner of a box, or the centre of a library symbol. */
  at: Point;
  /** Unturned, a resistor, capacitor or inductor has pin 1 at the top; turned by 90°, at the left. */
  turn?: Turn;
}

/** A frame around one function of the circuit. */
export interface Block {
  title: string;
  from: Point;
  to: Point;
}

export interface Drawing {
  paper: 'A3' | 'A2' | 'A1';
  symbols: Record<string, SymbolPlacement>;
  /**
   * A wire goes across and then up or down to each of its points, and joins the pins and wire ends on its way. A loose
   * end, like a pin without a wire, gets its net's label or supply symbol.
   */
  wires: (Point | PinRef)[][];
  blocks: Block[];
  notes: { text: string; at: Point }[];
  /** The start of the row of flags which tells ERC that the rails behind inductors are fed. */
  flags: Point;
}
