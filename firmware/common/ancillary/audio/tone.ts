// Line-up tones. The phase comes from the sample's number, so a tone cannot drift, and no other change can shift it.
import { SINE_BITS } from '../../../../build/generated/tables';
import { sine } from '../../sine';
import { subframeOf } from './aes3';
import { AUDIO_RATE_HZ } from './schedule';

/** Every tone has a whole number of cycles in a second, and the ident repeats in four. */
export const CYCLE_SAMPLES: u32 = 4 * AUDIO_RATE_HZ;
export const QUARTER_SAMPLES: u32 = AUDIO_RATE_HZ / 4;
/** A bit for each quarter second in which the ident is silent: the first on the left, the third and fifth on the right. */
export const LEFT_BREAKS: u32 = 0b00001;
export const RIGHT_BREAKS: u32 = 0b10100;
export const MUTED: i32 = -1;

const PEAK_FRACTION_BITS: i32 = 8;
/** 2^32 / 48000, as a whole part and a 16-bit fraction. */
const TURN_STEP: u32 = 89478;
const TURN_STEP_FRACTION: u32 = 31807;
/** -0.1 dB, scaled by 2^31. */
const TENTH_DB: u64 = 2122901606;

@unmanaged
export class Tone {
  frequencyHz: i32;
  /** Tenths of a dB below full scale, or MUTED. */
  attenuation: i32;
  breaks: u32;
  /** From `peakOf`. */
  peak: i32;
}

export function peakOf(attenuation: i32, sampleBits: i32): i32 {
  if (attenuation === MUTED) return 0;
  let peak = u64((1 << (sampleBits - 1)) - 1) << PEAK_FRACTION_BITS;
  for (let left = attenuation, gain = TENTH_DB; left > 0; left >>= 1, gain = (gain * gain) >> 31) {
    if (left & 1) peak = (peak * gain) >> 31;
  }
  return i32(peak);
}

function turnOf(steps: u32): u32 {
  return steps * TURN_STEP + ((steps * TURN_STEP_FRACTION + 0x8000) >> 16);
}

/**
 * Writes the subframes of a few samples, from `first` in the cycle and all within one quarter of a second.
 * `flags` points to their `blockFlags`.
 */
export function writeTone(into: usize, tone: Tone, first: u32, count: i32, flags: usize, sampleBits: i32): void {
  const frequencyHz = (tone.breaks >> (first / QUARTER_SAMPLES)) & 1 ? 0 : tone.frequencyHz;
  const step = turnOf(frequencyHz);
  let turn = turnOf(((first % AUDIO_RATE_HZ) * frequencyHz) % AUDIO_RATE_HZ);
  for (let to = into, from = flags, end = into + 4 * count; to < end; to += 4, from += 4, turn += step) {
    const sample = i32((i64(sine(turn) << (32 - SINE_BITS - PEAK_FRACTION_BITS)) * i64(tone.peak) + 0x80000000) >> 32);
    store<u32>(to, subframeOf(sample << (32 - sampleBits), load<u32>(from)));
  }
}
