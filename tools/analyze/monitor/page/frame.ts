import { rowLines } from '../../receiver/formats.ts';
import type { PacketSummary, Signal } from '../../receiver/types.ts';
import { WORD_MASK } from '../../receiver/words.ts';
import type { KeptFrame } from '../model.ts';
import { chromaMv, lumaMv, type Sample } from './colour.ts';
import { interpolate, lowPass, REACH } from './filters.ts';
import { clamp } from './numbers.ts';
import { unpackBytes, unpackLines } from './unpack.ts';

/** Luma samples from `first` up to, but without, `end`. Sample 0 follows the SAV, so blanking is negative. */
export interface Span {
  first: number;
  end: number;
}

/** Millivolts at `factor` points a luma sample, from sample `first`. */
export interface Components {
  first: number;
  factor: number;
  y: Float32Array;
  pb: Float32Array;
  pr: Float32Array;
}

export interface WeightedLine {
  line: number;
  /** How many lines of the picture are the same as this one. */
  weight: number;
}

export interface Reconstruction {
  /** The samples that exist. The filters hold the level at its ends, so that timing references do not ring into the picture. */
  extent: Span;
  /** The part wanted; all of `extent` by default. */
  window?: Span;
  factor?: number;
  /** A low-pass, as a fraction of the luma rate. */
  cutoff?: number;
}

function levelTable(toMv: (code: number) => number): Float32Array {
  return Float32Array.from({ length: WORD_MASK + 1 }, (_, code) => toMv(code));
}

const CHROMA_TABLE = levelTable(chromaMv);

/** The kept lines of one frame, and what they mean as video. */
export class Frame {
  readonly signal: Signal;
  readonly rowLines: number[];
  readonly active: Span;
  readonly wholeLine: Span;
  readonly sampleNs: number;
  private readonly lumaTable: Float32Array;
  private readonly distinct = new Map<number, WeightedLine[]>();

  /** `lines` holds the words that were received, so a line that came short is short. */
  constructor(
    readonly kept: KeptFrame,
    readonly lines: Map<number, Uint16Array>,
    readonly gamutMask?: Uint8Array,
  ) {
    this.signal = kept.signal;
    const { format, layout } = kept.signal;
    this.rowLines = rowLines(format);
    this.active = { first: 0, end: format.width };
    this.wholeLine = { first: -layout.activeAt / 2, end: format.width };
    this.lumaTable = levelTable((code) => lumaMv(code, this.signal));
    this.sampleNs = (1e9 * (format.busBits === 10 ? 2 : 1)) / format.clockHz;
  }

  static async load(kept: KeptFrame): Promise<Frame> {
    const words = await unpackLines(kept.words, kept.signal.layout.lineWords);
    const lines = kept.lines.map(
      ({ line, receivedWords }, at) => [line, words[at].subarray(0, receivedWords)] as const,
    );
    const mask = kept.gamut && new Uint8Array(await unpackBytes(kept.gamut.mask));
    return new Frame(kept, new Map(lines), mask);
  }

  /** Words of another length are of another format, and are left out. */
  replaceLine(line: number, words: Uint16Array): void {
    if (words.length !== this.signal.layout.lineWords) return;
    this.lines.set(line, words);
    this.distinct.clear();
  }

  sampleOf(word: number): number {
    return (word - this.signal.layout.activeAt) >> 1;
  }

  lumaWordOf(sample: number): number {
    return this.signal.layout.activeAt + 2 * sample + 1;
  }

  /** One sample as it stands in the words, with the chroma of its pair. */
  sampleAt(line: number, word: number): Sample | undefined {
    const words = this.lines.get(line);
    const pair = word & ~3;
    if (!words || pair + 3 >= words.length) return undefined;
    return [lumaMv(words[word | 1], this.signal), chromaMv(words[pair]), chromaMv(words[pair + 2])];
  }

  /** Where a trace passes at one sample. */
  pointAt(line: number, sample: number, reconstruction: Reconstruction): Sample | undefined {
    if (sample < reconstruction.extent.first) return undefined;
    const { first, y, pb, pr } = this.components(line, {
      ...reconstruction,
      window: { first: sample, end: sample + 1 },
    });
    return y.length > 0 ? [y[sample - first], pb[sample - first], pr[sample - first]] : undefined;
  }

  packetAt(line: number, word: number): PacketSummary | undefined {
    return this.kept.packets.find((packet) => packet.line === line && packetWords(packet).includes(word));
  }

  /**
   * Test patterns repeat a few lines many times, so each different line is drawn once, brighter. An extent that takes
   * in horizontal blanking takes in the lines of vertical blanking too.
   */
  distinctLines(extent: Span): WeightedLine[] {
    const known = this.distinct.get(extent.first);
    if (known) return known;
    const byHash = new Map<string, WeightedLine>();
    for (const line of extent.first < 0 ? this.lines.keys() : this.rowLines) {
      const words = this.lines.get(line)?.subarray(this.signal.layout.activeAt + 2 * extent.first);
      if (!words?.length) continue;
      const hash = hashOf(words);
      const same = byHash.get(hash) ?? { line, weight: 0 };
      same.weight++;
      byHash.set(hash, same);
    }
    this.distinct.set(extent.first, [...byHash.values()]);
    return [...byHash.values()];
  }

  components(line: number, { extent, window = extent, factor = 1, cutoff }: Reconstruction): Components {
    const words = this.lines.get(line) ?? new Uint16Array();
    const { activeAt } = this.signal.layout;
    const received = Math.min(extent.end, 2 * ((words.length - activeAt) >> 2));
    const first = window.first & ~1;
    const pairs = Math.max(0, Math.ceil((Math.min(window.end, received) - first) / 2));

    /** One component, which has a word at `offset` for every `step` luma samples. */
    const reconstruct = (offset: number, step: number, table: Float32Array): Float32Array => {
      const samples = new Float32Array((2 * pairs) / step + 2 * REACH);
      for (let at = 0; at < samples.length; at++) {
        const sample = clamp(first + (at - REACH) * step, extent.first, received - step);
        samples[at] = table[words[activeAt + 2 * sample + offset]];
      }
      return interpolate(cutoff ? lowPass(samples, cutoff * step) : samples, factor * step);
    };
    const y = reconstruct(1, 1, this.lumaTable);
    return { first, factor, y, pb: reconstruct(0, 2, CHROMA_TABLE), pr: reconstruct(2, 2, CHROMA_TABLE) };
  }
}

/** The place in its line of each word of a packet, from the first flag word to the checksum. */
export function packetWords(packet: PacketSummary): number[] {
  const stride = packet.stream === 'multiplex' ? 1 : 2;
  return Array.from({ length: packet.dataCount + 7 }, (_, index) => packet.word + index * stride);
}

/** Two independent 32-bit hashes, so that two different lines are never taken for one in practice. */
function hashOf(words: Uint16Array): string {
  let [a, b] = [0x811c9dc5, words.length];
  for (let at = 0; at < words.length; at++) {
    a = Math.imul(a ^ words[at], 0x01000193);
    b = Math.imul((b ^ (b >>> 15)) + words[at], 0x85ebca6b);
  }
  return `${a} ${b}`;
}
