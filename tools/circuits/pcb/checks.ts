// KiCad's ERC, DRC and schematic parity, and two checks of the pairs that it cannot make.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { GND, type RoutedBoard } from '../../../board/circuits/routed/board.ts';
import type { Point } from '../../../board/circuits/routed/layout.ts';
import { PAIR, STACK_UP } from '../../../board/circuits/routed/process.ts';
import { routedCopper } from './copper.ts';
import { direction, distanceToBox, distanceToSegment, isInside, plus, pointsAlong, turned } from './geometry.ts';
import { kicadCli } from './kicad.ts';
import { child, children, type List, numbers, parse, quoted, unquoted } from './sexpr.ts';

/** Nearly all of a track's return current flows within this distance of its centre line. */
const RETURN_PATH_MM = 3 * STACK_UP.prepreg.thickness;
/** How far from a pad a pair may still be spread. */
const SPREAD_MM = 0.6;
const GAP_TOLERANCE_MM = 0.02;

export interface Finding {
  check: 'ERC' | 'DRC' | 'parity' | 'pairs';
  /** The rule's name: KiCad's own, for its checks. */
  type: string;
  message: string;
}

interface Violation {
  type: string;
  description: string;
  items: { description: string }[];
}

function findings(check: Finding['check'], violations: Violation[]): Finding[] {
  return violations.map(({ type, description, items }) => {
    return { check, type, message: `${description}: ${items.map((item) => item.description).join('; ')}` };
  });
}

function brokenPlane({ layout }: RoutedBoard, file: List): Finding[] {
  const point = (list: List) => numbers(list) as Point;
  const plane = children(file, 'zone')
    .filter((zone) => child(zone, 'net_name')[1] === quoted(GND) && child(zone, 'layer')[1] === '"In1.Cu"')
    .flatMap((zone) => children(zone, 'filled_polygon'))
    .map((polygon) => children(child(polygon, 'pts'), 'xy').map(point));
  const isOverPlane = (segment: List) => {
    const [from, to] = [point(child(segment, 'start')), point(child(segment, 'end'))];
    const across = turned(direction(from, to), 90);
    const beneath = pointsAlong(from, to, 0.1).flatMap((at) =>
      [-1, 0, 1].map((side) => plus(at, across, side * RETURN_PATH_MM)),
    );
    return beneath.every((at) => plane.some((polygon) => isInside(at, polygon)));
  };
  const pairNets = children(file, 'net').filter(([, , name]) => layout.pairs.includes(unquoted(name).slice(1, -2)));
  return pairNets
    .filter(
      ([, code]) =>
        !children(file, 'segment')
          .filter((segment) => child(segment, 'net')[1] === code)
          .every(isOverPlane),
    )
    .map(([, , name]) => ({
      check: 'pairs',
      type: 'broken_plane',
      message: `The ground plane is broken beneath ${name}`,
    }));
}

/** KiCad holds a whole pair to one gap, so it cannot both demand ours and let the tracks spread to their pads. */
function wrongGaps(board: RoutedBoard): Finding[] {
  const { tracks, pads } = routedCopper(board);
  const isAtGap = (pair: string) => {
    const [plusLeg, minusLeg] = ['_P', '_N'].map((leg) => tracks.filter(({ net }) => net === pair + leg));
    const ownPads = pads.filter(({ net }) => net.slice(0, -2) === pair);
    const pitchAt = (at: Point) => Math.min(...minusLeg.map(({ from, to }) => distanceToSegment(at, from, to)));
    return plusLeg
      .flatMap(({ from, to }) => pointsAlong(from, to, 0.1))
      .filter((at) => ownPads.every((pad) => distanceToBox(at, pad) > SPREAD_MM))
      .every((at) => Math.abs(pitchAt(at) - PAIR.width - PAIR.gap) < GAP_TOLERANCE_MM);
  };
  return board.layout.pairs
    .filter((pair) => !isAtGap(pair))
    .map((pair) => ({
      check: 'pairs',
      type: 'wrong_gap',
      message: `The tracks of ${pair} are not ${PAIR.gap} mm apart`,
    }));
}

/** Warnings count as findings. The board's pours must be filled. */
export function checkProject(board: RoutedBoard, folder: string): Finding[] {
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  kicadCli(folder, `sch erc --severity-all --format json -o erc.json ${board.name}.kicad_sch`);
  kicadCli(folder, `pcb drc --severity-all --schematic-parity --format json -o drc.json ${board.name}.kicad_pcb`);
  const erc: { sheets: { violations: Violation[] }[] } = JSON.parse(read('erc.json'));
  const drc: Record<'violations' | 'unconnected_items' | 'schematic_parity', Violation[]> = JSON.parse(
    read('drc.json'),
  );
  return [
    ...erc.sheets.flatMap(({ violations }) => findings('ERC', violations)),
    ...findings('DRC', [...drc.violations, ...drc.unconnected_items]),
    ...findings('parity', drc.schematic_parity),
    ...wrongGaps(board),
    ...brokenPlane(board, parse(read(`${board.name}.kicad_pcb`))),
  ];
}
