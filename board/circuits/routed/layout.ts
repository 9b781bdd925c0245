// Where a board's parts and copper go. Lengths are in millimetres from the top left corner, seen from the parts' side.

export type Point = [x: number, y: number];

/** A pad or a symbol's pin, by its number or by a name that no other pin of the part has: `U1.53`, `U1.CLK`. */
export type PinRef = string;

/** Degrees, anticlockwise. */
export type Turn = 0 | 90 | 180 | 270;

export interface Placement {
  at: Point;
  turn?: Turn;
  /** Where the silkscreen prints the reference, from `at`. Without it, only the assembly drawing has the reference. */
  label?: Point;
}

/** A track goes straight and then at 45° to a point or a pad. Its right angles are cut off. */
export type Step =
  | Point
  | PinRef
  /** The same, with the 45° part first. */
  | { slant: Point | PinRef }
  /** Along one axis, to a coordinate or until level with a pad. */
  | { x: number | PinRef }
  | { y: number | PinRef }
  | { by: Point }
  /** A via, after which the track is on the other side of the board. */
  | typeof VIA;

export const VIA = { via: true } as const;

/** A track. Its net is that of its pads. */
export interface Route {
  path: Step[];
  width?: number;
  /** The side on which it starts, if not the front. */
  back?: boolean;
  /** For a route that touches no pad. */
  net?: string;
}

/** Copper poured on one layer, over any pour that is listed before it. Without corners it covers the board. */
export interface Pour {
  net: string;
  layer: 'F.Cu' | 'In1.Cu' | 'In2.Cu' | 'B.Cu';
  corners?: Point[];
}

export interface Legend {
  text: string;
  /** Its centre. */
  at: Point;
  height?: number;
  turn?: Turn;
  back?: boolean;
}

/** A limit on all the track of a net, stubs included. */
export interface LengthLimit {
  nets: string[];
  min: number;
  max: number;
}

export interface Layout {
  size: Point;
  placements: Record<string, Placement>;
  /** A surface pad that no route names gets a via to the inner pour of its net, if there is one beneath it. */
  routes: Route[];
  pours: Pour[];
  legends: Legend[];
  /** The nets of the 100 Ω pairs, without their `_P` and `_N`. They stay on the front, over the ground plane. */
  pairs: string[];
  lengths: LengthLimit[];
}
