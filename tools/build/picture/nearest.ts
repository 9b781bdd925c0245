// Exact nearest-neighbour search in a codebook. It walks from a good guess through each entry's neighbours (Orchard's
// method), and turns to a k-d tree where that proves nothing.

const LEAF_ENTRIES = 6;
const NEIGHBOURS = 48;
/** An entry's neighbours take longer to list than the tree does to search, so it must be met this often first. */
const VISITS_BEFORE_LISTING = 8;
/** Vectors that agree but for their low bits share a guess. */
const GUESS_SHIFT = 4;
const GUESSES = 1 << 17;
const FAR = 0x3fffffff;

/** Vectors of `size` whole numbers each, at least three, end to end. */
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
  private readonly guesses = new Uint16Array(GUESSES);
  /** For each entry that has been needed, pairs of a neighbour's squared distance and its number, nearest first. */
  private readonly neighbours: (Int32Array | undefined)[];
  private readonly visits: Uint8Array;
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
    this.neighbours = new Array(count).fill(undefined);
    this.visits = new Uint8Array(count);
    this.build(0, count);
  }

  /** The allowed entry nearest to `query`. The caller sees to it that at least one is allowed. */
  find(): number {
    let key = 0;
    for (let axis = 0; axis < this.size; axis++) key = (key * 53 + (this.query[axis] >> GUESS_SHIFT)) & (GUESSES - 1);
    this.bestDistance = FAR;
    // Samples side by side are alike, so the last answer is a guess too.
    this.consider(this.best);
    if (this.guesses[key] !== this.best) this.consider(this.guesses[key]);
    if (this.bestDistance === FAR || !this.walk()) this.descend(0, this.order.length);
    this.guesses[key] = this.best;
    return this.best;
  }

  /** An entry that is twice as far from the best as the query is cannot be nearer. Returns whether it met one. */
  private walk(): boolean {
    const { size, values, query } = this;
    const a = query[0];
    const b = query[1];
    const c = query[2];
    let from = -1;
    while (from !== this.best) {
      from = this.best;
      if (!this.neighbours[from] && ++this.visits[from] < VISITS_BEFORE_LISTING) return false;
      const list = this.neighbours[from] ?? this.listNeighbours(from);
      const reach = 4 * this.bestDistance;
      for (let at = 0; at < list.length && from === this.best; at += 2) {
        if (list[at] >= reach) return true;
        // Most of the encoder's time goes here, and the first three values rule out most entries.
        const first = size * list[at + 1];
        const da = values[first] - a;
        const db = values[first + 1] - b;
        const dc = values[first + 2] - c;
        if (da * da + db * db + dc * dc < this.bestDistance) this.consider(list[at + 1]);
      }
    }
    return false;
  }

  private listNeighbours(entry: number): Int32Array {
    const { size, values } = this;
    const list = new Int32Array(2 * NEIGHBOURS).fill(FAR);
    const count = this.order.length;
    for (let step = 1; step < count; step++) {
      // Entries with close numbers lie close together, so going outwards leaves little to sort.
      const other = (entry + (step & 1 ? (step + 1) >> 1 : count - (step >> 1))) % count;
      let distance = 0;
      for (let axis = 0; axis < size; axis++) {
        const difference = values[other * size + axis] - values[entry * size + axis];
        distance += difference * difference;
      }
      let at = list.length - 2;
      // A copy of the entry is no better.
      if (distance === 0 || distance >= list[at]) continue;
      for (; at > 0 && list[at - 2] > distance; at -= 2) {
        list[at] = list[at - 2];
        list[at + 1] = list[at - 1];
      }
      list[at] = distance;
      list[at + 1] = other;
    }
    this.neighbours[entry] = list;
    return list;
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
