// GOST R 53540-2009 Tables 6, 13 and 14 and Figure 11. The clock's width is BT.1120's, which section 8.1 invokes.

import { type Rule, within } from './check.ts';

export const LOAD_OHMS = 110;
export const COMMON_MODE_V = -1.29;
export const FREQUENCY_PPM = 10;
export const EYE_MASK = { widthPeriods: 0.3, heightV: 0.1 } as const;
/** Each side of the mean. */
export const JITTER_PERIODS = 0.04;

export type ParallelRules = Record<
  | 'commonMode'
  | 'amplitude'
  | 'rise'
  | 'fall'
  | 'riseFallDifference'
  | 'outputImpedance'
  | 'inputLevel'
  | 'interference'
  | 'differentialDelay'
  | 'inputImpedance'
  | 'eyeMask'
  | 'frequency'
  | 'continuity'
  | 'width'
  | 'jitter'
  | 'dataTiming',
  Rule
>;

export function rule(id: string, title: string, source: string, unit: Rule['unit'], limit: Rule['limit']): Rule {
  return { id, title, source, unit, limit };
}

export function parallelRules(clockHz: number): ParallelRules {
  const periodS = 1 / clockHz;
  const atMost = (periods: number): Rule['limit'] => ({ max: periods * periodS });
  const halfPeriod = (tolerance: number): Rule['limit'] => within(periodS / 2, tolerance * periodS);
  return {
    commonMode: rule('common-mode', 'Common mode', 'Table 13', 'V', within(COMMON_MODE_V, -0.15 * COMMON_MODE_V)),
    amplitude: rule('amplitude', 'Amplitude, peak to peak', 'Table 13', 'V', { min: 0.6, max: 2 }),
    rise: rule('rise', 'Rise, 20-80%', 'Table 13', 's', atMost(0.15)),
    fall: rule('fall', 'Fall, 80-20%', 'Table 13', 's', atMost(0.15)),
    riseFallDifference: rule('rise-fall-difference', 'Rise against fall', 'Table 13', 's', atMost(0.075)),
    outputImpedance: rule('output-impedance', 'Output impedance', 'Table 13', 'ohm', { max: 110 }),
    inputLevel: rule('input-level', 'Input level, peak to peak', 'Table 14', 'V', { min: 0.185, max: 2 }),
    interference: rule('common-mode-interference', 'Common-mode interference', 'Table 14', 'V', within(0, 0.3)),
    differentialDelay: rule('differential-delay', 'Differential delay', 'Table 14', 's', within(0, 0.3 * periodS)),
    inputImpedance: rule('input-impedance', 'Input impedance', 'Table 14', 'ohm', within(110, 10)),
    eyeMask: rule('eye-mask', 'Eye opening across the mask', 'Figure 11', 'V', { min: EYE_MASK.heightV }),
    frequency: rule(
      'clock-frequency',
      'Clock frequency',
      'Table 6',
      'Hz',
      within(clockHz, clockHz * FREQUENCY_PPM * 1e-6),
    ),
    continuity: rule('clock-continuity', 'Missing or extra clock pulses', 'Section 8.1', 'count', { max: 0 }),
    width: rule('clock-width', 'Clock high time', 'BT.1120', 's', halfPeriod(0.11)),
    jitter: rule('jitter', 'Clock jitter, peak to peak', 'Figure 11', 's', atMost(2 * JITTER_PERIODS)),
    dataTiming: rule('data-timing', 'Data edge to rising clock', 'Figure 11', 's', halfPeriod(0.075)),
  };
}
