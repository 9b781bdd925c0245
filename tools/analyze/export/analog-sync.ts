// GOST R 53540-2009 Figure 2: tri-level sync. Figure 3, the field sync, is assumed; docs/reference/analog.md says how.

import { FRONT_T, LINE_T, PULSE_T, SYNC_EDGE_T, SYNC_MV } from '../../measure/analog/line.ts';
import type { Scan } from '../receiver/index.ts';

const BROAD_PULSES = 5;
/** A raised cosine spends this share of its length between 10% and 90%. */
const RISE_SHARE = 1 - (2 * Math.acos(0.8)) / Math.PI;
const EDGE_LENGTH_T = SYNC_EDGE_T / RISE_SHARE;

/** From 0 to 1 as `x` goes from -0.5 to 0.5. */
export function raisedCosine(x: number): number {
  return 0.5 + 0.5 * Math.sin(Math.PI * Math.max(-0.5, Math.min(0.5, x)));
}

type Step = [atT: number, mv: number];

function triLevel(zeroT: number): Step[] {
  return [
    [zeroT - PULSE_T, -SYNC_MV],
    [zeroT, 2 * SYNC_MV],
    [zeroT + PULSE_T, -SYNC_MV],
  ];
}

/** Every change of level in a frame, timed from the 0H of line 1. */
function frameSteps(scan: Scan, lines: number): Step[] {
  const [slotT, fields] = scan === 'progressive' ? [LINE_T, 1] : [LINE_T / 2, 2];
  const steps = Array.from({ length: lines }, (_, line) => triLevel(line * LINE_T)).flat();
  for (let field = 0; field < fields; field++) {
    for (let pulse = 0; pulse < BROAD_PULSES; pulse++) {
      const zeroT = (field * lines * LINE_T) / 2 + pulse * slotT;
      if (zeroT % LINE_T !== 0) steps.push(...triLevel(zeroT));
      steps.push([zeroT + 2 * PULSE_T, -SYNC_MV], [zeroT + slotT - 2 * PULSE_T, SYNC_MV]);
    }
  }
  return steps;
}

/** The sync of a whole frame in millivolts, from the start of line 1's EAV, at `oversample` points for each T. */
export function frameSyncMv(scan: Scan, lines: number, oversample: number): Float32Array {
  const sync = new Float32Array(lines * LINE_T * oversample);
  let [levelMv, next] = [0, 0];
  for (const [atT, mv] of frameSteps(scan, lines).sort((a, b) => a[0] - b[0])) {
    const middleT = FRONT_T + atT;
    const first = Math.ceil((middleT - EDGE_LENGTH_T / 2) * oversample);
    sync.fill(levelMv, next, first);
    for (next = first; next / oversample < middleT + EDGE_LENGTH_T / 2; next++) {
      sync[next] = levelMv + mv * raisedCosine((next / oversample - middleT) / EDGE_LENGTH_T);
    }
    levelMv += mv;
  }
  return sync;
}
