import { GND, type RoutedBoard } from '../../../board/circuits/routed/board.ts';
import type { Component, Pin } from '../../../board/circuits/routed/circuit.ts';
import type { PinRef } from '../../../board/circuits/routed/layout.ts';

export function isRail(board: RoutedBoard, net: string): boolean {
  return net === GND || board.rails.includes(net);
}

/** The name that KiCad gives a net: a label's starts with its sheet. */
export function kicadNet(board: RoutedBoard, net: string): string {
  return isRail(board, net) || net.startsWith('unconnected-') ? net : `/${net}`;
}

/** An open pin has a net of its own, named as KiCad names it. */
export function netOn({ ref, nets }: Component, { name, number }: Pin): string {
  return nets[name] ?? `unconnected-(${ref}-${name}-Pad${number})`;
}

export function findPin(board: RoutedBoard, pinRef: PinRef): { component: Component; pin: Pin } {
  const [ref, name] = pinRef.split('.');
  const component = board.components.find((each) => each.ref === ref);
  const pins = component?.part.pins.filter((pin) => pin.number === name || pin.name === name) ?? [];
  if (!component || pins.length !== 1) throw new Error(`${pinRef} names ${pins.length} pins`);
  return { component, pin: pins[0] };
}
