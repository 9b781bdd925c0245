// GOST R 53540-2009 section 5 and Table 5: from a decoded frame to Y', Pb and Pr in millivolts.

import { InputError } from '../../common/errors.ts';
import { BACK_T, FRONT_T, LINE_T, outsideTheStandard, PICTURE_INSET_T, WHITE_MV } from '../../measure/analog/line.ts';
import { type DecodedFrame, framesPerSecond } from '../receiver/index.ts';
import { frameSyncMv, raisedCosine } from './analog-sync.ts';

const DEFAULT_OVERSAMPLE = 2;
const MOST_OVERSAMPLE = 8;
/** Samples on each side that the reconstruction filter weighs: flat to 0.4 of the sample rate within 0.05 dB. */
const REACH = 16;
/** Blanking opens over this time, half way at the middle of the inset that Table 7 allows. */
const GATE_T = 5;

export interface AnalogFrame {
  intervalS: number;
  /** Y', Pb and Pr, from the start of line 1's EAV to the end of the last line. */
  millivolts: [Float32Array, Float32Array, Float32Array];
}

/** A Blackman-windowed sinc for each position between two samples, each with a gain of exactly 1. */
function reconstructionFilter(phases: number): Float64Array[] {
  return Array.from({ length: phases }, (_, phase) => {
    const taps = Float64Array.from({ length: 2 * REACH }, (_, tap) => {
      const x = Math.PI * (tap - REACH + 1 - phase / phases);
      return (x === 0 ? 1 : Math.sin(x) / x) * (0.42 + 0.5 * Math.cos(x / REACH) + 0.08 * Math.cos((2 * x) / REACH));
    });
    const gain = taps.reduce((sum, tap) => sum + tap);
    return taps.map((tap) => tap / gain);
  });
}

/** Adds one row of a component to `out`. The first sample falls on `out[0]`, so chroma is co-sited with luma. */
function addRow(out: Float32Array, rowMv: Float64Array, filter: Float64Array[], gate: Float64Array): void {
  const padded = new Float64Array(rowMv.length + 2 * REACH)
    .fill(rowMv[0], 0, REACH)
    .fill(rowMv[rowMv.length - 1], REACH);
  padded.set(rowMv, REACH);
  for (let point = 0; point < gate.length; point++) {
    const taps = filter[point % filter.length];
    const first = Math.floor(point / filter.length) + 1;
    let sum = 0;
    for (let tap = 0; tap < taps.length; tap++) sum += taps[tap] * padded[first + tap];
    out[point] += sum * gate[point];
  }
}

/** `oversample` is the number of points for each luma sample. Vertical blanking is black: packets have no analogue form. */
export function renderAnalog(
  frame: Pick<DecodedFrame, 'signal' | 'picture'>,
  oversample = DEFAULT_OVERSAMPLE,
): AnalogFrame {
  const { format, white } = frame.signal;
  if (format.family !== 'gost') throw new InputError(outsideTheStandard(format.name));
  if (!Number.isInteger(oversample) || oversample < 1 || oversample > MOST_OVERSAMPLE) {
    throw new InputError(`the analogue oversampling must be a whole number from 1 to ${MOST_OVERSAMPLE}`);
  }
  const { width, y, cb, cr, rowLines } = frame.picture;
  const sync = frameSyncMv(format.scan, format.lines, oversample);
  const gate = Float64Array.from({ length: width * oversample }, (_, point) => {
    const insideT = Math.min(point / oversample, width - point / oversample);
    return raisedCosine((insideT - PICTURE_INSET_T / 2) / GATE_T);
  });
  const component = (plane: Uint16Array, rowSamples: number, zero: number, span: number): Float32Array => {
    const out = sync.slice();
    const filter = reconstructionFilter((oversample * width) / rowSamples);
    for (const [row, line] of rowLines.entries()) {
      const codes = new Float64Array(plane.subarray(row * rowSamples, (row + 1) * rowSamples));
      const rowMv = codes.map((code) => (WHITE_MV * (code - zero)) / span);
      addRow(out.subarray(((line - 1) * LINE_T + FRONT_T + BACK_T) * oversample), rowMv, filter, gate);
    }
    return out;
  };
  return {
    intervalS: 1 / (framesPerSecond(format) * sync.length),
    millivolts: [
      component(y, width, 64, white - 64),
      component(cb, width / 2, 512, 896),
      component(cr, width / 2, 512, 896),
    ],
  };
}
