// The HDMI board's circuit: a Pico 2 drives the ADV7513, and two buffers copy its bus to headers.

import { PINS, WORD_BITS } from '../../chip/pins.ts';
import { GND } from '../routed/board.ts';
import { type Component, onNet, type Part } from '../routed/circuit.ts';
import {
  BYPASS,
  between,
  CHOKE,
  FIDUCIAL,
  LED,
  MOUNTING_HOLE,
  RESERVOIR,
  RESISTORS,
  RIBBON_HEADER,
  TEST_HOLE,
  TEST_PAD,
  THREE_PIN_HEADER,
} from '../routed/passives.ts';
import {
  ADV7513,
  BUFFER,
  BUFFER_CHANNELS,
  CLAMP,
  CURRENT_LIMITER,
  HDMI_SOCKET,
  PICO_2,
  portPins,
  REGULATOR_1V8,
  REGULATOR_3V3,
  SPARE_CHANNELS,
} from './parts.ts';
import { ADV7513_WIRING } from './wiring.ts';

export const RAILS = ['+5V', '+3V3', '+1V8', 'PICO_3V3', 'HDMI_5V', 'DVDD', 'AVDD', 'PVDD', 'DVDD_3V'];
/** In the order in which they cross the board, from the top. */
export const PAIRS = ['TX2', 'TX1', 'TX0', 'TXC'];

/** A signal from a GPIO, through a resistor, to an input of the ADV7513. */
export interface Line {
  net: string;
  gpio: number;
  resistor: string;
  input: string;
}

function line(net: string, gpio: number, input = `D${ADV7513_WIRING.data.indexOf(gpio)}`): Line {
  return { net, gpio, resistor: `R${100 + gpio}`, input };
}

function word(name: string, firstGpio: number): Line[] {
  return Array.from({ length: WORD_BITS }, (_, bit) => line(`${name}${bit}`, firstGpio + bit));
}

export const LUMA = word('Y', PINS.data);
export const CHROMA = word('C', PINS.chroma);
export const CLOCK = line('CLK', ADV7513_WIRING.clock, 'CLK');
export const SPDIF = line('SPDIF', ADV7513_WIRING.spdif, 'SPDIF');
export const LINES = [...LUMA, ...CHROMA, CLOCK, SPDIF];

/** One bus on a header. It has its own copy of the clock, since only outputs of one package have a limit on their skew. */
export interface Port {
  buffer: string;
  header: string;
  /** At the buffer's pins 7, 18, 31 and 42. */
  capacitors: string[];
  signals: { line: Line; input: string; output: string; resistor: string; headerPin: number; name: string }[];
}

function port(number: 2 | 3, bus: string, lines: Line[]): Port {
  const [inputs, outputs] = [portPins('B', BUFFER_CHANNELS), portPins('A', BUFFER_CHANNELS)];
  return {
    buffer: `U${number}`,
    header: `J${number}`,
    capacitors: [1, 2, 3, 4].map((index) => `C${100 * number + index}`),
    signals: [CLOCK, ...lines.toReversed()].map((line, index) => {
      const headerPin = 3 + 2 * index;
      const name = line === CLOCK ? `${bus}CLK` : line.net;
      return {
        line,
        input: inputs[index],
        output: outputs[index],
        resistor: `R${100 * number + headerPin}`,
        headerPin,
        name,
      };
    }),
  };
}

export const PORTS = [port(2, 'Y', LUMA), port(3, 'C', CHROMA)];

/** One of the ADV7513's supplies, behind its own filter. */
export interface Filter {
  rail: string;
  source: string;
  choke: string;
  reservoir: string;
  damper: [resistor: string, capacitor: string];
  /** The capacitor at each of the rail's pins, by pin number. */
  bypass: Record<number, string>;
}

function filter(number: number, rail: string, source: string, pins: number[]): Filter {
  const base = 10 * number;
  return {
    rail,
    source,
    choke: `L${number}`,
    reservoir: `C${base}`,
    damper: [`R${base}`, `C${base + 1}`],
    bypass: Object.fromEntries(pins.map((pin, index) => [pin, `C${base + 2 + index}`])),
  };
}

export const FILTERS = [
  filter(1, 'DVDD', '+1V8', [1, 11, 31, 51]),
  filter(2, 'PVDD', '+1V8', [12, 13]),
  filter(3, 'AVDD', '+1V8', [15, 19, 25]),
  filter(4, 'DVDD_3V', '+3V3', [29]),
];

/** The test point on each net. */
export const TEST_POINTS: Record<string, string> = Object.fromEntries(
  '+5V +3V3 +1V8 DVDD PVDD AVDD DVDD_3V HDMI_5V HPD SCL SDA DDC_SCL DDC_SDA'
    .split(' ')
    .map((net, index) => [net, `TP${index + 1}`]),
);

function controller(): Component[] {
  const { scl, sda } = ADV7513_WIRING;
  const nets = {
    ...Object.fromEntries(LINES.map(({ gpio }) => [`GP${gpio}`, `GP${gpio}`])),
    [`GP${PINS.uartTx}`]: 'UART_TX',
    [`GP${PINS.uartRx}`]: 'UART_RX',
    [`GP${scl}`]: 'SCL',
    [`GP${sda}`]: 'SDA',
    ...onNet(GND, 'GND AGND'),
    VBUS: '+5V',
    '3V3': 'PICO_3V3',
  };
  return [
    { ref: 'A1', part: PICO_2, nets, purpose: 'makes the video; its USB socket powers the board' },
    { ref: 'J4', part: THREE_PIN_HEADER, nets: { 1: GND, 2: 'UART_RX', 3: 'UART_TX' }, purpose: 'UART console' },
    ...LINES.map(({ resistor, gpio, net }) =>
      between(resistor, RESISTORS['49.9'], `GP${gpio}`, net, 'series termination'),
    ),
    // On the Pico's own rail, so that they never feed its pins while it is off.
    between('R1', RESISTORS['2k'], 'PICO_3V3', 'SCL', 'I2C pull-up'),
    between('R2', RESISTORS['2k'], 'PICO_3V3', 'SDA', 'I2C pull-up'),
  ];
}

/** Puts a pair's two nets on the pins `NAME+` and `NAME-`. */
function onPair(pin: string, pair: string): Record<string, string> {
  return { [`${pin}+`]: `${pair}_P`, [`${pin}-`]: `${pair}_N` };
}

function transmitter(): Component[] {
  const nets = {
    ...Object.fromEntries(ADV7513_WIRING.data.map((_, input) => [`D${input}`, GND])),
    ...Object.fromEntries(LINES.map(({ input, net }) => [input, net])),
    ...onNet(GND, 'DE HSYNC VSYNC MCLK I2S0 I2S1 I2S2 I2S3 SCLK LRCLK CEC CEC_CLK EPAD'),
    ...Object.assign({}, ...PAIRS.map((pair) => onPair(pair, pair))),
    ...Object.fromEntries('DVDD AVDD PVDD DVDD_3V SCL SDA HPD INT R_EXT PD'.split(' ').map((pin) => [pin, pin])),
    BGVDD: 'PVDD',
    DDCSCL: 'DDC_SCL',
    DDCSDA: 'DDC_SDA',
  };
  return [
    { ref: 'U1', part: ADV7513, nets, purpose: 'HDMI transmitter' },
    between('R3', RESISTORS['887'], 'R_EXT', GND, 'sets the output current'),
    between('R4', RESISTORS['2k'], 'PD', ADV7513_WIRING.addressStrap ? 'AVDD' : GND, 'sets the I2C address'),
    between('R5', RESISTORS['2k'], '+3V3', 'INT', 'pull-up; nothing reads INT'),
  ];
}

function clamp(ref: string, [first, second, third, fourth]: string[]): Component {
  const nets = {
    ...onNet(first, 'D1+ NC10'),
    ...onNet(second, 'D1- NC9'),
    ...onNet(third, 'D2+ NC7'),
    ...onNet(fourth, 'D2- NC6'),
    GND,
  };
  return { ref, part: CLAMP, nets, purpose: 'ESD protection' };
}

function socket(): Component[] {
  const legs = PAIRS.flatMap((pair) => [`${pair}_P`, `${pair}_N`]);
  const nets = {
    ...onPair('D2', 'TX2'),
    ...onPair('D1', 'TX1'),
    ...onPair('D0', 'TX0'),
    ...onPair('CK', 'TXC'),
    ...onNet(GND, 'D2_SHIELD D1_SHIELD D0_SHIELD CK_SHIELD GND SHELL'),
    SCL: 'DDC_SCL',
    SDA: 'DDC_SDA',
    '+5V': 'HDMI_5V',
    HPD: 'HPD',
  };
  return [
    { ref: 'J1', part: HDMI_SOCKET, nets, purpose: 'HDMI output; CEC is open, so that it does not load other devices' },
    clamp('U4', legs.slice(0, 4)),
    clamp('U5', legs.slice(4)),
    clamp('U6', ['DDC_SCL', 'DDC_SDA', 'HDMI_5V', 'HPD']),
    between('R6', RESISTORS['2k'], 'HDMI_5V', 'DDC_SCL', 'DDC pull-up'),
    between('R7', RESISTORS['2k'], 'HDMI_5V', 'DDC_SDA', 'DDC pull-up'),
    between('R8', RESISTORS['10k'], 'HPD', GND, 'holds HPD low without a monitor'),
    {
      ref: 'U7',
      part: CURRENT_LIMITER,
      nets: { ...onNet('+5V', 'IN EN'), GND, OUT: 'HDMI_5V', ILIM: 'ILIM' },
      purpose: "limits the monitor's +5 V, and keeps a monitor from feeding the board",
    },
    between('R9', RESISTORS['200k'], 'ILIM', GND, 'sets the current limit'),
    between('C55', BYPASS, '+5V', GND, 'input of U7'),
    between('C56', RESERVOIR, 'HDMI_5V', GND, 'output of U7'),
  ];
}

function regulator(ref: string, part: Part, rail: string, input: string, output: string): Component[] {
  return [
    { ref, part, nets: { IN: '+5V', OUT: rail, GND }, purpose: `makes ${rail}` },
    between(input, RESERVOIR, '+5V', GND, `input of ${ref}`),
    between(output, RESERVOIR, rail, GND, `output of ${ref}`),
  ];
}

function filterParts({ rail, source, choke, reservoir, damper, bypass }: Filter): Component[] {
  // 10 µH and 10 µF alone would ring at 16 kHz, which is the line rate of 625i50, and overshoot at power-up.
  const damping = `damps the filter of ${rail}`;
  return [
    between(choke, CHOKE, source, rail, `filters ${rail}`),
    between(reservoir, RESERVOIR, rail, GND, `filters ${rail}`),
    between(damper[0], RESISTORS['1'], rail, `${rail}_RC`, damping),
    between(damper[1], RESERVOIR, `${rail}_RC`, GND, damping),
    ...Object.entries(bypass).map(([pin, ref]) => between(ref, BYPASS, rail, GND, `at pin ${pin} of U1`)),
  ];
}

function portParts({ buffer, header, capacitors, signals }: Port): Component[] {
  const bufferNets = {
    ...onNet(GND, `GND 1DIR 2DIR ~{1OE} ~{2OE} ${portPins('B', SPARE_CHANNELS).join(' ')}`),
    VCC: '+3V3',
    ...Object.fromEntries(signals.map(({ input, line }) => [input, line.net])),
    ...Object.fromEntries(signals.map(({ output, name }) => [output, `BUF_${name}`])),
  };
  const headerNets = {
    ...Object.fromEntries(RIBBON_HEADER.pins.map(({ name }) => [name, GND])),
    ...Object.fromEntries(signals.map(({ headerPin, name }) => [headerPin, `OUT_${name}`])),
  };
  return [
    { ref: buffer, part: BUFFER, nets: bufferNets, purpose: "keeps the user's cable off the transmitter's bus" },
    { ref: header, part: RIBBON_HEADER, nets: headerNets, purpose: "the bus, for the user's device" },
    ...capacitors.map((ref) => between(ref, BYPASS, '+3V3', GND, `at a VCC pin of ${buffer}`)),
    ...signals.map(({ resistor, name }) =>
      between(resistor, RESISTORS['75'], `BUF_${name}`, `OUT_${name}`, 'matches a ribbon cable, and limits a short'),
    ),
  ];
}

export const COMPONENTS: Component[] = [
  ...controller(),
  ...transmitter(),
  ...socket(),
  ...regulator('U8', REGULATOR_1V8, '+1V8', 'C51', 'C52'),
  ...regulator('U9', REGULATOR_3V3, '+3V3', 'C53', 'C54'),
  between('R50', RESISTORS['2k'], '+3V3', 'LED', 'sets the current of D1'),
  between('D1', LED, GND, 'LED', 'shows that the board has power'),
  ...FILTERS.flatMap(filterParts),
  ...PORTS.flatMap(portParts),
  ...Object.entries(TEST_POINTS).map(([net, ref]) => ({
    ref,
    part: TEST_PAD,
    nets: { 1: net },
    purpose: 'test point',
  })),
  ...['TP14', 'TP15'].map((ref) => ({ ref, part: TEST_HOLE, nets: { 1: GND }, purpose: "for a probe's ground" })),
  ...[1, 2, 3, 4].map((index) => ({ ref: `H${index}`, part: MOUNTING_HOLE, nets: {}, purpose: 'mounting hole' })),
  ...[1, 2, 3].map((index) => ({
    ref: `FID${index}`,
    part: FIDUCIAL,
    nets: {},
    purpose: 'aligns the placement machine',
  })),
];
