// Writes the .kicad_pcb file, with its pours not yet filled.

import type { RoutedBoard } from '../../../board/circuits/routed/board.ts';
import type { Component } from '../../../board/circuits/routed/circuit.ts';
import type { Legend, Point, Pour } from '../../../board/circuits/routed/layout.ts';
import { RULES, STACK_UP } from '../../../board/circuits/routed/process.ts';
import { type Copper, placementOf } from './copper.ts';
import { titleBlock } from './fingerprint.ts';
import { plus, turned } from './geometry.ts';
import { footprintId, footprintOf } from './library.ts';
import { kicadNet, netOn } from './nets.ts';
import { child, children, figures, type List, numbers, parse, print, quoted, unquoted, uuid, uuidOf } from './sexpr.ts';

/** The board's top left corner on KiCad's page. */
const ORIGIN: Point = [50, 40];
const CORNER_RADIUS = 2;
const OUTER_POUR_GAP = 0.2;
const LAYERS = `(0 "F.Cu" signal) (4 "In1.Cu" power) (6 "In2.Cu" power) (2 "B.Cu" signal) (13 "F.Paste" user)
  (15 "B.Paste" user) (5 "F.SilkS" user) (7 "B.SilkS" user) (1 "F.Mask" user) (3 "B.Mask" user) (17 "Dwgs.User" user)
  (19 "Cmts.User" user) (25 "Edge.Cuts" user) (27 "Margin" user) (31 "F.CrtYd" user) (29 "B.CrtYd" user)
  (35 "F.Fab" user) (33 "B.Fab" user)`;

function onPage(point: Point): string {
  return figures(...plus(ORIGIN, point));
}

function stackUp(): string {
  const { outerCopper, innerCopper, prepreg, core, mask } = STACK_UP;
  const copper = (name: string, thickness: number) => `(layer "${name}" (type "copper") (thickness ${thickness}))`;
  const laminate = (index: number, type: string, { thickness, permittivity }: typeof core) =>
    `(layer "dielectric ${index}" (type "${type}") (thickness ${thickness}) (material "FR4") (epsilon_r ${permittivity}))`;
  return `(stackup (layer "F.SilkS" (type "Top Silk Screen")) (layer "F.Paste" (type "Top Solder Paste"))
    (layer "F.Mask" (type "Top Solder Mask") (thickness ${mask.overCopper}))
    ${copper('F.Cu', outerCopper)} ${laminate(1, 'prepreg', prepreg)} ${copper('In1.Cu', innerCopper)}
    ${laminate(2, 'core', core)}
    ${copper('In2.Cu', innerCopper)} ${laminate(3, 'prepreg', prepreg)} ${copper('B.Cu', outerCopper)}
    (layer "B.Mask" (type "Bottom Solder Mask") (thickness ${mask.overCopper}))
    (layer "B.Paste" (type "Bottom Solder Paste")) (layer "B.SilkS" (type "Bottom Silk Screen")) (copper_finish "ENIG"))`;
}

function font(height: number, more = ''): string {
  return `(effects (font (size ${height} ${height}) (thickness ${figures(Math.max(RULES.textStroke, height / 7))})) ${more})`;
}

function placedFootprint(board: RoutedBoard, component: Component, net: (name: string) => string): string {
  const { ref, part } = component;
  const { at, turn, label } = placementOf(board, ref);
  const field = (name: string, value: string) =>
    `(property "${name}" ${quoted(value)} (at 0 0) (layer "F.Fab") (hide yes) ${font(1)})`;
  const labelAt = figures(...turned(label ?? [0, 0], -turn), -turn);
  const fields = [
    `(property "Reference" "${ref}" (at ${labelAt}) (layer "F.SilkS") (hide ${label ? 'no' : 'yes'}) ${font(1)})`,
    field('Value', part.value),
    field('Datasheet', ''),
    field('Description', ''),
  ];
  const replaced = ['version', 'generator', 'generator_version', 'property', 'group'];
  const body = footprintOf(part).filter((node, index) => index > 1 && !replaced.includes(node[0] as string));
  const items: List = [...fields.map(parse), ...body];
  for (const [index, item] of children(
    items,
    ...'property pad fp_text fp_line fp_rect fp_arc fp_circle fp_poly'.split(' '),
  ).entries()) {
    const old = item.indexOf(child(item, 'uuid'));
    item.splice(old < 0 ? item.length : old, 1, parse(uuid(`${ref} ${index}`)));
    // In a board, the angle of a pad or a text is not relative to its footprint.
    const position = child(item, 'at');
    position[3] = figures(((numbers(position)[2] ?? 0) + turn) % 360);
  }
  for (const pad of children(items, 'pad')) {
    const pin = part.pins.find(({ number }) => number === unquoted(pad[1]));
    const name = pin && netOn(component, pin);
    if (name) pad.push(['net', net(name), quoted(kicadNet(board, name))]);
  }
  return `(footprint "${footprintId(part)}" (at ${onPage(at)} ${turn}) ${uuid(`footprint ${ref}`)} (path "/${uuidOf(ref)}")
    ${items.map(print).join(' ')})`;
}

function outline([width, height]: Point): string[] {
  const radius = CORNER_RADIUS;
  const centres: Point[] = [
    [width - radius, radius],
    [radius, radius],
    [radius, height - radius],
    [width - radius, height - radius],
  ];
  const style = (name: string) => `(stroke (width 0.05) (type solid)) (layer "Edge.Cuts") ${uuid(name)}`;
  return centres.flatMap((centre, index) => {
    const around = (middle: Point, degrees: number) => onPage(plus(middle, turned([radius, 0], 90 * index + degrees)));
    return [
      `(gr_arc (start ${around(centre, 0)}) (mid ${around(centre, 45)}) (end ${around(centre, 90)}) ${style(`corner ${index}`)})`,
      `(gr_line (start ${around(centre, 90)}) (end ${around(centres[(index + 1) % 4], 90)}) ${style(`edge ${index}`)})`,
    ];
  });
}

function legend({ text, at, height = RULES.textHeight, turn = 0, back }: Legend, index: number): string {
  return `(gr_text ${quoted(text)} (at ${onPage(at)} ${turn}) (layer "${back ? 'B' : 'F'}.SilkS") ${uuid(`legend ${index}`)}
    ${font(height, back ? '(justify mirror)' : '')})`;
}

export function boardFile(board: RoutedBoard, { pads, tracks, vias }: Copper): string {
  const { size, pours, legends } = board.layout;
  const nets = [...new Set(['', ...pads.map((pad) => pad.net)])];
  const code = (net: string) => String(nets.indexOf(net));
  const whole: Point[] = [[0, 0], [size[0], 0], size, [0, size[1]]];
  // The planes come as close as they may, so that a row of vias does not cut a slot in them.
  const gapIn = (layer: string) => (layer.startsWith('In') ? RULES.clearance : OUTER_POUR_GAP);
  const zone = ({ net, layer, corners = whole }: Pour, index: number) =>
    `(zone (net ${code(net)}) (net_name ${quoted(kicadNet(board, net))}) (layer "${layer}") ${uuid(`pour ${index}`)}
      (hatch edge 0.5) (priority ${index}) (connect_pads (clearance ${gapIn(layer)})) (min_thickness ${gapIn(layer)})
      (fill yes (thermal_gap 0.25) (thermal_bridge_width 0.3) (island_removal_mode 0))
      (polygon (pts ${corners.map((corner) => `(xy ${onPage(corner)})`).join(' ')})))`;
  return [
    `(kicad_pcb (version 20241229) (generator "linecast") (general (thickness ${STACK_UP.thickness})) (paper "A4")`,
    titleBlock(board),
    `(layers ${LAYERS})`,
    `(setup ${stackUp()} (pad_to_mask_clearance 0) (tenting front back) (aux_axis_origin ${onPage([0, size[1]])}))`,
    ...nets.map((net, index) => `(net ${index} ${quoted(net && kicadNet(board, net))})`),
    ...board.components.map((component) => placedFootprint(board, component, code)),
    ...outline(size),
    ...legends.map(legend),
    ...tracks.map(
      ({ net, from, to, width, back }, index) =>
        `(segment (start ${onPage(from)}) (end ${onPage(to)}) (width ${width}) (layer "${back ? 'B' : 'F'}.Cu")
          (net ${code(net)}) ${uuid(`track ${index}`)})`,
    ),
    ...vias.map(
      ({ net, at }, index) =>
        `(via (at ${onPage(at)}) (size ${RULES.via}) (drill ${RULES.drill}) (layers "F.Cu" "B.Cu")
          (net ${code(net)}) ${uuid(`via ${index}`)})`,
    ),
    ...pours.map(zone),
    ')\n',
  ].join('\n');
}
