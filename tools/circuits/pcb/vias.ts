// The vias that the routes leave out: from pads to the planes, and between the ground pours.

import { GND, type RoutedBoard } from '../../../board/circuits/routed/board.ts';
import type { Layout, Legend, Point } from '../../../board/circuits/routed/layout.ts';
import { PAIR, RULES } from '../../../board/circuits/routed/process.ts';
import type { Copper, Pad, Track } from './copper.ts';
import {
  type Box,
  distance,
  distanceToBox,
  distanceToSegment,
  isInside,
  plus,
  pointsAlong,
  turned,
} from './geometry.ts';

const VIA_RADIUS = RULES.via / 2;
/** Solder mask between a via and any pad, so that the via draws no solder from it. */
const MASK_WEB = 0.15;
/** A part with a smaller courtyard, in mm², sits so low that a via beneath it could tilt or short it. */
const SMALL_PART_AREA = 25;
const STUB_WIDTH = 0.3;
const LONGEST_STUB = 1.6;
const STITCH = { pitch: 4, fromEdge: 1.5, room: 0.35 };
/** Ways to leave a pad, the straight ones first. */
const WAYS = [0, 90, 180, 270, 45, 135, 225, 315].map((degrees) => turned([1, 0], degrees));

/** What a via at this point would be in or under, if anything. */
function coveredBy(copper: Copper, at: Point): string | undefined {
  const pad = copper.pads.find((each) => !each.drilled && distanceToBox(at, each) < VIA_RADIUS + MASK_WEB - 0.001);
  if (pad) return `pad ${pad.number} of ${pad.ref}`;
  const small = [...copper.courtyards].filter(([, { size }]) => size[0] * size[1] < SMALL_PART_AREA);
  return small.find(([, courtyard]) => distanceToBox(at, courtyard) === 0)?.[0];
}

/** Whether a disc of a net keeps its distance from all other nets' copper. */
function isClear(copper: Copper, net: string, at: Point, radius: number, onTrack: (track: Track) => boolean): boolean {
  const reach = radius + RULES.clearance + 0.005;
  const isFar = (track: Track) => distanceToSegment(at, track.from, track.to) >= reach + track.width / 2;
  return (
    copper.pads.every((pad) => pad.net === net || distanceToBox(at, pad) >= reach) &&
    copper.vias.every((via) => via.net === net || distance(at, via.at) >= reach + VIA_RADIUS) &&
    copper.tracks.every((track) => track.net === net || !onTrack(track) || isFar(track))
  );
}

/** Roughly where the silkscreen's words are. A via would break up their letters. */
function textBoxes({ legends, placements }: Layout): Box[] {
  const labels = Object.entries(placements).flatMap(([text, { at, label }]) =>
    label ? [{ text, at: plus(at, label), height: 1 }] : [],
  );
  return [...legends, ...labels].map(({ text, at, height = RULES.textHeight, turn = 0 }: Legend) => {
    const length = 0.9 * height * text.length;
    return { centre: at, size: turn % 180 ? [height, length] : [length, height] };
  });
}

function fitsVia({ layout }: RoutedBoard, copper: Copper, net: string, at: Point, room: number): boolean {
  return (
    isClear(copper, net, at, VIA_RADIUS + room, () => true) &&
    copper.vias.every((via) => distance(at, via.at) >= RULES.drill + RULES.holeToHole + room) &&
    copper.pads.every((pad) => !pad.drilled || distanceToBox(at, pad) >= RULES.via) &&
    !coveredBy(copper, at) &&
    textBoxes(layout).every((box) => distanceToBox(at, box) > VIA_RADIUS)
  );
}

function hasPlaneBeneath(board: RoutedBoard, net: string, at: Point): boolean {
  return ['In1.Cu', 'In2.Cu'].some((inner) => {
    const top = board.layout.pours.findLast(
      ({ layer, corners }) => layer === inner && (!corners || isInside(at, corners)),
    );
    return top?.net === net;
  });
}

function addPlaneVia(board: RoutedBoard, copper: Copper, pad: Pad): void {
  const { net, centre, size } = pad;
  const width = Math.min(STUB_WIDTH, ...size);
  for (let beyond = VIA_RADIUS + MASK_WEB; beyond <= LONGEST_STUB; beyond += 0.1) {
    for (const way of WAYS) {
      const toEdge = Math.min(size[0] / 2 / Math.abs(way[0]), size[1] / 2 / Math.abs(way[1]));
      const at = plus(centre, way, toEdge + beyond);
      const isOpen = (point: Point) => isClear(copper, net, point, width / 2, (track) => !track.back);
      if (!hasPlaneBeneath(board, net, at) || !fitsVia(board, copper, net, at, 0)) continue;
      if (!pointsAlong(centre, at, 0.05).every(isOpen)) continue;
      copper.tracks.push({ net, from: centre, to: at, width, back: false });
      copper.vias.push({ net, at });
      return;
    }
  }
  throw new Error(`pad ${pad.number} of ${pad.ref} has no room for a via to ${net}`);
}

function stitchGround(board: RoutedBoard, copper: Copper): void {
  const { layout } = board;
  const [width, height] = layout.size;
  const { pitch, fromEdge, room } = STITCH;
  const pairs = copper.tracks.filter(({ net }) => layout.pairs.includes(net.slice(0, -2)));
  const bare = [...copper.courtyards].filter(([ref]) => copper.pads.every((pad) => pad.ref !== ref || !pad.net));
  const otherPours = layout.pours.filter(({ layer, net }) => net !== GND && !layer.startsWith('In'));
  for (const [x] of pointsAlong([fromEdge, 0], [width - fromEdge, 0], pitch)) {
    for (const at of pointsAlong([x, fromEdge], [x, height - fromEdge], pitch)) {
      const isWelcome =
        pairs.every(({ from, to }) => distanceToSegment(at, from, to) > PAIR.pourClearance + RULES.via) &&
        bare.every(([, courtyard]) => distanceToBox(at, courtyard) > VIA_RADIUS) &&
        !otherPours.some(({ corners }) => !corners || isInside(at, corners));
      if (isWelcome && fitsVia(board, copper, GND, at, room)) copper.vias.push({ net: GND, at });
    }
  }
}

/** Also refuses a route's via that is in a pad or under a small part, which KiCad's DRC allows. */
export function addVias(board: RoutedBoard, copper: Copper): void {
  const misplaced = copper.vias.filter(({ at }) => coveredBy(copper, at));
  const faults = misplaced.map(({ net, at }) => `a via of ${net} is in or under ${coveredBy(copper, at)}`);
  if (faults.length > 0) throw new Error(faults.join('; '));
  for (const pad of copper.pads) {
    if (!pad.drilled && !pad.routed && hasPlaneBeneath(board, pad.net, pad.centre)) addPlaneVia(board, copper, pad);
  }
  stitchGround(board, copper);
}
