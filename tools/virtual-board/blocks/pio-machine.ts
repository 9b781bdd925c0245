// One PIO state machine, cycle by cycle: RP2350 datasheet 11.4 and 11.5.
import { notModelled } from '../bus.ts';
import { reverseBits } from '../cpu/operations.ts';
import type { Dma } from './dma.ts';
import type { Fifo } from './fifo.ts';
import type { Pio } from './pio.ts';
import { lowBits, rotateLeft, Step } from './pio-step.ts';

const EXECCTRL_SIDE_PINDIR = 1 << 29;
const EXECCTRL_STICKY_OR_INLINE = 3 << 17;
const SHIFTCTRL_PUT_OR_GET = 3 << 14;
const FDEBUG_TXSTALL = 1 << 24;
const FDEBUG_RXSTALL = 1;

export class PioMachine {
  /** The cycle of its next instruction; infinite while it is disabled. */
  dueAt = Infinity;
  pc = 0;
  txStalls = 0;
  lowestTxLevel = 8;
  clockDivider = 0;
  execControl = 0;
  shiftControl = 0;
  pinControl = 0;
  /** An instruction that runs in place of the program's, from INSTR or an EXEC destination. */
  latched: Step | undefined = undefined;
  readonly tx: Fifo;
  readonly rx: Fifo;
  /** When the TX FIFO last stopped being empty. */
  txFilledAt = 0;
  x = 0;
  y = 0;
  osr = 0;
  osrCount = 32;
  isr = 0;
  isrCount = 0;
  private awaitsIrq = false;
  private starved = false;
  private ranAt = 0;
  /** Cycles left of the delay in which the machine was disabled. */
  private heldCycles = 0;
  private jumpTo = 0;
  /** The instruction whose delay it is in. */
  delaying: Step | undefined = undefined;
  period = 1;
  autopull = false;
  pullThreshold = 32;
  outRight = true;
  outBase = 0;
  outMask = 0;
  sideSetsDirections = false;
  readonly program = Array.from({ length: 32 }, () => new Step());
  private readonly index: number;
  private readonly pio: Pio;
  private readonly dma: Dma;

  constructor(pio: Pio, dma: Dma, index: number, firstDreq: number, base: number) {
    this.pio = pio;
    this.dma = dma;
    this.index = index;
    this.tx = dma.createFifo(firstDreq + index, 4, false);
    this.tx.address = base + 0x10 + 4 * index;
    this.rx = dma.createFifo(firstDreq + 4 + index, 4, true);
  }

  reset(): void {
    this.dueAt = Infinity;
    this.pc = this.x = this.y = this.osr = this.tx.level = this.rx.level = 0;
    this.clockDivider = 1 << 16;
    this.execControl = 31 << 12;
    this.shiftControl = 3 << 18;
    this.pinControl = 5 << 26;
    this.restart(0);
    this.configure();
  }

  restart(now: number): void {
    this.isr = this.isrCount = this.heldCycles = 0;
    this.osrCount = 32;
    this.awaitsIrq = this.starved = false;
    this.latched = this.delaying = undefined;
    if (this.dueAt !== Infinity) this.dueAt = now + 1;
  }

  /** Keeps the whole ticks that are left of a delay, and drops the part of a tick. */
  restartDivider(now: number): void {
    const wholeTicks = (cycles: number) => Math.floor(cycles / this.period) * this.period;
    if (this.dueAt === Infinity) this.heldCycles = wholeTicks(this.heldCycles);
    else this.dueAt = now + 1 + wholeTicks(Math.max(0, this.dueAt - now - 1));
  }

  setEnabled(enabled: boolean, now: number): void {
    if (enabled === (this.dueAt !== Infinity)) return;
    if (enabled) {
      this.dueAt = now + 1 + this.heldCycles;
      this.ranAt = now;
    }
    this.heldCycles = enabled ? 0 : Math.max(0, this.dueAt - now - 1);
    if (!enabled) this.dueAt = Infinity;
  }

  /** Takes up the registers and the instruction memory. */
  configure(): void {
    const { execControl, shiftControl, pinControl, tx, rx } = this;
    if (execControl & EXECCTRL_STICKY_OR_INLINE) throw notModelled('OUT_STICKY or INLINE_OUT_EN');
    if (shiftControl & SHIFTCTRL_PUT_OR_GET) throw notModelled('FJOIN_RX_PUT or FJOIN_RX_GET');
    const txDepth = [4, 8, 0, 0][shiftControl >>> 30];
    const rxDepth = [4, 0, 8, 0][shiftControl >>> 30];
    if (txDepth !== tx.depth || rxDepth !== rx.depth) {
      Object.assign(tx, { depth: txDepth, level: 0 });
      Object.assign(rx, { depth: rxDepth, level: 0 });
      this.dma.wake();
    }
    this.pio.reconfigure();
    this.period = (this.clockDivider >>> 16 || 65536) + ((this.clockDivider >> 8) & 255) / 256;
    this.autopull = (shiftControl & (1 << 17)) !== 0;
    this.outRight = (shiftControl & (1 << 19)) !== 0;
    this.pullThreshold = (shiftControl >> 25) & 31 || 32;
    this.outBase = pinControl & 31;
    this.outMask = rotateLeft(lowBits((pinControl >> 20) & 63), this.outBase);
    this.sideSetsDirections = (execControl & EXECCTRL_SIDE_PINDIR) !== 0;
    for (const [address, step] of this.program.entries()) {
      step.decode(this.pio.instructions[address], execControl, pinControl);
      step.next = address === ((execControl >> 12) & 31) ? (execControl >> 7) & 31 : (address + 1) & 31;
    }
  }

  private decode(code: number): Step {
    return new Step().decode(code, this.execControl, this.pinControl);
  }

  /** A write to INSTR runs at once, without its delay, even while the machine is disabled. */
  force(code: number, now: number): void {
    this.awaitsIrq = false;
    this.latched = this.decode(code);
    this.latched.delay = 0;
    this.retryForced(now);
  }

  retryForced(now: number): void {
    const { dueAt } = this;
    this.step(now);
    this.heldCycles = 0;
    this.dueAt = dueAt === Infinity ? dueAt : now + 2;
  }

  step(now: number): void {
    const { latched } = this;
    const step = latched === undefined ? this.program[this.pc] : latched;
    this.jumpTo = latched === undefined ? step.next : this.pc;
    this.latched = undefined;
    let done: boolean;
    if (step.opcode === 3) done = this.shiftOut(step, now);
    else {
      done = step.opcode === 0 ? this.jump(step, now) : this.execute(step, now);
      if (this.osrCount >= this.pullThreshold && this.autopull && this.tx.level > 0) this.pull(now);
    }
    this.sideSet(step);
    this.delaying = step;
    this.ranAt = now;
    if (done) {
      this.pc = this.jumpTo;
      // An instruction that hands over to an EXEC loses its delay.
      this.dueAt += this.latched === undefined ? this.period * (1 + step.delay) : this.period;
    } else {
      this.latched = latched;
      this.dueAt += this.period;
    }
  }

  sideSet({ sideMask, sideBits }: Step): void {
    if (this.sideSetsDirections) this.pio.setDirections(sideMask, sideBits);
    else this.pio.levels = (this.pio.levels & ~sideMask) | sideBits;
  }

  /** Autopull, as an OUT empties the OSR. */
  refill(now: number): void {
    if (this.tx.level > 0) this.pull(now);
    else {
      this.osrCount = Math.min(this.osrCount, 32);
      this.ranAt = now;
    }
  }

  private pull(now: number): void {
    const { tx } = this;
    this.osr = tx.pop();
    this.osrCount = 0;
    this.starved = false;
    if (tx.level < this.lowestTxLevel) this.lowestTxLevel = tx.level;
    this.dma.request(tx, now);
  }

  private stallOnTx(): false {
    this.pio.debug |= FDEBUG_TXSTALL << this.index;
    if (!this.starved) this.txStalls++;
    this.starved = true;
    return false;
  }

  push(now: number): void {
    if (this.rx.full) this.pio.debug |= FDEBUG_RXSTALL << this.index;
    else {
      this.rx.push(this.isr);
      this.dma.request(this.rx, now);
    }
    this.isr = this.isrCount = 0;
  }

  private jump({ target, operand }: Step, now: number): true {
    let taken: boolean;
    if (target === 0) taken = true;
    else if (target === 1) taken = this.x === 0;
    else if (target === 2) {
      taken = this.x !== 0;
      this.x = (this.x - 1) | 0;
    } else if (target === 3) taken = this.y === 0;
    else if (target === 4) {
      taken = this.y !== 0;
      this.y = (this.y - 1) | 0;
    } else if (target === 5) taken = this.x !== this.y;
    else if (target === 6) taken = this.pin((this.execControl >> 24) & 31, now);
    else taken = this.osrCount < this.pullThreshold;
    if (taken) this.jumpTo = operand;
    return true;
  }

  private shiftOut({ target, count, countMask }: Step, now: number): boolean {
    if (this.autopull && this.osrCount >= this.pullThreshold) {
      if (this.tx.level === 0) return this.stallOnTx();
      this.pull(now);
      // The OSR cannot be filled and shifted in one cycle, so this needs an idle cycle since the word came.
      if (Math.max(this.ranAt, this.txFilledAt) >= now - this.period) return false;
    }
    const { osr, pio } = this;
    const value = (this.outRight ? osr : osr >>> (32 - count)) & countMask;
    if (count === 32) this.osr = 0;
    else this.osr = this.outRight ? (osr >>> count) | 0 : osr << count;
    this.osrCount = Math.min(this.osrCount + count, 32);
    if (target === 0) pio.levels = (pio.levels & ~this.outMask) | (rotateLeft(value, this.outBase) & this.outMask);
    else if (target === 5) this.jumpTo = value & 31;
    else if (target === 1) this.x = value;
    else if (target === 2) this.y = value;
    else if (target === 4) pio.setDirections(this.outMask, rotateLeft(value, this.outBase));
    else if (target === 6) {
      this.isr = value;
      this.isrCount = count;
    } else if (target === 7) this.latched = this.decode(value & 0xffff);
    if (this.osrCount >= this.pullThreshold && this.autopull) this.refill(now);
    return true;
  }

  /** Returns false if the instruction stalls. */
  private execute(step: Step, now: number): boolean {
    switch (step.opcode) {
      case 5:
        return this.move(step, now);
      case 1:
        return this.wait(step, now);
      case 2:
        return this.shiftIn(step, now);
      case 4:
        return this.pushOrPull(step, now);
      case 6:
        return this.irq(step);
      default:
        return this.set(step);
    }
  }

  private pin(gpio: number, now: number): boolean {
    return this.pio.sample(1 << gpio, now) !== 0;
  }

  private source(source: number, wanted: number, now: number): number {
    if (source === 1) return this.x;
    if (source === 2) return this.y;
    if (source === 6) return this.isr;
    if (source === 7) return this.osr;
    if (source === 0) {
      const base = (this.pinControl >> 15) & 31;
      const mask = wanted & lowBits(this.shiftControl & 31 || 32);
      return rotateLeft(this.pio.sample(rotateLeft(mask, base), now), -base);
    }
    if (source !== 5) return 0;
    const [select, n] = [(this.execControl >> 5) & 3, this.execControl & 31];
    if (select === 2) return this.pio.flags & this.flagBit(n) ? -1 : 0;
    return (select === 0 ? this.tx : this.rx).level < n ? -1 : 0;
  }

  private flagBit(index: number): number {
    if (index & 8) throw notModelled("another PIO block's IRQ flags");
    return 1 << (index & 16 ? (index & 4) | ((index + this.index) & 3) : index & 7);
  }

  private wait({ target, operand }: Step, now: number): boolean {
    const wantsHigh = target >= 4;
    const source = target & 3;
    if (source !== 2) {
      const base = source === 0 ? 0 : source === 1 ? this.pinControl >> 15 : this.execControl >> 24;
      return this.pin((base + operand) & 31, now) === wantsHigh;
    }
    const bit = this.flagBit(operand);
    if (((this.pio.flags & bit) !== 0) !== wantsHigh) return false;
    if (wantsHigh) this.pio.flagsToClear |= bit;
    return true;
  }

  get pushThreshold(): number {
    return (this.shiftControl >> 20) & 31 || 32;
  }

  private shiftIn({ target, count, countMask }: Step, now: number): boolean {
    const total = Math.min(32, this.isrCount + count);
    const pushes = (this.shiftControl & (1 << 16)) !== 0 && total >= this.pushThreshold;
    if (pushes && this.rx.full) {
      this.pio.debug |= FDEBUG_RXSTALL << this.index;
      return false;
    }
    const value = this.source(target, countMask, now) & countMask;
    if (count === 32) this.isr = value;
    else if (this.shiftControl & (1 << 18)) this.isr = (this.isr >>> count) | (value << (32 - count));
    else this.isr = (this.isr << count) | value;
    this.isrCount = total;
    if (pushes) this.push(now);
    return true;
  }

  private pushOrPull({ target, operand }: Step, now: number): boolean {
    if (operand !== 0) throw notModelled('MOV to or from the RX FIFO');
    const blocks = (target & 1) !== 0;
    if (target < 4) {
      if (target & 2 && this.isrCount < this.pushThreshold) return true;
      if (!(blocks && this.rx.full)) {
        this.push(now);
        return true;
      }
      this.pio.debug |= FDEBUG_RXSTALL << this.index;
      return false;
    }
    if ((target & 2 && this.osrCount < this.pullThreshold) || (this.autopull && this.osrCount === 0)) return true;
    if (this.tx.level > 0) this.pull(now);
    else if (blocks) return this.stallOnTx();
    else {
      this.osr = this.x;
      this.osrCount = 0;
    }
    return true;
  }

  private move({ target, operand }: Step, now: number): true {
    // `nop` is MOV Y, Y.
    if (target === 2 && operand === 2) return true;
    const { pio } = this;
    let value = this.source(operand & 7, -1, now);
    if (operand & 8) value = ~value;
    else if (operand & 16) value = reverseBits(value);
    if (target === 0) pio.levels = (pio.levels & ~this.outMask) | (rotateLeft(value, this.outBase) & this.outMask);
    else if (target === 1) this.x = value;
    else if (target === 2) this.y = value;
    else if (target === 3) pio.setDirections(this.outMask, rotateLeft(value, this.outBase));
    else if (target === 4) this.latched = this.decode(value & 0xffff);
    else if (target === 5) this.jumpTo = value & 31;
    else if (target === 6) {
      this.isr = value;
      this.isrCount = 0;
    } else {
      this.osr = value;
      this.osrCount = 0;
    }
    return true;
  }

  private irq({ target, operand }: Step): boolean {
    const bit = this.flagBit(operand);
    if (this.awaitsIrq) this.awaitsIrq = (this.pio.flags & bit) !== 0;
    else if (target & 2) this.pio.flagsToClear |= bit;
    else {
      this.pio.flagsToSet |= bit;
      this.awaitsIrq = (target & 1) !== 0;
    }
    return !this.awaitsIrq;
  }

  private set({ target, operand }: Step): true {
    const { pio } = this;
    const base = (this.pinControl >> 5) & 31;
    const mask = rotateLeft(lowBits((this.pinControl >> 26) & 7), base);
    if (target === 0) pio.levels = (pio.levels & ~mask) | (rotateLeft(operand, base) & mask);
    else if (target === 1) this.x = operand;
    else if (target === 2) this.y = operand;
    else if (target === 4) pio.setDirections(mask, rotateLeft(operand, base));
    return true;
  }
}
