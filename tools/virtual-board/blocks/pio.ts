// One PIO block's registers, flags and pins: RP2350 datasheet 11.7.
import { type Block, notModelled } from '../bus.ts';
import type { Timeline } from '../timeline.ts';
import type { Dma } from './dma.ts';
import type { Gpio } from './gpio.ts';
import { PioMachine } from './pio-machine.ts';

const CTRL = 0x000;
const FSTAT = 0x004;
const FDEBUG = 0x008;
const FLEVEL = 0x00c;
const TXF0 = 0x010;
const RXF0 = 0x020;
const IRQ = 0x030;
const IRQ_FORCE = 0x034;
const INPUT_SYNC_BYPASS = 0x038;
const DBG_PADOUT = 0x03c;
const DBG_PADOE = 0x040;
const DBG_CFGINFO = 0x044;
const INSTR_MEM0 = 0x048;
const SM0_CLKDIV = 0x0c8;
const MACHINES_END = 0x128;
const MACHINE_BYTES = 24;
const GPIOBASE = 0x168;
const INTR = 0x16c;
const IRQ0_INTE = 0x170;
const IRQ1_INTS = 0x184;
const FDEBUG_TXOVER = 1 << 16;
const FDEBUG_RXUNDER = 1 << 8;
const PIO0_BASE = 0x50200000;
const PIO0_IRQ_0 = 15;

export class Pio implements Block {
  readonly instructions = new Uint16Array(32);
  readonly machines: PioMachine[];
  /** Mask of the enabled machines. */
  enabled = 0;
  /** The run loop must be written anew. */
  reconfigured = true;
  /** Whether a side-set is asserted in its instruction's delay cycles too. The datasheet can be read either way. */
  sideSetsInDelays = false;
  levels = 0;
  debug = 0;
  /** Machines see one another's changes to the flags in the next cycle. */
  flags = 0;
  flagsToSet = 0;
  flagsToClear = 0;
  private directions = 0;
  private drivenLevels = 0;
  private bypass = 0;
  private watchesFifos = false;
  /** INTE, INTF and INTS of each of the two lines. */
  private readonly interruptRegisters = new Int32Array(6);
  private readonly index: number;
  private readonly time: Timeline;
  private readonly gpio: Gpio;
  private readonly interrupt: (line: number, high: boolean) => void;

  constructor(index: number, time: Timeline, dma: Dma, gpio: Gpio, interrupt: (line: number, high: boolean) => void) {
    this.index = index;
    this.time = time;
    this.gpio = gpio;
    this.interrupt = interrupt;
    this.machines = [0, 1, 2, 3].map(
      (machine) => new PioMachine(this, dma, machine, 8 * index, PIO0_BASE + (index << 20)),
    );
  }

  reset(): void {
    this.instructions.fill(0);
    this.interruptRegisters.fill(0);
    for (const machine of this.machines) machine.reset();
    this.enabled = this.levels = this.debug = this.flags = this.bypass = 0;
    this.setDirections(-1, 0);
    this.settle();
  }

  reconfigure(): void {
    this.reconfigured = true;
    this.time.pause();
  }

  /** Passes on what the machines did in this cycle. */
  endCycle(levels: number, now: number): void {
    this.levels = levels;
    if (levels !== this.drivenLevels) {
      this.drivenLevels = levels;
      this.gpio.drivePio(this.index, levels, now);
    }
    if ((this.flagsToSet | this.flagsToClear) !== 0 || this.watchesFifos) this.updateInterrupts();
  }

  setDirections(mask: number, bits: number): void {
    const directions = (this.directions & ~mask) | (bits & mask);
    if (directions === this.directions) return;
    this.directions = directions;
    this.gpio.setPio(this.index, this.drivenLevels, directions);
  }

  sample(mask: number, now: number): number {
    return this.gpio.sample(mask, this.bypass, now);
  }

  /** Passes on what a register write did. Setting pins up this way before they are connected is no fault. */
  private settle(): void {
    if (this.levels !== this.drivenLevels) {
      this.drivenLevels = this.levels;
      this.gpio.setPio(this.index, this.levels, this.directions);
    }
    this.watchesFifos = ((this.interruptRegisters[0] | this.interruptRegisters[3]) & 255) !== 0;
    for (const { tx } of this.machines) tx.takesWordsDirectly = false;
    this.updateInterrupts();
  }

  private updateInterrupts(): void {
    this.flags = (this.flags & ~this.flagsToClear) | this.flagsToSet;
    this.flagsToSet = this.flagsToClear = 0;
    const raised = this.raised();
    const registers = this.interruptRegisters;
    for (let line = 0; line < 2; line++) {
      registers[3 * line + 2] = (raised & registers[3 * line]) | registers[3 * line + 1];
      this.interrupt(PIO0_IRQ_0 + 2 * this.index + line, registers[3 * line + 2] !== 0);
    }
  }

  private gather(bits: (machine: PioMachine) => number, stride = 1): number {
    return this.machines.reduce((word, machine, index) => word | (bits(machine) << (index * stride)), 0);
  }

  private raised(): number {
    return (this.flags << 8) | this.gather(({ tx, rx }) => (tx.full ? 0 : 16) | (rx.level > 0 ? 1 : 0));
  }

  /** A forced instruction that stalled goes on trying while its machine is disabled. */
  private retryForced(machine: PioMachine): void {
    if (machine.latched === undefined || machine.dueAt !== Infinity) return;
    machine.retryForced(this.time.cycles);
    if (machine.latched !== undefined) machine.retryForced(this.time.cycles);
    this.settle();
  }

  read(offset: number): number {
    if (offset < RXF0 || offset >= IRQ) return this.peek(offset);
    const index = (offset - RXF0) >> 2;
    const { rx } = this.machines[index];
    if (rx.level === 0) this.debug |= FDEBUG_RXUNDER << index;
    const word = rx.level > 0 ? rx.pop() : 0;
    this.retryForced(this.machines[index]);
    if (this.watchesFifos) this.updateInterrupts();
    return word;
  }

  peek(offset: number): number {
    if (offset >= SM0_CLKDIV && offset < MACHINES_END) {
      const machine = this.machines[Math.floor((offset - SM0_CLKDIV) / MACHINE_BYTES)];
      return [
        machine.clockDivider,
        machine.execControl | (machine.latched === undefined ? 0 : 1 << 31),
        machine.shiftControl,
        machine.pc,
        machine.latched?.code ?? this.instructions[machine.pc],
        machine.pinControl,
      ][((offset - SM0_CLKDIV) % MACHINE_BYTES) >> 2];
    }
    if (offset >= IRQ0_INTE && offset <= IRQ1_INTS) return this.interruptRegisters[(offset - IRQ0_INTE) >> 2];
    switch (offset) {
      case CTRL:
        return this.enabled;
      case FSTAT:
        return this.gather(({ tx, rx }) => +rx.full | (+!rx.level << 8) | (+tx.full << 16) | (+!tx.level << 24));
      case FDEBUG:
        return this.debug;
      case FLEVEL:
        return this.gather(({ tx, rx }) => tx.level | (rx.level << 4), 8);
      case IRQ:
        return this.flags;
      case INPUT_SYNC_BYPASS:
        return this.bypass;
      case DBG_PADOUT:
        return this.levels;
      case DBG_PADOE:
        return this.directions;
      case DBG_CFGINFO:
        return 0x10200404;
      case INTR:
        return this.raised();
      default:
        return 0;
    }
  }

  write(offset: number, value: number, raw: number): void {
    if (offset >= TXF0 && offset < RXF0) {
      this.feed((offset - TXF0) >> 2, raw);
      return;
    }
    if (offset >= INSTR_MEM0 && offset < SM0_CLKDIV) {
      this.instructions[(offset - INSTR_MEM0) >> 2] = value;
      for (const machine of this.machines) machine.configure();
    } else if (offset >= SM0_CLKDIV && offset < MACHINES_END) this.writeMachine(offset - SM0_CLKDIV, value);
    else if (offset >= IRQ0_INTE && offset <= IRQ1_INTS) this.interruptRegisters[(offset - IRQ0_INTE) >> 2] = value;
    else if (offset === CTRL) this.control(value);
    else if (offset === FDEBUG) this.debug &= ~raw;
    else if (offset === IRQ) this.flags &= ~raw;
    else if (offset === IRQ_FORCE) this.flags |= raw & 255;
    else if (offset === INPUT_SYNC_BYPASS) this.bypass = value;
    else if (offset === GPIOBASE && value !== 0) throw notModelled('GPIOs above 29');
    this.settle();
  }

  private feed(index: number, word: number): void {
    const machine = this.machines[index];
    const { tx } = machine;
    if (tx.level === 0) machine.txFilledAt = this.time.cycles;
    if (tx.full) this.debug |= FDEBUG_TXOVER << index;
    else tx.push(word);
    tx.takesWordsDirectly = !this.watchesFifos && machine.latched === undefined;
    this.retryForced(machine);
    if (this.watchesFifos) this.updateInterrupts();
  }

  private control(value: number): void {
    if (value >>> 24) throw notModelled('starting one PIO block from another');
    const now = this.time.cycles;
    this.enabled = value & 15;
    for (const [index, machine] of this.machines.entries()) {
      machine.setEnabled((value & (1 << index)) !== 0, now);
      if (value & (16 << index)) machine.restart(now);
      if (value & (256 << index)) machine.restartDivider(now);
    }
    this.reconfigure();
  }

  private writeMachine(offset: number, value: number): void {
    const machine = this.machines[Math.floor(offset / MACHINE_BYTES)];
    const register = (offset % MACHINE_BYTES) >> 2;
    if (register === 0) machine.clockDivider = value;
    else if (register === 1) machine.execControl = value & 0x7fffffff;
    else if (register === 2) machine.shiftControl = value;
    else if (register === 5) machine.pinControl = value;
    if (register !== 4) machine.configure();
    else {
      machine.force(value & 0xffff, this.time.cycles);
      this.retryForced(machine);
    }
  }
}
