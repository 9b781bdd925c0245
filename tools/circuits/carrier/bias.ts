// Steady voltages and currents of the resistors round each ECL output, by nodal analysis of the netlist.

import { ECL_OUTPUT } from '../../../board/circuits/carrier/ecl.ts';
import { linesOf, portsOf } from '../../../board/circuits/carrier/interface.ts';
import { RAILS, VEE } from '../../../board/circuits/carrier/power.ts';
import { valueAt } from '../../../board/circuits/carrier/sources.ts';
import type { Component, Line, Pair } from '../../../board/circuits/carrier/types.ts';
import { LOAD_OHMS } from '../../measure/core/rules.ts';
import { baseV, followerA } from './follower.ts';
import { isRail, type Netlist, otherEnd, type Stage } from './netlist.ts';

const MAX_PASSES = 200;
const SETTLED_V = 1e-5;

/** Across a 110 Ω receiver. The amplitude is peak to peak. */
export interface LineLevel {
  name: string;
  commonModeV: number;
  amplitudeV: number;
}

/** One output pair in one logic state, at one corner of its levels and the negative rail. */
export interface BiasPoint {
  /** Out of each output pin. */
  outputA: number[];
  /** Into the negative rail. */
  railA: number;
  resistorW: Map<Component, number>;
  /** For a pair that leaves the board. */
  line?: LineLevel;
}

interface Branch {
  nets: Pair;
  ohms: number;
  resistor?: Component;
}

function branchesFrom(netlist: Netlist, outputs: string[]): Branch[] {
  const nets = new Set(outputs);
  const resistors = new Set<Component>();
  for (const net of nets) {
    for (const resistor of netlist.resistorsOn(net)) {
      const far = otherEnd(resistor, net);
      if (!far) continue;
      resistors.add(resistor);
      if (!isRail(far)) nets.add(far);
    }
  }
  return [...resistors].map((resistor) => ({
    nets: [resistor.nets[1], resistor.nets[2]],
    ohms: resistor.value ?? 0,
    resistor,
  }));
}

/** Settles one net at a time against its neighbours. `bases` holds the voltage behind each output. */
function solve(branches: Branch[], rails: Map<string, number>, bases: Map<string, number>): (net: string) => number {
  const volts = new Map(rails);
  const at = (net: string): number => volts.get(net) ?? 0;
  const free = [...new Set(branches.flatMap(({ nets }) => nets))]
    .filter((net) => !isRail(net))
    .map((net) => {
      const joined = branches.filter(({ nets }) => nets.includes(net));
      return { net, joined, ohms: 1 / joined.reduce((sum, branch) => sum + 1 / branch.ohms, 0) };
    });
  for (let pass = 0, movedV = Infinity; pass < MAX_PASSES && movedV > SETTLED_V; pass++) {
    movedV = 0;
    for (const { net, joined, ohms } of free) {
      const undrivenV = at(net) - currentOut(joined, net, at) * ohms;
      const base = bases.get(net);
      const settledV = undrivenV + (base === undefined ? 0 : followerA(base - undrivenV, ohms) * ohms);
      movedV = Math.max(movedV, Math.abs(settledV - at(net)));
      volts.set(net, settledV);
    }
  }
  return at;
}

function currentOut(branches: Branch[], net: string, at: (net: string) => number): number {
  return branches
    .filter(({ nets }) => nets.includes(net))
    .reduce((sum, { nets, ohms }) => sum + (at(net) - at(nets[0] === net ? nets[1] : nets[0])) / ohms, 0);
}

/** Both logic states at every extreme of the high level, the low level and the negative rail. */
function stagePoints(netlist: Netlist, stage: Stage, line: Line | undefined): BiasPoint[] {
  const outputs = stage.output.filter((net) => net !== undefined);
  const legs = line && netlist.legsOf(line);
  const branches = [...branchesFrom(netlist, outputs), ...(legs ? [{ nets: legs, ohms: LOAD_OHMS }] : [])];
  return Array.from({ length: 16 }, (_, corner) => {
    const [high, low, rail, state] = [0, 1, 2, 3].map((bit) => ((corner >> bit) & 1 ? 1 : -1));
    const levels = [valueAt(ECL_OUTPUT.high, high), valueAt(ECL_OUTPUT.low, low)];
    if (state < 0) levels.reverse();
    const rails = new Map(Object.entries(RAILS).map(([net, range]) => [net, valueAt(range, rail)]));
    const at = solve(branches, rails, new Map(outputs.map((net, index) => [net, baseV(levels[index])])));
    return {
      outputA: outputs.map((net) => currentOut(branches, net, at)),
      railA: -currentOut(branches, VEE, at),
      resistorW: new Map(
        branches.flatMap(({ nets, ohms, resistor }) =>
          resistor ? [[resistor, (at(nets[0]) - at(nets[1])) ** 2 / ohms] as const] : [],
        ),
      ),
      line: legs && {
        name: line.name,
        commonModeV: (at(legs[0]) + at(legs[1])) / 2,
        amplitudeV: 2 * Math.abs(at(legs[0]) - at(legs[1])),
      },
    };
  });
}

const solved = new WeakMap<Netlist, Map<Stage, BiasPoint[]>>();

export function biasPoints(netlist: Netlist): Map<Stage, BiasPoint[]> {
  const known = solved.get(netlist);
  if (known) return known;
  const lines = portsOf(netlist.circuit.busBits).flatMap(linesOf);
  const lineOf = new Map(lines.map((line) => [netlist.traceLine(line)?.stages.at(-1), line]));
  const points = new Map(netlist.stages.map((stage) => [stage, stagePoints(netlist, stage, lineOf.get(stage))]));
  solved.set(netlist, points);
  return points;
}

export function lineLevels(netlist: Netlist): LineLevel[] {
  return [...biasPoints(netlist).values()].flat().flatMap((point) => point.line ?? []);
}
