// A trace as a cathode-ray tube draws it: the beam gives off the same energy in each instant, so a level that lasts is
// bright and a fast edge is faint.

import { clamp } from './numbers.ts';
import type { Plot } from './pen.ts';

/** Spots in one trace. Past it, long strokes are dotted at random, which the many lines of a picture fill in. */
const SPOT_BUDGET = 24e6;
const GOLDEN_RATIO = 0.6180339887;
const SHADES = 256;
/** A stroke made once, by one sample of one line, stays just visible: that is the one an engineer is looking for. */
const FAINTEST = { energy: 0.002, level: 0.05 };
const BLUR = 0.06;
/** Pixels round the plot that take the spill of a spot at its edge. */
const RIM = 2;

export class Phosphor {
  private readonly left: number;
  private readonly top: number;
  private readonly width: number;
  private readonly height: number;
  private readonly energy: Float32Array;
  private readonly mostSpots: number;
  /** All the energy of the beam, on the screen or off it. */
  private total = 0;

  /** `strokes` is about how many strokes will be drawn in all. */
  constructor(
    private readonly plot: Plot,
    strokes: number,
  ) {
    const { left, top, width, height } = plot.box;
    [this.left, this.top] = [left, top].map((edge) => Math.floor(edge * devicePixelRatio) - RIM);
    [this.width, this.height] = [width, height].map(
      (size) => Math.max(0, Math.ceil(size * devicePixelRatio)) + 2 * RIM + 1,
    );
    this.energy = new Float32Array(this.width * this.height);
    this.mostSpots = Math.max(3, Math.floor(SPOT_BUDGET / strokes));
  }

  /** Moves the beam through points that are evenly spaced in time. */
  sweep(xs: Float32Array, ys: Float32Array, weight: number): void {
    const { energy, width, height, mostSpots } = this;
    const [zeroX, zeroY] = this.toPixels(0, 0);
    const [oneX, oneY] = this.toPixels(1, 1);
    const [scaleX, scaleY] = [oneX - zeroX, oneY - zeroY];
    this.total += weight * xs.length;
    let phase = (xs.length * weight + ys[ys.length >> 1]) % 1;
    for (let at = 1; at < xs.length; at++) {
      const fromX = zeroX + scaleX * xs[at - 1];
      const fromY = zeroY + scaleY * ys[at - 1];
      const spanX = scaleX * (xs[at] - xs[at - 1]);
      const spanY = scaleY * (ys[at] - ys[at - 1]);
      const needed = 1 + Math.floor(1.5 * Math.max(Math.abs(spanX), Math.abs(spanY)));
      const spots = Math.min(needed, mostSpots);
      if (spots < needed) phase = (Math.abs(phase) + GOLDEN_RATIO) % 1;
      const share = weight / spots;
      for (let spot = spots < needed ? phase : 0.5; spot < spots; spot++) {
        const x = fromX + (spanX * spot) / spots;
        const y = fromY + (spanY * spot) / spots;
        if (!(x >= 1 && y >= 1 && x < width - RIM && y < height - RIM)) continue;
        const right = x - (x | 0);
        const lower = share * (y - (y | 0));
        const pixel = (y | 0) * width + (x | 0);
        energy[pixel] += (share - lower) * (1 - right);
        energy[pixel + 1] += (share - lower) * right;
        energy[pixel + width] += lower * (1 - right);
        energy[pixel + width + 1] += lower * right;
      }
    }
  }

  /** Adds the trace to a canvas, in a colour written as #rrggbb. */
  show(context: CanvasRenderingContext2D, colour: string): void {
    const energy = blurred(blurred(this.energy, 1), this.width);
    const shadeOf = exposure(energy, this.total);
    const shades = palette(colour);
    const image = new ImageData(this.width, this.height);
    const pixels = new Uint32Array(image.data.buffer);
    for (let at = 0; at < energy.length; at++) if (energy[at] > 0) pixels[at] = shades[shadeOf(energy[at])];

    const canvas = new OffscreenCanvas(this.width, this.height);
    canvas.getContext('2d')?.putImageData(image, 0, 0);
    context.save();
    context.resetTransform();
    context.globalCompositeOperation = 'lighter';
    context.drawImage(canvas, this.left, this.top);
    context.restore();
  }

  /** With whole numbers at the centres of pixels. */
  private toPixels(x: number, y: number): [number, number] {
    const [left, top] = this.plot.toScreen([x, y]);
    return [left * devicePixelRatio - this.left - 0.5, top * devicePixelRatio - this.top - 0.5];
  }
}

function blurred(energy: Float32Array, stride: number): Float32Array {
  const spread = new Float32Array(energy.length);
  for (let at = stride; at < energy.length - stride; at++) {
    spread[at] = (1 - 2 * BLUR) * energy[at] + BLUR * (energy[at - stride] + energy[at + stride]);
  }
  return spread;
}

/** Enough of the lit pixels to judge them all by. */
function litSample(energy: Float32Array): Float32Array {
  const lit: number[] = [];
  for (let at = 0; at < energy.length; at++) if (energy[at] > 0) lit.push(energy[at]);
  const step = Math.ceil(lit.length / 20_000);
  return Float32Array.from(lit.filter((_, at) => at % step === 0));
}

/**
 * Sets the brightness from the trace itself. The dot of a colour bar is thousands of times stronger than the stroke to
 * the next one and both must show, so the scale is logarithmic from a knee near the typical lit pixel.
 */
function exposure(energy: Float32Array, total: number): (energy: number) => number {
  const sorted = litSample(energy).sort();
  // A flat field lights a single spot, which must bloom to be seen.
  const top = Math.min(sorted[Math.floor(0.998 * sorted.length)], total / 40);
  const knee = Math.min(sorted[Math.floor(0.42 * sorted.length)], top / 4);
  const full = Math.log1p(top / knee);
  return (value) => {
    const floor = FAINTEST.level * Math.min(1, value / FAINTEST.energy);
    return Math.round((SHADES - 1) * clamp(Math.log1p(value / knee) / full, floor, 1));
  };
}

/** From clear, through the colour, to nearly white. */
function palette(colour: string): Uint32Array {
  const tint = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  const bytes = new Uint8ClampedArray(4 * SHADES);
  for (let shade = 0; shade < SHADES; shade++) {
    const level = shade / (SHADES - 1);
    const burn = 0.7 * Math.max(0, (level - 0.7) / 0.3) ** 2;
    bytes.set([...tint.map((part) => part + (255 - part) * burn), 275 * level ** 0.75], 4 * shade);
  }
  return new Uint32Array(bytes.buffer);
}
