// The fixed-rate ways to store a plane. Each has its decoder in firmware/kernels/both-cores-batch/picture-decode.ts.
import * as layout from '../../../board/storage/picture-layout.ts';
import type { Vectors } from './nearest.ts';
import type { Plane } from './planes.ts';
import { type Quantiser, quantise } from './quantise.ts';

export const CELL_SAMPLES = 3;

/** Indices are packed from the low end of each group of bits, and none crosses into the next. */
interface Coding extends Omit<Quantiser, 'phases'> {
  groupBits: number;
  /** Whether its decoder can take even and odd cells from tables of their own. */
  alternates?: boolean;
}

const CODINGS: Record<number, Coding> = {
  [layout.CODING_SUM]: { size: 3, stageBits: [8, 8], groupBits: 32, alternates: true },
  [layout.CODING_CELL_12]: { size: 3, stageBits: [12], groupBits: 96 },
  [layout.CODING_CELL_11]: { size: 3, stageBits: [11], groupBits: 352, alternates: true },
  [layout.CODING_CELL_10]: { size: 3, stageBits: [10], groupBits: 160 },
  [layout.CODING_CELL_9]: { size: 3, stageBits: [9], groupBits: 64 },
  [layout.CODING_CELL_8]: { size: 3, stageBits: [8], groupBits: 32, alternates: true },
  [layout.CODING_PAIR_10]: { size: 6, stageBits: [10], groupBits: 32 },
};

export interface EncodedPlane {
  coding: number;
  tables: Uint32Array[];
  rows: Uint32Array[];
  /** The codes that the firmware will make of it. */
  decoded: Int16Array;
}

/** Three values to a cell. They are added, so that a cell of signed differences can be added to another in one step. */
function toCells(values: Int16Array): Uint32Array {
  return new Uint32Array(values.length / CELL_SAMPLES).map((_, cell) => {
    const at = CELL_SAMPLES * cell;
    return (values[at] << 2) + (values[at + 1] << 12) + (values[at + 2] << 22);
  });
}

/** One table for each cell of the vector. */
function toTables({ size, values }: Vectors): Uint32Array[] {
  const cells = toCells(values);
  const count = size / CELL_SAMPLES;
  return Array.from({ length: count }, (_, place) => cells.filter((_, at) => at % count === place));
}

/** Stores 16 cells in 15 words. */
function squeeze(cells: Uint32Array): Uint32Array {
  return new Uint32Array((cells.length / 16) * 15).map((_, word) => {
    const first = 16 * Math.floor(word / 15);
    const place = word % 15;
    return cells[first + place] | ((cells[first + 15] >>> (2 + 2 * place)) & 3);
  });
}

function pack(indices: Uint32Array, { stageBits, groupBits }: Coding): Uint32Array {
  const bits = stageBits.reduce((a, b) => a + b);
  const perGroup = Math.floor(groupBits / bits);
  const positionOf = (at: number): number => groupBits * Math.floor(at / perGroup) + bits * (at % perGroup);
  const words = new Uint32Array(Math.ceil((positionOf(indices.length - 1) + bits) / 32));
  for (let at = 0; at < indices.length; at++) {
    const position = positionOf(at);
    const shift = position % 32;
    words[position >> 5] |= indices[at] << shift;
    if (shift + bits > 32) words[(position >> 5) + 1] |= indices[at] >>> (32 - shift);
  }
  return words;
}

/** Cuts each row to `width`, or fills it out by repeating its last sample of each component. */
function resizeRows({ codes, width: from, components }: Plane, width: number): Int16Array {
  if (width === from) return codes;
  const rows = codes.length / from;
  const resized = new Int16Array(rows * width);
  for (let row = 0; row < rows; row++) {
    resized.set(codes.subarray(row * from, row * from + Math.min(from, width)), row * width);
    for (let at = row * width + from; at < (row + 1) * width; at++) resized[at] = resized[at - components];
  }
  return resized;
}

export function encodePlane(plane: Plane, coding: number): EncodedPlane {
  const count = plane.codes.length / plane.width;
  const rowsOf = (all: Uint32Array): Uint32Array[] => {
    const length = all.length / count;
    return Array.from({ length: count }, (_, row) => all.subarray(row * length, (row + 1) * length));
  };
  if (coding === layout.CODING_PLAIN) {
    return { coding, tables: [], rows: rowsOf(squeeze(toCells(plane.codes))), decoded: plane.codes };
  }
  // Chroma cells are Cb Cr Cb and Cr Cb Cr in turn, and each kind does better with tables of its own.
  const phases = CODINGS[coding].alternates ? plane.components : 1;
  // A line of 1280 samples does not end with a whole vector.
  const width = 2 * CELL_SAMPLES * Math.ceil(plane.width / (2 * CELL_SAMPLES));
  const right = plane.right === plane.width ? width : plane.right;
  const whole = { ...plane, width, right, codes: resizeRows(plane, width) };
  const { codebooks, indices, decoded } = quantise(whole, { ...CODINGS[coding], phases });
  return {
    coding,
    tables: codebooks.flatMap(toTables),
    rows: rowsOf(indices).map((row) => pack(row, CODINGS[coding])),
    decoded: resizeRows({ ...whole, codes: decoded }, plane.width),
  };
}
