// The SPICE deck: the part of the netlist that carries the clock and one bit, then the cable and the receiver.

import { FANOUT_SKEW } from '../../../board/circuits/carrier/ecl.ts';
import { CABLE, LAYOUT_SKEW } from '../../../board/circuits/carrier/interface.ts';
import { GPIO_PAD, gpioNumber } from '../../../board/circuits/carrier/pico.ts';
import { GND, RAILS, VCC, VEE } from '../../../board/circuits/carrier/power.ts';
import { type Rating, valueAt } from '../../../board/circuits/carrier/sources.ts';
import type { Line } from '../../../board/circuits/carrier/types.ts';
import { ratingsOf } from './bom.ts';
import type { Corner } from './corners.ts';
import { isRail, type Netlist, type Signal, type Stage } from './netlist.ts';
import { cableDelayS, cableModel } from './spice-cable.ts';
import { gateModels, spiceNumber } from './spice-parts.ts';
import { ratingText } from './units.ts';

const STEP_S = 100e-12;
/** The pins hold their first levels this long, so that a skewed edge cannot come before the start. */
export const LEAD_IN_S = 5e-9;

/** Every GPIO's level, bit N for GPIO N, at the start and after each change. */
export interface PinRecord {
  timesS: number[];
  levels: number[];
}

export function durationS({ timesS }: PinRecord): number {
  return timesS[timesS.length - 1] - timesS[0];
}

export interface Bench {
  netlist: Netlist;
  clock: Line;
  data: Line;
  corner: Corner;
  /** With no cable the load is at the connector, as Table 13 measures. */
  cableM: number;
  /** Infinite for a missing termination. */
  loadOhms: number;
  /** The error of the Pico 2's reference. */
  clockPpm?: number;
}

/** The nodes at the load, by the names that their channels have in a capture. */
export const PROBES = ['CLK_A', 'CLK_B', 'DATA_A', 'DATA_B'];

export function probeNode(probe: string): string {
  return `load_${probe.toLowerCase()}`;
}

function node(net: string | undefined): string {
  const rails: Record<string, string> = { [GND]: '0', [VEE]: 'vee', [VCC]: 'vcc' };
  return rails[net ?? GND] ?? String(net).toLowerCase();
}

/** The signals that a line depends on: each leg's, and their register's clock. */
function signalsOf(netlist: Netlist, line: Line): Signal[] {
  const legs = (netlist.legsOf(line) ?? []).flatMap((net) => netlist.trace(net) ?? []);
  return [...legs, ...legs.flatMap((leg) => leg.retimedBy ?? [])];
}

function padSource(pin: string, record: PinRecord, { corner, data, clockPpm = 0 }: Bench): string {
  const gpio = gpioNumber(pin);
  const isClock = gpio !== data.gpio;
  const stretch = 1 / (1 + clockPpm * 1e-6);
  const skewS = isClock ? 0 : corner.dataLateness * GPIO_PAD.skew.max;
  const riseLagS = isClock ? corner.dataLateness * GPIO_PAD.pulseError.max : 0;
  const volts = record.levels.map((levels) => ((levels >> gpio) & 1) * valueAt(RAILS[VCC], 0));
  // A clock that began from rest at one level would leave a slow tail in the cable, which a running clock does not have.
  if (isClock) volts[0] = valueAt(RAILS[VCC], 0) / 2;
  const edges = volts.flatMap((level, index) => {
    if (index === 0 || level === volts[index - 1]) return [];
    const startS = LEAD_IN_S + (record.timesS[index] - record.timesS[0]) * stretch + skewS + (level ? riseLagS : 0);
    const [from, to] = [startS, startS + GPIO_PAD.edge.max].map((seconds) => `${(seconds * 1e9).toFixed(4)}n`);
    return `+ ${from} ${spiceNumber(volts[index - 1])} ${to} ${spiceNumber(level)}`;
  });
  const pad = node(pin);
  return [
    `V${pad} ${pad}_core 0 pwl(0 ${spiceNumber(volts[0])}`,
    ...edges,
    '+ )',
    `R${pad} ${pad}_core ${pad} ${GPIO_PAD.resistance.max}`,
    `C${pad} ${pad} 0 ${GPIO_PAD.capacitance.max}`,
  ].join('\n');
}

/** Gates on the later signal's way are slowest and the others fastest. Its last gate also takes the board's skews. */
function gateLine(stage: Stage, data: Signal, clock: Signal, { dataLateness }: Corner): string {
  const { component, gate, input, output } = stage;
  const lateness = data.stages.includes(stage) ? dataLateness : -dataLateness;
  const drivesLine = stage === data.stages.at(-1) || stage === clock.stages.at(-1);
  const skewS = drivesLine ? Math.max(0, lateness) * (FANOUT_SKEW.max + LAYOUT_SKEW.max) : 0;
  const delayS = valueAt(gate.delay, lateness) + skewS;
  const nodes = [...input, ...(stage.clock ?? []), ...output].map(node).join(' ');
  return `X${component.ref}_${gate.output[0]} ${nodes} ${gate.kind} delay=${spiceNumber(delayS)}`;
}

function passiveLines({ circuit }: Netlist, nets: Set<string>): string[] {
  return circuit.components
    .filter(({ value, nets: ends }) => value !== undefined && Object.values(ends).some((net) => nets.has(net)))
    .map(({ ref, nets: ends, value }) => `${ref} ${node(ends[1])} ${node(ends[2])} ${value}`);
}

function loadLines({ netlist, cableM, loadOhms }: Bench, line: Line, probes: string[]): string[] {
  const legs = (netlist.legsOf(line) ?? []).map(node);
  const far = probes.map(probeNode);
  const link =
    cableM > 0
      ? [`Xcable_${line.role} ${[...legs, ...far].join(' ')} cable`]
      : legs.map((leg, index) => `V${far[index]} ${leg} ${far[index]} 0`);
  return [
    ...link,
    ...(Number.isFinite(loadOhms) ? [`Rload_${line.role} ${far.join(' ')} ${loadOhms}`] : []),
    `Cload_${line.role} ${far.join(' ')} ${CABLE.receiver.max}`,
  ];
}

function unconfirmedNotes(stages: Stage[]): string[] {
  const notes = (owner: string, ratings: Rating[]): string[] =>
    ratings.filter(({ source }) => source === 'unconfirmed').map((rating) => `*   ${owner} ${ratingText(rating)}`);
  const parts = new Set(stages.map(({ component }) => component.part));
  const lines = [
    ...notes('Pico 2', Object.values(GPIO_PAD)),
    ...[...parts].flatMap((part) => notes(part.name, ratingsOf(part))),
    ...notes('cable', Object.values(CABLE)),
  ];
  return lines.map((line) => line.replaceAll('Ω', 'ohm'));
}

/** A transient analysis of the whole record. `origin` says where the record came from. */
export function spiceDeck(bench: Bench, record: PinRecord, origin: string): string {
  const { netlist, clock, data, corner, cableM } = bench;
  const [clockSignals, dataSignals] = [clock, data].map((line) => signalsOf(netlist, line));
  const signals = [...clockSignals, ...dataSignals];
  const stages = [...new Set(signals.flatMap((signal) => signal.stages))];
  const nets = new Set(signals.flatMap((signal) => signal.nets).filter((net) => !isRail(net)));
  const pins = new Set(signals.map((signal) => signal.origin.pin.name));
  return `linecast carrier: ${clock.name} and ${data.name}, ${corner.name} corner, ${cableM} m of cable
* Results are simulated. The gates are behavioural models. UNCONFIRMED figures behind them:
${unconfirmedNotes(stages).join('\n')}

${gateModels(corner)}
${cableM > 0 ? cableModel(cableM) : ''}

* The pins: ${origin}
${[...pins].map((pin) => padSource(pin, record, bench)).join('\n')}

* The board
Vee vee 0 ${spiceNumber(valueAt(RAILS[VEE], corner.negativeRail))}
${stages.map((stage) => gateLine(stage, dataSignals[0], clockSignals[0], corner)).join('\n')}
${passiveLines(netlist, nets).join('\n')}

* The cable and the receiver
${[...loadLines(bench, clock, PROBES.slice(0, 2)), ...loadLines(bench, data, PROBES.slice(2))].join('\n')}

.save ${PROBES.map((probe) => `v(${probeNode(probe)})`).join(' ')}
.tran ${STEP_S} ${spiceNumber(durationS(record) + cableDelayS(cableM))} 0 ${STEP_S}
.end
`;
}
