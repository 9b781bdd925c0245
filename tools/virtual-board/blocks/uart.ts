// UART0, a PL011 (RP2350 datasheet 12.1), wired to a terminal that is set to 115200 baud, 8N1.
import { PINS } from '../../../board/chip/pins.ts';
import type { Block } from '../bus.ts';
import { BoardFault } from '../fault.ts';
import type { Alarm, Timeline } from '../timeline.ts';
import type { Clocks } from './clocks.ts';
import type { Gpio } from './gpio.ts';

const TERMINAL_BAUD = 115200;
const BAUD_TOLERANCE = 0.02;
const FRAME_BITS = 10;
const TIMEOUT_BITS = 32;

const DR = 0x00;
const RSR = 0x04;
const FR = 0x18;
const IBRD = 0x24;
const FBRD = 0x28;
const LCR_H = 0x2c;
const CR = 0x30;
const IFLS = 0x34;
const IMSC = 0x38;
const RIS = 0x3c;
const MIS = 0x40;
const ICR = 0x44;
const LCR_H_FEN = 1 << 4;
const LCR_H_FORMAT = 0x62;
const LCR_H_8N = 0x60;
const CR_TRANSMITS = 0x101;
const CR_RECEIVES = 0x201;
const RSR_OVERRUN = 1 << 3;
const DR_OVERRUN = 1 << 11;
const INT_RX = 1 << 4;
const INT_TX = 1 << 5;
const INT_TIMEOUT = 1 << 6;
const INT_OVERRUN = 1 << 10;
const TRIGGER_LEVELS = [4, 8, 16, 24, 28];

/** The far end of the serial cable. */
export interface Terminal {
  /** Queues bytes, or text as UTF-8. They arrive one by one as the board runs. */
  send(data: Uint8Array | string): void;
  /** Returns and forgets what the board has sent, as UTF-8. */
  takeText(): string;
  /** If set, gets each byte in place of `takeText`. */
  onByte: ((byte: number) => void) | undefined;
  readonly unsentBytes: number;
  /** Bytes lost because the receive FIFO was full. */
  readonly overruns: number;
}

export class Uart implements Block, Terminal {
  onByte: ((byte: number) => void) | undefined = undefined;
  overruns = 0;
  private readonly words = new Int32Array(1024);
  /** The divisor takes effect when LCR_H is written. */
  private divisor = 0;
  private transmitting: number | undefined = undefined;
  private transmitFifo: number[] = [];
  private receiveFifo: number[] = [];
  private overrunFlag = 0;
  private incoming: Uint8Array = new Uint8Array();
  private output: number[] = [];
  private readonly decoder = new TextDecoder();
  private readonly sent: Alarm;
  private readonly arrived: Alarm;
  private readonly timeout: Alarm;
  private readonly clocks: Clocks;
  private readonly gpio: Gpio;
  private readonly interrupt: (high: boolean) => void;

  constructor(time: Timeline, clocks: Clocks, gpio: Gpio, interrupt: (high: boolean) => void) {
    this.clocks = clocks;
    this.gpio = gpio;
    this.interrupt = interrupt;
    this.sent = time.alarm(() => this.finishByte());
    this.arrived = time.alarm(() => this.receiveByte());
    this.timeout = time.alarm(() => this.setRaised(INT_TIMEOUT, this.receiveFifo.length > 0));
    clocks.listeners.push(() => {
      if (this.transmitting !== undefined) this.requireTerminalSettings();
    });
  }

  get unsentBytes(): number {
    return this.incoming.length;
  }

  send(data: Uint8Array | string): void {
    const wasIdle = this.incoming.length === 0;
    this.incoming = Buffer.concat([this.incoming, typeof data === 'string' ? Buffer.from(data) : data]);
    if (wasIdle && this.incoming.length > 0) this.arrived.setIn(FRAME_BITS / TERMINAL_BAUD);
  }

  takeText(): string {
    return this.decoder.decode(Uint8Array.from(this.output.splice(0)), { stream: true });
  }

  reset(): void {
    this.sent.cancel();
    this.timeout.cancel();
    this.words.fill(0);
    this.words[CR >> 2] = 0x300;
    this.words[IFLS >> 2] = 0x12;
    this.divisor = this.overrunFlag = 0;
    this.transmitting = undefined;
    this.transmitFifo = [];
    this.receiveFifo = [];
    this.setRaised(0, false);
  }

  private get depth(): number {
    return this.words[LCR_H >> 2] & LCR_H_FEN ? 32 : 1;
  }

  private triggerLevel(shift: number, withoutFifo: number): number {
    return this.depth === 1 ? withoutFifo : (TRIGGER_LEVELS[(this.words[IFLS >> 2] >> shift) & 7] ?? 28);
  }

  private setRaised(bits: number, raised: boolean): void {
    const { words } = this;
    words[RIS >> 2] = raised ? words[RIS >> 2] | bits : words[RIS >> 2] & ~bits;
    words[MIS >> 2] = words[RIS >> 2] & words[IMSC >> 2];
    this.interrupt(words[MIS >> 2] !== 0);
  }

  /** Returns the baud rate. */
  private requireTerminalSettings(): number {
    const baud = this.divisor >= 1 ? this.clocks.hz.clk_peri / 16 / this.divisor : 0;
    if (Math.abs(baud / TERMINAL_BAUD - 1) > BAUD_TOLERANCE) {
      throw new BoardFault('uart-baud', `UART0 runs at ${Math.round(baud)} baud, not within 2% of ${TERMINAL_BAUD}`);
    }
    if ((this.words[LCR_H >> 2] & LCR_H_FORMAT) !== LCR_H_8N) {
      throw new BoardFault('uart-format', 'UART0 is not set to eight data bits without parity');
    }
    return baud;
  }

  private startByte(): void {
    const isReady = this.transmitting === undefined && (this.words[CR >> 2] & CR_TRANSMITS) === CR_TRANSMITS;
    if (!isReady || this.transmitFifo.length === 0) return;
    this.gpio.requireUartOutput(PINS.uartTx);
    this.sent.setIn(FRAME_BITS / this.requireTerminalSettings());
    this.transmitting = this.transmitFifo.shift();
    // The PL011 raises this as the level passes the trigger, not while it is below it.
    if (this.transmitFifo.length === this.triggerLevel(0, 0)) this.setRaised(INT_TX, true);
  }

  private finishByte(): void {
    const byte = this.transmitting ?? 0;
    this.transmitting = undefined;
    this.startByte();
    if (this.onByte) this.onByte(byte);
    else this.output.push(byte);
  }

  private receiveByte(): void {
    const byte = this.incoming[0];
    this.incoming = this.incoming.subarray(1);
    if (this.incoming.length > 0) this.arrived.setIn(FRAME_BITS / TERMINAL_BAUD);
    if ((this.words[CR >> 2] & CR_RECEIVES) !== CR_RECEIVES || !this.gpio.isUartInput(PINS.uartRx)) return;
    this.timeout.setIn(TIMEOUT_BITS / this.requireTerminalSettings());
    if (this.receiveFifo.length >= this.depth) {
      this.overruns++;
      this.overrunFlag = DR_OVERRUN;
      this.words[RSR >> 2] |= RSR_OVERRUN;
      this.setRaised(INT_OVERRUN, true);
      return;
    }
    this.receiveFifo.push(byte | this.overrunFlag);
    this.overrunFlag = 0;
    if (this.receiveFifo.length === this.triggerLevel(3, 1)) this.setRaised(INT_RX, true);
  }

  read(offset: number): number {
    if (offset !== DR) return this.peek(offset);
    const data = this.receiveFifo.shift() ?? 0;
    if (this.receiveFifo.length < this.triggerLevel(3, 1)) this.setRaised(INT_RX, false);
    if (this.receiveFifo.length === 0) this.setRaised(INT_TIMEOUT, false);
    return data;
  }

  peek(offset: number): number {
    if (offset !== FR) return this.words[offset >> 2];
    const [tx, rx, depth] = [this.transmitFifo.length, this.receiveFifo.length, this.depth];
    const busy = tx > 0 || this.transmitting !== undefined;
    return (+busy << 3) | (+(rx === 0) << 4) | (+(tx >= depth) << 5) | (+(rx >= depth) << 6) | (+(tx === 0) << 7);
  }

  write(offset: number, value: number, raw: number): void {
    const { words } = this;
    if (offset === DR) {
      if (this.transmitFifo.length < this.depth) this.transmitFifo.push(raw & 255);
      if (this.transmitFifo.length > this.triggerLevel(0, 0)) this.setRaised(INT_TX, false);
    } else if (offset === RSR) words[RSR >> 2] = 0;
    else if (offset !== ICR && offset !== RIS) words[offset >> 2] = value;
    if (offset === LCR_H) this.divisor = (words[IBRD >> 2] & 0xffff) + (words[FBRD >> 2] & 63) / 64;
    this.setRaised(offset === ICR ? raw : 0, false);
    this.startByte();
  }
}
