// A serial NOR flash, by default the Pico 2's 4 MB, with the commands and the typical times of Winbond's W25Q family.
import { BoardFault, hex } from '../fault.ts';
import type { Noise } from '../noise.ts';
import type { Alarm, Timeline } from '../timeline.ts';

export const FLASH_BYTES = 4 * 1024 * 1024;
const PAGE_BYTES = 256;
const PAGE_PROGRAM = 0x02;
const READ_DATA = 0x03;
const WRITE_DISABLE = 0x04;
const READ_STATUS = 0x05;
const WRITE_ENABLE = 0x06;
const READ_STATUS_2 = 0x35;
const READ_UNIQUE_ID = 0x4b;
const READ_JEDEC_ID = 0x9f;
/** The third byte is the size, as a power of two. */
const JEDEC_ID = [0xef, 0x40];
const STATUS_2_QUAD_ENABLE = 2;
/** Page program, and the erase of a sector, a half block and a block. */
const WRITES = new Map([
  [PAGE_PROGRAM, { bytes: PAGE_BYTES, seconds: 0.4e-3 }],
  [0x20, { bytes: 4096, seconds: 45e-3 }],
  [0x52, { bytes: 32768, seconds: 120e-3 }],
  [0xd8, { bytes: 65536, seconds: 150e-3 }],
]);

/** One erase, or the programming of one page. */
export interface FlashOperation {
  kind: 'erase' | 'program';
  offset: number;
  bytes: number;
  startSeconds: number;
  durationSeconds: number;
}

export interface FlashOptions {
  /** 2 MB, or by default 4. Addresses wrap at the chip's size. */
  flashBytes?: number;
  /** The chip's QE bit, which is set by default. Without it the ROM falls back to dual reads. */
  quadEnabled?: boolean;
  /** Cycles for a streamed word, in quad mode at half the system clock, before `costScale`. From 16; 20 by default. */
  flashWordCycles?: number;
}

export class FlashChip {
  readonly bytes: Uint8Array;
  readonly quadEnabled: boolean;
  /** Every operation that has begun, oldest first. */
  readonly operations: FlashOperation[] = [];
  /** The last read asked the chip to expect an address next, without a command. */
  continuousRead = false;
  onOperation: (operation: FlashOperation) => void = () => {};
  private running: FlashOperation | undefined = undefined;
  private writeEnabled = false;
  private received: number[] = [];
  private readonly page = new Uint8Array(PAGE_BYTES);
  private readonly done: Alarm;
  private readonly time: Timeline;
  private readonly noise: Noise;
  private readonly costScale: number;

  constructor(
    time: Timeline,
    noise: Noise,
    costScale: number,
    { flashBytes = FLASH_BYTES, quadEnabled = true }: FlashOptions,
  ) {
    if (![FLASH_BYTES, FLASH_BYTES / 2].includes(flashBytes)) throw new RangeError('flashBytes must be 2 MB or 4 MB');
    this.bytes = new Uint8Array(flashBytes).fill(0xff);
    this.quadEnabled = quadEnabled;
    this.time = time;
    this.noise = noise;
    this.costScale = costScale;
    this.done = time.alarm(() => this.finish(1));
  }

  /** Stores an image. On a chip that is too small for it, the pages past the end land on the first ones. */
  load(image: Uint8Array): void {
    for (let offset = 0; offset < image.length; offset += PAGE_BYTES) {
      const page = image.subarray(offset, offset + PAGE_BYTES);
      if (page.some((byte) => byte !== 0xff)) this.bytes.set(page, offset % this.bytes.length);
    }
  }

  get busy(): boolean {
    return this.running !== undefined;
  }

  /** An operation that is under way leaves each bit done with the probability of its progress. */
  powerDown(): void {
    const { running } = this;
    this.done.cancel();
    if (running) this.finish((this.time.seconds - running.startSeconds) / running.durationSeconds);
    this.continuousRead = this.writeEnabled = false;
    this.received = [];
  }

  private get address(): number {
    const [, high, middle, low] = this.received;
    return ((high << 16) | (middle << 8) | low) & (this.bytes.length - 1);
  }

  /** Takes one byte while the chip is selected, and returns the byte that it sends meanwhile. */
  exchange(byte: number): number {
    const position = this.received.push(byte) - 1;
    const command = this.received[0];
    if (position === 0) return 0xff;
    if (command === READ_STATUS) return +this.busy | (+this.writeEnabled << 1);
    if (command === READ_STATUS_2) return this.quadEnabled ? STATUS_2_QUAD_ENABLE : 0;
    if (command === READ_JEDEC_ID) return [...JEDEC_ID, Math.log2(this.bytes.length)][position - 1] ?? 0xff;
    if (command === READ_UNIQUE_ID) return position;
    return command === READ_DATA && position > 3 ? this.bytes[(this.address + position - 4) % this.bytes.length] : 0xff;
  }

  deselect(): void {
    const command = this.received[0];
    const write = WRITES.get(command);
    if ((write || command === WRITE_ENABLE) && this.busy) {
      throw new BoardFault('flash-command', 'the flash ignores a write command while it is busy');
    }
    if (command === WRITE_ENABLE || command === WRITE_DISABLE) this.writeEnabled = command === WRITE_ENABLE;
    if (write && this.received.length >= 4) this.start(command === PAGE_PROGRAM ? 'program' : 'erase', write);
    this.received = [];
  }

  private start(kind: FlashOperation['kind'], { bytes, seconds }: { bytes: number; seconds: number }): void {
    const { address } = this;
    if (!this.writeEnabled) throw new BoardFault('flash-command', `${kind} at ${hex(address)} without write enable`);
    this.page.fill(0xff);
    for (const [index, byte] of this.received.slice(4).entries()) this.page[(address + index) % PAGE_BYTES] = byte;
    const durationSeconds = seconds * this.costScale;
    this.running = { kind, offset: address & -bytes, bytes, startSeconds: this.time.seconds, durationSeconds };
    this.operations.push(this.running);
    this.done.setIn(durationSeconds);
    this.onOperation(this.running);
  }

  /** Erasing only sets bits, and programming only clears them. */
  private finish(progress: number): void {
    if (!this.running) return;
    const { kind, offset, bytes } = this.running;
    for (let index = 0; index < bytes; index++) {
      const reached = progress >= 1 ? 0xff : this.noise.bits(progress);
      if (kind === 'erase') this.bytes[offset + index] |= reached;
      else this.bytes[offset + index] &= this.page[index] | ~reached;
    }
    this.running = undefined;
    this.writeEnabled = false;
  }
}
