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
