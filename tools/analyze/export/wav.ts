// De-embedded audio as 24-bit PCM, written as it arrives.

import { InputError } from '../../common/errors.ts';
import type { OutputFile } from '../../common/files.ts';
import type { AudioChannel } from '../receiver/types.ts';

const HEADER_BYTES = 44;
const SAMPLE_BYTES = 3;
const LIMIT_BYTES = 2 ** 32 - 2 * HEADER_BYTES;
/** Groups may differ by a few samples at the end of a frame. One that is further behind has stopped, and is padded. */
const SKEW_SAMPLES = 64;

/** Channel n of the stream is channel n of the file. The first frame with audio sets how many there are. */
export class WavWriter {
  /** Channels that began later, above the last one of the file. */
  readonly leftOut = new Set<number>();
  private waiting: number[][] = [];
  private dataBytes = 0;

  constructor(private readonly file: OutputFile) {
    file.write(new Uint8Array(HEADER_BYTES));
  }

  get channels(): number {
    return this.waiting.length;
  }

  add(audio: AudioChannel[]): void {
    if (audio.length === 0) return;
    if (this.channels === 0)
      this.waiting = Array.from({ length: Math.max(...audio.map(({ channel }) => channel)) }, () => []);
    for (const { channel, samples } of audio) {
      if (channel > this.channels) this.leftOut.add(channel);
      else for (const sample of samples) this.waiting[channel - 1].push(sample);
    }
    const lengths = this.waiting.map((samples) => samples.length);
    const longest = Math.max(...lengths);
    this.writeSamples(Math.min(...lengths.filter((length) => length >= longest - SKEW_SAMPLES)));
  }

  finish(sampleRateHz: number): void {
    this.writeSamples(Math.max(...this.waiting.map((samples) => samples.length)));
    const padBytes = this.dataBytes % 2;
    this.file.write(new Uint8Array(padBytes));
    const blockBytes = this.channels * SAMPLE_BYTES;
    const header = Buffer.from('RIFF....WAVEfmt ....................data....', 'latin1');
    header.writeUInt32LE(HEADER_BYTES - 8 + this.dataBytes + padBytes, 4);
    header.writeUInt32LE(16, 16);
    header.writeUInt16LE(1, 20);
    header.writeUInt16LE(this.channels, 22);
    header.writeUInt32LE(sampleRateHz, 24);
    header.writeUInt32LE(sampleRateHz * blockBytes, 28);
    header.writeUInt16LE(blockBytes, 32);
    header.writeUInt16LE(8 * SAMPLE_BYTES, 34);
    header.writeUInt32LE(this.dataBytes, 40);
    this.file.write(header, 0);
  }

  private writeSamples(count: number): void {
    const bytes = Buffer.alloc(count * this.channels * SAMPLE_BYTES);
    for (const [channel, samples] of this.waiting.entries()) {
      for (const [index, sample] of samples.splice(0, count).entries()) {
        bytes.writeIntLE(sample, (index * this.channels + channel) * SAMPLE_BYTES, SAMPLE_BYTES);
      }
    }
    this.dataBytes += bytes.length;
    if (this.dataBytes > LIMIT_BYTES) throw new InputError(`${this.file.path} would pass the 4 GiB limit of WAV`);
    this.file.write(bytes);
  }
}
