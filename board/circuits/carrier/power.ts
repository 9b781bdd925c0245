// The supplies. One 12 V input makes the negative rail and feeds the Pico 2, whose 3.3 V feeds the translators' inputs.

import { numberedPins, pinsInOrder } from './pinout.ts';
import { atMost, between, exactly } from './sources.ts';
import type { Part } from './types.ts';

export const GND = 'GND';
export const VEE = '-3V3';
export const VCC = '+3V3';

/** The lowest and highest voltage of each supply net. */
export const RAILS: Record<string, { min: number; max: number }> = {
  [GND]: { min: 0, max: 0 },
  [VEE]: { min: -3.465, max: -3.135 },
  [VCC]: { min: 3.135, max: 3.465 },
  '+5V': { min: 4.75, max: 5.25 },
  VSYS: { min: 4.2, max: 5.25 },
  VIN: { min: 10.2, max: 13.2 },
};

/** Isolated, so its positive output can be grounded. */
export const NEGATIVE_CONVERTER: Part = {
  name: 'TEN 20-2410WIN',
  maker: 'Traco',
  description: 'Isolated DC/DC converter, 3.3 V; that it runs with ON/OFF open is unconfirmed',
  prefix: 'PS',
  footprint: 'Converter_DCDC:Converter_DCDC_TRACO_TEN20-xxxx_THT',
  pins: pinsInOrder('VIN+ VIN- VOUT+ TRIM VOUT- ON/OFF', { supply: /VIN|VOUT\+/, 'supply-out': /VOUT-/, open: /./ }),
  pinout: 'kicad',
  needs: {
    'VIN+': between('input', 9, 36, 'V', 'kicad'),
    'VIN-': exactly('VIN-', 0, 'V', 'requirement'),
    'VOUT+': exactly('VOUT+', 0, 'V', 'requirement'),
    'VOUT-': between('output', -3.465, -3.135, 'V', 'requirement'),
  },
  draws: { 'VIN+': atMost('input current at full load', 2.2, 'A', 'unconfirmed') },
  delivers: { 'VOUT-': atMost('output current', 5.5, 'A', 'kicad') },
};

export const PICO_CONVERTER: Part = {
  name: 'OKI-78SR-5/1.5-W36-C',
  maker: 'Murata',
  description: 'Step-down converter, 5 V',
  prefix: 'PS',
  footprint: 'Converter_DCDC:Converter_DCDC_Murata_OKI-78SR_Vertical',
  pins: pinsInOrder('IN GND OUT', { 'supply-out': /OUT/, supply: /./ }),
  pinout: 'kicad',
  needs: {
    IN: between('input', 7, 36, 'V', 'kicad'),
    GND: exactly('GND', 0, 'V', 'requirement'),
    OUT: between('output', 4.75, 5.25, 'V', 'requirement'),
  },
  draws: { IN: atMost('input current', 0.2, 'A', 'unconfirmed') },
  delivers: { OUT: atMost('output current', 1.5, 'A', 'kicad') },
};

export const DIODE: Part = {
  name: 'B340',
  description: 'Schottky diode, 40 V',
  prefix: 'D',
  footprint: 'Diode_SMD:D_SMC',
  pins: pinsInOrder('K A', {}),
  pinout: 'kicad',
  delivers: { K: atMost('forward current', 3, 'A', 'kicad') },
};

export const FUSE: Part = {
  name: 'Fuse 3 A',
  description: 'Slow fuse, 1206',
  prefix: 'F',
  footprint: 'Fuse:Fuse_1206_3216Metric',
  pins: numberedPins(2),
  pinout: 'requirement',
};

export const POWER_INLET: Part = {
  name: 'Terminal block, 2 ways',
  description: 'Screw terminals, 5.08 mm',
  prefix: 'J',
  footprint: 'TerminalBlock_Phoenix:TerminalBlock_Phoenix_MKDS-1,5-2-5.08_1x02_P5.08mm_Horizontal',
  pins: numberedPins(2),
  pinout: 'requirement',
};
