// The watchdog and the power-on state machine that it restarts: RP2350 datasheet 12.9, 7.4 and 12.15.2.
import { type Block, type Bus, notModelled } from '../bus.ts';
import type { Core } from '../cpu/core.ts';
import { BoardFault } from '../fault.ts';
import type { Alarm, Timeline } from '../timeline.ts';
import type { Tick } from './ticks.ts';

const CTRL = 0x00;
const LOAD = 0x04;
const REASON = 0x08;
const CTRL_TRIGGER = 1 << 31;
const CTRL_ENABLE = 1 << 30;
const CTRL_PAUSES = 7 << 24;
const REASON_TIMER = 1;
const REASON_FORCE = 2;

const FRCE_OFF = 0x04;
const WDSEL = 0x08;
const DONE = 0x0c;
const ALL_STAGES = 0x1ffffff;
const PROC1 = 1 << 24;
/** Restarting any of these stages runs through RESETS, and so resets every peripheral. */
const STAGES_UP_TO_RESETS = 0x1f;

const AUXCTRL = 0x14;
const POWMAN_ON_LPOSC = 1;
/** About five cycles of clk_ref, says the boot ROM's source. */
const SWITCH_SECONDS = 5 / 12e6;

/** SYSCFG. Of its registers, only AUXCTRL has any effect here. */
export class SystemConfig implements Block {
  private readonly words = new Int32Array(6);
  /** When the power manager's clock has left clk_ref, in seconds. */
  private switchedAt = Infinity;
  private readonly time: Timeline;

  constructor(time: Timeline) {
    this.time = time;
  }

  reset(): void {
    this.words.fill(0);
    this.switchedAt = Infinity;
  }

  requirePowmanOffClkRef(): void {
    if (this.time.seconds >= this.switchedAt) return;
    const cause = this.switchedAt === Infinity ? 'is clear' : 'has only just been set';
    throw new BoardFault('watchdog-powman-clock', `the watchdog reset the clocks, but SYSCFG AUXCTRL bit 0 ${cause}`);
  }

  read(offset: number): number {
    return this.words[offset >> 2] ?? 0;
  }

  write(offset: number, value: number): void {
    this.words[offset >> 2] = value;
    if (offset !== AUXCTRL) return;
    const soonest = Math.min(this.switchedAt, this.time.seconds + SWITCH_SECONDS);
    this.switchedAt = value & POWMAN_ON_LPOSC ? soonest : Infinity;
  }
}

export class PowerOnStateMachine implements Block {
  private readonly words = new Int32Array(4);
  private readonly core1: Core;

  constructor(core1: Core) {
    this.core1 = core1;
  }

  /** WDSEL outlives the reset that it causes: the ROM reads it to learn that the clocks are fresh. */
  reset(): void {
    this.words[FRCE_OFF >> 2] = 0;
  }

  powerUp(): void {
    this.words.fill(0);
  }

  requireFullReset(): void {
    const stages = this.words[WDSEL >> 2];
    if (stages === 0) throw new BoardFault('watchdog-resets-nothing', 'the watchdog fired, but PSM WDSEL is zero');
    if (!(stages & STAGES_UP_TO_RESETS)) throw notModelled('a watchdog reset that spares the peripherals');
  }

  read(offset: number): number {
    return offset === DONE ? ALL_STAGES & ~this.words[FRCE_OFF >> 2] : (this.words[offset >> 2] ?? 0);
  }

  write(offset: number, value: number): void {
    if (offset === FRCE_OFF) {
      if (value & ~PROC1) throw notModelled('forcing off anything but core 1');
      if (value) this.core1.halt();
      else if (this.words[FRCE_OFF >> 2]) this.core1.reset();
    }
    this.words[offset >> 2] = value & ALL_STAGES;
  }
}

export class Watchdog implements Block {
  /** REASON and the scratch registers, which only a loss of power clears. */
  readonly kept = new Int32Array(11);
  private control = 0;
  /** Ticks left at the tick count `since`. */
  private left = 0;
  private since = 0;
  private reason = REASON_TIMER;
  private readonly alarm: Alarm;
  private readonly tick: Tick;
  private readonly bus: Bus;

  constructor(time: Timeline, bus: Bus, tick: Tick, bite: () => void) {
    this.tick = tick;
    this.bus = bus;
    this.alarm = time.alarm(() => {
      this.kept[REASON >> 2] = this.reason;
      bite();
    });
    tick.changed = () => this.schedule();
  }

  reset(): void {
    this.control = CTRL_PAUSES;
    this.left = 0;
    this.reason = REASON_TIMER;
    this.alarm.cancel();
  }

  private get remaining(): number {
    return this.control & CTRL_ENABLE ? Math.max(0, this.left - (this.tick.count - this.since)) : this.left;
  }

  private schedule(): void {
    if (this.reason === REASON_FORCE) this.alarm.setIn(0);
    else if (this.control & CTRL_ENABLE && this.tick.hz > 0) {
      this.alarm.setIn(this.tick.secondsUntil(this.since + this.left));
    } else this.alarm.cancel();
  }

  read(offset: number): number {
    return offset === CTRL ? this.control | this.remaining : (this.kept[offset >> 2] ?? 0);
  }

  write(offset: number, value: number): void {
    if (offset > REASON) this.kept[offset >> 2] = value;
    if (offset >= REASON) return;
    this.left = offset === LOAD ? value & 0xffffff : this.remaining;
    this.since = this.tick.count;
    if (offset === CTRL) {
      this.control = value & (CTRL_ENABLE | CTRL_PAUSES);
      if (value & CTRL_TRIGGER) this.reason = REASON_FORCE;
      else if (value & CTRL_ENABLE && !this.bus.fromRom) this.tick.requireMicroseconds();
    }
    this.schedule();
  }
}
