import { advanceApp } from './app/lifecycle';
import { HAS_OUTPUT_CHIP } from './board';
import { gatherCounters } from './counters';
import { serveOutputChip } from './drivers';
import { mendStall } from './output';
import { stopUnusedSampler } from './sampler';

/** What must be done once a frame, whatever else is going on. */
export function doChores(): void {
  mendStall();
  if (gatherCounters()) advanceApp();
  if (HAS_OUTPUT_CHIP) serveOutputChip();
  stopUnusedSampler();
}
