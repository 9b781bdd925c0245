// Works out, from what was scheduled and what was read back, which pins are stuck or bridged. A sample has a bit for each GPIO.

export const enum PinFault {
  None,
  StuckLow,
  StuckHigh,
  /** It misreads in some other way. */
  Wrong,
  /** Plus the other pin's number. */
  BridgedTo,
}

export const enum ClockFault {
  None,
  /** It never shows one of its two states. */
  Stuck,
  /** It shows both, but not in every period. */
  MissingPulses,
}

/** The pins that differ from `pin` in some sample. */
function pinsApartFrom(pin: i32, samples: usize, count: i32): u32 {
  let apart: u32 = 0;
  for (let index = 0; index < count; index++) {
    const levels = load<u32>(samples + 4 * index);
    apart |= (levels >> pin) & 1 ? ~levels : levels;
  }
  return apart;
}

export function wrongSamples(expected: usize, seen: usize, count: i32, pins: u32): i32 {
  let wrong = 0;
  for (let index = 0; index < count; index++) {
    if ((load<u32>(expected + 4 * index) ^ load<u32>(seen + 4 * index)) & pins) wrong++;
  }
  return wrong;
}

/** `pins` are those whose levels `expected` gives. */
export function pinFault(pin: i32, expected: usize, seen: usize, count: i32, pins: u32): i32 {
  const bit: u32 = 1 << pin;
  if (wrongSamples(expected, seen, count, bit) === 0) return PinFault.None;
  let highs = 0;
  for (let index = 0; index < count; index++) highs += (load<u32>(seen + 4 * index) >> pin) & 1;
  if (highs === 0) return PinFault.StuckLow;
  if (highs === count) return PinFault.StuckHigh;
  const joined = pins & pinsApartFrom(pin, expected, count) & ~pinsApartFrom(pin, seen, count);
  return joined === 0 ? PinFault.Wrong : PinFault.BridgedTo + ctz(joined);
}

function samplesWith(levels: u32, pins: u32, samples: usize, count: i32): i32 {
  let found = 0;
  for (let index = 0; index < count; index++) found += i32((load<u32>(samples + 4 * index) & pins) === levels);
  return found;
}

/**
 * `early` and `late` are samples from the two sides of a clock edge. `a` and `b` have the bits of the legs, and `b`
 * may be 0. The edge may be either one, since skew at the pads can move the samples by a cycle, which may be half a clock.
 */
export function clockFault(a: u32, b: u32, early: usize, late: usize, count: i32): ClockFault {
  const lowEarly = samplesWith(b, a | b, early, count);
  const lowLate = samplesWith(b, a | b, late, count);
  const highEarly = samplesWith(a, a | b, early, count);
  const highLate = samplesWith(a, a | b, late, count);
  if (max(lowEarly + highLate, highEarly + lowLate) === 2 * count) return ClockFault.None;
  return min(lowEarly + lowLate, highEarly + highLate) === 0 ? ClockFault.Stuck : ClockFault.MissingPulses;
}
