// Waveforms with known answers, built from closed-form edges. Nothing here comes from the code under test.

import { writeFileSync } from 'node:fs';

export function random(seed) {
  let state = (seed * 2654435761) >>> 0;
  const uniform = () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return (((mixed ^ (mixed >>> 14)) >>> 0) + 0.5) / 2 ** 32;
  };
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

/** Abramowitz and Stegun 26.2.17. */
function normalIntegral(x) {
  const t = 1 / (1 + 0.2316419 * Math.abs(x));
  const series = t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  const tail = (series * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
  return x > 0 ? 1 - tail : tail;
}

/** Rescales a step so that it passes 50% at 0 and takes one unit from 20% to 80%. */
function normalised(step) {
  const when = (level) => {
    let x = -5;
    while (step(x) < level) x += 1e-4;
    return x;
  };
  const [middle, unit] = [when(0.5), when(0.8) - when(0.2)];
  return (x) => step(middle + x * unit);
}

export const SHAPES = {
  linear: (x) => Math.min(1, Math.max(0, 0.5 + 0.6 * x)),
  tanh: (x) => 0.5 + 0.5 * Math.tanh(x * Math.log(4)),
  gaussian: (x) => normalIntegral(x * 1.68324),
  rc: (x) => Math.max(0, 1 - 0.5 * Math.exp(-x * Math.log(4))),
  // Second order with a damping of 0.45: 20% overshoot.
  ringing: normalised((t) =>
    t < 0 ? 0 : 1 - Math.exp(-0.45 * t) * (Math.cos(0.893 * t) + 0.504 * Math.sin(0.893 * t)),
  ),
};

const GOOD = {
  clockHz: 74.25e6,
  rateHz: 5e9,
  cycles: 150,
  shape: 'gaussian',
  amplitudeV: 1.6,
  commonV: -1.29,
  riseS: 1e-9,
  duty: 0.5,
  /** Of the data, after the clock's falling edge. */
  delayS: 0,
  noiseV: 0.005,
  /** Eight bits over 2 V. */
  stepV: 2 / 256,
  seed: 1,
};

/** From -0.5 to 0.5, for transitions given as [time, +1 or -1]. */
function render(transitions, count, { rateHz, shape, riseS, fallS = riseS }) {
  const values = new Float64Array(count);
  const settled = new Float64Array(count + 1);
  for (const [timeS, sign] of transitions) {
    const edgeS = sign > 0 ? riseS : fallS;
    const first = Math.min(count, Math.max(0, Math.ceil((timeS - 5 * edgeS) * rateHz)));
    const end = Math.min(count, Math.max(0, Math.ceil((timeS + 12 * edgeS) * rateHz)));
    for (let index = first; index < end; index++)
      values[index] += sign * SHAPES[shape]((index / rateHz - timeS) / edgeS);
    settled[end] += sign;
  }
  let level = -0.5;
  return values.map((value, index) => {
    level += settled[index];
    return level + value;
  });
}

/** The legs of a clock pair and a data pair as an oscilloscope would save them, and each pair's difference. */
export function capture(changes = {}) {
  const options = { ...GOOD, ...changes };
  const { clockHz, rateHz, cycles, duty, delayS, amplitudeV, commonV, noiseV, stepV } = options;
  const { jitterS = () => 0, humV = () => 0, skip = () => false, clipV = [-Infinity, Infinity] } = options;
  const { uniform, normal } = random(options.seed);
  const { bit = () => uniform() < 0.5 } = options;
  const count = Math.round((cycles * rateHz) / clockHz);
  const [clockEdges, dataEdges] = [[], []];
  let state = false;
  for (let cycle = -3; cycle < cycles + 3; cycle++) {
    const riseS = (cycle + 0.3) / clockHz + jitterS(cycle / clockHz, cycle);
    if (!skip(cycle)) clockEdges.push([riseS, 1], [riseS + duty / clockHz, -1]);
    if (bit(cycle) === state) continue;
    state = !state;
    dataEdges.push([riseS + 0.5 / clockHz + delayS, state ? 1 : -1]);
  }
  const probe = (name, wave, gainV, withCommon) => {
    const values = Float32Array.from(wave, (value, index) => {
      const volts = gainV * value + (withCommon ? commonV + humV(index / rateHz) : 0) + noiseV * normal();
      return Math.min(clipV[1], Math.max(clipV[0], stepV ? stepV * Math.round(volts / stepV) : volts));
    });
    return { name, values, startS: 0, intervalS: 1 / rateHz };
  };
  const pair = (edges, a, b) => {
    const wave = render(edges, count, options);
    if (options.differential) return [probe(a, wave, amplitudeV, false)];
    return [probe(a, wave, amplitudeV / 2, true), probe(b, wave, -amplitudeV / 2, true)];
  };
  return { clock: pair(clockEdges, 'CH1', 'CH2'), data: [pair(dataEdges, 'CH3', 'CH4')] };
}

export function writeCsv(path, traces) {
  const [{ values, startS, intervalS }] = traces;
  const rows = Array.from(values, (_, index) =>
    [(startS + index * intervalS).toExponential(9), ...traces.map((trace) => trace.values[index].toFixed(6))].join(','),
  );
  writeFileSync(path, `${['Time', ...traces.map((trace) => trace.name)].join(',')}\n${rows.join('\n')}\n`);
  return path;
}
