// Exact nearest-neighbour search in a codebook, by a k-d tree.

const LEAF_ENTRIES = 6;

/** Vectors of `size` whole numbers each, end to end. */
export interface Vectors {
  size: number;
  values: Int16Array;
}

export function countOf(vectors: Vectors): number {
  return vectors.values.length / vectors.size;
}

export class NearestSearch {
  /** The vector to look for. */
  readonly query: Int32Array;
  /** Only entries within these limits, value by value, may be chosen. */
  readonly lowest: Int32Array;
  readonly highest: Int32Array;

  private readonly size: number;
  private readonly values: Int16Array;
  /** Entry numbers in tree order. A node is a range of them, and splits at its middle. */
  private readonly order: Uint16Array;
  private readonly splitAxis: Uint8Array;
  private readonly splitValue: Int16Array;
  private best = 0;
  private bestDistance = 0;

  constructor(codebook: Vectors) {
    const count = countOf(codebook);
    this.size = codebook.size;
    this.values = codebook.values;
    this.query = new Int32Array(this.size);
    this.lowest = new Int32Array(this.size).fill(-0x8000);
    this.highest = new Int32Array(this.size).fill(0x7fff);
    this.order = Uint16Array.from({ length: count }, (_, entry) => entry);
    this.splitAxis = new Uint8Array(count);
    this.splitValue = new Int16Array(count);
    this.build(0, count);
  }

  /** The allowed entry nearest to `query`. The caller sees to it that at least one is allowed. */
  find(): number {
    this.bestDistance = 0x3fffffff;
    // Neighbouring samples are alike, so the last answer prunes most of the tree.
    this.consider(this.best);
    if (this.bestDistance > 0) this.descend(0, this.order.length);
    return this.best;
  }

  private build(start: number, end: number): void {
    if (end - start <= LEAF_ENTRIES) return;
    const { size, values } = this;
    const entries = this.order.subarray(start, end);
    const spreads = Array.from({ length: size }, (_, axis) => {
      const along = Array.from(entries, (entry) => values[entry * size + axis]);
      return Math.max(...along) - Math.min(...along);
    });
    const axis = spreads.indexOf(Math.max(...spreads));
    entries.sort((a, b) => values[a * size + axis] - values[b * size + axis] || a - b);
    const middle = (start + end) >> 1;
    this.splitAxis[middle] = axis;
    this.splitValue[middle] = values[this.order[middle] * size + axis];
    this.build(start, middle);
    this.build(middle, end);
  }

  private descend(start: number, end: number): void {
    if (end - start <= LEAF_ENTRIES) {
      for (let at = start; at < end; at++) this.consider(this.order[at]);
      return;
    }
    const middle = (start + end) >> 1;
    const gap = this.query[this.splitAxis[middle]] - this.splitValue[middle];
    if (gap < 0) {
      this.descend(start, middle);
      if (gap * gap < this.bestDistance) this.descend(middle, end);
    } else {
      this.descend(middle, end);
      if (gap * gap < this.bestDistance) this.descend(start, middle);
    }
  }

  private consider(entry: number): void {
    const { size, values, query } = this;
    const first = entry * size;
    let distance = 0;
    for (let axis = 0; axis < size; axis++) {
      const difference = values[first + axis] - query[axis];
      distance += difference * difference;
    }
    if (distance >= this.bestDistance) return;
    for (let axis = 0; axis < size; axis++) {
      if (values[first + axis] < this.lowest[axis] || values[first + axis] > this.highest[axis]) return;
    }
    this.best = entry;
    this.bestDistance = distance;
  }
}
