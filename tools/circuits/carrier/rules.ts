// Electrical rule checks. Each reads the netlist alone, and yields one sentence for each fault.

import { ECL_OUTPUT } from '../../../board/circuits/carrier/ecl.ts';
import { GROUND_CONTACTS, linesOf, portsOf } from '../../../board/circuits/carrier/interface.ts';
import { DECOUPLER, RESISTOR_POWER } from '../../../board/circuits/carrier/passives.ts';
import { gpioPin, OSCILLATOR, STOCK_CRYSTAL } from '../../../board/circuits/carrier/pico.ts';
import { GND, RAILS, VEE } from '../../../board/circuits/carrier/power.ts';
import type { PinKind } from '../../../board/circuits/carrier/types.ts';
import { quantity } from '../../common/units.ts';
import { type Limit, marginOf } from '../../measure/core/check.ts';
import { FREQUENCY_PPM, parallelRules } from '../../measure/core/rules.ts';
import { biasPoints, lineLevels } from './bias.ts';
import { isRail, type Netlist, type Node, otherEnd } from './netlist.ts';
import { railBudgets } from './supplies.ts';
import { GOST_CLOCKS_HZ, timingBudgets } from './timing.ts';

type Rule = (netlist: Netlist) => Iterable<string>;

const DRIVERS: PinKind[] = ['gpio', 'cmos-out', 'ecl-out', 'supply-out'];
const TERMINATION_OHMS = { min: 90, max: 120 };

function nameOf({ component, pin }: Node): string {
  return `${component.ref} pin ${pin.number} (${pin.name})`;
}

function nodesOfKind(netlist: Netlist, kind: PinKind): (Node & { net?: string })[] {
  return netlist.circuit.components.flatMap((component) =>
    component.part.pins
      .filter((pin) => pin.kind === kind)
      .map((pin) => ({ component, pin, net: component.nets[pin.name] })),
  );
}

/** The first value that lies outside the range. */
function stray(values: number[], limit: Limit): number | undefined {
  return values.find((value) => !(marginOf(limit, value) >= 0));
}

function* connections(netlist: Netlist): Iterable<string> {
  const refs = new Set<string>();
  for (const { ref, part, nets } of netlist.circuit.components) {
    if (refs.has(ref)) yield `${ref} is used twice`;
    refs.add(ref);
    for (const name of Object.keys(nets)) {
      if (!part.pins.some((pin) => pin.name === name)) yield `${ref} has no pin ${name}`;
    }
  }
  for (const node of nodesOfKind(netlist, 'open')) if (node.net) yield `${nameOf(node)} must stay open`;
  for (const [net, nodes] of netlist.nets) {
    if (nodes.length === 1) yield `${net} reaches only ${nameOf(nodes[0])}`;
    const drivers = nodes.filter(({ pin }) => DRIVERS.includes(pin.kind));
    if (drivers.length > 1) yield `${net} is driven by ${drivers.map(nameOf).join(' and ')}`;
    const signal = drivers.find(({ pin }) => pin.kind !== 'supply-out');
    if (signal && isRail(net)) yield `${nameOf(signal)} is shorted to ${net}`;
  }
}

function* supplies(netlist: Netlist): Iterable<string> {
  for (const node of [...nodesOfKind(netlist, 'supply'), ...nodesOfKind(netlist, 'supply-out')]) {
    const need = node.component.part.needs?.[node.pin.name];
    if (!node.net || !isRail(node.net)) {
      yield `${nameOf(node)} is on no supply`;
    } else if (need && stray([RAILS[node.net].min, RAILS[node.net].max], need) !== undefined) {
      yield `${nameOf(node)} is on ${node.net} but needs ${need.min} to ${need.max} V`;
    }
  }
}

function* supplyCurrent(netlist: Netlist): Iterable<string> {
  for (const { rail, partsA, outputsA, availableA } of railBudgets(netlist)) {
    const neededA = partsA + outputsA;
    if (neededA > availableA) yield `${rail} needs ${quantity(neededA, 'A')} and has ${quantity(availableA, 'A')}`;
  }
}

function* decoupling(netlist: Netlist): Iterable<string> {
  const spare = new Set(netlist.circuit.components.filter(({ part }) => part === DECOUPLER));
  for (const node of nodesOfKind(netlist, 'supply')) {
    const { component, net } = node;
    if (!net || net === GND || !(component.part.gates || component.part === OSCILLATOR)) continue;
    const capacitor = [...spare].find(
      ({ beside, nets }) => beside === component.ref && [net, GND].every((end) => Object.values(nets).includes(end)),
    );
    if (capacitor) spare.delete(capacitor);
    else yield `${nameOf(node)} has no capacitor to ground`;
  }
}

function* inputLevels(netlist: Netlist): Iterable<string> {
  for (const { component, gate, input, clock } of netlist.stages) {
    const pins = [...gate.input, ...(gate.clock ?? [])];
    for (const [index, net] of [...input, ...(clock ?? [])].entries()) {
      const wanted = gate.kind === 'translator' ? 'CMOS' : 'ECL';
      const signal = netlist.trace(net);
      const found = signal?.stages.length === 0 ? 'CMOS' : 'ECL';
      const driven = signal || netlist.nodesOn(net ?? '').some(({ pin }) => pin.kind === 'ecl-out');
      if (!driven) yield `${component.ref} ${pins[index]} is not driven`;
      else if (found !== wanted) yield `${component.ref} ${pins[index]} takes ${wanted} levels but gets ${found}`;
    }
  }
  for (const node of nodesOfKind(netlist, 'ecl-control')) {
    const { net } = node;
    const low = net && netlist.resistorsOn(net).some((resistor) => otherEnd(resistor, net) === VEE);
    if (!low || isRail(net)) yield `${nameOf(node)} is not held low`;
  }
}

function* outputBias(netlist: Netlist): Iterable<string> {
  for (const [stage, points] of biasPoints(netlist)) {
    const amps = stray(
      points.flatMap((point) => point.outputA),
      ECL_OUTPUT.current,
    );
    if (amps === undefined) continue;
    const fault = amps < ECL_OUTPUT.current.min ? 'can cut off' : `can carry ${quantity(amps, 'A')}`;
    yield `${stage.component.ref} ${stage.gate.output[0]} ${fault}`;
  }
}

function* dissipation(netlist: Netlist): Iterable<string> {
  for (const point of [...biasPoints(netlist).values()].flat()) {
    for (const [{ ref }, watts] of point.resistorW) {
      if (watts > RESISTOR_POWER.max) yield `${ref} can take more than ${quantity(RESISTOR_POWER.max, 'W')}`;
    }
  }
}

function* termination(netlist: Netlist): Iterable<string> {
  const pairs = netlist.stages.flatMap(({ input, clock }) => [input, clock ?? []]);
  for (const [first, second] of pairs) {
    if (!first || !second) continue;
    const across = netlist.resistorsOn(first).filter((resistor) => otherEnd(resistor, first) === second);
    const ohms = 1 / across.reduce((sum, { value = 0 }) => sum + 1 / value, 0);
    if (stray([ohms], TERMINATION_OHMS) !== undefined) {
      yield `${first} and ${second} need ${TERMINATION_OHMS.min} to ${TERMINATION_OHMS.max} Ω across them`;
    }
  }
}

function* connectorPins(netlist: Netlist): Iterable<string> {
  for (const port of portsOf(netlist.circuit.busBits)) {
    for (const pin of GROUND_CONTACTS.map(port.pinOf)) {
      const grounded = netlist
        .nodesOn(GND)
        .some((node) => node.component.ref === port.connector && node.pin.number === pin);
      if (!grounded) yield `${port.connector} pin ${pin} is not grounded`;
    }
    const clockOrigin = gpioPin(linesOf(port)[0].gpio);
    for (const line of linesOf(port)) {
      const where = `${port.connector} pins ${line.pins.join(' and ')} (${line.name})`;
      const signal = netlist.traceLine(line);
      const retimed = signal?.stages.some(({ gate }) => gate.kind === 'register');
      if (!signal) yield `${where} are not a balanced pair from one GPIO`;
      else if (signal.origin.pin.name !== gpioPin(line.gpio)) yield `${where} carry ${signal.origin.pin.name}`;
      else if (line.role === 'data' && signal.inverted) yield `${where} are swapped`;
      else if (retimed && signal.retimedBy?.origin.pin.name !== clockOrigin)
        yield `${where} are not clocked by ${clockOrigin}`;
    }
  }
}

function* table13Levels(netlist: Netlist): Iterable<string> {
  const { commonMode, amplitude } = parallelRules(GOST_CLOCKS_HZ[0]);
  for (const line of portsOf(netlist.circuit.busBits).flatMap(linesOf)) {
    const signal = netlist.trace(netlist.legsOf(line)?.[0]);
    if (signal?.stages.length === 0) yield `${line.name} leaves the board at CMOS levels`;
    const levels = lineLevels(netlist).filter(({ name }) => name === line.name);
    const commonModeV = stray(
      levels.map((level) => level.commonModeV),
      commonMode.limit,
    );
    const amplitudeV = stray(
      levels.map((level) => level.amplitudeV),
      amplitude.limit,
    );
    if (commonModeV !== undefined) yield `${line.name} can have a common mode of ${quantity(commonModeV, 'V')}`;
    if (amplitudeV !== undefined) yield `${line.name} can have an amplitude of ${quantity(amplitudeV, 'V')}`;
  }
}

function* timing(netlist: Netlist): Iterable<string> {
  for (const { id, line, clockHz, usedS, allowedS } of timingBudgets(netlist)) {
    if (id === 'without-register' || usedS <= allowedS) continue;
    yield `${line} at ${clockHz / 1e6} MHz: ${id} takes ${quantity(usedS, 's')} of ${quantity(allowedS, 's')}`;
  }
}

function* clockAccuracy(netlist: Netlist): Iterable<string> {
  const errorPpm = clockErrorPpm(netlist);
  if (errorPpm > FREQUENCY_PPM) yield `the clock can be ${errorPpm} ppm off`;
}

/** The sum of the reference's errors: the oscillator's if one is fitted, or else the Pico 2's crystal's. */
export function clockErrorPpm({ circuit }: Netlist): number {
  const oscillator = circuit.components.find(({ part }) => part.pins.some(({ kind }) => kind === 'cmos-out'));
  return (oscillator?.part.ratings ?? STOCK_CRYSTAL).reduce((sum, { max }) => sum + max, 0);
}

const RULES = {
  connections,
  supplies,
  'supply-current': supplyCurrent,
  decoupling,
  'input-levels': inputLevels,
  'output-bias': outputBias,
  dissipation,
  termination,
  'connector-pins': connectorPins,
  'line-levels': table13Levels,
  timing,
  'clock-accuracy': clockAccuracy,
} satisfies Record<string, Rule>;

export interface RuleResult {
  id: string;
  faults: string[];
}

export function checkRules(netlist: Netlist): RuleResult[] {
  return Object.entries(RULES).map(([id, rule]) => ({ id, faults: [...new Set(rule(netlist))] }));
}
