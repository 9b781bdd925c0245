// EBU R 103: R'G'B' and luma limits over a share of the picture. The composite limit is that of a PAL coder.

import type { FindingLog } from '../findings.ts';
import type { DecodedFrame, GamutKind, GamutLimits, Position, Signal } from '../types.ts';
import { hex, isReserved } from '../words.ts';
import { GamutMeter } from './gamut-meter.ts';

export const GAMUT_PRESETS = {
  /** R 103 sets no composite limit; this one admits 100% bars, which reach -234 and 934 mV. */
  r103: { rgbMv: [-35, 735], lumaMv: [-7, 721], compositeMv: [-250, 950], toleratedArea: 0.01 },
  tight: { rgbMv: [-21, 721], lumaMv: [-7, 721], compositeMv: [-230, 930], toleratedArea: 0 },
} as const satisfies Record<string, GamutLimits>;

/** The bit of each kind in a gamut mask. */
export const GAMUT_BITS: Record<GamutKind, number> = { rgb: 1, luma: 2, composite: 4 };
const KINDS = ['rgb', 'luma', 'composite'] as const;
const KIND_NAMES = { rgb: "R'G'B'", luma: 'luma', composite: 'composite' };

/** The GAMUT_BITS of each luma sample of a frame's picture, as the report counts them. */
export function gamutMask(frame: DecodedFrame, limits: GamutLimits = GAMUT_PRESETS.r103): Uint8Array {
  const { picture, signal, words } = frame;
  const meter = new GamutMeter(signal, limits);
  const mask = new Uint8Array(picture.width * picture.height);
  for (const [row, line] of picture.rowLines.entries()) {
    const to = line * signal.layout.lineWords;
    const from = to - 2 * picture.width;
    for (let at = meter.findSuspect(words, from, to); at < to; at = meter.findSuspect(words, at + 4, to)) {
      const sample = row * picture.width + (at - from) / 2;
      mask[sample] = mask[sample + 1] = meter.test(words, at, from, to);
    }
  }
  return mask;
}

/** Checks the active part of picture lines for reserved codes and gamut, in one pass. */
export class VideoCheck {
  readonly worstArea: Record<GamutKind, number> = { rgb: 0, luma: 0, composite: 0 };
  private readonly meter: GamutMeter;
  private readonly pictureGroups: number;
  /** Groups of this frame, and the first of them, by their GAMUT_BITS. */
  private readonly groups = new Int32Array(8);
  private firstPlaces: (Position & { bits: number })[] = [];

  constructor(
    signal: Signal,
    private readonly limits: GamutLimits,
    private readonly log: FindingLog,
  ) {
    const { width, activeLines } = signal.format;
    this.meter = new GamutMeter(signal, limits);
    this.pictureGroups = activeLines.reduce((sum, [first, last]) => sum + ((last - first + 1) * width) / 2, 0);
  }

  addLine(words: Uint16Array, from: number, to: number): void {
    const { meter, groups, log } = this;
    let reservedSeen = false;
    for (let at = meter.findSuspect(words, from, to); at < to; at = meter.findSuspect(words, at + 4, to)) {
      for (let word = at; word < at + 4 && !reservedSeen; word++) {
        reservedSeen = isReserved(words[word]);
        if (reservedSeen) log.add('reserved-code', word, `the picture holds ${hex(words[word])}`);
      }
      const bits = meter.test(words, at, from, to);
      if (groups[bits]++ === 0) this.firstPlaces.push({ frame: log.frame, line: log.line, word: at, bits });
    }
  }

  endFrame(): void {
    for (const kind of KINDS) {
      const bit = GAMUT_BITS[kind];
      const area = this.groups.reduce((sum, count, bits) => sum + (bits & bit ? count : 0), 0) / this.pictureGroups;
      this.worstArea[kind] = Math.max(this.worstArea[kind], area);
      const first = this.firstPlaces.find(({ bits }) => bits & bit);
      if (!first || area <= this.limits.toleratedArea) continue;
      const [low, high] = this.limits[`${kind}Mv`];
      const share = `${Number((100 * area).toPrecision(3))}% of the picture`;
      this.log.addAt(`gamut-${kind}`, first, `${share} is outside ${low} to ${high} mV in ${KIND_NAMES[kind]}`);
    }
    this.groups.fill(0);
    this.firstPlaces = [];
  }
}
