// The HDMI board's chips and connectors, with the page on which each fact about them was read.

import { citing, type Part, pinsInOrder } from '../routed/circuit.ts';

const datasheet = citing('ADV7513 data sheet, Rev. B');
const guide = citing("ADV7513 Hardware User's Guide, Rev. 0");
const clamp = citing('TPD4E05U06 data sheet, SLVSBO7L');
const limiter = citing('TPS2553 data sheet, SLVS841F');
const regulator = citing('TLV1117LV data sheet, SBVS160C');
const buffer = citing('SN74LVC16245A data sheet, SCES062Q');

/** Empty rows of a symbol. */
function gap(rows: number): string {
  return ' .'.repeat(rows);
}

export const ADV7513: Part = {
  value: 'ADV7513',
  pins: pinsInOrder(
    `DVDD VSYNC SPDIF MCLK I2S0 I2S1 I2S2 I2S3 SCLK LRCLK DVDD PVDD BGVDD R_EXT AVDD HPD
     TXC- TXC+ AVDD TX0- TX0+ PD TX1- TX1+ AVDD TX2- TX2+ INT DVDD_3V CEC DVDD CEC_CLK
     DDCSCL DDCSDA SCL SDA D23 D22 D21 D20 D19 D18 D17 D16 D15 D14 D13 D12
     D11 D10 DVDD D9 CLK D8 D7 D6 D5 D4 D3 D2 D1 D0 DE HSYNC EPAD`,
    {
      power_in: /VDD|EPAD/,
      output: /^TX/,
      open_collector: /INT/,
      bidirectional: /SDA|DDCSCL/,
      passive: /R_EXT|^CEC$/,
      input: /./,
    },
  ),
  symbol: {
    width: 14,
    left: `D2 D3 D8 D9 D10 D11 D12 D13 D14 D15 . D6 D7 D16 D17 D18 D19 D20 D21 D22 D23 . CLK SPDIF ${gap(8)} SCL SDA
           ${gap(3)} D0 D1 D4 D5 DE HSYNC VSYNC MCLK I2S0 I2S1 I2S2 I2S3 SCLK LRCLK CEC CEC_CLK EPAD ${gap(6)} DVDD`,
    right: `TX2+ TX2- . . TX1+ TX1- ${gap(7)} TX0+ TX0- . . TXC+ TXC- ${gap(9)} DDCSCL DDCSDA ${gap(3)} HPD
            ${gap(8)} INT ${gap(2)} R_EXT ${gap(3)} PD ${gap(4)} AVDD ${gap(3)} PVDD BGVDD ${gap(3)} DVDD_3V`,
  },
  // The same lead pattern as the LQFP, with a centre pad of the largest size that the data sheet allows.
  footprint: 'Package_QFP:TQFP-64-1EP_10x10mm_P0.5mm_EP5.305x5.305mm',
  buy: [
    {
      description: 'HDMI transmitter, LQFP-64 with exposed pad',
      maker: 'Analog Devices',
      partNumber: 'ADV7513BSWZ',
      lcsc: 'C408901',
      dollars: 26.55,
    },
  ],
  sources: [
    datasheet(
      '6, 7',
      "Pin-out. The exposed pad is the only ground. The guide's table has HPD on 30; its figure agrees with 16",
    ),
    datasheet('9', '10 mm body, 12 mm over the leads, 0.5 mm pitch; exposed pad 5.1 to 5.3 mm'),
    datasheet('3', 'Supplies 1.71 to 1.90 V and 3.15 to 3.45 V; inputs low to 0.7 V, high from 1.35 V, 1.5 pF'),
    datasheet('3', 'Set-up 1.8 ns and hold 1.3 ns; HPD, DDC and I2C take 5.5 V'),
    guide('20, 32', 'Unused inputs, CEC and CEC_CLK go to ground'),
    guide('22, 23', 'The inputs of style 1, for the 20-bit bus and for the multiplex'),
    guide('30, 37', '10 kΩ from HPD to ground. PD to ground through 2 kΩ gives address 0x72, which is 0x39 in 7 bits'),
    guide('31, 43', 'Pairs of 100 Ω, with clamps under 0.6 pF. DDC has 1.5 to 2 kΩ to HDMI +5 V'),
    guide('17, 43', '2 kΩ pull-ups on INT, SCL and SDA; 50 Ω in series with the audio input'),
    guide(
      '39 to 42',
      'Its own 1.8 V regulator; four supplies, each through 10 µH and 10 µF; 100 nF at each pin; 326 mW',
    ),
    guide('44', '887 Ω, 1%, from R_EXT to ground by a short track'),
  ],
};

export const CLAMP: Part = {
  value: 'TPD4E05U06',
  // The data sheet names pins 6, 7, 9 and 10 NC. Each takes the track that runs through the pin opposite.
  pins: pinsInOrder('D1+ D1- GND D2+ D2- NC6 NC7 GND NC9 NC10', { power_in: /GND/ }),
  symbol: { width: 7, left: 'D1+ D1- . . D2+ D2- . GND', right: 'NC10 NC9 . . NC7 NC6' },
  footprint: 'Package_SON:USON-10_2.5x1.0mm_P0.5mm',
  buy: [
    {
      description: 'ESD clamp, four lines, USON-10',
      maker: 'Texas Instruments',
      partNumber: 'TPD4E05U06DQAR',
      lcsc: 'C138714',
      dollars: 0.09,
    },
  ],
  sources: [
    clamp('4, 5', 'Pin-out; pins 6, 7, 9 and 10 are for routing straight through'),
    clamp('6, 7', 'Lines of 0 to 5.5 V; 0.5 pF; 12 kV by contact (IEC 61000-4-2)'),
  ],
};

export const CURRENT_LIMITER: Part = {
  value: 'TPS2553',
  pins: pinsInOrder('IN GND EN ~{FAULT} ILIM OUT', {
    power_in: /^IN|GND/,
    power_out: /OUT/,
    input: /EN/,
    open_collector: /FAULT/,
  }),
  symbol: { width: 8, left: 'IN EN . . GND', right: 'OUT . ~{FAULT} . ILIM' },
  footprint: 'Package_TO_SOT_SMD:SOT-23-6',
  buy: [
    {
      description: 'Current-limited switch, SOT-23-6',
      maker: 'Texas Instruments',
      partNumber: 'TPS2553DBVR',
      lcsc: 'C55266',
      dollars: 0.33,
    },
  ],
  sources: [
    limiter('5', 'Pin-out; EN is active high; 100 nF at IN'),
    limiter('7, 14', 'At most 0.135 Ω; it opens when OUT is driven above IN, and leaks 1 µA back when unpowered'),
    limiter('15', 'By equation 1, 200 kΩ on ILIM limits at 116 to 158 mA'),
  ],
};

function linearRegulator(volts: string, lcsc?: string): Part {
  const value = `TLV1117LV${volts.replace('.', '')}`;
  const description = `Regulator, ${volts} V, SOT-223; a plain 1117 may oscillate here`;
  return {
    value,
    pins: pinsInOrder('GND OUT IN', { power_out: /OUT/, power_in: /./ }),
    symbol: { width: 7, left: 'IN . . GND', right: 'OUT' },
    footprint: 'Package_TO_SOT_SMD:SOT-223-3_TabPin2',
    buy: [{ description, maker: 'Texas Instruments', partNumber: `${value}DCYR`, lcsc, dollars: 0.35 }],
    sources: [
      regulator('3', 'Pin-out; the tab is OUT'),
      regulator('4, 5', 'Input 2 to 5.5 V; 1.8 V within 2%, 3.3 V within 1.5%; 35 mV less at 1 A; 62.9 °C/W'),
      regulator('13', 'Stable with ceramic capacitors of 1 µF or more'),
    ],
  };
}

export const REGULATOR_1V8 = linearRegulator('1.8');
export const REGULATOR_3V3 = linearRegulator('3.3', 'C15578');

/** The buffer's channels that carry the clock, then bits 9 to 0. The others leave room for a capacitor at each VCC pin. */
export const BUFFER_CHANNELS = '1x1 1x3 1x6 1x7 1x8 2x1 2x2 2x3 2x6 2x7 2x8'.split(' ');
export const SPARE_CHANNELS = '1x2 1x4 1x5 2x4 2x5'.split(' ');

/** The pins of one port, A or B, for the given channels. */
export function portPins(port: 'A' | 'B', channels: string[]): string[] {
  return channels.map((channel) => channel.replace('x', port));
}

export const BUFFER: Part = {
  value: 'SN74LVC16245A',
  pins: pinsInOrder(
    `1DIR 1B1 1B2 GND 1B3 1B4 VCC 1B5 1B6 GND 1B7 1B8 2B1 2B2 GND 2B3 2B4 VCC 2B5 2B6 GND 2B7 2B8 2DIR
     ~{2OE} 2A8 2A7 GND 2A6 2A5 VCC 2A4 2A3 GND 2A2 2A1 1A8 1A7 GND 1A6 1A5 VCC 1A4 1A3 GND 1A2 1A1 ~{1OE}`,
    // With DIR low, as here, B is the input.
    { power_in: /GND|VCC/, output: /A\d/, input: /./ },
  ),
  symbol: {
    width: 8,
    left: `${portPins('B', BUFFER_CHANNELS).join(' ')} . . ${portPins('B', SPARE_CHANNELS).join(' ')}
           1DIR 2DIR ~{1OE} ~{2OE} ${gap(6)} VCC`,
    right: `${portPins('A', BUFFER_CHANNELS).join(' ')} . . ${portPins('A', SPARE_CHANNELS).join(' ')} ${gap(6)} GND`,
  },
  footprint: 'Package_SO:TSSOP-48_6.1x12.5mm_P0.5mm',
  buy: [
    {
      description: 'Bus transceiver, 16 bits, TSSOP-48',
      maker: 'Texas Instruments',
      partNumber: 'SN74LVC16245ADGGR',
      lcsc: 'C7824',
      dollars: 1.57,
    },
  ],
  sources: [
    buffer('3, 4, 11', 'Pin-out; with OE and DIR low, B drives A'),
    buffer('6, 7', 'Outputs take 50 mA at most; inputs are low to 0.8 V and high from 2 V, and none may float'),
    buffer('8, 9', '7.5 pF an input; 1 to 4 ns of delay, within 1 ns in one package; 38 pF a channel for power'),
    buffer('13', 'A capacitor at each VCC pin'),
  ],
};

export const HDMI_SOCKET: Part = {
  value: 'HDMI type A',
  pins: [
    ...pinsInOrder(
      'D2+ D2_SHIELD D2- D1+ D1_SHIELD D1- D0+ D0_SHIELD D0- CK+ CK_SHIELD CK- CEC UTILITY SCL SDA GND +5V HPD',
    ),
    { number: 'SH', name: 'SHELL', kind: 'passive' },
  ],
  symbol: {
    width: 9,
    left: `D2+ D2- . . D1+ D1- ${gap(7)} D0+ D0- . . CK+ CK- ${gap(9)} SCL SDA . . +5V HPD`,
    right: `${gap(7)} D2_SHIELD D1_SHIELD D0_SHIELD CK_SHIELD GND SHELL ${gap(10)} CEC UTILITY`,
  },
  footprint: 'Connector_Video:HDMI_A_Amphenol_10029449-x01xLF_Horizontal',
  buy: [
    {
      description: 'HDMI socket, type A, right angle',
      maker: 'Amphenol',
      partNumber: '10029449-111RLF',
      lcsc: 'C427307',
      dollars: 0.51,
    },
  ],
  sources: [
    { fact: 'Pin-out. The HDMI specification was not read', document: "KiCad's symbol Connector:HDMI_A" },
    {
      fact: "The footprint agrees within 0.1 mm with both. The maker's drawing was not read",
      document: 'Two built boards with this part: github.com/emard/ulx3s and github.com/jbilander/BeamBender',
    },
  ],
};

export const PICO_2: Part = {
  value: 'Pico 2',
  pins: pinsInOrder(
    `GP0 GP1 GND GP2 GP3 GP4 GP5 GND GP6 GP7 GP8 GP9 GND GP10 GP11 GP12 GP13 GND GP14 GP15
     GP16 GP17 GND GP18 GP19 GP20 GP21 GND GP22 RUN GP26 GP27 AGND GP28 ADC_VREF 3V3 3V3_EN GND VSYS VBUS`,
    { bidirectional: /^GP/, power_out: /^(3V3|VBUS)$/, power_in: /GND/ },
  ),
  symbol: {
    width: 10,
    left: `GP0 GP1 ${gap(8)} VBUS VSYS . . 3V3 3V3_EN ADC_VREF RUN ${gap(8)} GND AGND`,
    right: `GP2 GP3 GP4 GP5 GP6 GP7 GP8 GP9 GP10 GP11 . GP12 GP13 GP14 GP15 GP16 GP17 GP18 GP19 GP20 GP21 . GP26 GP22
            ${gap(8)} GP27 GP28`,
  },
  footprint: 'Module:RaspberryPi_Pico_Common_THT',
  raised: true,
  buy: [
    { description: 'Pico 2 with headers; it plugs in', maker: 'Raspberry Pi', partNumber: 'SC1632', dollars: 6 },
    ...Array.from({ length: 2 }, () => ({
      description: 'Socket strip for the Pico 2, 1 x 20, 2.54 mm',
      maker: 'Wurth',
      partNumber: '61302011821',
      dollars: 1,
    })),
  ],
  sources: [
    {
      fact: "Pin-out and footprint. The Pico 2's data sheet was not read",
      document: "KiCad's symbol MCU_Module:RaspberryPi_Pico",
    },
  ],
};
