// The QSPI memory interface: what a read of the flash costs, and direct mode. RP2350 datasheet 12.14.
import { type Block, type Bus, notModelled } from '../bus.ts';
import { BoardFault, hex, megahertz } from '../fault.ts';
import type { Timeline } from '../timeline.ts';
import type { FlashChip } from './flash-chip.ts';

/** From the bus to the chip select and back, beside the times that M0_TIMING sets. */
const ACCESS_OVERHEAD_CYCLES = 4;
/**
 * Datasheet 4.4.3 has chained reads "close to" the full rate of 16 cycles a word, and gives no figure. Rates measured on
 * three boards work out at about 18.3, 20 and 20.8 (github.com: Sods2/model-as-firmware, freewili/wilibsp and
 * ulso/ubiqos). With costs raised by 15%, this figure becomes 23.
 */
const WORD_CYCLES = 20;
const FULL_RATE_CYCLES = 16;
const TIMING_CLKDIV = 255;
const MAX_SCK_HZ = 133e6;

const DIRECT_CSR = 0x00;
const DIRECT_TX = 0x04;
const DIRECT_RX = 0x08;
const M0_TIMING = 0x0c;
const M0_RFMT = 0x10;
const M0_RCMD = 0x14;
const ATRANS0 = 0x34;
const CSR_EN = 1;
const CSR_ASSERT_CS0N = 1 << 2;
const CSR_AUTO_CS0N = 1 << 6;
const CSR_WRITABLE = 0xffc000cd;
const TX_DWIDTH = 1 << 18;
const TX_NOPUSH = 1 << 20;
const RFMT_DTR = 1 << 28;
const FIFO_DEPTH = 4;

/** Each read command's lines for the address and for the data, and its clocks between the two. */
const READ_COMMANDS = new Map([
  [0x03, { addressLines: 1, dataLines: 1, waitClocks: 0, maxHz: 50e6 }],
  [0x0b, { addressLines: 1, dataLines: 1, waitClocks: 8, maxHz: MAX_SCK_HZ }],
  [0x3b, { addressLines: 1, dataLines: 2, waitClocks: 8, maxHz: MAX_SCK_HZ }],
  [0x6b, { addressLines: 1, dataLines: 4, waitClocks: 8, maxHz: MAX_SCK_HZ }],
  [0xbb, { addressLines: 2, dataLines: 2, waitClocks: 4, maxHz: MAX_SCK_HZ }],
  [0xeb, { addressLines: 4, dataLines: 4, waitClocks: 6, maxHz: MAX_SCK_HZ }],
]);

export class Qmi implements Block {
  busyCycles = 0;
  bytesRead = 0;
  /** Changes of M0_TIMING while the chip was still selected. Version 0.1.0 makes one, so they are no fault. */
  earlyTimingChanges = 0;
  /** When the last transfer ends. */
  freeAt = 0;
  private readonly words = new Int32Array(32);
  /** The address that could be chained to the last read, and when that chain began. */
  private nextOffset = -1;
  private selectedAt = 0;
  private cooledAt = 0;
  private selected = false;
  /** Words written before direct mode is enabled wait for it. */
  private queued: number[] = [];
  /** When each direct transfer ends, and the replies with the times from which they can be read. */
  private sending: number[] = [];
  private replies: { at: number; data: number }[] = [];
  private readonly time: Timeline;
  private readonly bus: Bus;
  private readonly flash: FlashChip;
  private readonly costScale: number;
  /** Flash clocks between one chained read and the next. */
  private readonly gapClocks: number;

  constructor(time: Timeline, bus: Bus, flash: FlashChip, costScale: number, wordCycles = WORD_CYCLES) {
    if (!(wordCycles >= FULL_RATE_CYCLES)) throw new RangeError('flashWordCycles must be at least 16');
    this.gapClocks = (wordCycles - FULL_RATE_CYCLES) / 2;
    this.time = time;
    this.bus = bus;
    this.flash = flash;
    this.costScale = costScale;
  }

  reset(): void {
    this.words.fill(0);
    this.words.set([0x1800000, 0, 0, 0x40000004, 0x1000, 0xa003]);
    this.nextOffset = -1;
    this.cooledAt = 0;
    this.queued = [];
    this.sending = [];
    this.replies = [];
    this.select(false);
  }

  /** The chip does not drive all four lines unless its QE bit is set. */
  get readsNothing(): boolean {
    return !this.flash.quadEnabled && ((this.words[M0_RFMT >> 2] >> 8) & 3) === 2;
  }

  /** The chip stays selected for a while after a read, in case the next one follows on. */
  private isCoolingDown(): boolean {
    return this.time.cycles < this.cooledAt;
  }

  /** While it boots, the ROM may find the flash still busy from before a reset, and copes. */
  requireXip(what: string): void {
    const direct = this.words[DIRECT_CSR >> 2] & (CSR_EN | CSR_ASSERT_CS0N);
    if (!direct && (!this.flash.busy || this.bus.fromRom)) return;
    const cause = this.flash.busy ? 'the flash is being erased or programmed' : 'the QMI is in direct mode';
    throw new BoardFault('flash-xip-down', `${what} while ${cause}`);
  }

  /** Books a read of the flash from the cycle `from`, and returns the cycle at which its data is there. */
  transfer(offset: number, bytes: number, from: number): number {
    const timing = this.words[M0_TIMING >> 2];
    const divider = timing & 255 || 256;
    const start = Math.max(from, this.freeAt);
    const pageBytes = [0, 256, 1024, 4096][(timing >> 28) & 3];
    const maxSelect = 64 * ((timing >> 17) & 63);
    const chains =
      offset === this.nextOffset &&
      start - this.freeAt < 64 * (timing >>> 30) &&
      (pageBytes === 0 || offset % pageBytes !== 0) &&
      (maxSelect === 0 || start - this.selectedAt < maxSelect);
    const dataClocks = (8 * bytes) >> ((this.words[M0_RFMT >> 2] >> 8) & 3);
    let cycles = divider * (dataClocks + this.gapClocks);
    if (!chains) {
      const deselect = 1 + ((timing >> 23) & 3) + ((timing >> 12) & 31) + ((timing >> 25) & 1);
      cycles += divider * this.openRead() + deselect + ((timing >> 8) & 7) / 2 + ACCESS_OVERHEAD_CYCLES;
      this.selectedAt = start;
    }
    this.requireClock(divider, READ_COMMANDS.get(this.words[M0_RCMD >> 2] & 255)?.maxHz ?? MAX_SCK_HZ);
    cycles *= this.costScale;
    this.nextOffset = offset + bytes;
    this.freeAt = start + cycles;
    this.cooledAt = this.freeAt + 64 * (timing >>> 30);
    this.busyCycles += cycles;
    this.bytesRead += bytes;
    return this.freeAt;
  }

  /** Checks the read format against the command, and returns the clocks before the data. */
  private openRead(): number {
    const [format, command] = [this.words[M0_RFMT >> 2], this.words[M0_RCMD >> 2]];
    const lines = (shift: number) => 1 << ((format >> shift) & 3);
    const hasPrefix = (format & (1 << 12)) !== 0;
    const suffixClocks = format & (1 << 15) ? 8 / lines(4) : 0;
    const waitClocks = suffixClocks + (4 * ((format >> 16) & 7)) / lines(6);
    const mode = READ_COMMANDS.get(command & 255);
    const fits = mode?.addressLines === lines(2) && mode.dataLines === lines(8) && mode.waitClocks === waitClocks;
    if (!fits || format & RFMT_DTR || (hasPrefix && lines(0) !== 1)) {
      throw new BoardFault('flash-read-mode', `M0_RFMT ${hex(format)} does not suit M0_RCMD ${hex(command)}`);
    }
    if (hasPrefix === this.flash.continuousRead) {
      const problem = hasPrefix ? 'a command prefix in' : 'no command prefix outside';
      throw new BoardFault('flash-read-mode', `a read has ${problem} continuous read mode`);
    }
    this.flash.continuousRead = mode.addressLines > 1 && suffixClocks > 0 && (command & 0x3000) === 0x2000;
    return (hasPrefix ? 8 : 0) + 24 / lines(2) + waitClocks;
  }

  private requireClock(divider: number, maxHz: number): void {
    const hz = this.time.hz / divider;
    if (hz > maxHz) throw new BoardFault('flash-clock', `SCK is ${megahertz(hz)}; the flash takes ${megahertz(maxHz)}`);
  }

  private select(selected: boolean): void {
    if (this.selected && !selected) this.flash.deselect();
    this.selected = selected;
  }

  /** Retires the direct transfers that have ended, and moves the chip select. */
  private catchUp(): void {
    while (this.sending.length > 0 && this.sending[0] <= this.time.cycles) this.sending.shift();
    const control = this.words[DIRECT_CSR >> 2];
    this.select((control & CSR_ASSERT_CS0N) !== 0 || ((control & CSR_AUTO_CS0N) !== 0 && this.sending.length > 0));
  }

  private send(value: number): void {
    const control = this.words[DIRECT_CSR >> 2];
    const divider = (control >> 22) & 255 || 256;
    const bytes = value & TX_DWIDTH ? [value & 255, (value >> 8) & 255] : [value & 255];
    const width = (value >> 16) & 3;
    this.requireClock(divider, MAX_SCK_HZ);
    const at = Math.max(this.time.cycles, this.sending.at(-1) ?? 0) + ((8 * bytes.length) >> width) * divider;
    this.sending.push(at);
    this.catchUp();
    let data = 0xffff;
    // All ones, at any width, end continuous read mode.
    if (this.selected && bytes[0] === 0xff) this.flash.continuousRead = false;
    if (this.selected && width === 0) {
      if (this.flash.continuousRead) throw new BoardFault('flash-command', 'a command in continuous read mode');
      data = bytes.reduce((word, byte, index) => word | (this.flash.exchange(byte) << (8 * index)), 0);
    }
    if (!(value & TX_NOPUSH)) this.replies.push({ at, data });
  }

  read(offset: number): number {
    const hasReply = offset === DIRECT_RX && this.replies.length > 0 && this.replies[0].at <= this.time.cycles;
    return hasReply ? (this.replies.shift()?.data ?? 0) : this.peek(offset);
  }

  peek(offset: number): number {
    if (offset !== DIRECT_CSR) return this.words[offset >> 2] ?? 0;
    this.catchUp();
    const waiting = Math.max(0, this.sending.length - 1);
    let ready = 0;
    while (ready < Math.min(FIFO_DEPTH, this.replies.length) && this.replies[ready].at <= this.time.cycles) ready++;
    const isBusy = this.sending.length > 0 || this.isCoolingDown();
    const transmit = (+(waiting >= FIFO_DEPTH) << 10) | (+(waiting === 0) << 11) | (waiting << 12);
    const receive = (+(ready === 0) << 16) | (+(ready === FIFO_DEPTH) << 17) | (ready << 18);
    return this.words[DIRECT_CSR >> 2] | (+isBusy << 1) | transmit | receive;
  }

  write(offset: number, value: number, raw: number): void {
    this.nextOffset = -1;
    if (offset === ATRANS0 && value !== 0x4000000) throw notModelled('flash address translation');
    const changesTiming = offset === M0_TIMING && ((value ^ this.words[offset >> 2]) & ~TIMING_CLKDIV) !== 0;
    if (changesTiming && this.isCoolingDown() && !this.bus.fromRom) this.earlyTimingChanges++;
    this.catchUp();
    if (offset === DIRECT_TX) this.queued.push(raw);
    else this.words[offset >> 2] = offset === DIRECT_CSR ? value & CSR_WRITABLE : value;
    if (this.words[DIRECT_CSR >> 2] & CSR_EN) for (const word of this.queued.splice(0)) this.send(word);
    this.catchUp();
  }
}
