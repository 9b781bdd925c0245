// The Pico 2's pins as a chip on an output board meets them.
import { PINS } from '../../board/chip/pins.ts';
import type { OutsideDriver } from './blocks/gpio.ts';
import type { Soc } from './soc.ts';
import type { Alarm } from './timeline.ts';
import type { LatchSink } from './wire.ts';

/** Far longer than any word. */
const STOPPED_CYCLES = 1000;

export class Header {
  /** The board is powered from the Pico 2, so a power cycle resets its chips too. */
  onPowerOn: (() => void) | undefined = undefined;
  /** Where this board has the frame trigger, and its level there during the first lines of a frame. */
  frameTrigger: { gpio: number; level: 0 | 1 } = { gpio: PINS.frameTrigger, level: 1 };
  private readonly watchers: { pins: number; listener: (levels: number) => void }[] = [];

  constructor(private readonly soc: Soc) {
    soc.gpio.watcher = (levels, changed) => {
      for (const { pins, listener } of this.watchers) if (changed & pins) listener(levels);
    };
  }

  get seconds(): number {
    return this.soc.time.seconds;
  }

  get levels(): number {
    return this.soc.gpio.levels;
  }

  /** Of clock A, or 0 while it is stopped. */
  get clockHz(): number {
    const { time, wire } = this.soc;
    return time.cycles - wire.roseAt < STOPPED_CYCLES ? time.hz / wire.periodCycles : 0;
  }

  get hasClockB(): boolean {
    return this.soc.wire.hasClockB;
  }

  isTriggered(levels: number): boolean {
    return ((levels >> this.frameTrigger.gpio) & 1) === this.frameTrigger.level;
  }

  alarm(ring: () => void): Alarm {
    return this.soc.time.alarm(ring);
  }

  watch(pins: number, listener: (levels: number) => void): void {
    this.watchers.push({ pins, listener });
    this.soc.gpio.watched |= pins;
  }

  /** Gives the pins pull-ups, and makes it a fault to drive them high. A board with such lines has no clock B. */
  makeOpenDrain(pins: number): void {
    this.soc.wire.hasClockB = false;
    this.soc.gpio.pullUp(pins);
  }

  /** Pulls these open-drain pins low, and lets the others go. */
  holdLow(pins: number): void {
    this.soc.gpio.holdLow(pins);
  }

  /** Makes it a fault for the chip to drive those pins. */
  driveFromOutside(driver: OutsideDriver): void {
    this.soc.gpio.driveFromOutside(driver);
  }

  onLatch(sink: LatchSink): void {
    this.soc.wire.chip = sink;
  }

  /** Words reach a chip in batches. It calls this before it changes state, to take the earlier words in the old one. */
  catchUp(): void {
    this.soc.wire.flush();
  }
}
