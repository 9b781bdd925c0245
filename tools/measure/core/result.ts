import type { Outcome, Slip } from './check.ts';
import { durationS, type Trace } from './trace.ts';

/** Plain data in SI units: `linecast scope --json` prints it. */
export interface ScopeResult extends Outcome {
  format: string;
  at: 'driver' | 'receiver' | 'analog';
  record: { samples: number; interval: number; duration: number; bandwidth: number | null };
  slips: Slip[];
  /** What was assumed. */
  notes: string[];
}

export function recordOf(trace: Trace, bandwidthHz: number | undefined): ScopeResult['record'] {
  const { values, intervalS } = trace;
  return { samples: values.length, interval: intervalS, duration: durationS(trace), bandwidth: bandwidthHz ?? null };
}
