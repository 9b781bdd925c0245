// What a still picture does to the line CRC of SMPTE 292, or in SD to the field CRC of SMPTE RP 165. Both are linear, so
// the firmware sends a black line's CRC, changed by the picture's row, and changed back for the part that a box hides.
import type { Format } from '../../../board/signal/formats.ts';
import { type BoxBand, boxBands } from './box-bands.ts';
import type { Encoded } from './codecs.ts';
import { CELL_SAMPLES } from './codings.ts';
import type { Plane, Planes } from './planes.ts';

const WORD_BITS = 10;
const HALF_BITS = WORD_BITS / 2;
const HALF_VALUES = 1 << HALF_BITS;
/** Both are reflected: x^18 + x^5 + x^4 + 1, and x^16 + x^12 + x^5 + 1. */
const LINE_POLYNOMIAL = 0x23000;
const FIELD_POLYNOMIAL = 0x8408;
/** EAV and the line number, which the line CRC covers after the active words. */
const HEADER_WORDS = 6;

export interface Crcs {
  /** For each row of the picture. */
  luma: Uint32Array;
  chroma: Uint32Array;
  bands: (BoxBand & { table: Uint32Array })[];
}

/** The register after so many words of zero. */
function advance(crc: number, words: number, polynomial: number): number {
  let register = crc;
  for (let bit = 0; bit < words * WORD_BITS; bit++) register = (register >>> 1) ^ (register & 1 ? polynomial : 0);
  return register;
}

/** For each sample of a line, what each value of its low half, and then of its high half, adds to the CRC. */
function sampleWeights({ lineCrc, width }: Format, isLuma: boolean): Int32Array {
  // The field CRC runs over the multiplex, in which chroma comes first.
  const [polynomial, pitch, wordsAfter] =
    lineCrc === 'never' ? [FIELD_POLYNOMIAL, 2, Number(!isLuma)] : [LINE_POLYNOMIAL, 1, HEADER_WORDS];
  const weights = new Int32Array(2 * HALF_VALUES * width);
  const last = weights.subarray(-2 * HALF_VALUES);
  for (let value = 0; value < HALF_VALUES; value++) {
    last[value] = advance(value, 1 + wordsAfter, polynomial);
    last[HALF_VALUES + value] = advance(value << HALF_BITS, 1 + wordsAfter, polynomial);
  }
  for (let at = weights.length - last.length - 1; at >= 0; at--) {
    weights[at] = advance(weights[at + last.length], pitch, polynomial);
  }
  return weights;
}

/** The change that a row's samples from `left` up to `right` make. A row outside the picture makes none. */
type Change = (row: number, left: number, right: number) => number;

function changeBy({ width, border }: Plane, decoded: Int16Array, weights: Int32Array): Change {
  return (row, left, right) => {
    if (row < 0 || row * width >= decoded.length) return 0;
    let crc = 0;
    for (let x = left; x < right; x++) {
      const bits = decoded[row * width + x] ^ border;
      const at = 2 * HALF_VALUES * x;
      crc ^= weights[at + (bits & (HALF_VALUES - 1))] ^ weights[at + HALF_VALUES + (bits >> HALF_BITS)];
    }
    return crc;
  };
}

/** Undefined in a format that can have neither CRC. `top` is the picture's first row. */
export function crcsOf(
  planes: Planes,
  encoded: Encoded,
  format: Format,
  top: number,
  active: number,
): Crcs | undefined {
  if (format.lineCrc === 'never' && format.edhFields.length === 0) return undefined;
  const changes = [
    changeBy(planes.luma, encoded.luma.decoded, sampleWeights(format, true)),
    changeBy(planes.chroma, encoded.chroma.decoded, sampleWeights(format, false)),
  ];
  const [luma, chroma] = changes.map((change) =>
    new Uint32Array(encoded.luma.rows.length).map((_, row) => change(row, 0, format.width)),
  );
  const bands = boxBands(format, active).map((band) => {
    const table = new Uint32Array(changes.length * band.boxes.length * band.rows);
    let next = 0;
    for (const { firstCell, cells } of band.boxes) {
      for (let row = band.top - top; row < band.top - top + band.rows; row++) {
        for (const change of changes) {
          table[next++] = change(row, CELL_SAMPLES * firstCell, CELL_SAMPLES * (firstCell + cells));
        }
      }
    }
    return { ...band, table };
  });
  return { luma, chroma, bands };
}
