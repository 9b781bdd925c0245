// The carrier: Pico 2 pins in, the balanced ECL pairs of GOST R 53540-2009 Tables 13 and 15 out.
//
// The pins are too far apart in time to drive the cable, so each bit is translated and then retimed. The pins change as
// clock A falls, so the registers take them as A rises, half a period later. Their outputs change at that moment, so
// the clock that leaves the board is A inverted, through a driver that has about the delay of a register.

import { PINS } from '../../chip/pins.ts';
import { CircuitBuilder, netPair, onPair } from './builder.ts';
import { FANOUT, REGISTER, TRANSLATOR } from './ecl.ts';
import { GROUND_CONTACTS, linesOf, type Port, portsOf } from './interface.ts';
import { D_CONNECTOR, EDGE_CAPACITOR, pinHeader, RESERVOIR, RIBBON_HEADER } from './passives.ts';
import { gpioPin, OSCILLATOR, PICO } from './pico.ts';
import { DIODE, FUSE, GND, NEGATIVE_CONVERTER, PICO_CONVERTER, POWER_INLET, VCC, VEE } from './power.ts';
import type { Circuit, Line, Pair } from './types.ts';

export const VALUES = {
  dampingOhms: 33,
  trackBiasOhms: 100,
  trackOhms: 100,
  controlOhms: 1000,
  lineBiasOhms: 91,
  seriesOhms: 27,
  shuntOhms: 270,
  edgeFarads: 10e-12,
  reservoirFarads: 22e-6,
};

const BITS_PER_REGISTER = 5;
/** The fan-out's other four outputs go to the registers. */
const CLOCK_DRIVER_OUTPUT = 4;
const ECL_SUPPLY = { VCC: GND, VEE };

function bias(board: CircuitBuilder, pair: Pair, ohms: number): void {
  for (const net of pair) board.resistor(ohms, net, VEE, 'output bias');
}

/** A pair that stays on the board. */
function track(board: CircuitBuilder, name: string): Pair {
  const pair = netPair(name);
  bias(board, pair, VALUES.trackBiasOhms);
  board.resistor(VALUES.trackOhms, ...pair, 'termination, at the input');
  return pair;
}

function cableNets(line: Line): Pair {
  return [`${line.name}_A`, `${line.name}_B`];
}

/**
 * A pair that leaves the board. The family's common mode can lie below Table 13's -1.48 V, so a divider lifts it
 * towards ground; its series arm also absorbs reflections. The capacitor slows edges that a D connector cannot carry.
 */
function lineOutput(board: CircuitBuilder, line: Line): Pair {
  const driven = netPair(`${line.name}_OUT`);
  const legs = cableNets(line);
  bias(board, driven, VALUES.lineBiasOhms);
  for (const [index, leg] of legs.entries()) {
    board.resistor(VALUES.seriesOhms, driven[index], leg, 'line divider');
    board.resistor(VALUES.shuntOhms, leg, GND, 'line divider');
  }
  board.twoPin(EDGE_CAPACITOR, VALUES.edgeFarads, ...legs, 'edge shaping');
  return driven;
}

function translate(board: CircuitBuilder, name: string, gpio: number): Pair {
  const input = `${name}_CMOS`;
  board.resistor(VALUES.dampingOhms, gpioPin(gpio), input, 'damping, at the source');
  const output = track(board, `${name}_ECL`);
  board.chip(TRANSLATOR, { VCC, GND, VEE, D: input, ...onPair('Q', output) }, 'translator');
  return output;
}

function heldLow(board: CircuitBuilder, net: string): string {
  board.resistor(VALUES.controlOhms, net, VEE, 'holds a control low');
  return net;
}

function fanOut(board: CircuitBuilder, name: string, input: Pair, outputs: Map<number, Pair>, purpose: string): void {
  const low = heldLow(board, `${name}_LOW`);
  const nets = { ...ECL_SUPPLY, CLK_SEL: low, '/EN': low, ...onPair('CLK0', input) };
  for (const [index, pair] of outputs) Object.assign(nets, onPair(`Q${index}`, pair));
  board.chip(FANOUT, nets, purpose);
}

/** Returns the clock that the register needs. */
function retime(board: CircuitBuilder, name: string, lines: Line[]): Pair {
  const clock = track(board, `${name}_CLK`);
  const nets = { ...ECL_SUPPLY, MR: heldLow(board, `${name}_LOW`), ...onPair('CLK', clock) };
  for (const [index, line] of lines.entries()) {
    const input = translate(board, line.name, line.gpio);
    Object.assign(nets, onPair(`D${index}`, input), onPair(`Q${index}`, lineOutput(board, line)));
  }
  board.chip(REGISTER, nets, 'retiming register');
  return clock;
}

function addSignals(board: CircuitBuilder, ports: Port[]): void {
  const registerClocks = ports.flatMap((port) => {
    const bits = linesOf(port).filter((line) => line.role === 'data');
    return [
      retime(board, `${port.bus}_LSB`, bits.slice(0, BITS_PER_REGISTER)),
      retime(board, `${port.bus}_MSB`, bits.slice(BITS_PER_REGISTER)),
    ];
  });
  const [forward, complement] = track(board, 'CLK_FWD');
  const fanned = new Map(registerClocks.entries()).set(CLOCK_DRIVER_OUTPUT, [forward, complement]);
  fanOut(board, 'FAN', translate(board, 'CLK', PINS.clockA), fanned, 'clock fan-out');
  const clocks = ports.map((port) => lineOutput(board, linesOf(port)[0]));
  fanOut(board, 'DRV', [complement, forward], new Map(clocks.entries()), 'clock driver, input crossed to invert');
}

function addConnector(board: CircuitBuilder, port: Port, legsOf: (line: Line) => Pair): void {
  const nets = Object.fromEntries([
    ...GROUND_CONTACTS.map((contact) => [port.pinOf(contact), GND]),
    ...linesOf(port).flatMap((line) => legsOf(line).map((net, leg) => [line.pins[leg], net])),
  ]);
  const part = port.firstGpio === PINS.data ? D_CONNECTOR : RIBBON_HEADER;
  board.add(part, nets, `${port.bus}0-${port.bus}9 and clock`, port.connector);
}

function addPico(board: CircuitBuilder, gpios: number[]): void {
  const signals = Object.fromEntries(gpios.map((gpio) => [gpioPin(gpio), gpioPin(gpio)]));
  board.add(PICO, { ...signals, GND, VSYS: 'VSYS', '3V3': VCC }, 'signal source');
}

function addPower(board: CircuitBuilder): void {
  board.add(POWER_INLET, { 1: 'DC_IN', 2: GND }, '12 V ±10%, 3 A; pin 1 is positive', 'J3');
  board.add(FUSE, { 1: 'DC_IN', 2: 'DC_FUSED' }, 'input fuse');
  board.add(DIODE, { A: 'DC_FUSED', K: 'VIN' }, 'blocks a reversed supply');
  board.add(NEGATIVE_CONVERTER, { 'VIN+': 'VIN', 'VIN-': GND, 'VOUT+': GND, 'VOUT-': VEE }, 'negative rail');
  board.add(PICO_CONVERTER, { IN: 'VIN', GND, OUT: '+5V' }, 'supply of the Pico 2');
  board.add(DIODE, { A: '+5V', K: 'VSYS' }, 'lets USB stay plugged in');
  for (const rail of ['VIN', '+5V', VCC, VEE, VEE, VEE, VEE]) {
    board.twoPin(RESERVOIR, VALUES.reservoirFarads, rail, GND, 'reservoir');
  }
}

/** The PLL takes its reference from XIN alone, and XIN is not on the Pico 2's header, so a wire goes to it. */
function addOscillator(board: CircuitBuilder): void {
  board.chip(OSCILLATOR, { VDD: VCC, GND, OUT: 'TCXO' }, 'reference for the word clock');
  board.resistor(VALUES.dampingOhms, 'TCXO', 'XIN', 'damping, at the source');
  board.add(pinHeader(2), { 1: 'XIN', 2: GND }, 'twisted pair to the XIN pad of the Pico 2', 'J4');
}

const AUXILIARY_GPIOS = [PINS.uartTx, PINS.uartRx, PINS.frameTrigger, PINS.reference];

function addAuxiliaryHeader(board: CircuitBuilder): void {
  const nets = [GND, ...AUXILIARY_GPIOS.map(gpioPin), GND];
  const pins = Object.fromEntries(nets.map((net, index) => [index + 1, net]));
  board.add(pinHeader(nets.length), pins, 'console TX, RX, frame trigger, reference', 'J5');
}

function lineGpios(ports: Port[]): number[] {
  return ports.flatMap(linesOf).map((line) => line.gpio);
}

/** The whole carrier, or with `busBits` 10 the half that every format but those on the 20-bit bus needs. */
export function carrierCircuit(busBits: 10 | 20 = 20): Circuit {
  const board = new CircuitBuilder();
  const ports = portsOf(busBits);
  addPico(board, [...lineGpios(ports), ...AUXILIARY_GPIOS]);
  addSignals(board, ports);
  for (const port of ports) addConnector(board, port, cableNets);
  addPower(board);
  addOscillator(board);
  addAuxiliaryHeader(board);
  return { busBits, components: board.components };
}

/** What not to build: the pins wired straight to the connectors, with ground for a bit's leg B. */
export function bareCircuit(busBits: 10 | 20 = 20): Circuit {
  const board = new CircuitBuilder();
  const ports = portsOf(busBits);
  addPico(board, [...lineGpios(ports), PINS.clockB]);
  for (const port of ports) {
    addConnector(board, port, (line) => [gpioPin(line.gpio), line.role === 'clock' ? gpioPin(PINS.clockB) : GND]);
  }
  addPower(board);
  return { busBits, components: board.components };
}
