// Codebook design for a vector quantiser. No step is random, so the same picture always gives the same codebook.
import { countOf, type Vectors } from './nearest.ts';

const DIRECTION_SAMPLE = 128;

interface Cluster {
  members: Int32Array;
  mean: Float64Array;
  /** The sum of squared distances from the mean. */
  error: number;
  /** The member that lies farthest from the mean. */
  farthest: number;
}

function cluster({ size, values }: Vectors, members: Int32Array): Cluster {
  const mean = new Float64Array(size);
  for (let at = 0; at < members.length; at++) {
    for (let axis = 0; axis < size; axis++) mean[axis] += values[members[at] * size + axis];
  }
  for (let axis = 0; axis < size; axis++) mean[axis] /= members.length;
  let error = 0;
  let greatest = -1;
  let farthest = 0;
  for (let at = 0; at < members.length; at++) {
    let distance = 0;
    for (let axis = 0; axis < size; axis++) {
      const difference = values[members[at] * size + axis] - mean[axis];
      distance += difference * difference;
    }
    error += distance;
    if (distance <= greatest) continue;
    greatest = distance;
    farthest = members[at];
  }
  return { members, mean, error, farthest };
}

/** How far a member lies from the cluster's mean in one direction. */
function along({ size, values }: Vectors, member: number, mean: Float64Array, direction: Float64Array): number {
  let sum = 0;
  for (let axis = 0; axis < size; axis++) sum += (values[member * size + axis] - mean[axis]) * direction[axis];
  return sum;
}

/** The direction in which a cluster is longest, by power iteration on a sample of its members. */
function longestDirection(vectors: Vectors, { members, mean, farthest }: Cluster): Float64Array {
  const { size, values } = vectors;
  const stride = Math.ceil(members.length / DIRECTION_SAMPLE);
  const direction = mean.map((centre, axis) => values[farthest * size + axis] - centre);
  for (let pass = 0; pass < 2; pass++) {
    const last = direction.slice();
    for (let at = 0; at < members.length; at += stride) {
      const weight = along(vectors, members[at], mean, last);
      for (let axis = 0; axis < size; axis++) {
        direction[axis] += weight * (values[members[at] * size + axis] - mean[axis]);
      }
    }
  }
  return direction;
}

/** Cuts a cluster in two through its mean. */
function split(vectors: Vectors, whole: Cluster): Cluster[] {
  const { members, mean } = whole;
  const direction = longestDirection(vectors, whole);
  let cut = 0;
  for (let at = 0; at < members.length; at++) {
    const member = members[at];
    if (along(vectors, member, mean, direction) >= 0) continue;
    members[at] = members[cut];
    members[cut++] = member;
  }
  return [cluster(vectors, members.subarray(0, cut)), cluster(vectors, members.subarray(cut))];
}

/** One step of Lloyd's method: moves each entry to the mean of the vectors that chose it. */
export class Centroids {
  private readonly sums: Float64Array;
  private readonly counts: Uint32Array;

  constructor(private readonly codebook: Vectors) {
    this.sums = new Float64Array(codebook.values.length);
    this.counts = new Uint32Array(countOf(codebook));
  }

  add(entry: number, vector: Int32Array): void {
    const { size } = this.codebook;
    this.counts[entry]++;
    for (let axis = 0; axis < size; axis++) this.sums[entry * size + axis] += vector[axis];
  }

  /** Entry 0 stays where it is. */
  apply(): void {
    const { size, values } = this.codebook;
    for (let at = size; at < values.length; at++) {
      const count = this.counts[Math.floor(at / size)];
      if (count > 0) values[at] = Math.round(this.sums[at] / count);
    }
  }
}

/** A first codebook of at most `entries` vectors, made by splitting the worst cluster again and again. */
export function designCodebook(training: Vectors, entries: number): Vectors {
  const everyone = new Int32Array(countOf(training)).map((_, member) => member);
  const clusters = [cluster(training, everyone)];
  while (clusters.length < entries) {
    let worst = 0;
    for (let at = 1; at < clusters.length; at++) if (clusters[at].error > clusters[worst].error) worst = at;
    if (clusters[worst].error === 0) break;
    clusters.splice(worst, 1, ...split(training, clusters[worst]));
  }
  return { size: training.size, values: Int16Array.from(clusters.flatMap(({ mean }) => Array.from(mean, Math.round))) };
}
