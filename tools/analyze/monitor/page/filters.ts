// Reconstruction between samples. Joining samples with straight lines would show beats in a multiburst and move the
// apparent crossing of an edge; a windowed sinc draws what a good converter would put out.

/** Taps on each side. With the window below, the response is flat within 0.5% up to 0.4 of the sample rate. */
export const REACH = 8;
const KAISER_BETA = 5;

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; k < 20; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

function normalised(taps: Float32Array): Float32Array {
  const sum = taps.reduce((total, tap) => total + tap);
  return taps.map((tap) => tap / sum);
}

const kernels = new Map<number, Float32Array>();

/** The weights of samples 1 - REACH to REACH for a point that lies `fraction` past sample 0. */
function kernel(fraction: number): Float32Array {
  let taps = kernels.get(fraction);
  if (!taps) {
    taps = normalised(
      Float32Array.from({ length: 2 * REACH }, (_, tap) => {
        const distance = tap + 1 - REACH - fraction;
        const window = besselI0(KAISER_BETA * Math.sqrt(1 - (distance / REACH) ** 2));
        return (window * Math.sin(Math.PI * distance)) / distance;
      }),
    );
    kernels.set(fraction, taps);
  }
  return taps;
}

/** `factor` points for each sample. The REACH samples at each end only feed the filter, and give no points. */
export function interpolate(samples: Float32Array, factor: number): Float32Array {
  const count = Math.max(0, samples.length - 2 * REACH);
  const points = new Float32Array(count * factor);
  for (let at = 0; at < count; at++) points[at * factor] = samples[at + REACH];
  for (let phase = 1; phase < factor; phase++) {
    const taps = kernel(phase / factor);
    for (let at = 0; at < count; at++) {
      let sum = 0;
      for (let tap = 0; tap < 2 * REACH; tap++) sum += taps[tap] * samples[at + 1 + tap];
      points[at * factor + phase] = sum;
    }
  }
  return points;
}

/** A Gaussian low-pass, which cannot overshoot. `cutoff` is its -3 dB point as a fraction of the sample rate. */
export function lowPass(samples: Float32Array, cutoff: number): Float32Array {
  const sigma = Math.sqrt(Math.LN2) / (2 * Math.PI * cutoff);
  const reach = Math.ceil(3 * sigma);
  const taps = normalised(
    Float32Array.from({ length: 2 * reach + 1 }, (_, tap) => Math.exp(-0.5 * ((tap - reach) / sigma) ** 2)),
  );
  const last = samples.length - 1;
  const smooth = new Float32Array(samples.length);
  for (let at = 0; at <= last; at++) {
    let sum = 0;
    for (let tap = 0; tap < taps.length; tap++)
      sum += taps[tap] * samples[Math.min(last, Math.max(0, at + tap - reach))];
    smooth[at] = sum;
  }
  return smooth;
}
