// AES3: one de-embedded channel, with its 192-sample blocks and their channel status.

import { channelStatusCrc } from '../crc.ts';
import type { FindingLog } from '../findings.ts';
import type { AudioSummary } from '../types.ts';
import { hex } from '../words.ts';

const BLOCK_SAMPLES = 192;
const FULL_SCALE = 2 ** 23;
const CRC_BYTE = 23;

function decibels(ratio: number): number | null {
  return ratio > 0 ? 20 * Math.log10(ratio) : null;
}

export class Aes3Channel {
  /** The current frame's samples, scaled to 24 bits. */
  samples: number[] = [];
  bits: 20 | 24 = 20;
  private total = 0;
  private peak = 0;
  private energy = 0;
  /** Samples since the last block start, or since the first sample while `inBlock` is false. */
  private blockSamples = 0;
  private inBlock = false;
  /** 299M fills an unused channel with zeros, block starts included. */
  private inUse = false;
  private readonly status = new Uint8Array(BLOCK_SAMPLES / 8);
  private wholeStatus: number[] | null = null;

  constructor(
    readonly channel: number,
    private readonly log: FindingLog,
  ) {}

  /** Forgets the block position after a gap that has been reported already. */
  interrupt(): void {
    this.inBlock = false;
    this.blockSamples = 0;
  }

  add(sample: number, blockStart: boolean, statusBit: number, word: number): void {
    this.samples.push(sample);
    this.inUse ||= blockStart || sample !== 0;
    if (!this.inUse) return;
    if (blockStart ? this.inBlock && this.blockSamples !== BLOCK_SAMPLES : this.blockSamples === BLOCK_SAMPLES) {
      const length = blockStart ? this.blockSamples : `more than ${BLOCK_SAMPLES}`;
      this.log.add('audio-continuity', word, `channel ${this.channel}: an AES3 block of ${length} samples`);
      this.interrupt();
    }
    if (blockStart) {
      this.inBlock = true;
      this.blockSamples = 0;
      this.status.fill(0);
    }
    this.status[this.blockSamples >> 3] |= statusBit << (this.blockSamples & 7);
    if (++this.blockSamples === BLOCK_SAMPLES && this.inBlock) this.checkStatus(word);
  }

  takeFrame(): Int32Array {
    const samples = Int32Array.from(this.samples);
    this.samples = [];
    this.total += samples.length;
    for (const sample of samples) {
      this.peak = Math.max(this.peak, Math.abs(sample));
      this.energy += sample * sample;
    }
    return samples;
  }

  summary(): Omit<AudioSummary, 'standard' | 'sampleRateHz'> {
    return {
      channel: this.channel,
      bits: this.bits,
      samples: this.total,
      peakDbfs: decibels(this.peak / FULL_SCALE),
      rmsDbfs: decibels(Math.sqrt((2 * this.energy) / this.total) / FULL_SCALE),
      channelStatus: this.wholeStatus,
    };
  }

  private checkStatus(word: number): void {
    const { status } = this;
    this.wholeStatus = [...status];
    // Consumer status has no CRC, and the minimum professional one sets its first bit alone.
    const minimal = status[0] === 1 && status.subarray(1).every((byte) => byte === 0);
    const crc = channelStatusCrc(status.subarray(0, CRC_BYTE));
    if (!(status[0] & 1) || minimal || crc === status[CRC_BYTE]) return;
    const message = `channel ${this.channel}: the status CRC is ${hex(status[CRC_BYTE], 2)}, and should be ${hex(crc, 2)}`;
    this.log.add('audio-status', word, message);
  }
}
