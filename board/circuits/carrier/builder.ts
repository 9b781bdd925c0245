import { pinPair } from './ecl.ts';
import { DECOUPLER, RESISTOR } from './passives.ts';
import { GND } from './power.ts';
import type { Component, Pair, Part } from './types.ts';

const DECOUPLING_FARADS = 100e-9;

export function netPair(name: string): Pair {
  return [`${name}_P`, `${name}_N`];
}

/** Puts a pair of nets on a pin and its complement. */
export function onPair(pin: string, nets: Pair): Record<string, string> {
  return Object.fromEntries(pinPair(pin).map((name, index) => [name, nets[index]]));
}

/** Collects components and numbers them. */
export class CircuitBuilder {
  readonly components: Component[] = [];

  add(part: Part, nets: Component['nets'], purpose: string, ref = this.nextRef(part)): Component {
    const component = { ref, part, nets, purpose };
    this.components.push(component);
    return component;
  }

  twoPin(part: Part, value: number, from: string, to: string, purpose: string): Component {
    return Object.assign(this.add(part, { 1: from, 2: to }, purpose), { value });
  }

  resistor(ohms: number, from: string, to: string, purpose: string): void {
    this.twoPin(RESISTOR, ohms, from, to, purpose);
  }

  /** A part with a capacitor beside each supply pin that is not grounded. */
  chip(part: Part, nets: Component['nets'], purpose: string): void {
    const { ref } = this.add(part, nets, purpose);
    for (const pin of part.pins.filter(({ kind, name }) => kind === 'supply' && nets[name] !== GND)) {
      this.twoPin(DECOUPLER, DECOUPLING_FARADS, nets[pin.name], GND, 'decoupling').beside = ref;
    }
  }

  private nextRef({ prefix }: Part): string {
    return `${prefix}${this.components.filter(({ part }) => part.prefix === prefix).length + 1}`;
  }
}
