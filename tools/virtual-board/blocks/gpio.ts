// Function select, pads and isolation latches of GPIO 0-29: RP2350 datasheet 9.4, 9.6 and 9.7.
import { type Block, notModelled } from '../bus.ts';
import { BoardFault } from '../fault.ts';
import type { Timeline } from '../timeline.ts';
import type { Wire } from '../wire.ts';

const PINS = 30;
/** The larger package's pins have registers too. */
const REGISTERED_PINS = 48;
const FUNCTION_UART = 2;
const FUNCTION_SIO = 5;
const FUNCTION_PIO0 = 6;
const FUNCTION_NULL = 31;
const PAD_PDE = 1 << 2;
const PAD_PUE = 1 << 3;
const PAD_IE = 1 << 6;
const PAD_OD = 1 << 7;
const PAD_ISO = 1 << 8;
const PAD_RESET = 0x116;
const SYNCHRONISER_CYCLES = 2;
const INTERRUPT_ENABLES = 0x248;
/** SIO follows the three PIO blocks in the tables of drivers. */
const SIO = 3;

/** Something outside the chip that drives some of its pins. */
export interface OutsideDriver {
  /** A bit for each GPIO. */
  readonly pins: number;
  /** The levels at a time of the chip's, which never goes back. */
  levelsAt(seconds: number): number;
}

export class Gpio {
  /** What a probe sees on the pads. */
  levels = 0;
  /** Tells a circuit outside the chip of each change to the pins in `watched`. */
  watcher: ((levels: number, changed: number) => void) | undefined = undefined;
  watched = 0;
  private readonly controls = new Int32Array(REGISTERED_PINS).fill(FUNCTION_NULL);
  private readonly pads = new Int32Array(REGISTERED_PINS).fill(PAD_RESET);
  /** For each driver: its levels, its output enables, the pads it reaches, and its outputs that reach no pad. */
  private readonly outputs = new Int32Array(4);
  private readonly enables = new Int32Array(4);
  private readonly reaching = new Int32Array(4);
  private readonly blocked = new Int32Array(4);
  /** The levels as the chip drives them, before injected faults. */
  private driven = 0;
  private inputEnables = 0;
  private inputInversions = 0;
  private stuckHigh = 0;
  private stuckLow = 0;
  private bridges: number[] = [];
  /** Open-drain lines, which have a pull-up outside the chip; those that another chip holds low; undriven pads. */
  private openDrain = 0;
  private heldLow = 0;
  private floating = -1;
  private faulty = false;
  /** Only the chip's inputs see it: it is not in `levels`. */
  private outside: OutsideDriver | undefined = undefined;
  /** The last few changes, for inputs, which see the past. */
  private readonly pastLevels = new Int32Array(16);
  private readonly pastCycles = new Float64Array(16);
  private newest = 0;
  private readonly time: Timeline;
  private readonly wire: Wire;
  private readonly padDelayCycles: number;

  readonly ioBank: Block = {
    reset: () => this.rewire(() => this.controls.fill(FUNCTION_NULL)),
    read: (offset) => {
      if (offset >= 8 * REGISTERED_PINS) return 0;
      const pin = offset >> 3;
      const level = pin < PINS ? (this.levels >> pin) & 1 : 0;
      return offset & 4 ? this.controls[pin] : (level << 9) | ((level & (this.inputEnables >> pin)) << 17);
    },
    write: (offset, value) => {
      if (offset >= INTERRUPT_ENABLES && value !== 0) throw notModelled('GPIO interrupts');
      if (offset < 8 * REGISTERED_PINS && offset & 4) this.rewire(() => this.controls.set([value], offset >> 3));
    },
  };

  readonly padsBank: Block = {
    reset: () => this.rewire(() => this.pads.fill(PAD_RESET)),
    read: (offset) => this.pads[(offset >> 2) - 1] ?? 0,
    write: (offset, value) => {
      if (offset > 0 && offset <= 4 * REGISTERED_PINS) this.rewire(() => this.pads.set([value], (offset >> 2) - 1));
    },
  };

  constructor(time: Timeline, wire: Wire, padDelayCycles: number) {
    this.time = time;
    this.wire = wire;
    this.padDelayCycles = padDelayCycles;
  }

  /** Without power the isolation latches let go. */
  powerDown(): void {
    this.driven = 0;
    this.floating = -1;
    this.pads.fill(PAD_RESET);
    this.rewire();
  }

  /** A running state machine has changed its block's levels. */
  drivePio(index: number, levels: number, now: number): void {
    const changed = levels ^ this.outputs[index];
    this.outputs[index] = levels;
    const stray = changed & this.blocked[index];
    if (stray !== 0) throw this.whyBlocked(31 - Math.clz32(stray), `PIO${index}`);
    this.driven ^= changed & this.reaching[index];
    this.show(now);
  }

  setPio(index: number, levels: number, enables: number): void {
    this.outputs[index] = levels;
    this.enables[index] = enables;
    this.rewire();
  }

  setSio(levels: number, enables: number): void {
    if (levels !== this.outputs[SIO] || enables !== this.enables[SIO]) this.setPio(SIO, levels, enables);
  }

  /** The pins in `mask` as a PIO block or SIO reads them. */
  sample(mask: number, bypass: number, now: number): number {
    if (mask !== -1 && (mask & this.inputEnables) === 0) {
      const pin = 31 - Math.clz32(mask & -mask);
      throw new BoardFault('pad-input-disabled', `GPIO ${pin} is read, but its pad is isolated or has IE clear`);
    }
    const cycle = now - 1 - this.padDelayCycles;
    let levels = this.padsAt(cycle - SYNCHRONISER_CYCLES);
    if (bypass & mask) levels = (levels & ~bypass) | (this.padsAt(cycle) & bypass);
    return ((levels & this.inputEnables) ^ this.inputInversions) & mask;
  }

  requireUartOutput(pin: number): void {
    const isConnected = (this.controls[pin] & 31) === FUNCTION_UART && !(this.pads[pin] & (PAD_ISO | PAD_OD));
    if (!isConnected) throw this.whyBlocked(pin, 'UART0');
  }

  isUartInput(pin: number): boolean {
    return (this.controls[pin] & 31) === FUNCTION_UART && (this.inputEnables & (1 << pin)) !== 0;
  }

  pullUp(pins: number): void {
    this.openDrain |= pins;
    this.rewire();
  }

  holdLow(pins: number): void {
    this.heldLow = pins;
    this.rewire();
  }

  driveFromOutside(driver: OutsideDriver): void {
    this.outside = driver;
    this.rewire();
  }

  stick(pin: number, high: boolean): void {
    if (high) this.stuckHigh |= 1 << pin;
    else this.stuckLow |= 1 << pin;
    this.rewire();
  }

  bridge(first: number, second: number): void {
    this.bridges.push((1 << first) | (1 << second));
    this.rewire();
  }

  mend(): void {
    this.stuckHigh = this.stuckLow = 0;
    this.bridges = [];
    this.rewire();
  }

  private whyBlocked(pin: number, driver: string): BoardFault {
    const what = `${driver} drives GPIO ${pin}, but`;
    if (this.pads[pin] & PAD_ISO) return new BoardFault('pad-isolated', `${what} the pad's ISO bit is set`);
    if (this.pads[pin] & PAD_OD) return new BoardFault('pad-output-disabled', `${what} the pad's OD bit is set`);
    return new BoardFault('pad-function', `${what} the pin has function ${this.controls[pin] & 31}`);
  }

  private padsAt(cycle: number): number {
    const { outside, time } = this;
    const levels = this.levelsAt(cycle);
    if (outside === undefined) return levels;
    return (levels & ~outside.pins) | (outside.levelsAt(time.seconds - (time.cycles - cycle) / time.hz) & outside.pins);
  }

  private levelsAt(cycle: number): number {
    let index = this.newest;
    for (let age = 0; age < 15 && this.pastCycles[index] > cycle; age++) index = (index - 1) & 15;
    return this.pastLevels[index];
  }

  /** Works out from scratch who drives each pad, after a change to anything but a running machine's levels. */
  private rewire(change?: () => void): void {
    change?.();
    this.reaching.fill(0);
    this.blocked.set(this.enables.map((enables) => enables & ((1 << PINS) - 1)));
    this.inputEnables = this.inputInversions = 0;
    for (let pin = 0; pin < PINS; pin++) {
      // An isolated pad keeps the state that it had.
      if (!(this.pads[pin] & PAD_ISO)) this.driven = (this.driven & ~(1 << pin)) | (this.connect(pin) << pin);
    }
    this.driven |= this.openDrain & this.floating;
    this.faulty = (this.stuckHigh | this.stuckLow | this.heldLow) !== 0 || this.bridges.length > 0;
    this.show(this.time.cycles);
  }

  /** Enters a live pad in the tables, and returns its level. */
  private connect(pin: number): number {
    const bit = 1 << pin;
    const pad = this.pads[pin];
    const control = this.controls[pin];
    const selected = control & 31;
    const [outputOverride, enableOverride] = [(control >> 12) & 3, (control >> 14) & 3];
    const isPio = selected >= FUNCTION_PIO0 && selected < FUNCTION_PIO0 + 3;
    const driver = isPio ? selected - FUNCTION_PIO0 : selected === FUNCTION_SIO ? SIO : -1;
    if (pad & PAD_IE) this.inputEnables |= bit;
    if (((control >> 16) & 3) === 1) this.inputInversions |= bit;
    const override = (mode: number, value: number) => (mode < 2 ? value ^ mode : mode & 1);
    const enabled = override(enableOverride, driver < 0 ? 0 : (this.enables[driver] >> pin) & 1);
    if (driver >= 0 && !(pad & PAD_OD)) this.blocked[driver] &= ~bit;
    // The UART's own bits are not shown: its pins rest high.
    if (selected === FUNCTION_UART) return 1;
    this.floating |= bit;
    if (!enabled || pad & PAD_OD) {
      const keeps = (pad & (PAD_PUE | PAD_PDE)) === (PAD_PUE | PAD_PDE);
      return keeps ? (this.driven >> pin) & 1 : +((pad & PAD_PUE) !== 0);
    }
    if (bit & (this.outside?.pins ?? 0))
      throw new BoardFault('pad-contention', `GPIO ${pin} is an output, but something else drives it`);
    if (driver >= 0 && outputOverride < 2) this.reaching[driver] |= bit;
    this.floating &= ~bit;
    const level = override(outputOverride, driver < 0 ? 0 : (this.outputs[driver] >> pin) & 1);
    if (this.openDrain & bit && (level || isPio))
      throw new BoardFault('i2c-driven', `GPIO ${pin} is an I2C line on this board, and may only be pulled low`);
    return level;
  }

  private show(now: number): void {
    let levels = this.driven;
    if (this.faulty) {
      // Of two bridged drivers, the low one wins.
      for (const pair of this.bridges) if ((levels & pair) !== pair) levels &= ~pair;
      levels = ((levels & ~this.heldLow) | this.stuckHigh) & ~this.stuckLow;
    }
    const changed = levels ^ this.levels;
    if (changed === 0) return;
    this.levels = levels;
    this.newest = (this.newest + 1) & 15;
    this.pastLevels[this.newest] = levels;
    this.pastCycles[this.newest] = now;
    this.wire.change(levels, changed, now);
    if (changed & this.watched) this.watcher?.(levels, changed);
  }
}
