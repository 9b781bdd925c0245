// The flash windows, their 16 KB cache and the streaming FIFO: RP2350 datasheet 4.4.
import { type Block, type Bus, byteLane, notModelled, type Region } from '../bus.ts';
import { BoardFault, hex } from '../fault.ts';
import type { Noise } from '../noise.ts';
import type { Timeline } from '../timeline.ts';
import type { Dma } from './dma.ts';
import type { Fifo } from './fifo.ts';
import type { FlashChip } from './flash-chip.ts';
import type { Qmi } from './qmi.ts';

const SETS = 1024;
const LINE_BYTES = 8;
const WINDOW_BYTES = 16 * 1024 * 1024;
/** The stream waits this long after a cache miss. */
const STREAM_COOLDOWN_CYCLES = 9;
const DREQ_XIP_STREAM = 49;
const [CACHED, MAINTENANCE] = [0, 2];

const CTRL = 0x00;
const STAT = 0x08;
const STREAM_ADDR = 0x14;
const STREAM_CTR = 0x18;
const STREAM_FIFO = 0x1c;
const CTRL_EN_SECURE = 1;

export class Xip implements Block {
  /** The next cycle in which the stream has work. */
  dueAt = Infinity;
  private control = 0;
  private streamAddress = 0;
  private streamCount = 0;
  /** The word at `streamAddress` is on its way. */
  private fetching = false;
  private resumeAt = 0;
  private readonly tags = new Int32Array(2 * SETS).fill(-1);
  private readonly lines = new Int32Array(4 * SETS);
  private readonly fifo: Fifo;
  private readonly flashWords: Int32Array;
  private readonly time: Timeline;
  private readonly bus: Bus;
  private readonly dma: Dma;
  private readonly qmi: Qmi;
  private readonly flash: FlashChip;
  private readonly noise: Noise;

  readonly windows: Region = {
    read: (address, bytes) => byteLane(address, bytes, this.readFlash(address, bytes)),
    write: (address) => this.maintain(address),
  };

  /** XIP_AUX, the fast port to the streaming FIFO. */
  readonly auxiliary: Region = {
    read: (address) => {
      if (address & 0xfff) throw notModelled("XIP_AUX's direct-mode FIFOs");
      return this.read(STREAM_FIFO);
    },
    write: () => {
      throw notModelled("XIP_AUX's direct-mode FIFOs");
    },
  };

  constructor(time: Timeline, bus: Bus, dma: Dma, qmi: Qmi, flash: FlashChip, noise: Noise) {
    this.time = time;
    this.bus = bus;
    this.dma = dma;
    this.qmi = qmi;
    this.flash = flash;
    this.noise = noise;
    this.flashWords = new Int32Array(flash.bytes.buffer);
    this.fifo = dma.createFifo(DREQ_XIP_STREAM, 2, true);
  }

  reset(): void {
    this.control = 0x83;
    this.streamCount = this.fifo.level = 0;
    this.fetching = false;
    this.dueAt = Infinity;
  }

  /** The chip ignores the address bits above its size. */
  private word(offset: number): number {
    return this.flash.busy || this.qmi.readsNothing
      ? -1
      : this.flashWords[(offset >> 2) & (this.flashWords.length - 1)];
  }

  private readFlash(address: number, bytes: number): number {
    const window = (address >> 26) & 3;
    const offset = address & 0x3ffffff;
    if (window === MAINTENANCE || offset >= WINDOW_BYTES) {
      throw new BoardFault('invalid-access', `read from ${hex(address)}, where there is no flash`);
    }
    this.qmi.requireXip('the flash is read');
    const word = this.word(offset);
    if (window !== CACHED || !(this.control & CTRL_EN_SECURE)) {
      this.wait(offset, bytes);
      return word;
    }
    const tag = offset & -LINE_BYTES;
    let line = (offset >> 3) & (SETS - 1);
    if (this.tags[line] !== tag && this.tags[line + SETS] !== tag) {
      // Eviction is random.
      line += this.noise.word() & SETS;
      this.tags[line] = tag;
      this.lines[2 * line] = this.word(tag);
      this.lines[2 * line + 1] = this.word(tag + 4);
      this.wait(tag, LINE_BYTES);
    } else if (this.tags[line] !== tag) line += SETS;
    const cached = this.lines[2 * line + ((offset >> 2) & 1)];
    if (cached === word || this.bus.fromRom) return cached;
    throw new BoardFault('flash-stale-cache', `${hex(address)} has changed, but the XIP cache was not flushed`);
  }

  /** The read goes ahead of the stream, after the word that the stream has begun. */
  private wait(offset: number, bytes: number): void {
    const now = this.time.cycles + this.bus.waitCycles;
    const doneAt = this.qmi.transfer(offset, bytes, now);
    this.bus.waitCycles += Math.ceil(doneAt - now);
    this.resumeAt = doneAt + STREAM_COOLDOWN_CYCLES;
  }

  private maintain(address: number): void {
    if (((address >> 26) & 3) !== MAINTENANCE)
      throw new BoardFault('invalid-access', `write to flash at ${hex(address)}`);
    const set = (address >> 3) & (SETS - 1);
    const operation = address & 7;
    if (operation === 7) throw notModelled('pinned cache lines');
    for (const line of [set, set + SETS]) {
      const bySetAndWay = operation === 0 && line === ((address >> 3) & (2 * SETS - 1));
      if (bySetAndWay || (operation === 2 && this.tags[line] === (address & 0x3fffff8))) this.tags[line] = -1;
    }
  }

  step(now: number): void {
    let from = now;
    if (this.fetching) {
      this.fifo.push(this.word(this.streamAddress));
      this.dma.request(this.fifo, now);
      this.streamAddress += 4;
      this.streamCount--;
      this.fetching = false;
      // Scaled costs are fractions, which carry over from word to word.
      from = this.dueAt;
    }
    if (this.streamCount === 0 || this.fifo.full) this.dueAt = Infinity;
    else if (now < this.resumeAt) this.dueAt = this.resumeAt;
    else {
      this.bus.fromRom = false;
      this.qmi.requireXip('the XIP stream runs');
      this.dueAt = this.qmi.transfer(this.streamAddress & (WINDOW_BYTES - 1), 4, from);
      this.fetching = true;
    }
  }

  private wakeStream(): void {
    if (!this.fetching) this.dueAt = this.time.cycles + 1;
  }

  read(offset: number): number {
    if (offset !== STREAM_FIFO || this.fifo.level === 0) return this.peek(offset);
    this.wakeStream();
    return this.fifo.pop();
  }

  peek(offset: number): number {
    if (offset === CTRL) return this.control;
    if (offset === STAT) return (+(this.fifo.level === 0) << 1) | (+this.fifo.full << 2);
    return offset === STREAM_ADDR ? this.streamAddress : offset === STREAM_CTR ? this.streamCount : 0;
  }

  write(offset: number, value: number): void {
    if (offset === CTRL) this.control = value;
    else if (offset === STREAM_ADDR) this.streamAddress = value & ~3;
    else if (offset === STREAM_CTR) {
      this.streamCount = value & 0x3fffff;
      // Writing zero discards the word on its way.
      this.fetching &&= this.streamCount > 0;
      this.wakeStream();
    }
  }
}
