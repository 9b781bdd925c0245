// The Pico 2, and the oscillator that replaces its crystal.

import { pinsInOrder } from './pinout.ts';
import { atMost, between, exactly, within } from './sources.ts';
import type { Part } from './types.ts';

export const GPIO_PAD = {
  // The datasheet gives this for the flash interface on Bank 0. It gives no figure for PIO.
  skew: atMost('skew between GPIO pins (given for the flash interface)', 1.725e-9, 's', 'rp2350'),
  pulseError: atMost('rise delay less fall delay, pad and translator together', 0.4e-9, 's', 'unconfirmed'),
  edge: exactly('pad edge time, 0 to 100%', 1e-9, 's', 'unconfirmed'),
  resistance: exactly('pad output resistance', 40, 'Ω', 'unconfirmed'),
  capacitance: exactly('pad and header capacitance', 5e-12, 'F', 'unconfirmed'),
};

export const STOCK_CRYSTAL = [
  within('stock crystal at 25 °C', 30, 'ppm', 'rp2350'),
  within('stock crystal over temperature', 30, 'ppm', 'rp2350'),
  within('stock crystal ageing, first year', 5, 'ppm', 'rp2350'),
];

const OSCILLATOR_ERRORS = [
  within('at 25 °C, after soldering', 2, 'ppm', 'requirement'),
  within('from 0 to 70 °C', 2.5, 'ppm', 'requirement'),
  within('with supply and load', 0.5, 'ppm', 'requirement'),
  within('ageing over four years', 4, 'ppm', 'requirement'),
];

export function gpioPin(gpio: number): string {
  return `GP${gpio}`;
}

export function gpioNumber(pin: string): number {
  return Number(pin.replace('GP', ''));
}

export const PICO: Part = {
  name: 'Pico 2',
  maker: 'Raspberry Pi',
  description: 'RP2350 module, with its crystal removed',
  prefix: 'A',
  footprint: 'Module:RaspberryPi_Pico_Common_THT',
  pins: pinsInOrder(
    `GP0 GP1 GND GP2 GP3 GP4 GP5 GND GP6 GP7 GP8 GP9 GND GP10 GP11 GP12 GP13 GND GP14 GP15
     GP16 GP17 GND GP18 GP19 GP20 GP21 GND GP22 RUN GP26 GP27 GND GP28 ADC_VREF 3V3 3V3_EN GND VSYS VBUS`,
    { gpio: /^GP/, supply: /^(GND|VSYS)$/, 'supply-out': /^3V3$/, open: /./ },
  ),
  pinout: 'kicad-pico',
  needs: {
    GND: exactly('GND', 0, 'V', 'requirement'),
    VSYS: between('VSYS', 1.8, 5.5, 'V', 'unconfirmed'),
    '3V3': between('3V3', 3.135, 3.465, 'V', 'unconfirmed'),
  },
  draws: { VSYS: atMost('VSYS current, with the load on 3V3', 0.3, 'A', 'unconfirmed') },
  delivers: { '3V3': atMost('load on 3V3', 0.3, 'A', 'unconfirmed') },
  ratings: [...Object.values(GPIO_PAD), ...STOCK_CRYSTAL],
};

export const OSCILLATOR: Part = {
  name: 'FT5HN 12.000 MHz',
  maker: 'Fox',
  description: '12 MHz TCXO, 3.3 V CMOS output; that this series has a model that meets the ratings is unconfirmed',
  prefix: 'X',
  footprint: 'Oscillator:Oscillator_SMD_Fox_FT5H_5.0x3.2mm',
  pins: pinsInOrder('GND GND OUT VDD', { 'cmos-out': /OUT/, supply: /./ }),
  pinout: 'kicad',
  needs: { GND: exactly('GND', 0, 'V', 'requirement'), VDD: between('VDD', 3.135, 3.465, 'V', 'requirement') },
  draws: { VDD: atMost('supply current', 10e-3, 'A', 'requirement') },
  ratings: OSCILLATOR_ERRORS,
};
