// Colour bars: where they belong, and what their green-to-magenta edge says of gain and timing.

import { WHITE_MV } from '../../receiver/picture/colour.ts';
import type { Signal } from '../../receiver/types.ts';
import { fromRgb, type Sample } from './colour.ts';
import type { Components, Frame } from './frame.ts';

export type BarLevel = 75 | 100;

/** A target reaches 2% of full scale each way. */
export const TARGET_MV = 14;

const BARS = [
  { name: 'Yl', rgb: [1, 1, 0], colour: '#d8d840' },
  { name: 'Cy', rgb: [0, 1, 1], colour: '#40d0d8' },
  { name: 'G', rgb: [0, 1, 0], colour: '#40c840' },
  { name: 'Mg', rgb: [1, 0, 1], colour: '#e060e0' },
  { name: 'R', rgb: [1, 0, 0], colour: '#f05858' },
  { name: 'B', rgb: [0, 0, 1], colour: '#6880ff' },
];

export function barTargets(signal: Signal, level: BarLevel): { name: string; colour: string; sample: Sample }[] {
  return BARS.map(({ name, colour, rgb }) => {
    const rgbMv = rgb.map((on) => (on * WHITE_MV * level) / 100);
    return { name, colour, sample: fromRgb(signal, rgbMv) };
  });
}

export interface BarEdge {
  /** From green to magenta, in each of Y', Pb and Pr. */
  swingMv: Sample;
  /** How long after luma each colour difference passes half way. */
  delayNs: { pb: number; pr: number };
  /** The level of luma so many samples after it passes half way. */
  lumaAfter(samples: number): number;
}

const FACTOR = 16;
/** In samples: the edge must be over within SETTLED of its middle, and the bars flat from there to PLATEAU. */
const SETTLED = 16;
const PLATEAU = 32;
const FLAT_MV = 12;
/** Half the luma step of 75% bars in BT.601, the smallest there is. */
const LEAST_SWING_MV = 45;

/** The mean of a component from one sample to another, or NaN where it is not flat. */
function plateau(points: Float32Array, from: number, to: number): number {
  const part = points.subarray(from, to);
  return Math.max(...part) - Math.min(...part) <= FLAT_MV ? part.reduce((sum, mv) => sum + mv) / part.length : NaN;
}

/** Where the points first pass a level, in points. */
function crossing(points: Float32Array, level: number): number {
  const after = points.findIndex((mv) => mv > level !== points[0] > level);
  return after - (points[after] - level) / (points[after] - points[after - 1]);
}

function edgeAt(frame: Frame, line: number, coarse: Components, middle: number): BarEdge | undefined {
  const planes = [coarse.y, coarse.pb, coarse.pr];
  const before = planes.map((points) => plateau(points, middle - PLATEAU, middle - SETTLED));
  const after = planes.map((points) => plateau(points, middle + SETTLED, middle + PLATEAU));
  const [y, pb, pr] = after.map((mv, at) => mv - before[at]);
  // Of all the edges in bars, only this one takes both colour differences from below zero to as far above.
  const balanced = [1, 2].every((at) => Math.abs(before[at] + after[at]) < 0.25 * (after[at] - before[at]));
  if (!(balanced && Math.min(-y, pb, pr) > LEAST_SWING_MV)) return undefined;

  const window = { first: middle - SETTLED - 2, end: middle + SETTLED + 2 };
  const fine = frame.components(line, { extent: frame.active, window, factor: FACTOR });
  const [lumaAt, pbAt, prAt] = [fine.y, fine.pb, fine.pr].map((points, at) =>
    crossing(points, (before[at] + after[at]) / 2),
  );
  const pointNs = frame.sampleNs / FACTOR;
  return {
    swingMv: [y, pb, pr],
    delayNs: { pb: (pbAt - lumaAt) * pointNs, pr: (prAt - lumaAt) * pointNs },
    lumaAfter(samples: number): number {
      const at = lumaAt + samples * FACTOR;
      const whole = Math.floor(at);
      return fine.y[whole] + (at - whole) * (fine.y[whole + 1] - fine.y[whole]);
    },
  };
}

export function findBarEdge(frame: Frame, line: number): BarEdge | undefined {
  const coarse = frame.components(line, { extent: frame.active });
  for (let sample = PLATEAU; sample + PLATEAU < coarse.pr.length; sample++) {
    const edge = coarse.pr[sample - 1] < 0 && coarse.pr[sample] >= 0 && edgeAt(frame, line, coarse, sample);
    if (edge) return edge;
  }
  return undefined;
}

/** The edge in the bars that fill most lines. A photograph has no repeated lines, so only a few are tried. */
export function findFrameBarEdge(frame: Frame): BarEdge | undefined {
  const commonest = frame.distinctLines(frame.active).toSorted((a, b) => b.weight - a.weight);
  for (const { line } of commonest.slice(0, 16)) {
    const edge = findBarEdge(frame, line);
    if (edge) return edge;
  }
  return undefined;
}

/** Y', Pb and Pr as fractions of what bars of this level should have. */
export function barGains(edge: BarEdge, signal: Signal, level: BarLevel): number[] {
  const [, , green, magenta] = barTargets(signal, level);
  return edge.swingMv.map((mv, at) => mv / (magenta.sample[at] - green.sample[at]));
}

/** The level of the bars in a frame. Any one component that is right settles it, whatever the gain of the others. */
export function likelyBarLevel(frame: Frame): BarLevel {
  const edge = findFrameBarEdge(frame);
  if (!edge) return 75;
  const misfit = (level: BarLevel): number => {
    const errors = barGains(edge, frame.signal, level).map((gain) => Math.abs(gain - 1));
    // Luma breaks a tie.
    return Math.min(...errors) + errors[0] / 10;
  };
  return misfit(100) < misfit(75) ? 100 : 75;
}
