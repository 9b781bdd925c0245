// Parts that every board uses. Prices are JLCPCB's of August 2026, but for the connectors', which are estimates.

import { type Component, numberedPins, type Part, type Purchase, pinsInOrder } from './circuit.ts';

function plain(value: string, symbol: string, footprint: string, pinCount: number, ...buy: Purchase[]): Part {
  return { value, symbol, footprint, pins: numberedPins(pinCount), buy, sources: [] };
}

function resistor(value: string, partNumber: string, lcsc?: string, maker = 'Uniroyal'): Part {
  const purchase = { description: `Resistor, ${value}, 1%, 0402`, maker, partNumber, lcsc, dollars: 0.004 };
  return plain(value, 'Device:R', 'Resistor_SMD:R_0402_1005Metric', 2, purchase);
}

export const RESISTORS = {
  '1': resistor('1R', '0402WGF100KTCE', 'C25086'),
  '49.9': resistor('49R9', '0402WGF499JTCE', 'C25120'),
  '75': resistor('75R', '0402WGF750JTCE', 'C25133'),
  '887': resistor('887R', 'RC0402FR-07887RL', undefined, 'Yageo'),
  '2k': resistor('2k', '0402WGF2001TCE', 'C4109'),
  '10k': resistor('10k', '0402WGF1002TCE', 'C25744'),
  '200k': resistor('200k', '0402WGF2003TCE', 'C25764'),
};

export const BYPASS = plain('100n', 'Device:C', 'Capacitor_SMD:C_0402_1005Metric', 2, {
  description: 'Capacitor, 100 nF, X7R, 16 V, 0402',
  maker: 'Samsung',
  partNumber: 'CL05B104KO5NNNC',
  lcsc: 'C1525',
  dollars: 0.005,
});

export const RESERVOIR = plain('10u', 'Device:C', 'Capacitor_SMD:C_0805_2012Metric', 2, {
  description: 'Capacitor, 10 uF, X5R, 25 V, 0805',
  maker: 'Samsung',
  partNumber: 'CL21A106KAYNNNE',
  lcsc: 'C15850',
  dollars: 0.023,
});

export const CHOKE = plain('10uH', 'Device:L', 'Inductor_SMD:L_Sunlord_SWPA4030S', 2, {
  description: 'Inductor, 10 uH, shielded, 4 x 4 mm; a substitute must be under 0.25 ohm',
  maker: 'Sunlord',
  partNumber: 'SWPA4030S100MT',
  lcsc: 'C38117',
  dollars: 0.07,
});

export const LED: Part = {
  ...plain('red', 'Device:LED', 'LED_SMD:LED_0603_1608Metric', 2, {
    description: 'LED, red, 0603',
    maker: 'Kento',
    partNumber: 'KT-0603R',
    lcsc: 'C2286',
    dollars: 0.009,
  }),
  pins: pinsInOrder('K A'),
};

export const RIBBON_HEADER = plain(
  '2x13',
  'Connector_Generic:Conn_02x13_Odd_Even',
  'Connector_IDC:IDC-Header_2x13_P2.54mm_Vertical',
  26,
  { description: 'Boxed header, 2 x 13, 2.54 mm', maker: 'Wurth', partNumber: '61202621621', dollars: 0.9 },
);

export const THREE_PIN_HEADER = plain(
  '1x3',
  'Connector_Generic:Conn_01x03',
  'Connector_PinHeader_2.54mm:PinHeader_1x03_P2.54mm_Vertical',
  3,
  { description: 'Pin header, 1 x 3, 2.54 mm', maker: 'Wurth', partNumber: '61300311121', dollars: 0.15 },
);

export const TEST_PAD = plain('pad', 'Connector:TestPoint', 'TestPoint:TestPoint_Pad_D1.5mm', 1);
/** Takes a loop of wire, for a probe's ground clip. */
export const TEST_HOLE = plain('hole', 'Connector:TestPoint', 'TestPoint:TestPoint_THTPad_D2.0mm_Drill1.0mm', 1);
export const MOUNTING_HOLE = plain('M3', 'Mechanical:MountingHole', 'MountingHole:MountingHole_3.2mm_M3', 0);
export const FIDUCIAL = plain('fiducial', 'Mechanical:Fiducial', 'Fiducial:Fiducial_1mm_Mask2mm', 0);

/** A two-pin part from one net, on pin 1, to another. */
export function between(ref: string, part: Part, from: string, to: string, purpose: string): Component {
  return { ref, part, nets: { [part.pins[0].name]: from, [part.pins[1].name]: to }, purpose };
}
