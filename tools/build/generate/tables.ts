// GOST R 53540-2009 Tables 2, 10, 11 and 12, and the shapes and curves that the firmware looks up.

/** The fourth word of a timing code, indexed by F V H as a three-bit number. */
export function timingWords(): number[] {
  return Array.from({ length: 8 }, (_, fvh) => {
    const [f, v, h] = [fvh >> 2, (fvh >> 1) & 1, fvh & 1];
    const protection = ((v ^ h) << 3) | ((f ^ h) << 2) | ((f ^ v) << 1) | (f ^ v ^ h);
    return 0x200 | (fvh << 6) | (protection << 2);
  });
}

/** Table 12, indexed by the received bits 8 to 2: the F V H of the code word within one bit, or -1 if there is none. */
export function correctionTable(): number[] {
  const codes = timingWords().map((word) => (word >> 2) & 0x7f);
  const atMostOneBit = (difference: number): boolean => (difference & (difference - 1)) === 0;
  return Array.from({ length: 128 }, (_, received) => codes.findIndex((code) => atMostOneBit(code ^ received)));
}

/** R'G'B' values and luma weights are whole numbers of this unit, which holds both matrices exactly. */
export const COLOUR_UNIT = 10_000;

/** The luma weights of red, green and blue. The rest of each matrix follows from them. */
export function lumaWeights(standard: 'bt709' | 'bt601'): number[] {
  const [red, blue] = standard === 'bt709' ? [2126, 722] : [2990, 1140];
  return [red, COLOUR_UNIT - red - blue, blue];
}

/** The BT.709 transfer curve for each whole percent of light. */
export function transferCurve(): number[] {
  return Array.from({ length: 101 }, (_, percent) => {
    const light = percent / 100;
    return Math.round(COLOUR_UNIT * (light < 0.018 ? 4.5 * light : 1.099 * light ** 0.45 - 0.099));
  });
}

export const TAP_BITS = 14;

/**
 * The filter that shapes an edge: a Blackman window, whose step response does not overshoot and whose spectrum is 58 dB
 * down from 3 / (2 * reach + 2) of the sample rate. Taps run from -reach to reach and sum to exactly 2^TAP_BITS.
 */
export function edgeTaps(reach: number): number[] {
  const window = Array.from({ length: 2 * reach + 1 }, (_, index) => {
    const angle = (Math.PI * (index - reach)) / (reach + 1);
    return 0.42 + 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle);
  });
  const sum = (values: number[]): number => values.reduce((a, b) => a + b);
  const taps = window.map((value) => Math.round((value * 2 ** TAP_BITS) / sum(window)));
  taps[reach] += 2 ** TAP_BITS - sum(taps);
  return taps;
}

/** Both are in luma samples. Chroma has half the bandwidth. */
export const LUMA_EDGE_REACH = 3;
export const CHROMA_EDGE_REACH = 7;
/** RP 219 asks for edges that take four samples from 10% to 90%. */
export const RP219_EDGE_REACH = 4;

export const SINE_BITS = 23;
export const SINE_STEPS_LOG2 = 9;

/** A quarter of a sine wave, with both ends. */
export function quarterSine(): number[] {
  const steps = 2 ** SINE_STEPS_LOG2;
  return Array.from({ length: steps + 1 }, (_, step) =>
    Math.round(2 ** SINE_BITS * Math.sin((Math.PI / 2) * (step / steps))),
  );
}

/** x^18 + x^5 + x^4 + 1, least significant bit first. */
export const CRC18_POLYNOMIAL = 0x23000;

/** What ten steps of a reflected CRC make of each ten-bit value. */
export function crcTable(polynomial: number): number[] {
  return Array.from({ length: 1024 }, (_, word) => {
    let crc = word;
    for (let bit = 0; bit < 10; bit++) crc = (crc >>> 1) ^ (crc & 1 ? polynomial : 0);
    return crc;
  });
}
