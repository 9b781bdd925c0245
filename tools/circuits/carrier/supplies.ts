// The current budget of each rail, with every part at its maximum.

import { DIODE, GND, RAILS, VEE } from '../../../board/circuits/carrier/power.ts';
import { biasPoints } from './bias.ts';
import type { Netlist } from './netlist.ts';

export interface RailBudget {
  rail: string;
  /** What the parts take for themselves. */
  partsA: number;
  /** What the ECL outputs send through their resistors. */
  outputsA: number;
  /** Zero if nothing supplies the rail. */
  availableA: number;
}

function partsCurrentA(netlist: Netlist, rail: string): number {
  const pins = new Map(netlist.nodesOn(rail).map((node) => [`${node.component.ref} ${node.pin.name}`, node]));
  return [...pins.values()].reduce((sum, { component, pin }) => {
    const feedsOn = component.part === DIODE && pin.name === 'A' && component.nets.K !== rail;
    return sum + (feedsOn ? partsCurrentA(netlist, component.nets.K) : (component.part.draws?.[pin.name]?.max ?? 0));
  }, 0);
}

function outputsCurrentA(netlist: Netlist): number {
  const worstA = [...biasPoints(netlist).values()].map((points) => Math.max(...points.map((point) => point.railA)));
  return worstA.reduce((sum, amps) => sum + amps, 0);
}

export function railBudgets(netlist: Netlist): RailBudget[] {
  return Object.keys(RAILS)
    .filter((rail) => rail !== GND)
    .map((rail) => ({
      rail,
      partsA: partsCurrentA(netlist, rail),
      outputsA: rail === VEE ? outputsCurrentA(netlist) : 0,
      availableA: Math.max(
        0,
        ...netlist.nodesOn(rail).map(({ component, pin }) => component.part.delivers?.[pin.name]?.max ?? 0),
      ),
    }));
}
