// How the HDMI board's schematic is drawn: the signal's way along the top, the supplies below, the headers on the right.

import type { Drawing, SymbolPlacement } from '../routed/drawing.ts';
import type { Point } from '../routed/layout.ts';
import {
  CHROMA,
  CLOCK,
  FILTERS,
  type Filter,
  LINES,
  LUMA,
  PAIRS,
  PORTS,
  type Port,
  SPDIF,
  TEST_POINTS,
} from './circuit.ts';
import { ADV7513_WIRING } from './wiring.ts';

const symbols: Record<string, SymbolPlacement> = {};
const wires: Drawing['wires'] = [];

/** The top of the boxes along the signal's way. Their row N is at TOP + 1 + N. */
const TOP = 15;
/** From the centre of a resistor, capacitor or inductor to its pin. */
const LEG = 1.5;

/** Hangs a part from a wire by its pin 1. */
function hang(ref: string, [x, y]: Point): void {
  symbols[ref] = { at: [x, y + LEG] };
}

/** Stands a part above a wire, with its pin 2 wired down to it. */
function pullUp(ref: string, [x, y]: Point): void {
  symbols[ref] = { at: [x, y - 2 - LEG] };
  wires.push([`${ref}.2`, [x, y]]);
}

function testPoint(net: string, at: Point, below = false): void {
  symbols[TEST_POINTS[net]] = { at, turn: below ? 180 : 0 };
}

function drawController(): void {
  symbols.A1 = { at: [26, TOP] };
  symbols.U1 = { at: [72, TOP] };
  symbols.J4 = { at: [12, TOP + 2], turn: 180 };
  wires.push(['J4.3', 'A1.GP0'], ['J4.2', 'A1.GP1']);
  const rows = [...LUMA, undefined, ...CHROMA, undefined, CLOCK, SPDIF];
  for (const line of LINES) {
    symbols[line.resistor] = { at: [49, TOP + 1 + rows.indexOf(line)], turn: 90 };
    wires.push([`A1.GP${line.gpio}`, `${line.resistor}.1`]);
    wires.push([`${line.resistor}.2`, `U1.${line.input}`]);
  }
  wires.push([`A1.GP${ADV7513_WIRING.scl}`, 'U1.SCL'], [`A1.GP${ADV7513_WIRING.sda}`, 'U1.SDA']);
  pullUp('R1', [46, TOP + 33]);
  symbols.R2 = { at: [53, TOP + 33 - 2 - LEG] };
  wires.push(['R2.2', [53, TOP + 34]]);
  testPoint('SCL', [62, TOP + 33]);
  testPoint('SDA', [62, TOP + 34], true);
}

function drawOutput(): void {
  symbols.J1 = { at: [142, TOP] };
  for (const [index, ref] of ['U4', 'U5', 'U6'].entries()) symbols[ref] = { at: [120, TOP + [0, 13, 28][index]] };
  for (const [index, pair] of PAIRS.entries()) {
    for (const [leg, sign] of ['+', '-'].entries()) {
      const [clamp, pin] = [index < 2 ? 'U4' : 'U5', 1 + 3 * (index % 2) + leg];
      wires.push([`U1.${pair}${sign}`, `${clamp}.${pin}`], [`${clamp}.${11 - pin}`, `J1.${1 + 3 * index + 2 * leg}`]);
    }
  }
  wires.push(['U1.DDCSCL', 'U6.1'], ['U1.DDCSDA', 'U6.2'], ['U1.HPD', 'U6.5']);
  wires.push(['U6.10', 'J1.SCL'], ['U6.9', 'J1.SDA'], ['U6.6', 'J1.HPD']);
  wires.push(
    ['U6.7', 'J1.+5V'],
    [
      [135, TOP + 33],
      [135, TOP + 32.5],
    ],
  );
  pullUp('R6', [98, TOP + 29]);
  symbols.R7 = { at: [104, TOP + 29 - 2 - LEG] };
  wires.push(['R7.2', [104, TOP + 30]]);
  testPoint('DDC_SCL', [110, TOP + 29]);
  testPoint('DDC_SDA', [110, TOP + 30], true);
  testPoint('HPD', [110, TOP + 34], true);
  hang('R8', [104, TOP + 34]);

  pullUp('R5', [97, TOP + 43]);
  hang('R3', [103, TOP + 46]);
  hang('R4', [97, TOP + 50]);
  wires.push(['U1.INT', [97, TOP + 43]], ['U1.R_EXT', 'R3.1'], ['U1.PD', 'R4.1']);
}

/** A chip fed from +5 V, with a capacitor on each side. Its output's wire ends at `x + 22`. */
function drawSupply(ref: string, input: string, output: string, rail: string, [x, y]: Point): void {
  symbols[ref] = { at: [x, y] };
  hang(input, [x - 9, y + 1]);
  hang(output, [x + 18, y + 1]);
  testPoint(rail, [x + 18, y + 1]);
  wires.push([`${ref}.IN`, [x - 9, y]], [`${ref}.OUT`, [x + 22, y]]);
}

function drawSupplies(): void {
  drawSupply('U8', 'C51', 'C52', '+1V8', [22, 107]);
  drawSupply('U9', 'C53', 'C54', '+3V3', [22, 123]);
  testPoint('+5V', [17, 108]);
  symbols.R50 = { at: [50, 124 + LEG] };
  symbols.D1 = { at: [50, 132], turn: 90 };
  wires.push([[44, 124], 'R50.1'], ['R50.2', 'D1.A']);
  drawSupply('U7', 'C55', 'C56', 'HDMI_5V', [22, 141]);
  hang('R9', [34.5, 146]);
  wires.push(['U7.EN', [18, 142]], ['U7.ILIM', 'R9.1']);
}

function drawFilter({ rail, choke, reservoir, damper, bypass }: Filter, index: number): void {
  const [x, y] = [76, 104 + 14 * index];
  const capacitors = Object.values(bypass);
  symbols[choke] = { at: [x, y], turn: 90 };
  hang(reservoir, [x + 7, y]);
  hang(damper[0], [x + 13, y]);
  hang(damper[1], [x + 19, y + 4]);
  testPoint(rail, [x + 19, y]);
  for (const [place, ref] of capacitors.entries()) hang(ref, [x + 26 + 6 * place, y]);
  wires.push([`${choke}.1`, [x - 6, y - 1]], [`${choke}.2`, [x + 20 + 6 * capacitors.length, y - 1]]);
  wires.push([`${damper[0]}.2`, [x + 13, y + 4], `${damper[1]}.1`]);
}

function drawPort({ buffer, header, capacitors, signals }: Port, index: number): void {
  const [x, y] = [176, TOP + 42 * index];
  symbols[buffer] = { at: [x, y] };
  symbols[header] = { at: [x + 38, y + 6] };
  for (const [row, { output, resistor, headerPin }] of signals.entries()) {
    symbols[resistor] = { at: [x + 22, y + 1 + row], turn: 90 };
    wires.push([`${buffer}.${output}`, `${resistor}.1`], [`${resistor}.2`, `${header}.${headerPin}`]);
  }
  wires.push([`${header}.1`, [x + 35, y - 3], [x + 43, y + 13]]);
  for (let pin = 2; pin <= 26; pin += 2) wires.push([`${header}.${pin}`, [x + 43, y + pin / 2 - 1]]);
  for (const [place, ref] of capacitors.entries()) hang(ref, [x + 22 + 6 * place, y + 26]);
  wires.push([`${capacitors[3]}.1`, [x + 22, y + 25]]);
}

drawController();
drawOutput();
drawSupplies();
FILTERS.forEach(drawFilter);
PORTS.forEach(drawPort);
for (const [index, ref] of ['H1', 'H2', 'H3', 'H4', 'FID1', 'FID2', 'FID3', 'TP14', 'TP15'].entries()) {
  symbols[ref] = { at: [169 + 6.5 * index, 106] };
}

export const DRAWING: Drawing = {
  paper: 'A2',
  symbols,
  wires,
  flags: [170, 122],
  blocks: [
    { title: 'Pico 2 and HDMI transmitter', from: [6, 7], to: [161, 93] },
    { title: 'Supplies, all from USB', from: [6, 95], to: [62, 159] },
    { title: "Filters of the transmitter's supplies", from: [64, 95], to: [161, 159] },
    { title: "The bus, for the user's device", from: [163, 7], to: [228, 93] },
    { title: 'Holes, fiducials and ground points', from: [163, 95], to: [228, 112] },
    { title: 'Flags that tell ERC which rails are fed', from: [163, 114], to: [228, 128] },
  ],
  notes: [
    {
      at: [9, 60],
      text: `Y0-Y9 carry the 10-bit multiplex, or Y of the 20-bit bus. Bit 0 is the lowest.
The ADV7513 takes them in input style 1, evenly distributed, with embedded syncs.
Data changes as CLK falls, and is taken as it rises.

Resistor R1nn is in series with GPnn, and stands at its pin.
Unused inputs of the ADV7513 are grounded (hardware guide, pages 20 and 32).
J4 is the console, at 3.3 V. TX is the board's output.`,
    },
    {
      at: [112, 60],
      text: `The four pairs are 100 ohm, and run straight through U4 and U5.
DDC and HPD take 5 V directly (data sheet, page 3).
CEC is not used.

R3 sets the output current: 887 ohm, 1% (hardware guide, page 44).
R4 holds PD low at power-up: I2C address 0x39 (page 37).
The exposed pad, pin 65, is the chip's only ground.`,
    },
    {
      at: [9, 153],
      text: "U7 limits the monitor's +5 V to 116-158 mA, and blocks current from it.\nU8 and U9 must be the LV type, which is stable with ceramic capacitors.",
    },
    {
      at: [126, 116],
      text: `Each supply has 10 uH and 10 uF, and 100 nF at
each pin (hardware guide, pages 40 and 42).

1 ohm and a second 10 uF damp the filter, which
would ring at 16 kHz, the line rate of 625i50.`,
    },
    {
      at: [193, 33],
      text: 'DIR is low, so B drives A. The outputs are 3.3 V CMOS.\nEach header has a clock from its own buffer.',
    },
  ],
};
