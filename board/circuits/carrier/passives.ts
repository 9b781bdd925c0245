import { numberedPins } from './pinout.ts';
import { atMost } from './sources.ts';
import type { Part } from './types.ts';

function plain(prefix: string, name: string, description: string, footprint: string, pinCount: number): Part {
  return { prefix, name, description, footprint, pins: numberedPins(pinCount), pinout: 'requirement' };
}

export const RESISTOR_POWER = atMost('dissipation', 0.125, 'W', 'requirement');

export const RESISTOR: Part = {
  ...plain('R', 'Resistor', 'Resistor, 1%, 0805', 'Resistor_SMD:R_0805_2012Metric', 2),
  ratings: [RESISTOR_POWER],
};
export const EDGE_CAPACITOR = plain('C', 'Capacitor', 'Capacitor, C0G, 5%, 0603', 'Capacitor_SMD:C_0603_1608Metric', 2);
export const DECOUPLER = plain('C', 'Capacitor', 'Capacitor, X7R, 16 V, 0603', 'Capacitor_SMD:C_0603_1608Metric', 2);
export const RESERVOIR = plain('C', 'Capacitor', 'Capacitor, X7R, 25 V, 1210', 'Capacitor_SMD:C_1210_3225Metric', 2);

export const D_CONNECTOR: Part = {
  ...plain(
    'J',
    'D-sub 25, socket',
    '25-pin D connector, right angle; ground its shell',
    'Connector_Dsub:DSUB-25_Socket_Horizontal_P2.77x2.84mm_EdgePinOffset7.70mm_Housed_MountingHolesOffset9.12mm',
    25,
  ),
  pinout: 'gost',
};

export const RIBBON_HEADER = plain(
  'J',
  'Header 2x13',
  'Boxed header, 2.54 mm',
  'Connector_IDC:IDC-Header_2x13_P2.54mm_Vertical',
  26,
);

export function pinHeader(ways: number): Part {
  const footprint = `Connector_PinHeader_2.54mm:PinHeader_1x0${ways}_P2.54mm_Vertical`;
  return plain('J', `Header 1x${ways}`, 'Pin header, 2.54 mm', footprint, ways);
}
