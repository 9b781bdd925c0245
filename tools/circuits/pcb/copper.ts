// A layout's routes as tracks and vias, between the pads of its placed footprints.

import type { RoutedBoard } from '../../../board/circuits/routed/board.ts';
import type { Component } from '../../../board/circuits/routed/circuit.ts';
import type { PinRef, Placement, Point, Route, Step } from '../../../board/circuits/routed/layout.ts';
import { RULES } from '../../../board/circuits/routed/process.ts';
import { type Box, boxAround, direction, distance, plus, TOLERANCE, turned } from './geometry.ts';
import { footprintOf } from './library.ts';
import { findPin, netOn } from './nets.ts';
import { child, children, numbers, unquoted } from './sexpr.ts';

/** How much of each side a right angle loses. */
const CHAMFER = 0.6;

export interface Pad extends Box {
  ref: string;
  number: string;
  /** Empty for a hole or a fiducial. */
  net: string;
  drilled: boolean;
  /** Whether a route names it. */
  routed: boolean;
}

export interface Track {
  net: string;
  from: Point;
  to: Point;
  width: number;
  back: boolean;
}

export interface Via {
  net: string;
  at: Point;
}

export interface Copper {
  pads: Pad[];
  /** Each part's courtyard, by reference. */
  courtyards: Map<string, Box>;
  tracks: Track[];
  vias: Via[];
}

export function placementOf(board: RoutedBoard, ref: string): Required<Omit<Placement, 'label'>> & Placement {
  const placement = board.layout.placements[ref];
  if (!placement) throw new Error(`${ref} has no place on the board`);
  return { turn: 0, ...placement };
}

function placePart(board: RoutedBoard, component: Component, copper: Copper): void {
  const { ref, part } = component;
  const { at, turn } = placementOf(board, ref);
  const placed = ([x, y]: number[]) => plus(at, turned([x, y], turn));
  const footprint = footprintOf(part);
  for (const pad of children(footprint, 'pad').filter((each) => /\.Cu/.test(String(child(each, 'layers'))))) {
    const [number, position, size] = [unquoted(pad[1]), numbers(child(pad, 'at')), numbers(child(pad, 'size'))];
    const pin = part.pins.find((each) => each.number === number);
    if (number && !pin) throw new Error(`${ref}'s footprint has a pad ${number}, and its part has no such pin`);
    copper.pads.push({
      ref,
      number,
      net: pin ? netOn(component, pin) : '',
      centre: placed(position),
      size: (turn + (position[2] ?? 0)) % 180 ? [size[1], size[0]] : [size[0], size[1]],
      drilled: pad[2] !== 'smd',
      routed: false,
    });
  }
  const corners = children(footprint, 'fp_line', 'fp_rect', 'fp_circle', 'fp_poly')
    .filter((shape) => child(shape, 'layer')[1] === '"F.CrtYd"')
    .flatMap((shape) => {
      const points = [...children(shape, 'start', 'end'), ...children(child(shape, 'pts'), 'xy')].map(numbers);
      const radius = Math.hypot(...points[0]);
      return shape[0] === 'fp_circle'
        ? [
            [-radius, -radius],
            [radius, radius],
          ]
        : points;
    });
  if (corners.length > 0) copper.courtyards.set(ref, boxAround(corners.map(placed)));
}

/** The corner of a track that has one straight part and one at 45°. */
function elbow(from: Point, to: Point, slantFirst: boolean): Point {
  const [dx, dy] = plus(to, from, -1);
  const shorter = Math.min(Math.abs(dx), Math.abs(dy));
  const slant: Point = [Math.sign(dx) * shorter, Math.sign(dy) * shorter];
  return slantFirst ? plus(from, slant) : plus(to, slant, -1);
}

function withoutRightAngles(points: Point[]): Point[] {
  return points.flatMap((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return [point];
    const [back, on] = [direction(point, before), direction(point, after)];
    if (Math.abs(back[0] * on[0] + back[1] * on[1]) > TOLERANCE) return [point];
    const cut = Math.min(CHAMFER, distance(point, before) / 2, distance(point, after) / 2);
    return [plus(point, back, cut), plus(point, on, cut)];
  });
}

function layRoute(board: RoutedBoard, route: Route, copper: Copper): void {
  const padAt = (pinRef: PinRef) => {
    const { component, pin } = findPin(board, pinRef);
    return copper.pads.find(({ ref, number }) => ref === component.ref && number === pin.number) as Pad;
  };
  const targetOf = (step: Step) => (typeof step === 'object' && 'slant' in step ? step.slant : step);
  const named = route.path.map(targetOf).filter((step) => typeof step === 'string');
  const nets = new Set([...named.map((pinRef) => padAt(pinRef).net), ...(route.net ? [route.net] : [])]);
  if (nets.size !== 1)
    throw new Error(`the route through ${named.join(', ')} joins ${[...nets].join(' to ') || 'no net'}`);
  const [net] = nets;
  for (const pinRef of named) padAt(pinRef).routed = true;

  let back = route.back ?? false;
  /** The points since the last pad or via. */
  let run: Point[] = [];
  const finishRun = () => {
    const distinct = (points: Point[]) =>
      points.filter((point, index) => !index || distance(point, points[index - 1]) > TOLERANCE);
    const points = distinct(withoutRightAngles(distinct(run)));
    for (const [index, to] of points.slice(1).entries()) {
      copper.tracks.push({ net, from: points[index], to, width: route.width ?? RULES.track, back });
    }
    run = run.slice(-1);
  };
  const level = (value: number | PinRef, axis: number) =>
    typeof value === 'number' ? value : padAt(value).centre[axis];
  for (const step of route.path) {
    const [here, target] = [run[run.length - 1], targetOf(step)];
    if (typeof target === 'string' || Array.isArray(target)) {
      const to = typeof target === 'string' ? padAt(target).centre : target;
      run.push(...(here ? [elbow(here, to, target !== step)] : []), to);
      if (typeof target === 'string') finishRun();
    } else if ('x' in target) run.push([level(target.x, 0), here[1]]);
    else if ('y' in target) run.push([here[0], level(target.y, 1)]);
    else if ('by' in target) run.push(elbow(here, plus(here, target.by), false), plus(here, target.by));
    else {
      finishRun();
      copper.vias.push({ net, at: here });
      back = !back;
    }
  }
  finishRun();
}

export function routedCopper(board: RoutedBoard): Copper {
  const copper: Copper = { pads: [], courtyards: new Map(), tracks: [], vias: [] };
  for (const component of board.components) placePart(board, component, copper);
  for (const route of board.layout.routes) layRoute(board, route, copper);
  return copper;
}
