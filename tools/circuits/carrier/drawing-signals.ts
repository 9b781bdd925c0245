// The upper part of the drawing: one row for each line, as traced through the netlist.

import { linesOf, portsOf } from '../../../board/circuits/carrier/interface.ts';
import type { Component, Line } from '../../../board/circuits/carrier/types.ts';
import type { Content } from '../../report/html.ts';
import type { Netlist, Signal, Stage } from './netlist.ts';
import { box, label, resistorAlong, wire } from './svg.ts';
import { valueText } from './units.ts';

const ROW = 34;
/** Above a group of rows, for the name of the part that they share. */
const HEADING = 40;
const BOX = 150;
const X = {
  pico: 20,
  damping: 215,
  translator: 270,
  track: 450,
  fanout: 660,
  driver: 870,
  line: 1040,
  connector: 1330,
};

interface Row {
  line: Line;
  signal: Signal;
  y: number;
}

function pinNumbers(component: Component, names: readonly string[]): string {
  return names.map((name) => component.part.pins.find((pin) => pin.name === name)?.number).join(', ');
}

/** The clocks go between the two buses, so that each connector's rows stay together. */
function layOut(netlist: Netlist, top: number): Row[] {
  const [[clock, ...bits], chroma = []] = portsOf(netlist.circuit.busBits).map(linesOf);
  const rows: Row[] = [];
  for (const line of [...bits, clock, ...chroma]) {
    const signal = netlist.traceLine(line);
    if (!signal) continue;
    const above = rows.at(-1);
    const sameDriver = above?.signal.stages.at(-1)?.component === signal.stages.at(-1)?.component;
    const grouped = sameDriver && above?.line.connector === line.connector;
    rows.push({ line, signal, y: (above?.y ?? top) + ROW + (grouped ? 0 : HEADING) });
  }
  return rows;
}

function spanningBox(x: number, rows: Row[], title: string, subtitle: string): Content {
  const top = rows[0].y - HEADING - 8;
  return [
    box(x, top, BOX, rows[rows.length - 1].y + 14 - top, 'part'),
    label(x + BOX / 2, top + 12, title, 'middle', 'name'),
    label(x + BOX / 2, top + 27, subtitle, 'middle', 'pin'),
  ];
}

function groups<Key>(rows: Row[], keyOf: (row: Row) => Key): [Key, Row[]][] {
  return [...new Set(rows.map(keyOf))].map((key) => [key, rows.filter((row) => keyOf(row) === key)]);
}

function pair(from: number, to: number, y: number, crossed = false): Content {
  const path = (side: number): string =>
    crossed ? `M${from} ${y + side}H${to - 36}l18 ${-2 * side}H${to}` : `M${from} ${y + side}H${to}`;
  return [wire(path(-5), 'ecl'), wire(path(5), 'complement')];
}

function passivesOn(netlist: Netlist, nets: (string | undefined)[]): string {
  const found = netlist.circuit.components.filter(
    (component) => component.value !== undefined && Object.values(component.nets).some((net) => nets.includes(net)),
  );
  return found.map(({ ref }) => ref).join(' ');
}

function network(x: number, y: number, width: number, text: string): Content {
  return [box(x, y - 11, width, 22, 'network'), label(x + width / 2, y, text, 'middle', 'pin')];
}

function gatePins(x: number, y: number, { component, gate }: Stage): Content {
  return [
    label(x + 4, y, `${pinNumbers(component, gate.input)} ${gate.input[0]}`, 'start', 'pin'),
    label(x + BOX - 4, y, `${gate.output[0]} ${pinNumbers(component, gate.output)}`, 'end', 'pin'),
  ];
}

function inputSide(netlist: Netlist, { signal, y }: Row): Content {
  const { origin, stages } = signal;
  const [damping] = netlist.resistorsOn(origin.component.nets[origin.pin.name]);
  return [
    label(X.pico + BOX - 4, y, `${origin.pin.name}, pin ${origin.pin.number}`, 'end'),
    wire(`M${X.pico + BOX} ${y}H${X.translator}`),
    resistorAlong(X.damping, y, `${damping.ref} ${valueText(damping)}`),
    box(X.translator, y - 13, BOX, 26, 'part'),
    label(X.translator + BOX / 2 - 8, y, stages[0].component.ref, 'middle', 'name'),
    gatePins(X.translator, y, stages[0]),
    pair(X.translator + BOX, stages.length > 2 ? X.fanout : X.driver, y),
    network(X.track, y, 170, `Track: ${passivesOn(netlist, stages[0].output)}`),
  ];
}

function outputSide(netlist: Netlist, { line, signal, y }: Row): Content {
  const driver = signal.stages[signal.stages.length - 1];
  return [
    gatePins(X.driver, y, driver),
    pair(X.driver + BOX, X.connector, y),
    network(X.line, y, 270, `Line: ${passivesOn(netlist, [...driver.output, ...(netlist.legsOf(line) ?? [])])}`),
    label(X.connector + 4, y, `A ${line.pins[0]}, B ${line.pins[1]}`),
    label(X.connector + BOX - 6, y, line.name, 'end', 'name'),
  ];
}

function fanOut(netlist: Netlist, row: Row): Content {
  const stage = row.signal.stages[1];
  return [
    spanningBox(X.fanout, [row], `${stage.component.ref} fan-out`, stage.component.part.name),
    gatePins(X.fanout, row.y, stage),
    pair(X.fanout + BOX, X.driver, row.y, row.signal.inverted),
    label(
      X.fanout + BOX / 2,
      row.y + 26,
      `${stage.gate.output[0]} Track: ${passivesOn(netlist, stage.output)}`,
      'middle',
      'pin',
    ),
  ];
}

function driverBox(netlist: Netlist, rows: Row[]): Content {
  const { stages, retimedBy } = rows[0].signal;
  const { component, gate } = stages[stages.length - 1];
  const title = `${component.ref} ${gate.clock ? 'register' : 'clock driver'}`;
  const source = retimedBy?.stages.at(-1);
  const y = rows[0].y - 26;
  return [
    spanningBox(X.driver, rows, title, component.part.name),
    source &&
      gate.clock && [
        wire(`M${X.driver - 24} ${y}H${X.driver}m0 -5l7 5l-7 5`, 'clock'),
        label(
          X.driver - 28,
          y,
          `CLK ${pinNumbers(component, gate.clock)} from ${source.component.ref} ${source.gate.output[0]} ${pinNumbers(source.component, source.gate.output)}; Track: ${passivesOn(netlist, source.output)}`,
          'end',
          'pin',
        ),
      ],
  ];
}

export function signalDrawing(netlist: Netlist, top: number): { shapes: Content; bottom: number } {
  const rows = layOut(netlist, top);
  const inputs = groups(rows, (row) => row.signal.origin).map(([, [first]]) => first);
  const pico = rows[0].signal.origin.component;
  const connectors = groups(rows, (row) => row.line.connector).map(([ref, members]) => {
    const connector = netlist.circuit.components.find((component) => component.ref === ref);
    const grounds = Object.entries(connector?.nets ?? {}).flatMap(([pin, net]) => (net === 'GND' ? [pin] : []));
    return spanningBox(X.connector, members, `${ref} ${connector?.part.name}`, `ground on ${grounds.join(', ')}`);
  });
  const shapes = [
    spanningBox(X.pico, rows, `${pico.ref} ${pico.part.name}`, 'crystal removed'),
    label(X.translator + BOX / 2, rows[0].y - 26, rows[0].signal.stages[0].component.part.name, 'middle', 'pin'),
    connectors,
    groups(rows, (row) => row.signal.stages.at(-1)?.component).map(([, members]) => driverBox(netlist, members)),
    inputs.map((row) => [inputSide(netlist, row), row.line.role === 'clock' && fanOut(netlist, row)]),
    rows.map((row) => outputSide(netlist, row)),
  ];
  return { shapes, bottom: rows[rows.length - 1].y + ROW };
}
