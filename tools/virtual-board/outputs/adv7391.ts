// The ADV7391 composite encoder, as far as its set-up goes: datasheet Rev. J, Tables 16 to 19, 27 to 30, 35, 37 and 41.
// It says which standard would leave DAC 1, and makes no waveform.
import { BOARD_PINS, PINS } from '../../../board/chip/pins.ts';
import type { Header } from '../header.ts';
import { I2cBus, type I2cChip, type RegisterMap } from './i2c.ts';

/** With ALSB high. */
const ADDRESS = 0x2b;
const CLOCK_HZ = 27e6;
/** P0 to P7 take the top eight bits of the bus. */
const FIRST_GPIO = PINS.data + 2;
const RESET_VALUES = { 0: 0x12, 2: 0x20, 128: 0x10, 130: 0x0b, 131: 0x04, 134: 0x02, 138: 0x08 };
const SUBCARRIER = 0x8c;
const RESET_SUBCARRIER = 0x21f07c1f;
/** By register 80's low bits; the subcarriers are BT.470's. */
const STANDARDS = [
  { name: 'NTSC', lines: 525, lineClocks: 1716, subcarrierHz: 315e6 / 88, hasPedestal: true },
  { name: 'PAL', lines: 625, lineClocks: 1728, subcarrierHz: 4433618.75, hasPedestal: false },
  { name: 'PAL M', lines: 525, lineClocks: 1716, subcarrierHz: 3575611.49, hasPedestal: true },
  { name: 'PAL N', lines: 625, lineClocks: 1728, subcarrierHz: 3582056.25, hasPedestal: false },
];

export interface Composite {
  standard: string;
  subcarrierHz: number;
  registers: number[];
  /** Why DAC 1 would not carry the bus's picture in that standard. */
  problems: string[];
}

export class EncoderBoard implements I2cChip {
  readonly i2c: I2cBus;
  private readonly bytes = Buffer.alloc(256);
  private subcarrier = 0;
  private recent = 0;
  private field = 0;
  private counted = { lines: 0, clocks: 0 };
  private measured = { lines: 0, lineClocks: 0 };
  private readonly map: RegisterMap = {
    read: (register) => this.bytes[register],
    write: (register, value) => {
      this.bytes[register] = value;
      if (register === 0x17 && value & 2) this.reset();
      // The frequency changes when its last byte is written.
      if (register === SUBCARRIER + 3) this.subcarrier = this.bytes.readUInt32LE(SUBCARRIER);
    },
  };

  constructor(private readonly header: Header) {
    this.i2c = new I2cBus(header, BOARD_PINS.adv7391, this);
    this.reset();
    header.onLatch((levels) => this.latch(levels));
    header.onPowerOn = () => {
      this.i2c.reset();
      this.reset();
    };
  }

  mapAt(address: number): RegisterMap | undefined {
    return address === ADDRESS ? this.map : undefined;
  }

  /** What a pulse on /RESET does. */
  reset(): void {
    this.bytes.fill(0);
    for (const [register, value] of Object.entries(RESET_VALUES)) this.bytes[+register] = value;
    this.subcarrier = RESET_SUBCARRIER;
    this.bytes.writeUInt32LE(RESET_SUBCARRIER, SUBCARRIER);
  }

  /** Counts the clocks between EAVs, and the lines between falls of F. */
  private latch(batch: Uint32Array): void {
    const { counted, measured } = this;
    for (const levels of batch) {
      const byte = (levels >> FIRST_GPIO) & 0xff;
      counted.clocks++;
      if (this.recent === 0xff0000 && byte & 0x10) {
        [measured.lineClocks, counted.clocks] = [counted.clocks, 0];
        counted.lines++;
        if (this.field && !(byte & 0x40)) [measured.lines, counted.lines] = [counted.lines, 0];
        this.field = byte & 0x40;
      }
      this.recent = ((this.recent << 8) | byte) & 0xffffff;
    }
  }

  get output(): Composite {
    const { bytes, measured } = this;
    const standard = STANDARDS[bytes[0x80] & 3];
    const subcarrierHz = (this.subcarrier * CLOCK_HZ) / 2 ** 32;
    const checks: [boolean, string][] = [
      [(bytes[0x00] & 0x11) !== 0x10, 'DAC 1 is off'],
      [(bytes[0x01] & 0x70) !== 0 || (bytes[0x8a] & 7) !== 0, 'it is not set for SD with EAV and SAV'],
      [(bytes[0x82] & 0x12) !== 0x02, 'DAC 1 is not set for composite video from 720 samples'],
      [!(bytes[0x82] & 0x40) || (bytes[0x84] & 0x70) !== 0, 'the picture, its colour or its burst is off'],
      [!!(bytes[0x82] & 0x08) !== standard.hasPedestal, `the pedestal is wrong for ${standard.name}`],
      [Math.abs(subcarrierHz - standard.subcarrierHz) > 1, `the subcarrier is not that of ${standard.name}`],
      [Math.abs(this.header.clockHz / CLOCK_HZ - 1) > 1e-4, 'its clock is not 27 MHz'],
      [
        measured.lines !== standard.lines || measured.lineClocks !== standard.lineClocks,
        `it finds ${measured.lines} lines of ${measured.lineClocks} clocks, which is not ${standard.name}`,
      ],
    ];
    const problems = checks.filter(([fails]) => fails).map(([, text]) => `the ADV7391: ${text}`);
    return { standard: standard.name, subcarrierHz, registers: [...bytes], problems };
  }
}
