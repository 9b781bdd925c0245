// The RP2350 with its flash: the blocks, their places on the bus, and their resets.
import { RP2350 } from 'rp2350js';
import { Clocks } from './blocks/clocks.ts';
import { Dma } from './blocks/dma.ts';
import { bootRam, emulatedBlock, renew, resetUsbController, usbRam } from './blocks/emulated.ts';
import { FlashChip, type FlashOptions } from './blocks/flash-chip.ts';
import { Gpio } from './blocks/gpio.ts';
import { Pio } from './blocks/pio.ts';
import { Qmi } from './blocks/qmi.ts';
import { type BlockName, Resets } from './blocks/resets.ts';
import { Sio } from './blocks/sio.ts';
import { Ticks } from './blocks/ticks.ts';
import { Timer } from './blocks/timer.ts';
import { Uart } from './blocks/uart.ts';
import { PowerOnStateMachine, SystemConfig, Watchdog } from './blocks/watchdog.ts';
import { Xip } from './blocks/xip.ts';
import { type Block, Bus, PlainRegisters, registers } from './bus.ts';
import { Core } from './cpu/core.ts';
import { PrivatePeripherals } from './cpu/private-peripherals.ts';
import { BoardFault, megahertz } from './fault.ts';
import { Noise } from './noise.ts';
import { RunLoop } from './run-loop.ts';
import { Timeline } from './timeline.ts';
import { Wire } from './wire.ts';

const USBCTRL_IRQ = 14;
const UART0_IRQ = 33;
const USB_HZ = 48e6;
const BUS_PRIORITY_DMA = (1 << 8) | (1 << 12);
const BOOTRAM_BASE = 0x400e0000;
const POWMAN_BASE = 0x40100000;
const SHA256_BASE = 0x400f8000;
const TRNG_BASE = 0x400f0000;

/** The blocks of rp2350js that have a reset, and those that have none: POWMAN, OTP and its two data windows. */
const EMULATED_BLOCKS: [BlockName, number][] = [
  ['SYSINFO', 0x40000000],
  ['UART1', 0x40078000],
  ['SPI0', 0x40080000],
  ['SPI1', 0x40088000],
  ['I2C0', 0x40090000],
  ['I2C1', 0x40098000],
  ['ADC', 0x400a0000],
  ['PWM', 0x400a8000],
  ['TRNG', TRNG_BASE],
  ['SHA256', SHA256_BASE],
  ['TBMAN', 0x40160000],
];
const EMULATED_ALWAYS_ON = [POWMAN_BASE, 0x40120000, 0x40130000, 0x40138000];

export interface SocSettings extends FlashOptions {
  costScale: number;
  seed: number;
  padDelayCycles: number;
}

export class Soc {
  readonly chip = new RP2350({ coreArch: 'arm' });
  readonly time = new Timeline(this.chip.clock);
  readonly bus = new Bus(this.chip);
  readonly wire = new Wire(this.time);
  readonly clocks = new Clocks(this.time);
  readonly cores = [this.chip.armCore0, this.chip.armCore1].map(
    (emulated, index) => new Core(index, this.bus, this.time, emulated),
  );
  readonly resets = new Resets(this.time, this.bus, this.clocks, (name) => this.resetBlock(name));
  readonly gpio: Gpio;
  readonly dma: Dma;
  readonly pios: Pio[];
  readonly uart: Uart;
  readonly flash: FlashChip;
  readonly qmi: Qmi;
  readonly xip: Xip;
  /** Why the chip has stopped, if it has. */
  stopped: 'bootsel' | 'off' | undefined = undefined;
  watchdogResets = 0;
  onBlockReset: ((name: BlockName) => void) | undefined = undefined;
  private readonly noise: Noise;
  private readonly loop: RunLoop;
  private readonly watchdog: Watchdog;
  private readonly sequencer = new PowerOnStateMachine(this.cores[1]);
  /** What a chip reset resets beside the blocks of RESETS. */
  private readonly systemBlocks: { reset(): void }[] = [];
  private readonly subsystems = new Map<BlockName, Block>();

  constructor({ costScale, seed, padDelayCycles, ...flashOptions }: SocSettings) {
    const { chip, time, bus, clocks, cores } = this;
    const interrupt = (line: number, high: boolean) => {
      for (const core of cores) core.nvic.setLine(line, high);
    };
    [cores[0].peer, cores[1].peer] = [cores[1], cores[0]];
    this.noise = new Noise(seed);
    this.gpio = new Gpio(time, this.wire, padDelayCycles);
    this.dma = new Dma(bus, time, costScale, interrupt);
    this.pios = [0, 1, 2].map((index) => new Pio(index, time, this.dma, this.gpio, interrupt));
    this.uart = new Uart(time, clocks, this.gpio, (high) => interrupt(UART0_IRQ, high));
    this.flash = new FlashChip(time, this.noise, costScale, flashOptions);
    this.qmi = new Qmi(time, bus, this.flash, costScale, flashOptions.flashWordCycles);
    this.xip = new Xip(time, bus, this.dma, this.qmi, this.flash, this.noise);
    this.loop = new RunLoop(this);
    const ticks = new Ticks(time, clocks);
    const systemConfig = new SystemConfig(time);
    this.watchdog = new Watchdog(time, bus, ticks.named('WATCHDOG'), () => {
      this.sequencer.requireFullReset();
      systemConfig.requirePowmanOffClkRef();
      this.watchdogResets++;
      this.reset();
    });
    const sio = new Sio(chip, bus, time, cores, this.gpio, ticks.named('RISCV'));
    const privatePeripherals = new PrivatePeripherals(chip, bus, cores);
    const timer = (name: 'TIMER0' | 'TIMER1', firstLine: number) =>
      new Timer(time, ticks.named(name), (alarm, high) => interrupt(firstLine + alarm, high));

    this.mapSystem(0x400d8000, this.watchdog);
    this.mapSystem(0x40010000, clocks);
    this.mapSystem(0x40018000, this.sequencer);
    this.mapSystem(0x40020000, this.resets);
    this.mapSystem(0x40060000, new PlainRegisters());
    this.mapSystem(0x400c8000, this.xip);
    this.mapSystem(0x400d0000, this.qmi);
    this.mapSystem(0x400e8000, new PlainRegisters());
    this.mapSystem(0x40108000, ticks);
    this.systemBlocks.push(sio, privatePeripherals, ...cores);
    this.mapSubsystem('SYSCFG', 0x40008000, systemConfig);
    this.mapSubsystem('IO_BANK0', 0x40028000, this.gpio.ioBank);
    this.mapSubsystem('IO_QSPI', 0x40030000, new PlainRegisters());
    this.mapSubsystem('PADS_BANK0', 0x40038000, this.gpio.padsBank);
    this.mapSubsystem('PADS_QSPI', 0x40040000, new PlainRegisters());
    this.mapSubsystem('PLL_SYS', 0x40050000, clocks.pllSys);
    this.mapSubsystem('PLL_USB', 0x40058000, clocks.pllUsb);
    this.mapSubsystem('BUSCTRL', 0x40068000, this.busControl());
    this.mapSubsystem('UART0', 0x40070000, this.uart);
    this.mapSubsystem('TIMER0', 0x400b0000, timer('TIMER0', 0));
    this.mapSubsystem('TIMER1', 0x400b8000, timer('TIMER1', 4));
    this.mapSubsystem('DMA', 0x50000000, this.dma);
    this.mapSubsystem('PIO0', 0x50200000, this.pios[0]);
    this.mapSubsystem('PIO1', 0x50300000, this.pios[1]);
    this.mapSubsystem('PIO2', 0x50400000, this.pios[2]);
    bus.map(0x10000000, this.xip.windows);
    bus.map(0x40048000, registers(clocks.xosc), () => this.watchForBootsel());
    bus.map(0x50500000, this.xip.auxiliary);
    bus.map(0xd0000000, sio);
    bus.map(0xe0000000, privatePeripherals);
    this.mapEmulator(interrupt);
  }

  private mapSystem(base: number, block: Block): void {
    this.bus.map(base, registers(block));
    this.systemBlocks.push(block);
  }

  private mapSubsystem(name: BlockName, base: number, block: Block): void {
    this.bus.map(base, registers(block), this.resets.guard(name));
    this.subsystems.set(name, block);
  }

  private mapEmulator(interrupt: (line: number, high: boolean) => void): void {
    const { chip, bus, time, clocks } = this;
    const ignore = () => {};
    chip.logger = { debug: ignore, info: ignore, warn: ignore, error: ignore };
    chip.setInterrupt = interrupt;
    // Only the emulator's SIO uses this, and the board derives those lines itself.
    chip.setInterruptCore = ignore;
    chip.readUint16 = (address) => bus.read(address >>> 0, 2);
    chip.readUint32 = (address) => bus.read(address >>> 0, 4) >>> 0;
    chip.writeUint32 = (address, value) => bus.write(address >>> 0, 4, value | 0);
    const emulated = emulatedBlock(chip, time);
    for (const [name, base] of EMULATED_BLOCKS) bus.map(base, emulated, this.resets.guard(name));
    for (const base of EMULATED_ALWAYS_ON) bus.map(base, emulated);
    bus.map(BOOTRAM_BASE, bootRam(chip));
    const usbGuard = this.resets.guard('USBCTRL');
    bus.map(0x50100000, usbRam(chip, time, bus), () => this.resets.isReleased('USBCTRL') || usbGuard());
    bus.map(0x50110000, emulated, () => {
      if (!usbGuard()) return false;
      const hz = clocks.hz.clk_usb;
      if (hz !== USB_HZ) throw new BoardFault('usb-clock', `clk_usb is ${megahertz(hz)}, not 48 MHz`);
      return true;
    });
  }

  private busControl(): Block {
    let priority = 0;
    const write = (offset: number, value: number) => {
      if (offset === 0) priority = value;
      this.dma.hasPriority = (priority & BUS_PRIORITY_DMA) === BUS_PRIORITY_DMA;
    };
    // BUS_PRIORITY_ACK follows BUS_PRIORITY.
    return { read: (offset) => (offset === 0 ? priority : +(offset === 4)), write, reset: () => write(0, 0) };
  }

  /** The ROM starts the crystal only on its way into the USB boot loader. */
  private watchForBootsel(): boolean {
    if (this.bus.fromRom && !this.cores[0].leftRom) this.stop('bootsel');
    return this.stopped === undefined;
  }

  private resetBlock(name: BlockName): void {
    this.subsystems.get(name)?.reset();
    if (name === 'SHA256') renew(this.chip, SHA256_BASE);
    if (name === 'USBCTRL') {
      resetUsbController(this.chip);
      this.chip.setInterrupt(USBCTRL_IRQ, false);
    }
    this.onBlockReset?.(name);
  }

  private reset(): void {
    this.stopped = undefined;
    // The UART goes first, or it would see its clock stop in the middle of a byte; the pads, so that they hold.
    this.uart.reset();
    this.gpio.padsBank.reset();
    renew(this.chip, BOOTRAM_BASE);
    for (const block of this.systemBlocks) block.reset();
  }

  private stop(why: 'bootsel' | 'off'): void {
    this.stopped = why;
    for (const core of this.cores) core.halt();
    this.time.pause();
  }

  powerOff(): void {
    this.flash.powerDown();
    this.reset();
    this.gpio.powerDown();
    this.stop('off');
  }

  powerOn(): void {
    const { sram32 } = this.bus;
    for (let index = 0; index < sram32.length; index++) sram32[index] = this.noise.word();
    this.watchdog.kept.fill(0);
    this.sequencer.powerUp();
    renew(this.chip, POWMAN_BASE);
    this.reset();
  }

  runTo(endCycles: number): void {
    const { time } = this;
    time.ringAlarms();
    while (time.cycles < endCycles) {
      time.planPause(endCycles);
      this.loop.run();
      time.ringAlarms();
    }
  }
}
