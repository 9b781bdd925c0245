// The ADV7513's main register map: programming guide, section 5 and Tables 14 and 74.

/** Runs of reset values, by their first register. The rest are 0. */
const RESET_RUNS: Record<number, string> = {
  0: '13',
  10: '01 0e bc 18 01 13 25 37',
  24: '46 62 04 a8 00 00 1c 84 1c bf 04 a8 1e 70 02 1e 00 00 04 a8 08 12 1b ac',
  59: '80',
  65: '50 90 7e 79 70',
  73: 'a8 80',
  82: '02 0d',
  112: '01 0a',
  148: 'c0',
  152: '0b 02 00 18 5a 60',
  162: '80 80 08 04',
  171: '40 00 00 40 14',
  186: '10',
  201: '03',
  206: '01 04 30 ff 80 80 80',
  222: '10 00 80 78 00 00 60',
  245: '75 11',
  249: '7c',
};

const RESET_VALUES = new Uint8Array(256);
for (const [first, run] of Object.entries(RESET_RUNS))
  RESET_VALUES.set(Buffer.from(run.replaceAll(' ', ''), 'hex'), +first);

type Ranges = [first: number, last: number][];

const READ_ONLY: Ranges = [
  [0x00, 0x00],
  [0x04, 0x06],
  [0x3d, 0x3f],
  [0x42, 0x42],
  [0x9e, 0x9e],
  [0xb0, 0xb8],
  [0xbc, 0xc3],
  [0xc8, 0xc8],
  [0xca, 0xcc],
  [0xf5, 0xf7],
];
const RESET_BY_POWER_DOWN: Ranges = [
  [0x94, 0x97],
  [0xaf, 0xcc],
];
const RESET_BY_HOT_PLUG: Ranges = [[0x00, 0x93], ...RESET_BY_POWER_DOWN];
/** The flags for hot plug and monitor sense outlast every reset. */
const LASTING_FLAGS = 0xc0;

/** Table 14: a register, the bits that must be set after power-up, and their value. */
const MUST_BE_SET = [
  [0x98, 0xff, 0x03],
  [0x9a, 0xfe, 0xe0],
  [0x9c, 0xff, 0x30],
  [0x9d, 0x03, 0x01],
  [0xa2, 0xff, 0xa4],
  [0xa3, 0xff, 0xa4],
  [0xe0, 0xff, 0xd0],
  [0xf9, 0xff, 0x00],
];
/** The bits marked "must be set to default value" in registers that have other uses. */
const MUST_BE_LEFT: Record<number, number> = {
  11: 0x1e,
  22: 0x40,
  23: 0x98,
  59: 0x81,
  65: 0x3d,
  68: 0x86,
  72: 0xa0,
  148: 0x09,
  157: 0xf0,
  161: 0x80,
  175: 0x6d,
  186: 0x08,
  208: 0x01,
  213: 0xf0,
  214: 0x2e,
  220: 0x1f,
  250: 0x03,
};

function isIn(ranges: Ranges, register: number): boolean {
  return ranges.some(([first, last]) => register >= first && register <= last);
}

export class Registers {
  readonly bytes = RESET_VALUES.slice();

  /** Bits `high` to `low` of a register, which the guide writes as 0x16[5:4]. */
  bits(register: number, high: number, low = high): number {
    return (this.bytes[register] >> low) & ((2 << (high - low)) - 1);
  }

  /** A number that starts at bit `high` of a register, and runs on through the next ones. */
  field(register: number, high: number, width: number): number {
    return (Buffer.from(this.bytes.buffer).readUInt32BE(register) >>> (25 + high - width)) & ((1 << width) - 1);
  }

  private isHeldInReset(register: number, hotPlug: boolean): boolean {
    return hotPlug
      ? this.bits(0x41, 6) === 1 && isIn(RESET_BY_POWER_DOWN, register)
      : isIn(RESET_BY_HOT_PLUG, register);
  }

  /** Resets what is held in reset, given the level of hot plug. */
  applyResets(hotPlug: boolean): void {
    const flags = this.bytes[0x96] & LASTING_FLAGS;
    for (const [register, value] of RESET_VALUES.entries())
      if (this.isHeldInReset(register, hotPlug)) this.bytes[register] = value;
    this.bytes[0x96] |= flags;
  }

  write(register: number, value: number, hotPlug: boolean): void {
    // An interrupt flag is cleared by writing 1 to it.
    if (register === 0x96 || register === 0x97) this.bytes[register] &= ~value;
    else if (!isIn(READ_ONLY, register) && !this.isHeldInReset(register, hotPlug)) this.bytes[register] = value;
  }

  /** The first register whose fixed bits are wrong. */
  wrongFixedRegister(): number | undefined {
    const left = Object.entries(MUST_BE_LEFT).map(([register, mask]) => [+register, mask, RESET_VALUES[+register]]);
    return [...MUST_BE_SET, ...left].find(([register, mask, value]) => (this.bytes[register] ^ value) & mask)?.[0];
  }
}
