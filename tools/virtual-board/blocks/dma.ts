// The DMA, timed: RP2350 datasheet 12.6, and errata E5 and E8.

import { type Block, type Bus, notModelled } from '../bus.ts';
import { reverseBytes, swapHalfwordBytes } from '../cpu/operations.ts';
import { BoardFault } from '../fault.ts';
import { MEMORY } from '../memory-map.ts';
import type { Timeline } from '../timeline.ts';
import { Channel } from './dma-channel.ts';
import { Fifo } from './fifo.ts';

/** Together with the cycle in which a FIFO shows a word, these two fill the eight that datasheet 12.6.4.2 allows. */
const DREQ_CYCLES = 3;
const TRANSFER_CYCLES = 4;
/**
 * From a trigger or a chain to the first transfer, and from one transfer of a channel to its next. Measured on an RP2350
 * (github.com/Rivercraft911/RP2350_IQ_Benchmark, results/dmaloop): a channel that sends a word to a PIO FIFO and another
 * that reloads it go round in 10 cycles, and in 2 more for each further word.
 */
const TRIGGER_CYCLES = 1;
const NEXT_WORD_CYCLES = 2;

const CHANNELS = 16;
const QUEUE = 256;
const { SRAM_BASE, SRAM_BYTES } = MEMORY;
const DMA_IRQ_0 = 10;
const TREQ_PERMANENT = 63;
const CTRL_EN = 1;
const CTRL_HIGH_PRIORITY = 1 << 1;
const CTRL_IRQ_QUIET = 1 << 23;
const CTRL_BSWAP = 1 << 24;
const CTRL_BUSY = 1 << 26;
const MODE_TRIGGER_SELF = 1;
const MODE_ENDLESS = 15;
const INTR = 0x400;
const INTERRUPTS_END = 0x440;
const MULTI_CHAN_TRIGGER = 0x450;
const SNIFF_CTRL = 0x454;
const CHAN_ABORT = 0x464;
const N_CHANNELS = 0x468;
const DBG_CTDREQ = 0x800;

/** The four registers in each of a channel's four aliases. The last of each four triggers. */
const ALIASES = [
  ['read', 'write', 'count', 'control'],
  ['control', 'read', 'write', 'count'],
  ['control', 'count', 'read', 'write'],
  ['control', 'write', 'count', 'read'],
].flat();

class Transfer {
  landsAt = 0;
  address = 0;
  bytes = 0;
  value = 0;
  channel = new Channel(0);
  pace: Fifo | undefined = undefined;
}

export class Dma implements Block {
  /** The next cycle in which `step` has work. */
  dueAt = Infinity;
  transfers = 0;
  /** BUS_PRIORITY favours the DMA, so it never waits for a core. */
  hasPriority = false;
  private channels: Channel[] = [];
  /** Mask of the channels that are enabled and have transfers to start. */
  private wanting = 0;
  /** Mask of the channels that may have gained credit, which spares looking at the rest. */
  private hopeful = 0;
  private highPriority = 0;
  private lastServedHigh = 0;
  private lastServedLow = 0;
  private servedLow = false;
  private freeAt = 0;
  private starvedUntil = 0;
  private raised = 0;
  private readonly interruptRegisters = new Int32Array(16);
  private readonly paces = new Map<number, Fifo>();
  private readonly requests: Fifo[] = new Array(QUEUE).fill(new Fifo(0, false));
  private readonly requestTimes = new Float64Array(QUEUE);
  private requestHead = 0;
  private requestTail = 0;
  private readonly flight = Array.from({ length: QUEUE }, () => new Transfer());
  private flightHead = 0;
  private flightTail = 0;
  private readonly dreqCycles: number = 1;
  private readonly transferCycles: number = 1;
  private readonly triggerCycles: number = 1;
  private readonly costScale: number = 1;
  private readonly bus: Bus;
  private readonly time: Timeline;
  private readonly interrupt: (line: number, high: boolean) => void;

  constructor(bus: Bus, time: Timeline, costScale: number, interrupt: (line: number, high: boolean) => void) {
    this.bus = bus;
    this.time = time;
    this.interrupt = interrupt;
    this.costScale = costScale;
    this.dreqCycles = Math.ceil(DREQ_CYCLES * costScale);
    this.transferCycles = Math.ceil(TRANSFER_CYCLES * costScale);
    this.triggerCycles = Math.ceil(TRIGGER_CYCLES * costScale);
  }

  reset(): void {
    this.channels = Array.from({ length: CHANNELS }, (_, index) => new Channel(index));
    for (const fifo of this.paces.values()) fifo.inFlight = 0;
    this.wanting = this.highPriority = this.raised = this.flightHead = this.flightTail = 0;
    this.interruptRegisters.fill(0);
    this.updateInterrupts();
  }

  createFifo(dreq: number, depth: number, isSource: boolean): Fifo {
    const fifo = new Fifo(depth, isSource);
    this.paces.set(dreq, fifo);
    return fifo;
  }

  /** The FIFO has gained room for a word, or a word to read. */
  request(fifo: Fifo, now: number): void {
    const at = now + this.dreqCycles;
    fifo.unseen++;
    this.requests[this.requestTail] = fifo;
    this.requestTimes[this.requestTail] = at;
    this.requestTail = (this.requestTail + 1) & (QUEUE - 1);
    if (at < this.dueAt) this.dueAt = at;
  }

  wake(): void {
    this.hopeful = -1;
    this.dueAt = this.time.cycles;
  }

  starve(cycles: number): void {
    this.starvedUntil = this.time.cycles + cycles;
    this.wake();
  }

  step(now: number): void {
    const { requestTimes, flight } = this;
    while (this.requestHead !== this.requestTail && requestTimes[this.requestHead] <= now) {
      const fifo = this.requests[this.requestHead];
      fifo.unseen--;
      this.hopeful |= fifo.channelBit;
      this.requestHead = (this.requestHead + 1) & (QUEUE - 1);
    }
    if (this.flightHead !== this.flightTail && flight[this.flightHead].landsAt <= now) this.land(now);
    let dueAt = this.hopeful & this.wanting ? this.arbitrate(now) : Infinity;
    if (this.requestHead !== this.requestTail && requestTimes[this.requestHead] < dueAt) {
      dueAt = requestTimes[this.requestHead];
    }
    if (this.flightHead !== this.flightTail && flight[this.flightHead].landsAt < dueAt) {
      dueAt = flight[this.flightHead].landsAt;
    }
    this.dueAt = dueAt;
  }

  /** Starts at most one transfer, and returns when another could start. */
  private arbitrate(now: number): number {
    let ready = 0;
    let dueAt = Infinity;
    for (let bits = this.wanting & this.hopeful; bits !== 0; bits &= bits - 1) {
      const bit = bits & -bits;
      const channel = this.channels[31 - Math.clz32(bit)];
      if (channel.pace !== undefined && channel.pace.credit <= 0) this.hopeful &= ~bit;
      else if (channel.startsAt <= now) ready |= bit;
      else if (channel.startsAt < dueAt) dueAt = Math.ceil(channel.startsAt);
    }
    if (ready === 0) return dueAt;
    if (this.starvedUntil > now) return this.starvedUntil;
    if (this.freeAt >= now + 1) return Math.floor(this.freeAt);
    const channel = this.choose(ready);
    this.start(channel, now);
    if (channel.pace !== undefined && channel.pace.credit <= 0) this.hopeful &= ~(1 << channel.index);
    return ready & this.hopeful ? now + 1 : dueAt;
  }

  /** Each round serves every high-priority channel, and then one of the others. */
  private choose(ready: number): Channel {
    const high = ready & this.highPriority;
    const low = ready & ~this.highPriority;
    const restOfRound = this.servedLow ? high : high & (-2 << this.lastServedHigh);
    this.servedLow = restOfRound === 0 && low !== 0;
    const candidates = this.servedLow ? low & (-2 << this.lastServedLow) || low : restOfRound || high;
    const index = 31 - Math.clz32(candidates & -candidates);
    if (this.servedLow) this.lastServedLow = index;
    else this.lastServedHigh = index;
    return this.channels[index];
  }

  private start(channel: Channel, now: number): void {
    const { bus } = this;
    const { readAddress, writeAddress, bytes, readMask, writeMask, pace } = channel;
    const offset = readAddress - SRAM_BASE;
    let waitCycles = 0;
    let value: number;
    if (bytes === 4 && offset >= 0 && offset < SRAM_BYTES && (offset & 3) === 0) {
      bus.claimBank(offset, (now << 2) | 2);
      value = bus.sram32[offset >> 2];
    } else {
      this.takeBus(readAddress, bytes, now);
      value = bus.read(readAddress >>> 0, bytes) | 0;
      waitCycles = bus.waitCycles;
    }
    if (channel.control & CTRL_BSWAP && bytes > 1) value = bytes === 4 ? reverseBytes(value) : swapHalfwordBytes(value);
    // A slow read, such as one straight from flash, holds up every channel.
    if (this.freeAt < now) this.freeAt = now;
    this.freeAt += this.costScale + waitCycles;
    const transfer = this.flight[this.flightTail];
    this.flightTail = (this.flightTail + 1) & (QUEUE - 1);
    transfer.landsAt = now + this.transferCycles + waitCycles + (this.hasPriority ? 0 : 1);
    transfer.address = writeAddress;
    transfer.bytes = bytes;
    transfer.value = value;
    transfer.channel = channel;
    transfer.pace = pace;
    if (pace !== undefined) pace.inFlight++;
    channel.readAddress = (readAddress & ~readMask) | ((readAddress + channel.readStep) & readMask);
    channel.writeAddress = (writeAddress & ~writeMask) | ((writeAddress + channel.writeStep) & writeMask);
    channel.inFlight++;
    // Scaled costs are fractions, which carry over from word to word.
    channel.startsAt = (channel.startsAt > now - 1 ? channel.startsAt : now) + NEXT_WORD_CYCLES * this.costScale;
    if (channel.mode !== MODE_ENDLESS && --channel.remaining === 0) this.wanting &= ~(1 << channel.index);
    this.transfers++;
  }

  private takeBus(address: number, bytes: number, now: number): void {
    const { bus } = this;
    bus.master = 2;
    bus.fromRom = false;
    bus.waitCycles = 0;
    if (address & (bytes - 1)) throw new BoardFault('unaligned-access', `a ${bytes}-byte DMA transfer is not aligned`);
    const offset = address - SRAM_BASE;
    if (offset >= 0 && offset < SRAM_BYTES) bus.claimBank(offset, (now << 2) | 2);
  }

  private land(now: number): void {
    const { address, bytes, value, channel, pace } = this.flight[this.flightHead];
    this.flightHead = (this.flightHead + 1) & (QUEUE - 1);
    if (pace !== undefined) pace.inFlight--;
    if (pace?.takesWordsDirectly && address === pace.address && bytes === 4 && pace.level > 0 && !pace.full) {
      pace.push(value);
    } else {
      this.takeBus(address, bytes, now);
      this.bus.write(address >>> 0, bytes, value);
      if (this.bus.waitCycles > 0) this.freeAt = Math.max(this.freeAt, now) + this.bus.waitCycles;
      this.hopeful |= 1 << channel.index;
    }
    if (--channel.inFlight === 0 && channel.remaining === 0) this.finish(channel);
  }

  private finish(channel: Channel): void {
    const aborted = channel.aborting;
    channel.busy = channel.aborting = false;
    if (aborted) return;
    if (!(channel.control & CTRL_IRQ_QUIET)) this.raise(channel);
    if (channel.chainTo !== channel.index) this.trigger(this.channels[channel.chainTo]);
    if (channel.mode === MODE_TRIGGER_SELF && channel.reload & 0xfffffff) this.trigger(channel);
  }

  private trigger(channel: Channel): void {
    if (channel.busy || !(channel.control & CTRL_EN)) return;
    channel.busy = true;
    channel.mode = channel.reload >>> 28;
    channel.remaining = channel.reload & 0xfffffff;
    channel.startsAt = this.time.cycles + this.triggerCycles;
    if (channel.remaining > 0) this.schedule(channel);
    else if (channel.chainTo === channel.index) this.finish(channel);
    else throw new BoardFault('dma-zero-length-e8', `channel ${channel.index} chains after a count of zero`);
  }

  private schedule(channel: Channel): void {
    const bit = 1 << channel.index;
    this.wanting &= ~bit;
    if (!(channel.control & CTRL_EN) || channel.remaining === 0) return;
    const dreq = (channel.control >> 17) & 63;
    const pace = this.paces.get(dreq);
    if (pace !== undefined) {
      const rival = this.channels.find((other) => this.wanting & (1 << other.index) && other.pace === pace);
      if (rival)
        throw new BoardFault('dma-shared-dreq', `channels ${rival.index} and ${channel.index} share DREQ ${dreq}`);
      pace.channelBit = bit;
    } else if (dreq !== TREQ_PERMANENT) throw notModelled(`DREQ ${dreq}`);
    channel.pace = pace;
    this.wanting |= bit;
    this.wake();
  }

  private abort(channel: Channel): void {
    if (!channel.busy) return;
    const enabled = [channel, this.channels[channel.chainTo]].find(({ control }) => control & CTRL_EN);
    if (enabled) {
      throw new BoardFault(
        'dma-abort-e5',
        `channel ${channel.index} is aborted while channel ${enabled.index} has EN set`,
      );
    }
    channel.remaining = 0;
    channel.aborting = true;
    if (channel.inFlight === 0) this.finish(channel);
  }

  private raise(channel: Channel): void {
    const bit = 1 << channel.index;
    if (this.raised & bit) return;
    this.raised |= bit;
    this.updateInterrupts();
  }

  private interruptStatus(line: number): number {
    return (this.raised & this.interruptRegisters[4 * line + 1]) | this.interruptRegisters[4 * line + 2];
  }

  private updateInterrupts(): void {
    for (let line = 0; line < 4; line++) this.interrupt(DMA_IRQ_0 + line, this.interruptStatus(line) !== 0);
  }

  read(offset: number): number {
    if (offset < INTR) {
      const channel = this.channels[offset >> 6];
      const register = ALIASES[(offset >> 2) & 15];
      if (register === 'read') return channel.readAddress;
      if (register === 'write') return channel.writeAddress;
      if (register === 'control') return channel.control | (channel.busy ? CTRL_BUSY : 0);
      return (channel.mode << 28) | (channel.remaining + (channel.mode === MODE_ENDLESS ? 0 : channel.inFlight));
    }
    if (offset < INTERRUPTS_END) {
      const index = (offset - INTR) >> 2;
      if ((index & 3) === 0) return this.raised;
      return (index & 3) === 3 ? this.interruptStatus(index >> 2) : this.interruptRegisters[index];
    }
    if (offset === CHAN_ABORT) return this.channels.reduce((mask, each) => mask | (+each.aborting << each.index), 0);
    if (offset >= DBG_CTDREQ && (offset & 0x43f) === 4) return this.channels[(offset >> 6) & 15].reload;
    return offset === N_CHANNELS ? CHANNELS : 0;
  }

  write(offset: number, value: number, raw: number): void {
    if (offset < INTR) this.writeChannel(this.channels[offset >> 6], (offset >> 2) & 15, value);
    else if (offset < INTERRUPTS_END) {
      const index = (offset - INTR) >> 2;
      if ((index & 3) === 0 || (index & 3) === 3) this.raised &= ~raw;
      else this.interruptRegisters[index] = value & 0xffff;
      this.updateInterrupts();
    } else if (offset === MULTI_CHAN_TRIGGER || offset === CHAN_ABORT) {
      for (const channel of this.channels.filter(({ index }) => raw & (1 << index))) {
        if (offset === CHAN_ABORT) this.abort(channel);
        else this.trigger(channel);
      }
    } else if (offset === SNIFF_CTRL && value & 1) throw notModelled('the DMA sniffer');
  }

  private writeChannel(channel: Channel, alias: number, value: number): void {
    const register = ALIASES[alias];
    if (register === 'read') channel.readAddress = value;
    else if (register === 'write') channel.writeAddress = value;
    else if (register === 'count') channel.reload = value;
    else {
      const bit = 1 << channel.index;
      channel.configure(value);
      this.highPriority = value & CTRL_HIGH_PRIORITY ? this.highPriority | bit : this.highPriority & ~bit;
      this.schedule(channel);
    }
    if ((alias & 3) !== 3) return;
    if (value !== 0) this.trigger(channel);
    else if (channel.control & CTRL_IRQ_QUIET) this.raise(channel);
  }
}
