// The netlist in the form that KiCad's board editor imports (version E).

import { createHash } from 'node:crypto';
import { SOURCES } from '../../../board/circuits/carrier/sources.ts';
import type { Component, PinKind } from '../../../board/circuits/carrier/types.ts';
import { ratingNotes } from './bom.ts';
import type { Netlist, Node } from './netlist.ts';
import { valueText } from './units.ts';

const PIN_TYPES: Record<PinKind, string> = {
  supply: 'power_in',
  'supply-out': 'power_out',
  gpio: 'bidirectional',
  'cmos-in': 'input',
  'cmos-out': 'output',
  'ecl-in': 'input',
  'ecl-out': 'open_emitter',
  'ecl-control': 'input',
  passive: 'passive',
  open: 'no_connect',
};

function item(key: string, value: string | number): string {
  return `(${key} ${JSON.stringify(String(value))})`;
}

/** The same on every run, so that importing again keeps the footprints that are already placed. */
function uuidOf(ref: string): string {
  const hex = createHash('sha256').update(ref).digest('hex');
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');
}

function componentText(component: Component): string {
  const { ref, part, purpose, beside } = component;
  const { sourced, unconfirmed } = ratingNotes(part);
  const properties = Object.entries({
    Use: beside ? `${purpose}, beside ${beside}` : purpose,
    'Source of pin-out': SOURCES[part.pinout],
    Ratings: sourced,
    UNCONFIRMED: unconfirmed,
  }).filter(([, text]) => text);
  return [
    `    (comp ${item('ref', ref)}`,
    item('value', valueText(component)),
    item('footprint', part.footprint),
    `(libsource ${item('lib', 'linecast')} ${item('part', part.name)} ${item('description', part.description)})`,
    ...properties.map(([name, text]) => `(property ${item('name', name)} ${item('value', text)})`),
    `(sheetpath ${item('names', '/')} ${item('tstamps', '/')})`,
    `${item('tstamps', uuidOf(ref))})`,
  ].join('\n      ');
}

function nodeText({ component, pin }: Node): string {
  const items = [
    item('ref', component.ref),
    item('pin', pin.number),
    item('pinfunction', pin.name),
    item('pintype', PIN_TYPES[pin.kind]),
  ];
  return `      (node ${items.join(' ')})`;
}

/** KiCad warns of a pad with no net, so each open pin gets its own, named as its schematic editor would. */
function openPins({ circuit }: Netlist): [string, Node[]][] {
  return circuit.components.flatMap((component) =>
    component.part.pins
      .filter(({ name }) => !component.nets[name])
      .map((pin): [string, Node[]] => [`unconnected-(${component.ref}-Pad${pin.number})`, [{ component, pin }]]),
  );
}

export function kicadNetlist(netlist: Netlist): string {
  const nets = [...netlist.nets, ...openPins(netlist)].map(
    ([name, nodes], index) =>
      `    (net ${item('code', index + 1)} ${item('name', name)}\n${nodes.map(nodeText).join('\n')})`,
  );
  return `(export ${item('version', 'E')}
  (design ${item('source', `linecast carrier, ${netlist.circuit.busBits}-bit bus`)} ${item('tool', 'linecast')})
  (components
${netlist.circuit.components.map(componentText).join('\n')})
  (nets
${nets.join('\n')}))
`;
}
