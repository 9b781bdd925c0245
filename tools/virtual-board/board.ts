import type { RP2350 } from 'rp2350js';
import { FLASH_BYTES, type FlashOperation, type FlashOptions } from './blocks/flash-chip.ts';
import type { BlockName } from './blocks/resets.ts';
import type { Terminal } from './blocks/uart.ts';
import { BoardFault, hex } from './fault.ts';
import { Header } from './header.ts';
import { MEMORY } from './memory-map.ts';
import { FunctionTimer, Profile } from './profiler.ts';
import { Soc } from './soc.ts';
import type { EdgeListener, LatchSink, WireStatistics } from './wire.ts';

const { SRAM_BASE } = MEMORY;
/** How often `runUntil` asks. */
const SLICE_CYCLES = 8192;
const MAX_COST_SCALE = 16;

export interface BoardOptions extends FlashOptions {
  /** The flash from offset 0. It is copied, and filled up to 4 MB with erased bytes. */
  flash: Uint8Array;
  /** Multiplies the costs of the DMA and the flash. From 1 to 16; 1 by default. */
  costScale?: number;
  /** Chooses the garbage in SRAM, the cache's evictions and the bits of a half-written flash. */
  seed?: number;
  /** Cycles from a pin's output register back to its input, before the synchroniser. From 0 to 4; 1 by default. */
  padDelayCycles?: number;
}

/** In the ROM on the way to the firmware; in the firmware; in the ROM's USB boot loader; without power. */
export type BoardState = 'booting' | 'running' | 'bootsel' | 'off';
export type CoreIndex = 0 | 1;

export interface FeedStatistics {
  /** Times that an instruction began to wait on an empty TX FIFO. */
  txStalls: number;
  /** The fewest words left in the TX FIFO after one was taken; 8 if none was. */
  lowestTxLevel: number;
}

/** The FIFO figures cover the state machines that a DMA channel feeds. `machines` has each one's, from PIO0's first. */
export interface WireReport extends WireStatistics, FeedStatistics {
  machines: FeedStatistics[];
}

export interface Meters {
  cycles: number;
  /** For each core. */
  awakeCycles: number[];
  /** For each core; undefined while its stack has not been in SRAM. */
  lowestSp: (number | undefined)[];
  dmaTransfers: number;
  flashBusyCycles: number;
  flashBytes: number;
}

/** A Raspberry Pi Pico 2 that is as unforgiving as silicon. It starts at power-on, and boots through the ROM. */
export class VirtualBoard {
  /** Where the models of an output board's chips plug in. */
  readonly header: Header;
  private readonly soc: Soc;
  private fault: BoardFault | undefined = undefined;
  private metersFrom = { cycles: 0, awakeCycles: [0, 0] };
  private heldInReset: BlockName[] = [];

  constructor({ flash, costScale = 1, seed = 0, padDelayCycles = 1, ...flashOptions }: BoardOptions) {
    if (flash.length > FLASH_BYTES) throw new RangeError(`the image has ${flash.length} bytes; the flash holds 4 MB`);
    if (!(costScale >= 1 && costScale <= MAX_COST_SCALE)) throw new RangeError('costScale must be from 1 to 16');
    if (![0, 1, 2, 3, 4].includes(padDelayCycles)) throw new RangeError('padDelayCycles must be from 0 to 4');
    this.soc = new Soc({ ...flashOptions, costScale, seed, padDelayCycles });
    this.header = new Header(this.soc);
    this.soc.flash.load(flash);
    this.soc.powerOn();
  }

  /** clk_sys cycles since the board was made. Like `seconds`, it runs on through resets and power cycles. */
  get cycles(): number {
    return this.soc.time.cycles;
  }

  get seconds(): number {
    return this.soc.time.seconds;
  }

  get systemClockHz(): number {
    return this.soc.time.hz;
  }

  get state(): BoardState {
    return this.soc.stopped ?? (this.soc.cores[0].leftRom ? 'running' : 'booting');
  }

  /** Resets by the watchdog, which is also how the ROM reboots. */
  get watchdogResets(): number {
    return this.soc.watchdogResets;
  }

  /** Throws a BoardFault if the firmware breaks a rule, and again at each call until a power cycle. */
  run(cycles: number): void {
    if (this.fault) throw this.fault;
    try {
      this.soc.runTo(this.cycles + Math.ceil(cycles));
    } catch (error) {
      if (error instanceof BoardFault) {
        const [pc0, pc1] = this.soc.cores.map((core) => hex(core.address));
        error.message += ` (at ${(this.seconds * 1e3).toFixed(3)} ms; core 0 at ${pc0}, core 1 at ${pc1})`;
        this.fault = error;
      }
      throw error;
    } finally {
      this.soc.wire.flush();
    }
  }

  /** Asks `predicate` every 8,192 cycles. Returns false if `limitSeconds` more of the board's time pass first. */
  runUntil(predicate: () => boolean, limitSeconds: number): boolean {
    const endSeconds = this.seconds + limitSeconds;
    while (!predicate()) {
      const cyclesLeft = (endSeconds - this.seconds) * this.systemClockHz;
      if (cyclesLeft <= 0) return false;
      this.run(Math.min(SLICE_CYCLES, cyclesLeft));
    }
    return true;
  }

  runSeconds(seconds: number): void {
    this.runUntil(() => false, seconds);
  }

  /** The levels of GPIO 0-31 at the pads. */
  get levels(): number {
    return this.soc.gpio.levels;
  }

  /** Sets or removes the sink. It has had every word by the time that `run` returns or `runUntil` asks. */
  onLatch(sink: LatchSink | undefined): void {
    this.soc.wire.sink = sink;
  }

  onEdge(listener: EdgeListener | undefined): void {
    this.soc.wire.listener = listener;
  }

  get wire(): WireReport {
    const machines = this.soc.pios.flatMap((pio) => pio.machines);
    const fed = machines.filter((machine) => machine.tx.channelBit !== 0);
    return {
      ...this.soc.wire.statistics,
      txStalls: fed.reduce((sum, machine) => sum + machine.txStalls, 0),
      lowestTxLevel: Math.min(8, ...fed.map((machine) => machine.lowestTxLevel)),
      machines: machines.map(({ txStalls, lowestTxLevel }) => ({ txStalls, lowestTxLevel })),
    };
  }

  resetWire(): void {
    this.soc.wire.resetStatistics();
    for (const machine of this.soc.pios.flatMap((pio) => pio.machines)) {
      machine.txStalls = 0;
      machine.lowestTxLevel = 8;
    }
  }

  get meters(): Meters {
    const { cores, dma, qmi } = this.soc;
    return {
      cycles: this.cycles - this.metersFrom.cycles,
      awakeCycles: cores.map((core, index) => core.awakeCycles - this.metersFrom.awakeCycles[index]),
      lowestSp: cores.map((core) => (core.lowestSp >> 28 === 2 ? core.lowestSp : undefined)),
      dmaTransfers: dma.transfers,
      flashBusyCycles: Math.round(qmi.busyCycles),
      flashBytes: qmi.bytesRead,
    };
  }

  resetMeters(): void {
    const { cores, dma, qmi } = this.soc;
    this.metersFrom = { cycles: this.cycles, awakeCycles: cores.map((core) => core.awakeCycles) };
    for (const core of cores) core.lowestSp = core.r[13] & 0x7fffffff;
    dma.transfers = qmi.busyCycles = qmi.bytesRead = 0;
  }

  timeFunction(address: number, core: CoreIndex): FunctionTimer {
    return new FunctionTimer(this.soc.cores[core], this.soc.time, address);
  }

  profile(core: CoreIndex): Profile {
    return new Profile(this.soc.cores[core]);
  }

  /** The address of a core's next instruction. */
  pc(core: CoreIndex): number {
    return this.soc.cores[core].pc >>> 0;
  }

  /** A live view of SRAM, from a bus address. */
  sram(address: number, bytes: number): Buffer {
    const { buffer } = this.soc.chip.sram;
    const offset = address - SRAM_BASE;
    if (offset < 0 || offset + bytes > buffer.byteLength) throw new RangeError(`${hex(address)} is not in SRAM`);
    return Buffer.from(buffer, offset, bytes);
  }

  readWord(address: number): number {
    return this.sram(address, 4).readUInt32LE();
  }

  /** The terminal on UART0. */
  get uart(): Terminal {
    return this.soc.uart;
  }

  /** The emulator's chip, for `usbCtrl`, `usbDPRAM` and `clock`. They stay the same objects through resets. */
  get chip(): RP2350 {
    return this.soc.chip;
  }

  /** Tells of each block that goes into reset, by RESETS, the watchdog or a loss of power. */
  onBlockReset(listener: ((block: BlockName) => void) | undefined): void {
    this.soc.onBlockReset = listener;
  }

  /** A live view of the flash. */
  get flash(): Uint8Array {
    return this.soc.flash.bytes;
  }

  /** Every erase and page program that has begun, oldest first. */
  get flashOperations(): readonly FlashOperation[] {
    return this.soc.flash.operations;
  }

  /** How often the flash's timing was changed before its last read had cooled down, which the datasheet forbids. */
  get earlyFlashTimingChanges(): number {
    return this.soc.qmi.earlyTimingChanges;
  }

  /** Cuts the power when the flash operation `index` from now (0 is the next) is `progress` (0 to 1) of the way through. */
  cutPowerDuringFlash(index: number, progress: number): void {
    const { flash, time } = this.soc;
    const count = flash.operations.length + index + 1;
    const cut = time.alarm(() => this.powerOff());
    flash.onOperation = ({ durationSeconds }) => {
      if (flash.operations.length === count) cut.setIn(durationSeconds * progress);
    };
  }

  powerOff(): void {
    this.soc.powerOff();
  }

  /** Takes the power away, if it is on, and brings it back. The flash is kept, and SRAM holds new garbage. */
  powerCycle(): void {
    this.fault = undefined;
    this.soc.powerOff();
    this.header.onPowerOn?.();
    this.soc.powerOn();
  }

  stickPin(gpio: number, level: 'high' | 'low'): void {
    this.soc.gpio.stick(gpio, level === 'high');
  }

  /** Shorts two pins together. Both are low while either is driven low. */
  bridgePins(first: number, second: number): void {
    this.soc.gpio.bridge(first, second);
  }

  /** Has each state machine assert a side-set through its instruction's delay, and not only in its first cycle. */
  assertSideSetInDelays(): void {
    for (const pio of this.soc.pios) {
      pio.sideSetsInDelays = true;
      pio.reconfigure();
    }
  }

  /** Lets the DMA start no transfer for this many cycles. */
  starveDma(cycles: number): void {
    this.soc.dma.starve(cycles);
  }

  holdInReset(block: BlockName): void {
    this.heldInReset.push(block);
    this.soc.resets.hold(this.heldInReset);
  }

  /** Stops a core until its next reset. */
  freezeCore(core: CoreIndex): void {
    this.soc.cores[core].halt();
  }

  /** Undoes `stickPin`, `bridgePins` and `holdInReset`. */
  mend(): void {
    this.heldInReset = [];
    this.soc.resets.hold([]);
    this.soc.gpio.mend();
  }
}
