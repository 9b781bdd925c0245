// The two wires of an I2C bus, and the serial port of a chip on them: ADV7513 hardware guide 6.6, ADV7391 datasheet
// page 26. Both chips take a register's number and then data, and count the number up after each byte.
import { BoardFault } from '../fault.ts';
import type { Header } from '../header.ts';
import type { Alarm } from '../timeline.ts';

/** The stricter of ADV7513 datasheet Table 1 and ADV7391 datasheet Table 8. The free time is I2C fast mode's. */
const LEAST_NS = {
  'the period of SCL': 2500,
  'SCL high': 600,
  'SCL low': 1300,
  'the set-up of SDA': 100,
  'the hold of SDA': 100,
  'the set-up of a start': 600,
  'the hold of a start': 600,
  'the set-up of a stop': 600,
  'the free time before a start': 1300,
};

/** 256 registers at one address. */
export interface RegisterMap {
  read(register: number): number;
  write(register: number, value: number): void;
}

export interface I2cChip {
  /** The map that answers to a 7-bit address, if one does. */
  mapAt(address: number): RegisterMap | undefined;
}

type Phase = 'idle' | 'address' | 'register' | 'write' | 'read';

export class I2cBus {
  /** Undefined for a board without its chip. */
  chip: I2cChip | undefined;
  /** Asked at each byte that the master sends. If it returns false, the byte is not acknowledged and has no effect. */
  accepts: (phase: Phase, byte: number) => boolean = () => true;
  /** How long the chip holds SCL low after each byte. */
  stretchSeconds = 0;
  private phase: Phase = 'idle';
  private map: RegisterMap | undefined;
  private register = 0;
  /** Clock pulses so far in this byte; the ninth is the acknowledgement. */
  private pulses = 0;
  private byte = 0;
  private jammedPulses = 0;
  private held = 0;
  private isMoving = false;
  private levels: number;
  private readonly last = { rise: -1, fall: -1, data: -1, start: -1, stop: -1 };
  private readonly scl: number;
  private readonly sda: number;
  private readonly stretchEnd: Alarm;

  constructor(
    private readonly header: Header,
    pins: { scl: number; sda: number },
    chip: I2cChip,
  ) {
    this.chip = chip;
    this.scl = 1 << pins.scl;
    this.sda = 1 << pins.sda;
    header.makeOpenDrain(this.scl | this.sda);
    this.levels = header.levels;
    header.watch(this.scl | this.sda, (levels) => this.change(levels));
    this.stretchEnd = header.alarm(() => {
      this.held &= ~this.scl;
      header.holdLow(this.held);
    });
  }

  get isIdle(): boolean {
    return this.last.stop > this.last.start;
  }

  /** Has the chip hold SDA low for some pulses of SCL, as one does whose master was reset in the middle of a byte. */
  jam(pulses: number): void {
    this.jammedPulses = pulses;
    this.phase = 'idle';
    this.hold(this.sda, true);
  }

  reset(): void {
    this.phase = 'idle';
    this.jammedPulses = 0;
    this.hold(this.scl | this.sda, false);
  }

  private hold(line: number, isLow: boolean): void {
    const held = isLow ? this.held | line : this.held & ~line;
    if (held === this.held) return;
    this.held = held;
    this.isMoving = true;
    this.header.holdLow(held);
    this.isMoving = false;
  }

  private require(what: keyof typeof LEAST_NS, sinceSeconds: number): void {
    const ns = 1e9 * (this.header.seconds - sinceSeconds);
    if (ns < LEAST_NS[what])
      throw new BoardFault('i2c-timing', `${what} lasts ${Math.round(ns)} ns, and the chip needs ${LEAST_NS[what]} ns`);
  }

  private change(levels: number): void {
    const changed = levels ^ this.levels;
    this.levels = levels;
    if (this.isMoving) return;
    const isDataHigh = (levels & this.sda) !== 0;
    const both = this.scl | this.sda;
    // The master has lost its power.
    if ((changed & levels & both) === both) {
      this.phase = 'idle';
      return;
    }
    if (changed & this.sda) {
      if (!(levels & this.scl) || changed & this.scl) this.dataChanged();
      else if (isDataHigh) this.stop();
      else this.start();
    }
    if (changed & levels & this.scl) this.clockRose(isDataHigh);
    else if (changed & this.scl) this.clockFell();
  }

  private dataChanged(): void {
    if (this.phase !== 'idle') this.require('the hold of SDA', this.last.fall);
    this.last.data = this.header.seconds;
  }

  private start(): void {
    this.require('the set-up of a start', this.last.rise);
    this.require('the free time before a start', this.last.stop);
    this.last.start = this.header.seconds;
    this.phase = 'address';
    this.pulses = 0;
  }

  private stop(): void {
    this.require('the set-up of a stop', this.last.rise);
    this.last.stop = this.header.seconds;
    this.phase = 'idle';
    this.register = 0;
  }

  private clockRose(isDataHigh: boolean): void {
    this.require('SCL low', this.last.fall);
    this.require('the period of SCL', this.last.rise);
    this.require('the set-up of SDA', this.last.data);
    this.last.rise = this.header.seconds;
    if (++this.pulses <= 8) this.byte = ((this.byte << 1) | +isDataHigh) & 0xff;
    else if (this.phase === 'read' && isDataHigh) this.phase = 'idle';
  }

  private clockFell(): void {
    this.require('SCL high', this.last.rise);
    this.require('the hold of a start', this.last.start);
    this.last.fall = this.header.seconds;
    if (this.jammedPulses > 0 && --this.jammedPulses > 0) return;
    if (this.phase !== 'idle' && this.pulses === 9) this.nextByte();
    if (this.phase === 'idle') this.hold(this.sda, false);
    else if (this.phase === 'read') this.hold(this.sda, this.pulses < 8 && !(this.byte & 0x80));
    else this.hold(this.sda, this.pulses === 8 && this.take(this.byte));
  }

  private nextByte(): void {
    this.pulses = 0;
    if (this.phase === 'read') this.byte = this.map?.read(this.nextRegister()) ?? 0xff;
    if (this.stretchSeconds === 0) return;
    this.hold(this.scl, true);
    this.stretchEnd.setIn(this.stretchSeconds);
  }

  private nextRegister(): number {
    const { register } = this;
    this.register = Math.min(register + 1, 0xff);
    return register;
  }

  /** Returns whether the byte is acknowledged. */
  private take(byte: number): boolean {
    const { phase } = this;
    const isAccepted = this.accepts(phase, byte);
    if (phase === 'address') this.map = this.chip?.mapAt(byte >> 1);
    this.phase = 'idle';
    if (!isAccepted || !this.map) return false;
    if (phase === 'register') this.register = byte;
    if (phase === 'write') this.map.write(this.nextRegister(), byte);
    this.phase = phase !== 'address' ? 'write' : byte & 1 ? 'read' : 'register';
    return true;
  }
}
