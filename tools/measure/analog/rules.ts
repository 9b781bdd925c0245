// GOST R 53540-2009 Tables 3 and 4, with the tolerances of Tables 6 and 7 where those two give only a nominal value.

import { type Rule, within } from '../core/check.ts';
import { FREQUENCY_PPM, rule } from '../core/rules.ts';
import {
  BACK_T,
  COLOUR_DIFFERENCE_MV,
  FRONT_T,
  LINE_T,
  PICTURE_INSET_T,
  PULSE_T,
  SYNC_EDGE_T,
  SYNC_MV,
  WHITE_MV,
} from './line.ts';

export type AnalogRules = Record<
  | 'lineFrequency'
  | 'continuity'
  | 'negativeLevel'
  | 'positiveLevel'
  | 'negativeWidth'
  | 'positiveWidth'
  | 'edge'
  | 'blankingLevel'
  | 'white'
  | 'colourDifference'
  | 'front'
  | 'back'
  | 'blanking'
  | 'delay'
  | 'pictureDelay'
  | 'fieldSync',
  Rule
>;

/** Table 3 gives this for the sync alone. It is borrowed for the picture's levels, which have none. */
const LEVEL_TOLERANCE = 0.02;
const BORROWED = 'Table 3, ±2% assumed';

export function analogRules(sampleS: number): AnalogRules {
  const level = (mv: number, ofMv = Math.abs(mv)): Rule['limit'] => within(mv / 1000, (LEVEL_TOLERANCE * ofMv) / 1000);
  const time = (nominalT: number, toleranceT: number): Rule['limit'] =>
    within(nominalT * sampleS, toleranceT * sampleS);
  // A picture that fills its samples has its edge half a sample outside the first and the last of them.
  const porch = (nominalT: number, ends: number): Rule['limit'] => ({
    min: (nominalT - ends / 2) * sampleS,
    max: (nominalT + ends * PICTURE_INSET_T) * sampleS,
  });
  const lineHz = 1 / (LINE_T * sampleS);
  const delay = within(0, 4e-9 * sampleS * 74.25e6);
  return {
    lineFrequency: rule(
      'line-frequency',
      'Line frequency',
      'Tables 3, 6',
      'Hz',
      within(lineHz, lineHz * FREQUENCY_PPM * 1e-6),
    ),
    continuity: rule('sync-continuity', 'Missing or extra line syncs', 'Table 3', 'count', { max: 0 }),
    negativeLevel: rule('sync-negative', 'Negative sync level', 'Table 3', 'V', level(-SYNC_MV)),
    positiveLevel: rule('sync-positive', 'Positive sync level', 'Table 3', 'V', level(SYNC_MV)),
    negativeWidth: rule('sync-negative-width', 'Negative sync width', 'Table 4', 's', time(PULSE_T, 3)),
    positiveWidth: rule('sync-positive-width', 'Positive sync width', 'Table 4', 's', time(PULSE_T, 3)),
    edge: rule('sync-edge', 'Sync edges, 10-90%', 'Table 4', 's', time(SYNC_EDGE_T, 1.5)),
    blankingLevel: rule('blanking-level', 'Blanking level', BORROWED, 'V', level(0, WHITE_MV)),
    white: rule('white-level', 'White level', BORROWED, 'V', level(WHITE_MV)),
    colourDifference: rule(
      'colour-difference-level',
      'Colour-difference peaks',
      BORROWED,
      'V',
      level(COLOUR_DIFFERENCE_MV),
    ),
    front: rule('front-blanking', 'Picture end to 0H', 'Tables 4, 7', 's', porch(FRONT_T, 1)),
    back: rule('back-blanking', '0H to picture start', 'Tables 4, 7', 's', porch(BACK_T, 1)),
    blanking: rule('line-blanking', 'Line blanking', 'Tables 3, 7', 's', porch(FRONT_T + BACK_T, 2)),
    delay: rule('luma-chroma-delay', 'Chroma delay, at 0H', 'Table 3', 's', delay),
    pictureDelay: rule('picture-delay', 'Chroma delay, in the picture', 'Table 3', 's', delay),
    fieldSync: rule('field-sync', 'Field sync', 'Figure 3', 'count', {}),
  };
}
