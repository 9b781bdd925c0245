// A drawing's wires as KiCad needs them: cut where they meet, and with a name on every net.

import { GND, type RoutedBoard } from '../../../board/circuits/routed/board.ts';
import type { SymbolPlacement } from '../../../board/circuits/routed/drawing.ts';
import type { Point } from '../../../board/circuits/routed/layout.ts';
import { direction, distance, distanceToSegment, plus, TOLERANCE, turned } from './geometry.ts';
import { findPin, isRail } from './nets.ts';
import { pinEnds, symbolOf } from './symbols.ts';

/** The wire between a pin and its label or supply symbol, in grid steps. */
const STUB = { across: 1.5, upOrDown: 0.5 };
/** The length of a usual label, which is put near the middle of its wire. */
const LABEL_STEPS = 3;

type Segment = [Point, Point];

interface PlacedPin {
  name: string;
  net?: string;
  at: Point;
  outward: Point;
}

/** A net's name, where a wire ends or along it. */
export interface Tag {
  net: string;
  at: Point;
  outward: Point;
}

export interface Wiring {
  segments: Segment[];
  junctions: Point[];
  tags: Tag[];
  openPins: Point[];
}

export function symbolPlacement(board: RoutedBoard, ref: string): Required<SymbolPlacement> {
  const placement = board.drawing.symbols[ref];
  if (!placement) throw new Error(`${ref} has no place in the schematic`);
  return { turn: 0, ...placement };
}

function isAt(one: Point, other: Point): boolean {
  return distance(one, other) < TOLERANCE;
}

function placedPins(board: RoutedBoard): PlacedPin[] {
  return board.components.flatMap(({ ref, part, nets }) => {
    const { at, turn } = symbolPlacement(board, ref);
    return pinEnds(symbolOf(part)).map((end) => ({
      name: `${ref}.${end.number}`,
      net: nets[findPin(board, `${ref}.${end.number}`).pin.name],
      at: plus(at, turned(end.at, turn)),
      outward: turned(end.outward, turn),
    }));
  });
}

function drawnSegments(board: RoutedBoard, pins: PlacedPin[]): Segment[] {
  const pointOf = (step: Point | string) => {
    if (typeof step !== 'string') return step;
    const { component, pin } = findPin(board, step);
    return (pins.find(({ name }) => name === `${component.ref}.${pin.number}`) as PlacedPin).at;
  };
  const segments = board.drawing.wires.flatMap((wire) => {
    const points = wire.map(pointOf);
    return points.slice(1).flatMap((to, index): Segment[] => {
      const corner: Point = [to[0], points[index][1]];
      return [
        [points[index], corner],
        [corner, to],
      ];
    });
  });
  return segments.filter(([from, to]) => !isAt(from, to));
}

/** Short wires for pins that the drawing leaves bare. Neighbours on one rail share a supply symbol. */
function stubs(board: RoutedBoard, bare: PlacedPin[]): Segment[] {
  return bare.flatMap(({ net = '', at, outward }): Segment[] => {
    if (Math.abs(outward[1]) > 0.5) return [[at, plus(at, outward, STUB.upOrDown)]];
    const end = plus(at, outward, STUB.across);
    if (!isRail(board, net)) return [[at, end]];
    const towardsSymbol: Point = [0, net === GND ? 1 : -1];
    const hasNeighbour = bare.some((pin) => pin.net === net && isAt(pin.at, plus(at, towardsSymbol)));
    return [
      [at, end],
      [end, plus(end, towardsSymbol, hasNeighbour ? 1 : STUB.upOrDown)],
    ];
  });
}

function cutAt(points: Point[], [from, to]: Segment): Segment[] {
  const stops = points.filter((point) => distanceToSegment(point, from, to) < TOLERANCE);
  stops.sort((one, other) => distance(from, one) - distance(from, other));
  return stops
    .slice(1)
    .map((stop, index): Segment => [stops[index], stop])
    .filter(([one, other]) => !isAt(one, other));
}

/** The segments, sorted into those that touch. */
function connectedGroups(segments: Segment[]): Segment[][] {
  let groups: Segment[][] = [];
  for (const segment of segments) {
    const touching = groups.filter((group) => group.flat().some((point) => segment.some((end) => isAt(end, point))));
    groups = [...groups.filter((group) => !touching.includes(group)), [...touching.flat(), segment]];
  }
  return groups;
}

export function wiringOf(board: RoutedBoard): Wiring {
  const pins = placedPins(board);
  const drawn = drawnSegments(board, pins);
  const isDrawn = ({ at }: PlacedPin) => drawn.some(([from, to]) => distanceToSegment(at, from, to) < TOLERANCE);
  const whole = [
    ...drawn,
    ...stubs(
      board,
      pins.filter((pin) => pin.net && !isDrawn(pin)),
    ),
  ];
  const stops = [...whole.flat(), ...pins.map(({ at }) => at)];
  const segments = whole.flatMap((segment) => cutAt(stops, segment));
  const ends = [...segments.flat(), ...pins.map(({ at }) => at)];
  const meeting = (point: Point) => ends.filter((end) => isAt(end, point)).length;

  const tags = connectedGroups(segments).flatMap((group): Tag[] => {
    const joined = pins.filter(({ at }) => group.flat().some((point) => isAt(point, at)));
    const net = joined[0]?.net;
    if (!net || joined.some((pin) => pin.net !== net)) {
      throw new Error(`the wire at ${group[0][0]} joins ${joined.map((pin) => `${pin.name} (${pin.net})`).join(', ')}`);
    }
    const bothWays = group.flatMap(([from, to]): Segment[] => [
      [from, to],
      [to, from],
    ]);
    const loose = bothWays.filter(([, to]) => meeting(to) === 1);
    if (loose.length > 0) return loose.map(([from, to]) => ({ net, at: to, outward: direction(from, to) }));
    if (isRail(board, net)) throw new Error(`the wire of ${net} at ${joined[0].name} has no loose end for its symbol`);
    const [longest] = bothWays.sort(([a, b], [c, d]) => d[0] - c[0] - (b[0] - a[0]));
    const start = Math.max(0.5, Math.floor(distance(...longest) / 2 - LABEL_STEPS / 2));
    return [{ net, at: plus(longest[0], direction(...longest), start), outward: direction(...longest) }];
  });
  const junctions = ends.filter(
    (end, index) => meeting(end) > 2 && ends.findIndex((each) => isAt(each, end)) === index,
  );
  return { segments, junctions, tags, openPins: pins.filter(({ net }) => !net).map(({ at }) => at) };
}
