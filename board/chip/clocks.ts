// RP2350 datasheet 8.6.3: the limits of the PLL, and the search for a setting that meets a frequency exactly.
import { type Format, lineClocks } from '../signal/formats.ts';

export const CRYSTAL_HZ = 12_000_000;
const MAX_SYSTEM_HZ = 150_000_000;
const VCO_HZ = { min: 750e6, max: 1600e6 };
const MAX_POST_DIVIDER = 7;

export interface PllPlan {
  outputHz: number;
  feedbackDivider: number;
  postDivider1: number;
  postDivider2: number;
}

export interface ClockPlan extends PllPlan {
  cyclesPerClock: number;
}

/** The exact setting with the highest VCO frequency, which has the least jitter. */
export function planPll(outputHz: number): PllPlan | undefined {
  const plans: PllPlan[] = [];
  for (let postDivider1 = MAX_POST_DIVIDER; postDivider1 >= 1; postDivider1--) {
    for (let postDivider2 = 1; postDivider2 <= postDivider1; postDivider2++) {
      const vcoHz = outputHz * postDivider1 * postDivider2;
      if (vcoHz < VCO_HZ.min || vcoHz > VCO_HZ.max || vcoHz % CRYSTAL_HZ !== 0) continue;
      plans.push({ outputHz, feedbackDivider: vcoHz / CRYSTAL_HZ, postDivider1, postDivider2 });
    }
  }
  return plans.sort((a, b) => b.feedbackDivider - a.feedbackDivider)[0];
}

/** The fastest rated system clock that is an even multiple of the bus clock, so that its duty cycle is exactly 50%. */
export function planClock(format: Pick<Format, 'name' | 'clockHz'>): ClockPlan {
  for (let cycles = 2 * Math.floor(MAX_SYSTEM_HZ / format.clockHz / 2); cycles >= 2; cycles -= 2) {
    const pll = planPll(format.clockHz * cycles);
    if (pll) return { ...pll, cyclesPerClock: cycles };
  }
  throw new Error(`the PLL cannot make the clock of ${format.name} exactly`);
}

/** System clock cycles in one line. */
export function lineCycles(format: Format): number {
  return lineClocks(format) * planClock(format).cyclesPerClock;
}
