// Vector quantisation of a plane. A row is cut into short vectors, and each becomes the sum of one entry from each
// stage's codebook. No vector depends on another, so that the decoder is a bare table look-up.
import { Centroids, designCodebook } from './codebook.ts';
import { countOf, NearestSearch, type Vectors } from './nearest.ts';
import type { Plane } from './planes.ts';

/** The share of each codebook that is kept for the vectors that lie across one edge of the picture. */
const EDGE_SHARE = 1 / 32;
const LLOYD_PASSES = 2;
/** A codebook is designed on a sample of about this many vectors, or this many for each entry if that is more. */
const TRAINING_VECTORS = 50_000;
const TRAINING_FOR_ENTRY = 40;

export interface Quantiser {
  /** Samples in a vector. */
  size: number;
  /** The size of an index into each stage's codebook. */
  stageBits: number[];
  /** The vectors of a row take this many sets of codebooks in turn. */
  phases: number;
}

export interface Quantised {
  /** By phase, then by stage. */
  codebooks: Vectors[];
  /** One for each vector, with the first stage's index in the low bits. */
  indices: Uint32Array;
  decoded: Int16Array;
}

/** Vectors at the same place in every row. Their samples from `first` up to `end` lie inside the picture. */
interface Column {
  x: number;
  first: number;
  end: number;
}

class PlaneQuantiser {
  readonly indices: Uint32Array;
  readonly decoded: Int16Array;
  private readonly rows: number;
  private readonly lowest: number;
  private readonly highest: number;

  constructor(
    private readonly plane: Plane,
    private readonly size: number,
  ) {
    this.rows = plane.codes.length / plane.width;
    this.indices = new Uint32Array(plane.codes.length / size);
    // Entry 0 of every stage adds up to the border, so vectors outside the picture need no more work.
    this.decoded = new Int16Array(plane.codes.length).fill(plane.border);
    let lowest = plane.border;
    let highest = plane.border;
    for (let at = 0; at < plane.codes.length; at++) {
      lowest = Math.min(lowest, plane.codes[at]);
      highest = Math.max(highest, plane.codes[at]);
    }
    this.lowest = lowest;
    this.highest = highest;
  }

  /** Adds a stage for these columns. Its entries are differences from what is decoded so far. */
  addStage(columns: Column[], bits: number, shift: number): Vectors {
    const training = Math.max(TRAINING_VECTORS, TRAINING_FOR_ENTRY << bits);
    const stride = Math.ceil((this.rows * columns.length) / training);
    const codebook = this.design(columns, 1 << bits, stride);
    for (let pass = 0; pass < LLOYD_PASSES; pass++) {
      const centroids = new Centroids(codebook);
      this.choose(columns, stride, codebook, (_, entry, wanted) => centroids.add(entry, wanted));
      centroids.apply();
    }
    this.choose(columns, 1, codebook, (at, entry) => {
      this.indices[at / this.size] |= entry << shift;
      for (let axis = 0; axis < this.size; axis++) this.decoded[at + axis] += codebook.values[entry * this.size + axis];
    });
    return codebook;
  }

  /** Entry 0 is all zeros. An edge gets entries of its own, which leave its border samples alone. */
  private design(columns: Column[], entries: number, stride: number): Vectors {
    const { size } = this;
    const edges = columns.filter(({ first, end }) => end - first < size);
    const inside = columns.filter((column) => !edges.includes(column));
    const values = new Int16Array(entries * size);
    let used = 1;
    for (const group of [...edges.map((edge) => [edge]), inside].filter(({ length }) => length > 0)) {
      const room = group === inside ? entries - used : entries * EDGE_SHARE;
      let part = designCodebook(this.errors(group, group === inside ? stride : 1), room);
      // With entries to spare, as in a drawing, even the vectors that the sample missed can be exact.
      if (countOf(part) < room && stride > 1) part = designCodebook(this.errors(group, 1), room);
      values.set(part.values, used * size);
      used += countOf(part);
    }
    return { size, values };
  }

  /** Visits one vector in `stride`. Each row starts at another place, so that no column or row is missed. */
  private visit(columns: Column[], stride: number, use: (at: number, column: Column) => void): void {
    for (let row = 0; row < this.rows; row++) {
      for (let index = row % stride; index < columns.length; index += stride) {
        use(row * this.plane.width + columns[index].x, columns[index]);
      }
    }
  }

  private errors(columns: Column[], stride: number): Vectors {
    const { size, plane, decoded } = this;
    const values = new Int16Array(this.rows * Math.ceil(columns.length / stride) * size);
    let next = 0;
    this.visit(columns, stride, (start) => {
      for (let at = start; at < start + size; at++) values[next++] = plane.codes[at] - decoded[at];
    });
    return { size, values: values.subarray(0, next) };
  }

  /** The best entry for each vector, of those that keep the border exact and stay within the source's own range. */
  private choose(
    columns: Column[],
    stride: number,
    codebook: Vectors,
    use: (at: number, entry: number, wanted: Int32Array) => void,
  ): void {
    const { size, plane, decoded } = this;
    const search = new NearestSearch(codebook);
    this.visit(columns, stride, (at, { first, end }) => {
      for (let axis = 0; axis < size; axis++) {
        const sofar = decoded[at + axis];
        const inside = axis >= first && axis < end;
        search.query[axis] = plane.codes[at + axis] - sofar;
        search.lowest[axis] = inside ? this.lowest - sofar : 0;
        search.highest[axis] = inside ? this.highest - sofar : 0;
      }
      use(at, search.find(), search.query);
    });
  }
}

export function quantise(plane: Plane, { size, stageBits, phases }: Quantiser): Quantised {
  const quantiser = new PlaneQuantiser(plane, size);
  const codebooks: Vectors[] = [];
  for (let phase = 0; phase < phases; phase++) {
    const columns: Column[] = [];
    for (let x = phase * size; x < plane.width; x += phases * size) {
      const column = { x, first: Math.max(0, plane.left - x), end: Math.min(size, plane.right - x) };
      if (column.first < column.end) columns.push(column);
    }
    let shift = 0;
    for (const bits of stageBits) {
      const { values } = quantiser.addStage(columns, bits, shift);
      const base = shift === 0 ? plane.border : 0;
      codebooks.push({ size, values: values.map((value) => base + value) });
      shift += bits;
    }
  }
  return { codebooks, indices: quantiser.indices, decoded: quantiser.decoded };
}
