// An ECL output as a voltage behind a junction and a resistor. The ratings give its levels into one test load; this
// gives them into any other.

import { ECL_OUTPUT, ECL_TEST_LOAD } from '../../../board/circuits/carrier/ecl.ts';

export const SATURATION_A = 1e-16;
const THERMAL_V = 0.025865;
const NEWTON_STEPS = 8;

function dropV(amps: number): number {
  return amps * ECL_OUTPUT.resistance.max + THERMAL_V * Math.log(amps / SATURATION_A);
}

/** The voltage behind an output that has this level in the test load. */
export function baseV(levelV: number): number {
  return levelV + dropV((levelV - ECL_TEST_LOAD.volts) / ECL_TEST_LOAD.ohms);
}

/** The current into a resistor whose far end lies `headroomV` below the voltage behind the output. */
export function followerA(headroomV: number, loadOhms: number): number {
  const ohms = loadOhms + ECL_OUTPUT.resistance.max;
  // Steps in the logarithm of the current, from above, cannot overshoot.
  let amps = Math.max(headroomV / ohms, 1e-6);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    amps *= Math.exp((headroomV - dropV(amps) - amps * loadOhms) / (amps * ohms + THERMAL_V));
    amps = Math.max(amps, SATURATION_A);
  }
  return amps;
}
