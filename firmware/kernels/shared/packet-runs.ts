// Finished packets, as the composer hands them to the interrupt that fills line blanking.
import { AncillaryRecord, MAX_PACKETS } from '../../common/ancillary/record';
import { appendWords, padCells } from '../../common/video/cell-runs';
import { BLACK, NO_COLOUR } from '../../common/video/words';
import { Plan } from './plan';
import { Scene } from './scene';

/** The packets in one blanking interval: those of the C stream, and straight after them those of Y or the multiplex. */
@unmanaged
export class Run {
  line: i32;
  words: usize;
  chromaWords: i32;
  lumaWords: i32;

  get next(): Run {
    return changetype<Run>(changetype<usize>(this) + offsetof<Run>());
  }

  get luma(): usize {
    return this.words + 2 * this.chromaWords;
  }
}

const RUNS_BYTES: i32 = (MAX_PACKETS + 1) * offsetof<Run>();
const RUNS: usize = memory.data(2 * RUNS_BYTES, 4);

export function recordOf(scene: Scene): AncillaryRecord {
  return changetype<AncillaryRecord>(scene.at(scene.ancillary));
}

/** A plan's runs of line blanking, in the order of their lines. The one after the last has a line beyond the frame. */
export function firstRun(plan: Plan): Run {
  return changetype<Run>(RUNS + plan.index * RUNS_BYTES);
}

/** Packs the multiplex, which starts in the chroma plane, into `cells` cells of each plane. */
export function packMultiplex(luma: usize, chroma: usize, cells: i32, words: usize, count: i32): void {
  appendWords(chroma, 0, words, 4, (count + 1) / 2, NO_COLOUR);
  padCells(chroma, (count + 1) / 2, cells, NO_COLOUR);
  appendWords(luma, 0, words + 2, 4, count / 2, BLACK);
  padCells(luma, count / 2, cells, BLACK);
}
