// The wiring drawing: every signal, the two networks that repeat, the other parts, and what is unconfirmed.

import { VALUES } from '../../../board/circuits/carrier/circuit.ts';
import { GND, VEE } from '../../../board/circuits/carrier/power.ts';
import { SOURCES } from '../../../board/circuits/carrier/sources.ts';
import type { Component } from '../../../board/circuits/carrier/types.ts';
import { quantity } from '../../common/units.ts';
import { type Content, html } from '../../report/html.ts';
import { ratingsOf } from './bom.ts';
import { signalDrawing } from './drawing-signals.ts';
import { isRail, type Netlist } from './netlist.ts';
import { box, capacitorAcross, junction, label, resistorAcross, resistorAlong, STYLE, wire } from './svg.ts';
import { valueText } from './units.ts';

const WIDTH = 1500;
const MARGIN = 20;
const TEXT_LINE = 17;
const DETAIL_HEIGHT = 250;

/** Calls `draw` for each leg of a pair, with the leg's height and the direction that leads away from the other leg. */
function bothLegs(top: number, draw: (y: number, away: number, leg: number) => Content): Content {
  return [draw(top + 110, -1, 0), draw(top + 170, 1, 1)];
}

function toRail(x: number, y: number, away: number, ohms: number, rail: string): Content {
  const end = y + away * 52;
  return [
    resistorAcross(x, y, end, quantity(ohms, 'Ω')),
    wire(`M${x - 8} ${end}h16`),
    label(x, end + away * 10, rail, 'middle', 'pin'),
  ];
}

function detailFrame(x: number, top: number, width: number, title: string, ends: string[]): Content {
  return [
    box(x, top, width, DETAIL_HEIGHT, 'network'),
    label(x + 10, top + 16, title, 'start', 'name'),
    bothLegs(top, (y, _, leg) => [
      wire(`M${x + 34} ${y}H${x + width - 34}`, leg ? 'complement' : 'ecl'),
      label(x + 30, y, leg ? '/Q' : 'Q', 'end'),
      label(x + width - 30, y, ends[leg]),
    ]),
  ];
}

function trackDetail(x: number, top: number): Content {
  return [
    detailFrame(x, top, 300, 'Track: a 100 Ω pair on the board', ['D', '/D']),
    bothLegs(top, (y, away) => [toRail(x + 70, y, away, VALUES.trackBiasOhms, VEE), junction(x + 220, y)]),
    resistorAcross(x + 220, top + 110, top + 170, quantity(VALUES.trackOhms, 'Ω')),
  ];
}

function lineDetail(x: number, top: number): Content {
  return [
    detailFrame(x, top, 400, 'Line: a pair to the 110 Ω cable', ['A', 'B']),
    bothLegs(top, (y, away) => [
      toRail(x + 70, y, away, VALUES.lineBiasOhms, VEE),
      resistorAlong(x + 160, y, quantity(VALUES.seriesOhms, 'Ω')),
      toRail(x + 230, y, away, VALUES.shuntOhms, GND),
    ]),
    capacitorAcross(x + 310, top + 110, top + 170, quantity(VALUES.edgeFarads, 'F')),
  ];
}

function pinList({ part, nets }: Component, wanted: (net: string) => boolean): string {
  const shown = [...new Set(Object.values(nets))].filter(wanted);
  const pinsOn = (net: string) => part.pins.filter(({ name }) => nets[name] === net).map(({ number }) => number);
  return shown.map((net) => `${pinsOn(net).join(', ')} = ${net}`).join(';  ');
}

/** The connections that the rows above leave out. */
function otherConnections(netlist: Netlist): string[] {
  const { components } = netlist.circuit;
  const chips = [...new Map(components.filter(({ part }) => part.gates).map((chip) => [chip.part, chip])).values()];
  const chipLines = chips.map((chip) => {
    const controls = chip.part.pins.filter(({ kind }) => kind === 'ecl-control').map(({ number }) => number);
    const held =
      controls.length > 0 ? `;  ${controls.join(', ')} = ${quantity(VALUES.controlOhms, 'Ω')} to ${VEE}` : '';
    return `Each ${chip.part.name}:  ${pinList(chip, isRail)}${held}`;
  });
  const carriesSignal = (net: string): boolean => netlist.trace(net) !== undefined;
  const rest = components.flatMap((component) => {
    const { ref, part, value, nets } = component;
    const isPico = part.pins.some(({ kind }) => kind === 'gpio');
    const drawn = part.gates || Object.values(nets).some((net) => netlist.trace(net)?.stages.length);
    const minor = value !== undefined && Object.values(nets).some((net) => isRail(net) || carriesSignal(net));
    return drawn || minor ? [] : [`${ref} ${valueText(component)}:  ${pinList(component, isPico ? isRail : Boolean)}`];
  });
  return [...chipLines, ...rest];
}

function sourceNotes({ circuit }: Netlist): string[] {
  const parts = [...new Set(circuit.components.map(({ part }) => part))].filter(
    (part) => part.pinout !== 'requirement',
  );
  return parts.map((part) => {
    const count = ratingsOf(part).filter(({ source }) => source === 'unconfirmed').length;
    const ratings = count > 0 ? ` UNCONFIRMED ratings: ${count}, listed in the bill of materials.` : '';
    return `${part.name}. Pin-out: ${SOURCES[part.pinout]}.${ratings}`;
  });
}

function paragraph(x: number, top: number, title: string, lines: string[]): Content {
  return [
    label(x, top, title, 'start', 'name'),
    lines.map((line, index) =>
      label(x, top + TEXT_LINE * (index + 1), line, 'start', line.includes('UNCONFIRMED') ? 'warning' : ''),
    ),
  ];
}

export function wiringDrawing(netlist: Netlist): string {
  const { shapes, bottom } = signalDrawing(netlist, 50);
  const others = otherConnections(netlist);
  const notes = sourceNotes(netlist);
  const notesTop = bottom + Math.max(DETAIL_HEIGHT, TEXT_LINE * (others.length + 1)) + 30;
  const height = notesTop + TEXT_LINE * notes.length + MARGIN;
  const warning = 'Never built: calculated and simulated only, partly from UNCONFIRMED ratings.';
  const key =
    'Numbers are package pins, the true pin first. A dashed wire is the complement. The Track and Line networks are drawn out below.';
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}">
<style>${STYLE}</style>
<rect width="100%" height="100%" fill="#fff"/>
${[
  label(MARGIN, 26, `linecast carrier, ${netlist.circuit.busBits}-bit bus`, 'start', 'title'),
  label(WIDTH - MARGIN, 26, warning, 'end', 'warning'),
  label(MARGIN, 52, key),
  shapes,
  trackDetail(MARGIN, bottom),
  lineDetail(340, bottom),
  paragraph(770, bottom + 8, 'Supplies, oscillator and headers (pins = net); capacitors are in the netlist', others),
  paragraph(MARGIN, notesTop, 'Sources', notes),
]}</svg>
`.markup;
}
