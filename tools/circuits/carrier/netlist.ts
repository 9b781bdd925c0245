// A circuit seen by its nets, and the walk from a net back to the GPIO that drives it.

import { RESISTOR } from '../../../board/circuits/carrier/passives.ts';
import { RAILS } from '../../../board/circuits/carrier/power.ts';
import type { Circuit, Component, Gate, Line, Pair, Pin } from '../../../board/circuits/carrier/types.ts';

export interface Node {
  component: Component;
  pin: Pin;
}

/** A gate that is in use, with its nets. An open pin has none. */
export interface Stage {
  component: Component;
  gate: Gate;
  input: (string | undefined)[];
  clock?: (string | undefined)[];
  output: (string | undefined)[];
}

export interface Signal {
  /** The Pico 2's pin. */
  origin: Node;
  inverted: boolean;
  /** From the origin on. */
  stages: Stage[];
  /** Every net on the way, complements included. */
  nets: string[];
  /** What clocks the register among the stages. */
  retimedBy?: Signal;
}

export function isRail(net: string): boolean {
  return Object.hasOwn(RAILS, net);
}

/** The net at the far end of a two-pin component. */
export function otherEnd(component: Component, net: string): string {
  return component.nets[1] === net ? component.nets[2] : component.nets[1];
}

export class Netlist {
  readonly nets = new Map<string, Node[]>();
  readonly stages: Stage[] = [];

  constructor(readonly circuit: Circuit) {
    for (const component of circuit.components) {
      for (const pin of component.part.pins) {
        const net = component.nets[pin.name];
        if (net) this.nets.set(net, [...this.nodesOn(net), { component, pin }]);
      }
      const netsOf = (pins: string[]) => pins.map((name): string | undefined => component.nets[name]);
      for (const gate of component.part.gates ?? []) {
        const output = netsOf(gate.output);
        const clock = gate.clock && netsOf(gate.clock);
        if (output.some(Boolean)) this.stages.push({ component, gate, input: netsOf(gate.input), clock, output });
      }
    }
  }

  nodesOn(net: string): Node[] {
    return this.nets.get(net) ?? [];
  }

  resistorsOn(net: string): Component[] {
    return this.nodesOn(net)
      .map((node) => node.component)
      .filter((component) => component.part === RESISTOR);
  }

  /** The nets on a line's two connector pins, if both are wired. */
  legsOf(line: Line): Pair | undefined {
    const connector = this.circuit.components.find((component) => component.ref === line.connector);
    const [a, b] = line.pins.map((pin) => connector?.nets[pin]);
    return a && b ? [a, b] : undefined;
  }

  /** What a net carries, or nothing if the way back is broken. */
  trace(net: string | undefined, passed: string[] = []): Signal | undefined {
    if (!net || isRail(net) || passed.includes(net)) return undefined;
    const origin = this.nodesOn(net).find((node) => node.pin.kind === 'gpio');
    if (origin) return { origin, inverted: false, stages: [], nets: [net] };
    const stage = this.stages.find(({ output }) => output.includes(net));
    if (stage) return this.traceStage(stage, net, [...passed, net]);
    for (const resistor of this.resistorsOn(net)) {
      const signal = this.trace(otherEnd(resistor, net), [...passed, net]);
      if (signal) return { ...signal, nets: [...signal.nets, net] };
    }
    return undefined;
  }

  /** What one net, or a pair that holds a signal and its complement, carries. */
  tracePair(nets: (string | undefined)[], passed: string[] = []): Signal | undefined {
    const [signal, complement] = nets.map((net) => this.trace(net, passed));
    if (nets.length === 1 || !signal) return signal;
    if (complement?.origin !== signal.origin || complement.inverted === signal.inverted) return undefined;
    if (complement.stages.at(-1) !== signal.stages.at(-1)) return undefined;
    return { ...signal, nets: [...new Set([...signal.nets, ...complement.nets])] };
  }

  traceLine(line: Line): Signal | undefined {
    const legs = this.legsOf(line);
    return legs && this.tracePair(legs);
  }

  private traceStage(stage: Stage, net: string, passed: string[]): Signal | undefined {
    const input = this.tracePair(stage.input, passed);
    if (!input) return undefined;
    return {
      origin: input.origin,
      inverted: input.inverted !== (net === stage.output[1]),
      stages: [...input.stages, stage],
      nets: [...input.nets, net],
      retimedBy: stage.clock ? this.tracePair(stage.clock, passed) : input.retimedBy,
    };
  }
}
